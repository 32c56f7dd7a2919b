import { textOf } from '../../src/syntax/expressions.js';
import { initParser, parseFile } from '../../src/syntax/parse.js';
import { descendants, forEachChild } from '../../src/syntax/walk.js';

await initParser();

export const parse = (text) => parseFile('Test.cs', text);

export const parseExpression = (source) =>
  descendants(parse(`class C { async void M() { return ${source}; } }`).root, 'return')[0].expression;

const grouping = /^(binary|unary|cast|is|as|await|conditional|assignment|notPattern|binaryPattern)$/;

/** The source with «» around each operator's node, which shows how it was grouped. */
export function grouped(node) {
  let text = '';
  let offset = node.start;
  forEachChild(node, (child) => {
    text += node.file.text.slice(offset, child.start) + grouped(child);
    offset = child.end;
  });
  text += node.file.text.slice(offset, node.end);
  return grouping.test(node.kind) ? `«${text}»` : text;
}

export const textsOf = (root, kind) => descendants(root, kind).map(textOf);
