import { describe, expect, it } from 'vitest';
import { check, loadSettings, memorySnapshot, review } from '../../src/index.js';

const rules = ['new-unity-object'];
const script = (name: string, header = '') =>
  `${header}using UnityEngine;\nclass ${name} : MonoBehaviour { Light Make() { return new Light(); } }\n`;
const game = {
  'ProjectSettings/ProjectVersion.txt': 'm_EditorVersion: 2022.3.20f1\n',
  ...Object.fromEntries(['A', 'B', 'C', 'D'].map((name) => [`Assets/Game/${name}.cs`, `class ${name} { }\n`])),
};
const company = { 'ProjectSettings/ProjectSettings.asset': 'PlayerSettings:\n  companyName: Moth Games\n' };
const bought = 'fileFormatVersion: 2\nlicenseType: Store\n';
const kit = 'Assets/Kit/Glow.cs';

async function judged(path: string, files: Record<string, string>, options = {}) {
  const snapshot = memorySnapshot({ ...game, [path]: script('Glow'), ...files });
  const { findings, imported } = await check({ snapshot, rules, ...options });
  expect(findings.length + imported.length).toBe(1);
  return imported.map(({ path, reason }) => `${path}: ${reason}`)[0] ?? 'own';
}

describe('imported code', () => {
  it.each([
    ['Assets/Code/External/Kit/Glow.cs', {}, 'Assets/Code/External/Kit: in a vendor folder'],
    ['Assets/Packages/Kit/Glow.cs', {}, 'Assets/Packages/Kit: in a vendor folder'],
    ['Assets/_Third Party/Glow.cs', {}, 'Assets/_Third Party: a vendor folder'],
    ['Assets/Code/External/Glow.cs', {}, 'own'],
    ['Assets/Code/Vendors/Stock/Glow.cs', { 'Assets/Code/Vendors/VendorStall.cs': 'class VendorStall { }' }, 'own'],
    ['Packages/com.moth.kit/Glow.cs', { 'Packages/com.moth.kit/package.json': '{"name":"com.moth.kit"}' }, 'own'],
    [
      kit,
      { ...company, 'Assets/Kit/LICENSE': 'Copyright (c) 2020 Far Works' },
      'Assets/Kit: its licence names Far Works',
    ],
    [kit, { ...company, 'Assets/Kit/LICENSE': 'Copyright (c) 2020 Moth Ltd.' }, 'own'],
    [kit, { ...company, 'Assets/Kit/package.json': '{"name":"com.moth.kit"}' }, 'own'],
    [kit, { 'Assets/Kit/package.json': '{ not json' }, 'Assets/Kit: it has a manifest of its own'],
    [kit, { 'Assets/Kit/Kit.csproj': '<Project />' }, 'Assets/Kit: it has a manifest of its own'],
    [kit, { LICENSE: 'The same terms', 'Assets/Kit/LICENSE': 'The same terms' }, 'own'],
    [kit, { [`${kit}.meta`]: bought }, `${kit}: it came from the Asset Store`],
    ['Assets/Game/Glow.cs', { 'Assets/Game/Glow.cs.meta': bought }, 'own'],
    [
      kit,
      { [kit]: script('Glow', '// Copyright 2019 Far Works. MIT License.\n') },
      `${kit}: its header names Far Works`,
    ],
    [kit, { ...company, [kit]: script('Glow', '// Copyright Moth Games. All rights reserved.\n') }, 'own'],
  ])('%s with %j', async (path, files, verdict) => expect(await judged(path, files)).toBe(verdict));

  it.each([{ 'Assets/Kit/LICENSE': 'Copyright Far Works' }, { [`${kit}.meta`]: bought }])(
    'is overruled by `include`, and by naming the file: %j',
    async (files) => {
      const { settings } = await loadSettings('include: [Assets/Kit]');
      expect(await judged(kit, files, { settings })).toBe('own');
      expect(await judged(kit, files, { paths: [kit] })).toBe('own');
    },
  );

  it('is recognised when a change adds a whole library, but not when a team moves or grows its own code', async () => {
    const parts = (folder: string) =>
      Object.fromEntries(Array.from({ length: 10 }, (_, n) => [`${folder}/Part${n}.cs`, `class Part${n} { }`]));
    const code = { ...game, ...parts('Assets/Kit'), [kit]: script('Glow'), 'Assets/Kit/Kit.asmdef': '{"name":"Kit"}' };
    const whole = { ...code, 'Assets/Kit/Manual.pdf': '' };
    const found = async (base, head) =>
      (await review({ base: memorySnapshot(base), head: memorySnapshot(head), rules })).findings.length;
    expect(await found(game, whole)).toBe(0);
    expect(await found(game, code)).toBe(1);
    expect(await found({ ...game, ...parts('Assets/Game') }, whole)).toBe(1);
    expect(await found({ ...game, 'Assets/Kit/Part0.cs': 'class Part0 { }' }, whole)).toBe(1);
  });

  it('is recognised in the change that imports it, but a new licence hides no old script', async () => {
    const head = memorySnapshot({ ...game, [kit]: script('Glow'), 'Assets/Kit/LICENSE': 'Copyright Far Works' });
    const against = async (files) => (await review({ base: memorySnapshot(files), head, rules })).findings;
    expect(await against(game)).toEqual([]);
    expect(await against({ ...game, [kit]: 'class Glow { }' })).toHaveLength(1);
  });
});
