// Holds what 0.1.0 offered, and what it wrote. The files in 0.1.0/ are its output: never write them again.
import { describe, expect, it } from 'vitest';
import * as api from '../../src/index.js';
import { keysAt } from '../../src/review/settings/schema.js';
import { families } from '../../src/rules/registry.js';
import { ghostref } from '../cli/ghostref.js';
import { reviewed, useStandIn } from '../github/support/jobs.js';
import { Workspace } from '../support/workspace.js';
import baselines from './0.1.0/baselines.json';
import markers from './0.1.0/markers.json';
import offer from './0.1.0/offer.json';

/** The same keys, with any value of the same type. */
function shapeOf(value) {
  if (Array.isArray(value)) return expect.arrayContaining(value.map(shapeOf));
  if (typeof value !== 'object') return expect.any(value.constructor);
  return expect.objectContaining(Object.fromEntries(Object.entries(value).map(([key, part]) => [key, shapeOf(part)])));
}

describe('what 0.1.0 offered', () => {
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

  it('the JSON report keeps its fields', async () => {
    const { dir } = new Workspace(baselines['unity-null-conditional'].files);
    const report = JSON.parse((await ghostref(dir, 'check --rules unity-null-conditional --format json')).stdout);
    expect(report).toEqual(shapeOf(offer.report));
    expect(report.version).toBe(1);
  });
});

describe('what 0.1.0 wrote', () => {
  const { open } = useStandIn();

  it.each(Object.entries(baselines))('a baseline still hides %s', async (rule, { files, baseline }) => {
    const { dir } = new Workspace({ ...files, 'baseline.json': baseline });
    const findings = async (flags: string) =>
      JSON.parse((await ghostref(dir, `check --rules ${rule} --format json${flags}`)).stdout).findings;
    expect(await findings('')).not.toEqual([]);
    expect(await findings(' --baseline baseline.json')).toEqual([]);
  });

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
