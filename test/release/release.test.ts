// Holds what each release offered, and what it wrote. The files in the folders here are its output: never write them again.
import { describe, expect, it } from 'vitest';
import * as api from '../../src/index.js';
import { keysAt } from '../../src/review/settings/schema.js';
import { families } from '../../src/rules/registry.js';
import { ghostref } from '../cli/ghostref.js';
import { reviewed, useStandIn } from '../github/support/jobs.js';
import { Workspace } from '../support/workspace.js';
import firstBaselines from './0.1.0/baselines.json';
import markers from './0.1.0/markers.json';
import firstOffer from './0.1.0/offer.json';
import secondBaselines from './0.2.0/baselines.json';
import secondOffer from './0.2.0/offer.json';
import reviews from './0.2.0/reviews.json';

const releases = [
  ['0.1.0', { offer: firstOffer, baselines: firstBaselines }],
  ['0.2.0', { offer: secondOffer, baselines: secondBaselines }],
] as const;

/** The same keys, with any value of the same type. */
function shapeOf(value) {
  if (Array.isArray(value)) return expect.arrayContaining(value.map(shapeOf));
  if (value === null) return null;
  if (typeof value !== 'object') return expect.any(value.constructor);
  return expect.objectContaining(Object.fromEntries(Object.entries(value).map(([key, part]) => [key, shapeOf(part)])));
}

describe.each(releases)('what %s offered', (_version, { offer, baselines }) => {
  it.each([
    ['exports', Object.keys(api)],
    ['families', families],
    ['rules', api.ruleIds()],
    ['settings', keysAt([])],
  ])('its %s remain', (kind, present) => expect(present).toEqual(expect.arrayContaining(offer[kind])));

  it.each(Object.entries(offer.flags))('the flags of %s remain', async (command, flags) => {
    const { stdout } = await ghostref('.', [command, '--help']);
    expect(stdout.match(/--[\w-]+/g)).toEqual(expect.arrayContaining(flags));
  });

  const reports = [offer.report, ...('assetReport' in offer ? [offer.assetReport] : [])];
  it.each(reports.map((old) => [old.findings[0].rule, old]))(
    'the JSON report of %s keeps its fields',
    async (rule, old) => {
      const { dir } = new Workspace(baselines[rule].files);
      const report = JSON.parse((await ghostref(dir, `check --rules ${rule} --format json`)).stdout);
      expect(report).toEqual(shapeOf(old));
      expect(report.version).toBe(1);
    },
  );
});

describe.each(releases)('the baselines of %s', (_version, { baselines }) => {
  it.each(Object.entries(baselines))('a baseline still hides %s', async (rule, { files, baseline }) => {
    const { dir } = new Workspace({ ...files, 'baseline.json': baseline });
    const findings = async (flags: string) =>
      JSON.parse((await ghostref(dir, `check --rules ${rule} --format json${flags}`)).stdout).findings;
    expect(await findings('')).not.toEqual([]);
    expect(await findings(' --baseline baseline.json')).toEqual([]);
  });
});

describe('the reviews of 0.2.0', () => {
  it.each(Object.entries(reviews))('%s keeps its fingerprints and causes', async (rule, { base, head, findings }) => {
    const now = await api.review({ base: api.memorySnapshot(base), head: api.memorySnapshot(head), rules: [rule] });
    expect(now.findings.map(({ rule, fingerprint, cause }) => ({ rule, fingerprint, cause }))).toEqual(findings);
  });
});

describe('what 0.1.0 wrote', () => {
  const { open } = useStandIn();

  it('its comments are not posted again', async () => {
    const pull = await open(markers.files);
    await reviewed(pull);
    expect(pull.comments.map(({ line }) => line)).toEqual(markers.comments.map(({ line }) => line));
    pull.reviews[0].body = `${markers.review}\nAn old review`;
    pull.comments.forEach((comment, index) => (comment.body = `${markers.comments[index].marker}\nAn old comment`));

    await pull.push({ 'Assets/Other.cs': 'class Other { }\n' });
    const check = await reviewed(pull);
    expect(pull.reviews).toHaveLength(1);
    expect(pull.comments).toHaveLength(markers.comments.length);
    expect(check.conclusion).toBe('failure');
  });
});
