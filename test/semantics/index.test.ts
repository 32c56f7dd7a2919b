import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createModel } from '../../src/semantics/create-model.js';
import { SourceCache } from '../../src/semantics/source-cache.js';
import { displayType } from '../../src/semantics/types.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import type { Snapshot } from '../../src/source/snapshot.js';
import { textOf } from '../../src/syntax/expressions.js';
import { descendants } from '../../src/syntax/walk.js';
import { marked } from './marked.js';

const FILES = {
  'A.cs': 'class A { object x = new B().value; }',
  'B.cs': 'class B { public int value; }',
  'C.cs': 'class C { class B { } } // Not the class B.',
};

function watched(files: Record<string, string>): { snapshot: Snapshot; batches: string[][] } {
  const inner = memorySnapshot(files);
  const batches: string[][] = [];
  const readMany: Snapshot['readMany'] = (paths) => (batches.push([...paths]), inner.readMany(paths));
  return { snapshot: { ...inner, readMany }, batches };
}

function typeOfAccess(snapshot: Snapshot, cache: SourceCache): string {
  const model = createModel(snapshot, {}, cache);
  return displayType(model.typeOf(descendants(model.file('A.cs')!.root, 'member')[0]!));
}

describe('the index', () => {
  it('reads each file once and parses only those that a question leads to', () => {
    const cache = new SourceCache();
    const { snapshot, batches } = watched(FILES);
    expect(typeOfAccess(snapshot, cache)).toBe('int');
    expect(batches).toEqual([['A.cs'], ['B.cs', 'C.cs']]);
    expect([...cache.trees.values()].map(({ path }) => path).sort()).toEqual(['A.cs', 'B.cs']);
  });

  it('reads only what changed for a second snapshot, and sees the change through a shared tree', () => {
    const cache = new SourceCache();
    typeOfAccess(memorySnapshot(FILES), cache);
    const { snapshot, batches } = watched({ ...FILES, 'B.cs': 'class B { public float value; }' });
    expect(typeOfAccess(snapshot, cache)).toBe('float');
    expect(batches).toEqual([['B.cs']]);
  });

  it('finds a type although #if opens its braces twice', () => {
    const twice = 'class Z\n#if X\n: C {\n#else\n{\n#endif\n}\n';
    expect(typeOfAccess(memorySnapshot({ ...FILES, 'B.cs': twice + FILES['B.cs'] }), new SourceCache())).toBe('int');
  });

  it('gives the same answers when the cache can hold nothing', () => {
    const cache = new SourceCache({ scans: 1, textCharacters: 1, treeCharacters: 1, wordTableBytes: 1 });
    expect(typeOfAccess(memorySnapshot(FILES), cache)).toBe('int');
    expect([cache.scans.size, cache.texts.size, cache.trees.size]).toEqual([1, 0, 0]);
  });

  it('says why a file was refused or not fully parsed', () => {
    const model = createModel(
      memorySnapshot({ ...FILES, 'Big.cs': ' '.repeat(5 * 1024 * 1024 + 1), 'Bad.cs': 'class Bad {\n int ( }' }),
    );
    expect(model.file('Big.cs')).toBeUndefined();
    expect(model.problemWith('Big.cs')?.reason).toContain('5 MB');
    expect(model.problemWith('Bad.cs')?.reason).toContain('line 2');
    expect(model.problemWith('Absent.cs')?.reason).toContain('could not be read');
    expect(model.problemWith('A.cs')).toBeUndefined();
  });
});

describe('pathsMentioning', () => {
  it('matches whole words, by search and by hash alike', () => {
    const word = fc.stringMatching(/^[ab_]{1,3}$/);
    const repository = fc.array(fc.array(word, { maxLength: 8 }), { maxLength: 5 });
    const questions = fc.array(fc.array(word, { minLength: 1, maxLength: 2 }), { minLength: 40, maxLength: 60 });
    const property = fc.property(repository, questions, fc.constantFrom(1, 1e6), (files, asked, textCharacters) => {
      const snapshot = memorySnapshot(
        Object.fromEntries(files.map((words, index) => [`${index}.cs`, words.join('.')])),
      );
      const model = createModel(snapshot, {}, new SourceCache({ textCharacters }));
      for (const wanted of asked) {
        const expected = files.flatMap((words, index) =>
          wanted.every((one) => words.includes(one)) ? [`${index}.cs`] : [],
        );
        expect(model.pathsMentioning(...wanted)).toEqual(expected);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('gives the same answers once it has indexed the words of all files', () => {
    const files = Array.from({ length: 7 }, (_, file) => Array.from({ length: 300 }, (_, at) => `w${at * (file + 1)}`));
    const model = createModel(
      memorySnapshot(Object.fromEntries(files.map((words, index) => [`${index}.cs`, words.join(' ')]))),
    );
    for (let number = 0; number < 1000; number++) {
      const expected = files.flatMap((words, index) => (words.includes(`w${number}`) ? [`${index}.cs`] : []));
      expect(model.pathsMentioning(`w${number}`)).toEqual(expected);
    }
  });

  it('finds names that are not ASCII', () => {
    const { model } = marked({
      'A.cs': 'class Größe { }',
      'B.cs': 'class 敵 { Größe x; }',
      'C.cs': 'class Gr { int e; }',
    });
    expect(model.pathsMentioning('Größe')).toEqual(['A.cs', 'B.cs']);
    expect(model.pathsMentioning('敵')).toEqual(['B.cs']);
    expect(model.findType('敵')?.name).toBe('敵');
  });
});

describe('across the repository', () => {
  const { model } = marked({
    'A.cs': 'interface IShape { } class A<T> : IShape { public int size; int M() => size; }',
    'B.cs': 'using Base = A<int>; class B : Base { int N(C c) => this.size + c.size; class Inner : B { } }',
    'C.cs': 'class C { public int size; IShape shape; }',
  });

  it('finds the references to a member, and not to its namesakes', () => {
    const size = model.findType('A', 1)!.membersNamed('size')[0]!;
    expect(model.referencesTo(size).map(textOf)).toEqual(['size', 'this.size']);
  });

  it.each([
    ['public int n;', 'class U { int M(T t) => t.n; }'],
    ['public int n;', 'class U { T t = new() { n = 1 }; }'],
    ['protected int n;', 'partial class Heir { int M() => n; }'],
    ['public static int n;', 'class U { int M() => Heir.n; }'],
    ['public static int n;', 'using static T; class U { int M() => n; }'],
  ])('finds `%s` in `%s`', (member, use) => {
    const { model } = marked({ 'T.cs': `class T { ${member} } partial class Heir\n// Note\n: T { }`, 'U.cs': use });
    expect(model.referencesTo(model.findType('T')!.members[0]!).map(({ file }) => file.path)).toEqual(['U.cs']);
  });

  it.each([
    ['t.n = 1', 1],
    ['t.n >>= 1', 1],
    ['t.n++', 1],
    ['--t.n', 1],
    ['F(out t.n)', 1],
    ['(t.n, _) = (1, 2)', 1],
    ['F(t.n == 1)', 0],
  ])('takes `%s` for %i possible writes', (statement, count) => {
    const { model } = marked({
      'T.cs': 'class T { public int n; }',
      'U.cs': `class U { void M(T t) { ${statement}; } }`,
    });
    expect(model.possibleWritesTo(model.findType('T')!.members[0]!)).toHaveLength(count);
  });

  it('finds subtypes at any distance', () => {
    expect(model.subtypesOf(model.findType('IShape')!).map(({ fullName }) => fullName)).toEqual(['A', 'B', 'B.Inner']);
  });
});
