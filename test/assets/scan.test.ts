import { describe, expect, it } from 'vitest';
import { scanAsset } from '../../src/assets/scan.js';
import { fieldAt, parseValues } from '../../src/assets/values.js';
import { asset, gameObject, guidOf, instance, script } from '../support/assets.js';

const scan = (text: string) => scanAsset(Buffer.from(text));
const torchesIn = (text: string) => scan(text).scriptsByGuid.get(guidOf('Torch.cs')) ?? [];

describe('scanAsset', () => {
  it('keeps 64-bit ids apart that a double would merge', () => {
    const [one, other] = [9007199254740992n, 9007199254740993n];
    const { objects } = scan(asset(gameObject(one, 'One'), gameObject(other, 'Other'), gameObject(-other, 'Third')));
    expect([one, other, -other].map((id) => objects.get(id)?.name)).toEqual(['One', 'Other', 'Third']);
  });

  it.each(['\n', '\r\n'])('finds keys and the lines of empty references with %j line ends', (lineEnd) => {
    const fields = ['note: "é\n    fake: {fileID: 0}"', 'inner:', '  deep: {fileID: 0}', 'flame: {fileID: 0}'];
    const [torch] = torchesIn(asset(script('Torch.cs', 2, 1, 'm_Enabled: 0', ...fields)).replaceAll('\n', lineEnd));
    expect(torch).toMatchObject({ line: 3, scriptLine: 6, isEnabled: false, keys: ['note', 'inner', 'flame'] });
    expect(torch.emptyReferences).toEqual([{ key: 'flame', line: 12 }]);
  });

  it('takes neither a stripped document nor a class in a DLL for a script', () => {
    const document = script('Torch.cs', 2, 1);
    expect(torchesIn(asset(document))).toHaveLength(1);
    expect(torchesIn(asset(document.replace('&2', '&2 stripped')))).toEqual([]);
    expect(torchesIn(asset(document.replace('11500000', '-765806418')))).toEqual([]);
  });

  it('reads wrapped and quoted overrides, and drops those of the layout', () => {
    const text = instance('Torch.prefab', 9, {
      overrides: [
        [4, 'm_LocalPosition.x', '3'],
        [2, "'lamps.Array.data[0]'", '', 77],
      ],
    });
    const { overrides } = scan(asset(text)).instances.get(9n)!;
    expect([...overrides]).toEqual([[2n, [{ path: 'lamps.Array.data[0]', value: '', reference: 77n, line: 15 }]]]);
  });

  it('reads the prefab instances of Unity before 2018.3', () => {
    const { instances, standIns } = scan(
      asset(
        `--- !u!1001 &9\nPrefab:\n  m_ParentPrefab: {fileID: 100100000, guid: ${guidOf('Old')}, type: 2}\n`,
        '--- !u!1001 &100100000\nPrefab:\n  m_ParentPrefab: {fileID: 0}\n  m_IsPrefabParent: 1\n',
        `--- !u!1 &5 stripped\nGameObject:\n  m_PrefabParentObject: {fileID: 1, guid: ${guidOf('Old')},\n    type: 2}\n`,
        '  m_PrefabInternal: {fileID: 9}\n',
      ),
    );
    expect([...instances.values()].map(({ prefabGuid }) => prefabGuid)).toEqual([guidOf('Old')]);
    expect(standIns.get(5n)).toMatchObject({ source: 1n, instance: 9n });
  });

  it('decodes escaped names', () => {
    const { objects } = scan(asset(gameObject(1, '"\\u677E\\u660E"'), gameObject(2, "'Ogre''s: den'")));
    expect([...objects.values()].map(({ name }) => name)).toEqual(['松明', "Ogre's: den"]);
  });
});

describe('parseValues', () => {
  const values = parseValues(
    ['Root:', '  waves:', '  - count: 1', '    tags:', '    - a', '    - b', '  - count: 2', "  note: 'one", '']
      .concat(['    two: 2', "'", '  link: {fileID: 1,', '    type: 3}', '  last: 5'])
      .join('\n'),
    10,
  );

  it('nests lists whose dashes stand in the column of their key', () => {
    const [first, second] = fieldAt(values, 'Root', 'waves')!.items!;
    expect(fieldAt(first, 'tags')!.items!.map(({ text }) => text)).toEqual(['a', 'b']);
    expect(fieldAt(second, 'count')).toMatchObject({ text: '2', line: 16 });
  });

  it('joins wrapped values and goes on after them', () => {
    expect(fieldAt(values, 'Root', 'note')!.text).toBe("'one two: 2'");
    expect(fieldAt(values, 'Root', 'link')!.text).toBe('{fileID: 1, type: 3}');
    expect(fieldAt(values, 'Root', 'last')).toMatchObject({ text: '5', line: 23 });
  });
});
