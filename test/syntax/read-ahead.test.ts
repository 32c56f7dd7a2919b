import { expect, test, vi } from 'vitest';
import { parseFile } from '../../src/syntax/parse.js';
import { ReadAhead } from '../../src/syntax/read-ahead.js';
import { walk } from '../../src/syntax/walk.js';
import './support.js';

const method = (index) =>
  `void M${index}() { if (a?.b is null && c > ${index}) Run("a text that makes this body long"); }`;
const source = (name, extra = '') =>
  `class ${name} {\n${Array.from({ length: 60 }, (_, at) => method(at)).join('\n')}\n${extra}}`;
const texts = new Map([
  ['A.cs', source('A', '#if X\nint x;\n#else\nlong x;\n#endif\n')],
  ['B.cs', source('B', 'void Broken() { Run("a text that makes this body long enough to be put off" = = ; }')],
  ['Last.cs', source('Last')],
]);

function shape(file) {
  const nodes = [];
  walk(file.root, ({ kind, start, end }) => void nodes.push(`${kind} ${start} ${end}`));
  return { nodes, errors: file.errors };
}

async function finished(ahead) {
  const start = texts.get('Last.cs').indexOf('{ if');
  await vi.waitUntil(() => ahead.for('Last.cs').body(start), { timeout: 60_000 });
}

test.each(['A.cs', 'B.cs'])('the thread gives %s the tree and the errors of a plain parse', async (path) => {
  const ahead = new ReadAhead(texts);
  await finished(ahead);
  const prepared = ahead.for(path);
  const spies = [vi.spyOn(prepared, 'outline'), vi.spyOn(prepared, 'body')];
  expect(shape(parseFile(path, texts.get(path), prepared))).toEqual(shape(parseFile(path, texts.get(path))));
  for (const spy of spies) expect(spy.mock.results[0].value).toBeDefined();
  ahead.stop();
});

test('a file whose analysis has begun is left out, and still parses', async () => {
  const ahead = new ReadAhead(texts);
  ahead.pass('A.cs');
  await finished(ahead);
  expect(ahead.for('A.cs').outline()).toBeUndefined();
  ahead.stop();
  const text = texts.get('A.cs');
  expect(shape(parseFile('A.cs', text, ahead.for('A.cs')))).toEqual(shape(parseFile('A.cs', text)));
});
