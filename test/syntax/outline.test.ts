import { expect, test } from 'vitest';
import { linesOf } from '../../src/syntax/lines.js';
import { bodiesIn } from '../../src/syntax/outline.js';
import { parseFile } from '../../src/syntax/parse.js';
import { readText } from '../../src/syntax/reading.js';
import { walk, walkMentions } from '../../src/syntax/walk.js';
import './support.js';

const work = (name) => `{ ${name}("}", '{', $"{a}}}"); /* } */ if (b?.c is null) { Longer(than, the, shortest); } }`;
const source = `namespace N { [A("{")] class C<T> : B where T : new() {
  C() : base(1) ${work('Construct')}
  void M<U>(int x = 1) where U : class ${work('Generic')}
  int P { get ${work('Get')} private set ${work('Set')} }
  /// <summary>A { that opens nothing.</summary>
  // class Gone {
  int /* inner */ counted // trailing
    = 1; // last
  Action a = delegate () ${work('Initializer')};
  D d = new D() { Property = AValueThatIsLongEnoughToLookLikeABody, Another = AndSomeMoreText };
  void Conditional() {
#if X
    ${work('Branch')}
#endif
  }
} }`;

const shape = ({ root }) => {
  const nodes = [];
  walk(root, ({ kind, start, end, parent }) => void nodes.push([kind, start, end, parent?.start]));
  return nodes;
};
const parseAs = (depth, text = source) =>
  parseFile('C.cs', text, { outline: () => readText(text, depth), body: () => undefined });

test('puts off the bodies of methods and accessors, and nothing else', () => {
  const [{ deferred }] = readText(source, 'outline').passes;
  expect(deferred.map(({ start }) => /\w+/.exec(source.slice(start))[0])).toEqual([
    'Construct',
    'Generic',
    'Get',
    'Set',
  ]);
});

test('gives the same tree as a whole parse', () => {
  expect(parseAs('whole').errors).toEqual([]);
  expect(shape(parseAs('outline'))).toEqual(shape(parseAs('whole')));
});

test('a search for a word reaches only the nodes that hold it', () => {
  const { root } = parseAs('outline');
  const names = [];
  walkMentions(root, 'Set', (node) => void (node.kind === 'name' && names.push(node.name)));
  expect(names).toEqual(['Set']);
});

test('reports errors and limits in bodies that were put off', () => {
  const broken = parseAs('outline', source.replace('Generic(', 'Generic(( ='));
  expect(new Set(broken.errors.map(({ start }) => linesOf(broken).positionAt(start).line))).toEqual(new Set([3]));
  const deep = parseAs('outline', source.replace('Get(', `Get(${'!'.repeat(600)}a, `));
  expect(deep.errors).toMatchObject([{ limit: 'its code is nested more than 500 levels deep' }]);
});

test('gives up on braces that do not balance', () => {
  expect(bodiesIn(`class C { void M() ${work('Open')}`)).toBeUndefined();
});

test('parses a later configuration only where it is new', () => {
  const plain = (name) => `class ${name} { ${'int field; '.repeat(50)} }\n`;
  const text = `${plain('A')}class B {\n#if X\nint x;\n#else\nlong y;\n#endif\n}\n${plain('C')}`;
  const [first, second] = readText(text, 'outline').passes;
  expect(second.tree.length).toBeLessThan(first.tree.length / 10);
  expect(parseAs('outline', text).root.members.map(({ members }) => members.length)).toEqual([50, 2, 50]);
});

test('keeps the bodies of a type that a later configuration puts elsewhere', () => {
  const type = (name) =>
    `class ${name} { void M() { Run("a text that makes this body long enough to be put off"); } }\n`;
  const text = `#if !X\n#else\nnamespace N {\n#endif\n${type('A')}${type('B')}#if X\n}\n#endif\n`;
  const { root } = parseAs('outline', text);
  const moved = root.members.find(({ kind }) => kind === 'namespace').members;
  expect(moved.map(({ members }) => members[0].body.statements.length)).toEqual([1, 1]);
});
