import { beforeAll, expect, test } from 'vitest';
import { review } from '../../src/review/review.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import type { Snapshot } from '../../src/source/snapshot.js';
import { initParser } from '../../src/syntax/parse.js';
import { asset, behaviour, gameObject, instance, lfsPointer, script, withMeta } from '../support/assets.js';

const calls = 'm_OnClick.m_PersistentCalls.m_Calls.Array';
const project = {
  ...withMeta('Door.prefab', asset(gameObject(1, 'Door'), script('Door.cs', 2, 1), script('Button', 3, 1))),
  'Hall.unity': asset(
    '--- !u!114 &8 stripped\nMonoBehaviour:\n  m_CorrespondingSourceObject: {fileID: 2}\n  m_PrefabInstance: {fileID: 7}\n',
    instance('Door.prefab', 7, {
      overrides: [
        [3, `${calls}.size`, '1'],
        [3, `${calls}.data[0].m_Target`, '', 8],
        [3, `${calls}.data[0].m_MethodName`, 'Open'],
        [3, `${calls}.data[0].m_Mode`, '1'],
        [3, `${calls}.data[0].m_CallState`, '2'],
      ],
    }),
  ),
  'Swing.anim': asset('--- !u!74 &1\nAnimationClip:\n  m_Events:\n  - time: 0\n    functionName: Creak\n'),
  'Door.controller': asset(),
};
const door = (members: string) => behaviour('Door', members);
const rules = ['broken-event-call'];

beforeAll(initParser);

test('reads no asset for renames that none could name', async () => {
  const read: string[] = [];
  const watched = (members: string): Snapshot => {
    const inner = memorySnapshot({ ...project, ...door(members) });
    return {
      ...inner,
      read: (path) => (read.push(path), inner.read(path)),
      readMany: (paths) => (read.push(...paths), inner.readMany(paths)),
    };
  };
  const version = (name: string) =>
    `public void Open() { ${name}(); } void ${name}() { } public int ${name}Count { get; }`;
  await review({ base: watched(version('Turn')), head: watched(version('Rotate')), rules });
  expect(read.filter((path) => /\.(prefab|unity|anim|controller)$/.test(path))).toEqual([]);
});

test.each([
  ['a readable prefab', {}, 1],
  ['a prefab in Git LFS', { 'Door.prefab': lfsPointer(9000) }, 0],
])('judges a call into %s', async (_name, files, count) => {
  const side = (members: string) => memorySnapshot({ ...project, ...files, ...door(members) });
  const { findings } = await review({ base: side('public void Open() { }'), head: side(''), rules });
  expect(findings).toHaveLength(count);
});
