// Runs a case and lists how it differs from what it expects.
import { readFileSync, writeFileSync } from 'node:fs';
import { diffLines } from 'diff';
import { check } from '../../src/review/check.js';
import { applyEdits } from '../../src/review/edits.js';
import type { Analysis, Finding } from '../../src/review/finding.js';
import { review } from '../../src/review/review.js';
import { loadSettings, settingsPath } from '../../src/review/settings/load.js';
import { ruleIds } from '../../src/rules/registry.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { caseSources, exampleCase, fence, sectionsOf, titleOf } from './case-files.js';
import type { Case, Expectation, Files, FixFence } from './case-files.js';

export type { Case, Files } from './case-files.js';

export interface CaseResult {
  findings: readonly Finding[];
  /** The whole project after each fix on its own, in the findings' order. */
  fixed: Files[];
  /** What each of those fixes removes and adds. */
  fences: FixFence[];
}

/** Every Markdown and folder case. */
export function loadCases(): Case[] {
  return caseSources().flatMap((source) => source.load());
}

/** Every rule's bad and good example. */
export function loadExamples(): Promise<Case[]> {
  return Promise.all(ruleIds().flatMap((id) => [exampleCase(id, 'bad'), exampleCase(id, 'good')]));
}

export async function analyse({ rules, baseFiles }: Case, files: Files): Promise<Analysis> {
  const { settings, problems } = await loadSettings(files[settingsPath]);
  if (problems.length > 0) throw new Error(problems[0].message);
  const snapshot = memorySnapshot(files);
  const analysis = baseFiles
    ? await review({ base: memorySnapshot(baseFiles), head: snapshot, rules, settings })
    : await check({ snapshot, rules, settings });
  // This catches rules that throw, and cases or fixes that do not parse.
  const [skipped] = analysis.skipped;
  if (skipped) throw new Error(`${skipped.path} was skipped: ${skipped.reason}\n${files[skipped.path] ?? ''}`);
  return analysis;
}

export async function runCase(testCase: Case): Promise<CaseResult> {
  const { files } = testCase;
  const { findings } = await analyse(testCase, files);
  const result: CaseResult = { findings, fixed: [], fences: [] };
  for (const { path, fix } of findings) {
    if (!fix) continue;
    const text = applyEdits(files[path], fix.edits);
    result.fixed.push({ ...files, [path]: text });
    result.fences.push({ safety: fix.safety, diff: changedLines(files[path], text) });
  }
  return result;
}

function changedLines(before: string, after: string): string {
  return diffLines(before, after)
    .filter(({ added, removed }) => added || removed)
    .map(({ added, value }) => value.replace(/\n?$/, '\n').replace(/.*\n/g, added ? '+$&' : '-$&'))
    .join('');
}

/** Empty when the case passes. */
export async function faultsOf(testCase: Case, result: CaseResult): Promise<string[]> {
  return [
    ...findingFaults(testCase.expected, result.findings),
    ...(await unmendedFaults(testCase, result)),
    ...(testCase.fences ? fenceFaults(testCase.fences, result.fences) : []),
  ];
}

const placeOf = ({ path, line, rule }: Finding | Expectation) => `${path}:${line} ${rule}`;

function findingFaults(expected: Case['expected'], findings: readonly Finding[]): string[] {
  if (expected === 'some') return findings.length > 0 ? [] : ['missing: any finding'];
  const left = new Set(findings);
  const missing = [];
  const detail = ({ level, text }: Expectation) => (level ? 1 : 0) + (text ? 2 : 0);
  for (const expectation of expected.toSorted((a, b) => detail(b) - detail(a))) {
    const found = [...left].find((finding) => meets(finding, expectation));
    if (found) left.delete(found);
    else missing.push(['missing:', placeOf(expectation), expectation.level, expectation.text].join(' ').trim());
  }
  return [...missing, ...[...left].map((found) => `unexpected: ${placeOf(found)} ${found.level} ${wordsOf(found)}`)];
}

function meets(finding: Finding, expectation: Expectation): boolean {
  const { level = finding.level, text = '' } = expectation;
  return placeOf(finding) === placeOf(expectation) && finding.level === level && wordsOf(finding).includes(text);
}

function wordsOf({ title, message, evidence }: Finding): string {
  return [title, message, ...evidence.map(({ path, line, note }) => `${path}:${line} ${note}`)].join(' | ');
}

async function unmendedFaults(testCase: Case, { findings, fixed }: CaseResult): Promise<string[]> {
  const faults = [];
  for (const [index, finding] of findings.filter(({ fix }) => fix).entries()) {
    const count = (all: readonly Finding[]) => all.filter(({ rule }) => rule === finding.rule).length;
    const after = await analyse(testCase, fixed[index]);
    if (count(after.findings) < count(findings)) continue;
    faults.push(`still reported after its fix: ${placeOf(finding)}\n${fixed[index][finding.path]}`);
  }
  return faults;
}

function fenceFaults(expected: readonly FixFence[], actual: readonly FixFence[]): string[] {
  // Removed and added lines may be interleaved in any way.
  const spell = (one: FixFence | undefined) =>
    one ? [one.safety, ...(one.diff.match(/^-.*/gm) ?? []), ...(one.diff.match(/^\+.*/gm) ?? [])].join('\n') : 'none';
  return Array.from({ length: Math.max(expected.length, actual.length) }, (_, index) => index)
    .filter((index) => spell(expected[index]) !== spell(actual[index]))
    .map((index) => `fix ${index + 1} should be: ${spell(expected[index])}\nbut is: ${spell(actual[index])}`);
}

/** Replaces a Markdown case's `diff` fences. */
export function writeFences({ file, title }: NonNullable<Case['origin']>, fences: readonly FixFence[]): void {
  const rewrite = (section: string) => {
    const bare = section.replace(fence, (whole, _ticks, language) => (language === 'diff' ? '' : whole)).trimEnd();
    const diffs = fences.map(({ safety, diff }) => `\`\`\`diff ${safety}\n${diff}\`\`\``);
    return `${[bare, ...diffs].join('\n\n')}\n\n`;
  };
  const before = readFileSync(file, 'utf8');
  const sections = sectionsOf(before).map((section) => (titleOf(section) === title ? rewrite(section) : section));
  const after = `${sections.join('').trimEnd()}\n`;
  if (after !== before) writeFileSync(file, after);
}
