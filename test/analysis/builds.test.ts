import { expect, test } from 'vitest';
import { check } from '../../src/review/check.js';
import type { Report, Rule } from '../../src/rules/rule.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import type { MemberAccess } from '../../src/syntax/tree.js';
import { descendants } from '../../src/syntax/walk.js';
import { probeWith } from '../review/probe.js';

const script = (members: string, usings = '') =>
  `${usings}using UnityEngine;\nclass A : MonoBehaviour {\n${members}\n}\n`;
const hazard = 'void Run() { name?.Trim(); }';
const under = (condition: string, code = hazard) => `#if ${condition}\n${code}\n#endif\n`;

async function levelOf(files: Record<string, string>, rule: Rule): Promise<string> {
  const { findings } = await check({ snapshot: memorySnapshot(files), rules: [rule] });
  return findings[0]?.level ?? 'none';
}

const levelsByAudience = {
  players: ['warning', 'warning', 'warning'],
  editor: ['none', 'warning', 'warning'],
  tests: ['none', 'notice', 'warning'],
};

test.each<[keyof typeof levelsByAudience, string, Record<string, string>]>([
  ['players', 'plain code', { 'A.cs': script(hazard) }],
  ['players', 'a branch that some player has', { 'A.cs': script(under('UNITY_EDITOR || DEVELOPMENT_BUILD')) }],
  ['players', 'a stray import of NUnit', { 'A.cs': script(hazard, 'using NUnit.Framework;\n') }],
  ['players', 'an Editor folder below an assembly', { 'G.asmdef': '{"name": "G"}', 'Editor/A.cs': script(hazard) }],
  ['editor', 'an Editor folder', { 'Editor/A.cs': script(hazard) }],
  ['editor', 'a branch of one editor', { 'A.cs': script(under('UNITY_EDITOR_WIN && TOOLS')) }],
  ['editor', 'an editor message', { 'A.cs': script('void OnValidate() { name?.Trim(); }') }],
  ['editor', 'a conditional method', { 'A.cs': script(`[System.Diagnostics.Conditional("UNITY_EDITOR")] ${hazard}`) }],
  ['editor', 'a test at run time', { 'A.cs': script('void Run() { if (Application.isEditor) name?.Trim(); }') }],
  ['tests', 'a file of tests', { 'A.cs': script(`[Test] ${hazard}`, 'using NUnit.Framework;\n') }],
])('%s run %s', async (audience, _name, files) => {
  const rules = (['players', 'users', 'anyone'] as const).map((hurts) => probeWith(undefined, { hurts }));
  expect(await Promise.all(rules.map((rule) => levelOf(files, rule)))).toEqual(levelsByAudience[audience]);
});

test.each([
  ['UNITY_EDITOR', '!UNITY_EDITOR', 'none'],
  ['UNITY_IOS', 'UNITY_ANDROID', 'none'],
  ['UNITY_IOS', 'UNITY_EDITOR', 'warning'],
])('a finding under %s that cites code under %s is: %s', async (own, cited, level) => {
  const citesField = ({ file }: MemberAccess): Partial<Report> => ({
    evidence: [{ node: descendants(file.root, 'field')[0], note: 'The cause' }],
  });
  expect(await levelOf({ 'A.cs': script(under(own) + under(cited, 'int cause;')) }, probeWith(citesField))).toBe(level);
});
