import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tokensOf } from '../../src/syntax/tokens.js';
import { descendants, walk } from '../../src/syntax/walk.js';
import { parse, textsOf } from './support.js';

describe('#if', () => {
  test('reads every branch, also inside a construct', () => {
    const file = parse(`class C { void M() {
#if UNITY_ANDROID
      if (Android()) {
#elif UNITY_IOS && !UNITY_EDITOR
      if (Ios()) {
#else
      if (Other()) {
#endif
      } } }`);
    expect(file.errors).toEqual([]);
    expect(textsOf(file.root, 'invocation')).toEqual(['Other()', 'Android()', 'Ios()']);
    expect(file.root.members[0].members).toHaveLength(1);
    expect(file.branches.at(-1).condition).toBe('!(UNITY_ANDROID) && !(UNITY_IOS && !UNITY_EDITOR)');
  });

  test('gathers the members and usings of all branches in one type', () => {
    const { root } = parse(
      '#if A\nusing X;\n#else\nusing Y;\n#endif\nclass C {\n#if A\nfloat f;\n#else\ndouble f;\n#endif\n}',
    );
    expect(textsOf(root, 'using')).toEqual(['using X;', 'using Y;']);
    expect(textsOf(root.members[0], 'field')).toEqual(['float f;', 'double f;']);
  });

  test('never reads #if false, nor a directive inside a string or comment', () => {
    const file = parse('class C {\n#if false\nnot C# at all\n#endif\nstring s = @"\n#if X\n"; /*\n#else\n*/ }');
    expect(file.errors).toEqual([]);
    expect(file.branches).toHaveLength(1);
  });

  test('keeps a broken branch from spoiling the others', () => {
    const file = parse('class C {\n#if OLD\n}} void ( {\n#endif\n#if NEW\nint added;\n#endif\nint kept; }');
    expect(textsOf(file.root, 'field')).toEqual(['int added;', 'int kept;']);
    expect(file.errors).not.toEqual([]);
  });
});

test('keeps what stands around a statement that does not parse', () => {
  const file = parse('class C { void A() { Before(); int x = = 1; After(); } void B() { Other(); } }');
  expect(file.errors).toHaveLength(1);
  expect(descendants(file.root, 'unknownStatement')).toHaveLength(1);
  expect(textsOf(file.root, 'invocation')).toEqual(['Before()', 'After()', 'Other()']);
});

test('reads a generic loop variable as a declaration', () => {
  const { root } = parse('class C { void M() { foreach (HashSet<T> set in grid.Values) set.Clear(); } }');
  expect(textsOf(root, 'declaration')).toEqual(['HashSet<T> set']);
});

test('gives the same tokens however code is laid out', () => {
  expect(tokensOf('F( $"a {b["}"]} c" ) ; // note\r\n#region x\n')).toEqual(['F', '(', '$"a {b["}"]} c"', ')', ';']);
});

const sample = `using System; namespace N { [Serializable] public partial class C<T> : B, I where T : class, new() {
  [field: SerializeField] public int P { get; private set; } = 1; event Action E; int this[int i] => a?[i] ?? 0;
#if X
  enum K { A = 1, B } delegate void D(params int[] all);
#else
  record R(int X) : Q(X); C() : base(1) { } public static bool operator ==(C<T> a, C<T> b) => a is not null && b is { P: > 1 };
#endif
  async void M(out int n) { var (a, b) = (1, $"{n:F1}"); for (int i = 0; i < 3; i++) { await F(x => x.y?.z); }
    foreach (var v in from q in r where q > 1 select new { q, W = 2 }) switch (v) { case 1: case K.A when b: break; default: goto end; }
    try { using (var s = new S { A = { 1 } }) lock (s) n = (int)s.v switch { 1 => 2, _ => throw e }; } catch (E e) when (ok) { } finally { } } } }`;

test('mutated code gives a well-formed tree, never a crash', () => {
  expect(parse(sample).errors).toEqual([]);
  const piece = fc.constantFrom(
    '',
    '',
    '{',
    '}',
    '(',
    ')',
    ';',
    '"',
    '?',
    '<',
    ',',
    ':',
    '[',
    ' is ',
    '\n#endif\n',
    '/*',
    '\0',
  );
  const mutation = fc.tuple(fc.nat(sample.length), fc.nat(12), piece);
  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
    const text = mutations.reduce(
      (at, [start, length, added]) => at.slice(0, start) + added + at.slice(start + length),
      sample,
    );
    const file = parse(text);
    walk(file.root, (node) => {
      const isSound = node.start <= node.end && node.end <= text.length && (node.parent || node === file.root);
      if (!isSound) throw new Error(`a malformed ${node.kind}`);
    });
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});
