import { z } from 'zod';
import { families, ruleIds } from '../../rules/registry.js';
import { levels } from '../levels.js';
import { isValidPattern } from '../patterns.js';
import { defaultSettings } from './settings.js';

const ruleSetting = z.enum([...levels, 'on', 'off']).meta({ id: 'ruleSetting' });

const rules = z
  .strictObject(Object.fromEntries([...families, ...ruleIds()].map((name) => [name, ruleSetting.optional()])))
  .meta({ id: 'rules', description: 'A level, on or off for each rule or family. A rule wins over its family.' });

const patterns = z.array(z.string().min(1).refine(isValidPattern, 'is not a usable path pattern'));
const names = z.array(z.string().min(1));

export const settingsSchema = z
  .strictObject({
    $schema: z.string().optional(),
    rules: rules.default({}),
    overrides: z
      .array(z.strictObject({ paths: patterns, rules }))
      .default([])
      .describe('Rule settings for some paths. A later entry wins.'),
    ignore: patterns.default([]).describe('Paths to index but not to check.'),
    include: patterns.default([]).describe('Paths to check although they look generated or vendored.'),
    'fail-on': z
      .enum([...levels, 'never'])
      .default(defaultSettings.failOn)
      .describe('The lowest level that fails the check.'),
    incomplete: z
      .enum(['neutral', 'fail'])
      .default(defaultSettings.incomplete)
      .describe('Whether a review that could not finish lets the merge through (neutral) or blocks it (fail).'),
    'max-comments': z
      .int()
      .min(0)
      .max(100)
      .default(defaultSettings.maxComments)
      .describe('The most inline comments in one review. The other findings become annotations.'),
    'max-lfs-mb': z
      .int()
      .min(0)
      .max(2000)
      .default(defaultSettings.maxLfsMb)
      .describe(
        'The most megabytes of scenes and other text assets to download from Git LFS for one review. 0 is off.',
      ),
    drafts: z
      .enum(['check', 'review', 'skip'])
      .default(defaultSettings.drafts)
      .describe('What a draft pull request gets: only the check run, the whole review, or no analysis.'),
    'asset-changes': z
      .literal(['on', 'off', true, false])
      .default('on')
      .describe("Whether the check's summary shows what a change does to scenes, prefabs, materials and data files."),
    'unity-types': names.default([]).describe('Types from outside the repository that derive from UnityEngine.Object.'),
    'never-destroyed': names.default([]).describe('Unity types whose instances live until the program ends.'),
    'required-attributes': names.default([]).describe('More attributes that mark a serialized field as required.'),
  })
  .meta({ title: 'ghostref settings', description: 'The contents of .github/ghostref.yml.' });

/** The schema that editors use to complete and check the file. */
export function settingsJsonSchema(): object {
  return z.toJSONSchema(settingsSchema, { target: 'draft-7', io: 'input' });
}

/** The keys that are valid in the mapping at `path`. */
export function keysAt(path: readonly PropertyKey[]): string[] {
  if (path.length === 0) return Object.keys(settingsSchema.shape);
  return path.at(-1) === 'rules' ? Object.keys(rules.shape) : ['paths', 'rules'];
}
