import { chmodSync, existsSync, readdirSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { changesBetween } from '../../src/source/changes.js';
import { folderSnapshot } from '../../src/source/folder-snapshot.js';
import { gitSnapshot } from '../../src/source/git-snapshot.js';
import { Git } from '../../src/source/git.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import type { Snapshot } from '../../src/source/snapshot.js';
import { replaceFile } from '../../src/source/write-file.js';
import { Workspace } from '../support/workspace.js';

const pathsOf = (snapshot: Snapshot, suffix = '') => snapshot.list(suffix).map(({ path }) => path);
const textOf = (bytes: Uint8Array | undefined) => bytes && Buffer.from(bytes).toString();
const oddNames = ['--help.cs', 'a b/Größe 敵.cs', 'line\nbreak.cs', 'quote"$(x).cs'];

function bloblessCloneOf(origin: Workspace): Workspace {
  origin.git('config', 'uploadpack.allowFilter', 'true');
  origin.git('config', 'uploadpack.allowAnySHA1InWant', 'true');
  const clone = new Workspace();
  clone.git('clone', '-q', '--bare', '--filter=blob:none', `file://${origin.dir}`, '.');
  return clone;
}

describe('a folder', () => {
  test('lists tracked and new files, but not ignored or deleted ones', () => {
    const repo = Workspace.repository({ '.gitignore': 'Library/\n', 'A.cs': 'a', 'Gone.cs': 'gone' });
    repo.write({ 'Gone.cs': null, 'New.cs': 'new', 'Library/B.cs': 'b' });
    expect(pathsOf(folderSnapshot(repo.dir), '.cs')).toEqual(['A.cs', 'New.cs']);
    expect(pathsOf(folderSnapshot(repo.dir, { include: ['Library'] }), '.cs')).toContain('Library/B.cs');
    expect(pathsOf(folderSnapshot(repo.at('Library')))).toEqual(['B.cs']);
  });

  test('works outside git', () => {
    const snapshot = folderSnapshot(new Workspace({ 'b/B.cs': 'bee', 'A.cs': 'a' }).dir);
    expect(pathsOf(snapshot)).toEqual(['A.cs', 'b/B.cs']);
    expect([textOf(snapshot.read('b/B.cs')), snapshot.sizeOf('b/B.cs')]).toEqual(['bee', 3]);
    expect(snapshot.read('b/../A.cs')).toBeUndefined();
  });

  test('sees an edit that keeps the size, and none in a checkout with other line ends', () => {
    const repo = Workspace.repository({ '.gitattributes': '*.cs text eol=crlf', 'A.cs': 'one\r\n', 'B.cs': 'b\r\n' });
    utimesSync(repo.at('B.cs'), 1000, 1000);
    repo.git('add', 'B.cs');
    repo.write({ 'A.cs': 'two\r\n' });
    const changes = changesBetween(gitSnapshot(repo.dir, 'HEAD'), folderSnapshot(repo.dir));
    expect(changes).toEqual([{ basePath: 'A.cs', headPath: 'A.cs' }]);
  });

  test('does not follow a tracked folder that became a link', () => {
    const repo = Workspace.repository({ 'a/A.cs': 'a' });
    rmSync(repo.at('a'), { recursive: true });
    symlinkSync(new Workspace({ 'A.cs': 'outside' }).dir, repo.at('a'));
    expect(pathsOf(folderSnapshot(repo.dir))).toEqual([]);
  });
});

describe.each([
  ['a folder', (dir: string) => folderSnapshot(dir)],
  ['a revision', (dir: string) => gitSnapshot(dir, 'HEAD')],
])('%s', (_, snapshotOf) => {
  test('reads files with odd names', () => {
    const repo = Workspace.repository(Object.fromEntries(oddNames.map((name) => [name, name])));
    const snapshot = snapshotOf(repo.dir);
    expect(pathsOf(snapshot)).toEqual(oddNames);
    expect(Array.from(snapshot.readMany([...oddNames, 'None.cs']), ([, bytes]) => textOf(bytes))).toEqual([
      ...oddNames,
      undefined,
    ]);
  });

  test('takes a subfolder as its root', () => {
    const repo = Workspace.repository({ 'Client/Assets/A.cs': 'a', 'Server/B.cs': 'b' });
    const snapshot = snapshotOf(repo.at('Client'));
    expect(pathsOf(snapshot)).toEqual(['Assets/A.cs']);
    expect(textOf(snapshot.read('Assets/A.cs'))).toBe('a');
  });

  test('lists no link and no submodule', () => {
    const repo = Workspace.repository({ 'A.cs': 'a' });
    symlinkSync('A.cs', repo.at('Link.cs'));
    repo.git('clone', '-q', Workspace.repository({ 'Inner.cs': 'inner' }).dir, 'Module.cs');
    repo.commit();
    expect(pathsOf(snapshotOf(repo.dir))).toEqual(['A.cs']);
  });

  test("runs nothing that the repository's configuration names", () => {
    const repo = Workspace.repository({ '.gitattributes': '* filter=own', 'A.cs': 'a' });
    const mark = `touch ${repo.at('ran')}`;
    repo.git('config', 'core.fsmonitor', mark);
    repo.git('config', 'filter.own.clean', mark);
    repo.write({ 'A.cs': 'b' });
    const snapshot = snapshotOf(repo.dir);
    expect([snapshot.entry('A.cs')?.id, snapshot.read('A.cs')]).not.toContain(undefined);
    expect(existsSync(repo.at('ran'))).toBe(false);
    repo.git('status');
    expect(existsSync(repo.at('ran'))).toBe(true);
  });
});

describe('a revision', () => {
  test('refuses what is no commit, and never passes it as an option', () => {
    const { dir } = Workspace.repository({ 'A.cs': 'a' });
    for (const rev of ['nowhere', '--all', 'HEAD:A.cs', '^HEAD', '']) {
      expect(() => gitSnapshot(dir, rev)).toThrow('is not a commit');
    }
    expect(() => gitSnapshot(new Workspace().dir, 'HEAD')).toThrow('not a git repository');
  });

  test('reads many small files one by one with few processes', () => {
    const names = Array.from({ length: 200 }, (_, index) => `${index}.meta`);
    const snapshot = gitSnapshot(
      Workspace.repository(Object.fromEntries(names.map((name) => [name, name]))).dir,
      'HEAD',
    );
    const spawned = vi.spyOn(Git.prototype, 'bytes');
    expect(names.map((name) => textOf(snapshot.read(name)))).toEqual(names);
    expect(spawned.mock.calls.length).toBeLessThan(8);
    spawned.mockRestore();
  });

  test.each(['', 'Game'])('lists a second revision as git does, from the folder "%s"', (folder) => {
    const names = [...oddNames, ':100644 odd.cs', 'Kept.cs', 'Gone.cs', 'Link.cs', 'Folder'];
    const repo = Workspace.repository({
      'Outside.cs': 'a',
      ...Object.fromEntries(names.map((name) => [`Game/${name}`, name])),
    });
    repo.write({ 'Game/Gone.cs': null, 'Game/Link.cs': null, 'Game/Folder': null });
    symlinkSync('Kept.cs', repo.at('Game/Link.cs'));
    const edits = [...names.slice(0, 5), 'Added.cs', 'Folder/Inner.cs'].map((name) => [`Game/${name}`, 'new']);
    repo.commit({ 'Outside.cs': 'b', ...Object.fromEntries(edits) });
    for (const [from, to] of [
      ['HEAD^', 'HEAD'],
      ['HEAD', 'HEAD^'],
    ]) {
      expect(gitSnapshot(repo.at(folder), from).at(to).list('')).toEqual(gitSnapshot(repo.at(folder), to).list(''));
    }
  });

  test('needs no process for what was preloaded, and survives a preload of absent blobs', async () => {
    const repo = Workspace.repository({ 'A.cs': 'a', 'B.cs': 'b' });
    const snapshot = gitSnapshot(repo.dir, 'HEAD');
    const ids = snapshot.list('').map(({ id }) => id);
    await snapshot.preload(ids);
    const spawned = vi.spyOn(Git.prototype, 'bytes');
    expect(Array.from(snapshot.readMany(['B.cs', 'A.cs']), ([, bytes]) => textOf(bytes))).toEqual(['b', 'a']);
    expect(spawned).not.toHaveBeenCalled();
    spawned.mockRestore();

    const blobless = gitSnapshot(bloblessCloneOf(repo).dir, 'HEAD');
    await blobless.preload(ids);
    expect(blobless.read('A.cs')).toBeUndefined();
  });

  test('reads files that span several batches, in order', () => {
    const large = (fill: string) => Buffer.alloc(13 * 2 ** 20, fill);
    const { dir } = Workspace.repository({ a: large('a'), b: large('b'), c: large('c'), empty: '' });
    const read = Array.from(gitSnapshot(dir, 'HEAD').readMany(['c', 'empty', 'a', 'b', 'a']), ([, bytes]) => bytes!);
    expect(read.map((bytes) => textOf(bytes.subarray(-1)))).toEqual(['c', '', 'a', 'b', 'a']);
  });

  test('keeps no memory that a fleeting read uses again', () => {
    const large = (fill: string) => Buffer.alloc(25 * 2 ** 20, fill);
    const { dir } = Workspace.repository({ small: 'small', a: large('a'), b: large('b') });
    const snapshot = gitSnapshot(dir, 'HEAD');
    const files = snapshot.readMany(['small', 'a', 'b'], { isFleeting: true });
    expect(Array.from(files, ([, bytes]) => textOf(bytes!.subarray(0, 5)))).toEqual(['small', 'aaaaa', 'bbbbb']);
    expect(['small', 'a'].map((path) => textOf(snapshot.read(path)!.subarray(0, 5)))).toEqual(['small', 'aaaaa']);
  });

  test('does not fetch lazily in a blobless clone', () => {
    const clone = bloblessCloneOf(Workspace.repository({ 'A.cs': 'a' }));
    const packs = readdirSync(clone.at('objects/pack'));
    const snapshot = gitSnapshot(clone.dir, 'HEAD');
    expect([snapshot.read('A.cs'), snapshot.sizeOf('A.cs')]).toEqual([undefined, undefined]);
    expect(readdirSync(clone.at('objects/pack'))).toEqual(packs);
  });

  test.each(['with', 'without'])('asks once for just the absent blobs that are read, %s a promisor', (kind) => {
    const origin = Workspace.repository({ 'A.cs': 'a', 'B.cs': 'b', 'C.cs': 'c' });
    const clone = bloblessCloneOf(origin);
    if (kind === 'without') clone.git('config', '--remove-section', 'remote.origin');
    const fetchMissing = vi.fn((ids: readonly string[]) => {
      for (const id of ids)
        origin.git(
          '--git-dir',
          clone.dir,
          'hash-object',
          '-w',
          `${origin.git('cat-file', 'blob', id).toUpperCase()}.cs`,
        );
    });
    const snapshot = gitSnapshot(clone.dir, 'HEAD', { fetchMissing });
    expect(Array.from(snapshot.readMany(['A.cs', 'B.cs']), ([, bytes]) => textOf(bytes))).toEqual(['a', 'b']);
    expect(textOf(gitSnapshot(clone.dir, 'HEAD', { fetchMissing }).read('A.cs'))).toBe('a');
    expect(fetchMissing.mock.calls).toEqual([[['A.cs', 'B.cs'].map((path) => snapshot.entry(path)!.id)]]);
  });
});

describe('changes', () => {
  const script = (...names: string[]) => names.map((name) => `  void ${name}() { Run${name}(); }\n`).join('');
  const changes = (base: Record<string, string>, head: Record<string, string>) =>
    changesBetween(memorySnapshot(base), memorySnapshot(head)).map(
      (change) => `${change.basePath} > ${change.headPath}`,
    );

  test('tells added, edited and deleted files', () => {
    const base = { 'Same.cs': 'same', 'Edit.cs': 'old', 'Gone.cs': script('A', 'B') };
    expect(changes(base, { 'Same.cs': 'same', 'Edit.cs': 'new', 'New.cs': script('C', 'D') })).toEqual([
      'Edit.cs > Edit.cs',
      'Gone.cs > undefined',
      'undefined > New.cs',
    ]);
  });

  test('finds a script that was renamed, edited and indented anew', () => {
    const head = { 'B.cs': script('A', 'B', 'C', 'E').replaceAll('  ', '\t'), 'Other.cs': script('A', 'X', 'Y') };
    expect(changes({ 'A.cs': script('A', 'B', 'C', 'D') }, head)).toEqual(['A.cs > B.cs', 'undefined > Other.cs']);
  });

  test('follows an edited asset by its .meta, and reads nothing', () => {
    const unread = (files: Record<string, string>) => ({ ...memorySnapshot(files), read: vi.fn(), readMany: vi.fn() });
    const base = unread({ 'A.prefab': 'old', 'A.prefab.meta': 'guid: 1' });
    const head = unread({ 'B.prefab': 'new', 'B.prefab.meta': 'guid: 1' });
    expect(changesBetween(base, head)).toEqual([
      { basePath: 'A.prefab', headPath: 'B.prefab' },
      { basePath: 'A.prefab.meta', headPath: 'B.prefab.meta' },
    ]);
    for (const reader of [base.read, base.readMany, head.read, head.readMany]) expect(reader).not.toHaveBeenCalled();
  });
});

describe('replacing a file', () => {
  const edit = (path: string) => ({ path, before: Buffer.from('old'), bytes: Buffer.from('new') });

  test('keeps its mode and leaves nothing behind', () => {
    const folder = new Workspace({ 'A.cs': 'old' });
    chmodSync(folder.at('A.cs'), 0o751);
    replaceFile(folder.dir, edit('A.cs'));
    expect([folder.read('A.cs'), statSync(folder.at('A.cs')).mode & 0o777]).toEqual(['new', 0o751]);
    expect(readdirSync(folder.dir)).toEqual(['A.cs']);
  });

  test('refuses links, other folders, read-only files and files edited meanwhile', () => {
    const folder = new Workspace({ 'Out.cs': 'old', 'project/Edited.cs': 'edited', 'project/Locked.cs': 'old' });
    symlinkSync(folder.at('Out.cs'), folder.at('project/Link.cs'));
    chmodSync(folder.at('project/Locked.cs'), 0o444);
    const replace = (path: string) => () => replaceFile(folder.at('project'), edit(path));
    expect(replace('Link.cs')).toThrow('not inside the project');
    expect(replace('../Out.cs')).toThrow('not inside the project');
    expect(replace('Locked.cs')).toThrow('read-only');
    expect(replace('Edited.cs')).toThrow('changed');
    expect(folder.read('Out.cs')).toBe('old');
  });
});
