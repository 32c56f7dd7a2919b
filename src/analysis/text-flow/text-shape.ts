// What the literal parts of a composed text say about who is meant to read it.
import type { Expression, Node } from '../../syntax/tree.js';
import { walkOwnCode } from '../../syntax/walk.js';

export type Shape = 'a URL' | 'JSON' | 'prose' | undefined;

const expressionHolders = new Set([
  'argument',
  'interpolation',
  'binary',
  'member',
  'invocation',
  'parenthesized',
  'interpolatedString',
  'conditional',
  'new',
  'element',
  'cast',
]);

/** The largest expression that builds one text with this one: it gets one comment, however many values it holds. */
export function compositionOf(part: Expression): Node {
  let whole: Node = part;
  while (whole.parent && expressionHolders.has(whole.parent.kind)) whole = whole.parent;
  return whole;
}

/** The nodes of a composition, in source order. */
export function partsOf(composition: Node): Node[] {
  const parts: Node[] = [];
  walkOwnCode(composition, (node) => {
    parts.push(node);
    return expressionHolders.has(node.kind);
  });
  return parts;
}

/** The shape of the literal text in an expression, with `\0` where a value goes. */
export function shapeOf(text: Node): Shape {
  const pieces: string[] = [];
  walkOwnCode(text, (node) => {
    if (node.kind === 'literal' && node.literal === 'string') pieces.push(node.value.replace(/\{\d+[^}]*\}/g, '\0'));
    if (node.kind !== 'interpolatedString') return;
    const edges = [node.start + 2, ...node.holes.flatMap(({ start, end }) => [start, end]), node.end - 1];
    for (let index = 0; index < edges.length; index += 2)
      pieces.push(node.file.text.slice(edges[index], edges[index + 1]));
  });
  const literal = `${pieces.join('\0')}\0`;
  if (/[?&]\w+=\0|^https?:\/\/\S*\0/.test(literal)) return 'a URL';
  if (/\w\\?"+\s*:\s*\[?\0/.test(literal)) return 'JSON';
  const isSentence = /\p{L}+ \p{Ll}{2,}[ ,.:!]|\p{Ll}{2}: +\0|\0 ?(?:%|ms|sec|seconds|[KMG]i?B|fps)(?!\p{L})/u.test(
    literal,
  );
  return isSentence && !/<\w+[ >]/.test(literal) ? 'prose' : undefined;
}
