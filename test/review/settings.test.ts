import Ajv from 'ajv';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { pathPatterns } from '../../src/review/patterns.js';
import { Policy, type RuleSelection } from '../../src/review/policy.js';
import { loadSettings } from '../../src/review/settings/load.js';
import { settingsJsonSchema } from '../../src/review/settings/schema.js';
import { defaultSettings } from '../../src/review/settings/settings.js';
import { findRule } from '../../src/rules/registry.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';

const full = `rules:
  culture: notice
  culture-parse: error
overrides:
  - paths: [Assets/Editor]
    rules:
      culture: off
ignore: [Assets/Old]
include: [Assets/Plugins/Ours]
fail-on: warning
incomplete: fail
max-comments: 5
max-lfs-mb: 0
drafts: review
unity-types: [Sdk.Widget]
never-destroyed: [GameManager]
required-attributes: [MustSet]
`;

test('reads every setting', async () => {
  expect(await loadSettings(full)).toEqual({
    problems: [],
    settings: {
      rules: { culture: 'notice', 'culture-parse': 'error' },
      overrides: [{ paths: ['Assets/Editor'], rules: { culture: 'off' } }],
      ignore: ['Assets/Old'],
      include: ['Assets/Plugins/Ours'],
      failOn: 'warning',
      incomplete: 'fail',
      maxComments: 5,
      maxLfsMb: 0,
      assetChanges: true,
      drafts: 'review',
      unityTypes: ['Sdk.Widget'],
      neverDestroyed: ['GameManager'],
      requiredAttributes: ['MustSet'],
      pathPrefix: '',
    },
  });
});

test.each([undefined, '', '# Nothing yet\n', '\uFEFFrules:\r\n  # culture: off\r\nignore:\r\n'])(
  '%j gives the defaults',
  async (text) => {
    expect(await loadSettings(text)).toEqual({ settings: defaultSettings, problems: [] });
  },
);

test.each([
  ['drafts: review\nfail_on: error', 2, 'fail_on', 'Did you mean `fail-on`?'],
  ['rules:\n  culture: off\n  cultur-parse: off', 3, 'rules.cultur-parse', 'Did you mean `culture-parse`?'],
  ['rules:\n  culture: warn', 2, 'rules.culture', 'not `warn`. Did you mean `warning`?'],
  ['overrides:\n  - paths: [a]\n    rules: {}\n  - rules: {}', 4, 'overrides[1].paths', 'is missing'],
  ['\nmax-comments: -1', 2, 'max-comments', 'must be at least 0'],
  ['ignore: Assets', 1, 'ignore', 'must be a list'],
  [`ignore:\n  - a\n  - ${'a*'.repeat(30)}`, 3, 'ignore[1]', 'not a usable path pattern'],
  ['- rules', 1, '', 'must be a mapping'],
  ['drafts: skip\ndrafts: check', 2, '', 'not valid YAML'],
  ['drafts: skip\nignore:\n  - *.cs', 3, '', 'in quotes'],
  ['#'.repeat(100_001), 1, '', 'larger than 100 kB'],
  ['\n<<<<<<< HEAD\ndrafts: skip\n=======\ndrafts: review\n>>>>>>> other', 2, '', 'merge conflict'],
])('explains fault %#', async (text, line, key, message) => {
  expect((await loadSettings(text)).problems).toEqual([{ line, key, message: expect.stringContaining(message) }]);
});

test.each([
  [
    'rules: { frame: Off, culture: WARNING }\ndrafts: Skip',
    { rules: { frame: 'off', culture: 'warning' }, drafts: 'skip' },
    0,
  ],
  ['rules: { frame: of, cultur: off, culture: off }', { rules: { culture: 'off' } }, 2],
  ['ignore: [1, a, 2, b]', { ignore: ['a', 'b'] }, 2],
  ['overrides: [{ path: [a], rules: {} }, { paths: [b], rules: {} }]', { overrides: [{ paths: ['b'], rules: {} }] }, 2],
  ['ignore: [a\ninclude: [b]', { include: ['b'] }, 1],
  ['ignore:\n  - *.cs', {}, 1],
  ['rules:\n\tframe: off', {}, 1],
  ['<<<<<<< HEAD\ndrafts: skip\n=======\ndrafts: review\n>>>>>>> other', {}, 1],
])('a slip in %j costs only its own key', async (text, kept, faults) => {
  const { settings, problems } = await loadSettings(`${text}\nfail-on: warning\n`);
  expect(settings).toEqual({ ...defaultSettings, ...kept, failOn: 'warning' });
  expect(problems).toHaveLength(faults);
});

test('refuses aliases that multiply, and endless nesting', async () => {
  const levels = Array.from({ length: 12 }, (_, level) => `k${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`);
  for (const text of [['k0: &a0 x', ...levels].join('\n'), '['.repeat(20_000), 'rules: &self { culture: *self }']) {
    expect((await loadSettings(text)).problems).not.toEqual([]);
  }
});

describe('properties', () => {
  const seeded = { seed: 7, numRuns: 300 };

  test('a mangled file gives settings or a located problem, and never throws', async () => {
    const piece = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 4 }),
      fc.constantFrom('\n', ': ', '- ', '*a', '&a ', '!!', '\t', '---\n', '__proto__'),
    );
    const mutations = fc.array(fc.tuple(fc.nat(full.length), fc.nat(6), piece), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(mutations, async (edits) => {
      const text = edits.reduce((sofar, [at, cut, put]) => sofar.slice(0, at) + put + sofar.slice(at + cut), full);
      const { settings, problems } = await loadSettings(text);
      expect(Object.keys(settings)).toEqual(Object.keys(defaultSettings));
      for (const { line } of problems) expect(text.split(/\r\n?|\n/)[line - 1]).toBeDefined();
    });
    await fc.assert(property, seeded);
  });

  test('the JSON Schema accepts just what the parser accepts', async () => {
    const validate = new Ajv({ strict: false }).compile(settingsJsonSchema());
    const valid = parse(full);
    const value = fc.oneof(
      fc.constantFrom(...Object.values(valid)),
      fc.jsonValue({ maxDepth: 2 }).filter((json) => json !== null),
    );
    const property = fc.asyncProperty(fc.constantFrom(...Object.keys(valid), 'other'), value, async (key, json) => {
      const file = { ...valid, [key]: json };
      expect((await loadSettings(stringify(file))).problems.length === 0).toBe(validate(file));
    });
    await fc.assert(property, seeded);
  });

  test('no pattern makes matching throw', () => {
    const pattern = fc.string({ unit: fc.constantFrom(...'a/*?![]{}(),.\\+|^$-'), maxLength: 20 });
    fc.assert(
      fc.property(pattern, (text) => typeof pathPatterns([text])('a/a.a/aaaaaaaaaaaaaaaaaaaaaaaa.cs') === 'boolean'),
      seeded,
    );
  });
});

test.each([
  [['Old'], 'Assets/Old/A.cs', true],
  [['Assets/Old/'], 'Assets/Old/Deep/A.cs', true],
  [['/Old'], 'Assets/Old/A.cs', false],
  [['Assets/Old'], 'Assets/Older/A.cs', false],
  [['*.Test.cs'], 'Assets/.hidden/A.Test.cs', true],
  [['Assets/Sdk (v2)'], 'Assets/Sdk (v2)/A.cs', true],
  [['Assets', '!Assets/Ours'], 'Assets/Ours/A.cs', false],
])('the patterns %j on %s give %s', (patterns, path, expected) => expect(pathPatterns(patterns)(path)).toBe(expected));

describe('levels', () => {
  async function levelOf(text: string, id: string, path = 'Assets/A.cs', selection?: RuleSelection) {
    const policy = await Policy.load((await loadSettings(text)).settings, selection, memorySnapshot({}));
    return policy.levelAt((await findRule(id))!, path, 'warning');
  }

  test('a rule wins over its family, and an override over both', async () => {
    expect(await levelOf(full, 'culture-format')).toBe('notice');
    expect(await levelOf(full, 'culture-parse')).toBe('error');
    expect(await levelOf(full, 'culture-parse', 'Assets/Editor/A.cs')).toBeUndefined();
  });

  test('a rule that is off by default needs its own name', async () => {
    const id = 'null-check-per-frame';
    expect(await levelOf('rules: { frame: error }', id)).toBeUndefined();
    expect(await levelOf(`rules: { ${id}: on }`, id)).toBe('warning');
    expect(await levelOf('', id, 'A.cs', 'all')).toBe('warning');
  });

  test('naming a rule runs it although the settings switch it off', async () => {
    expect(await levelOf('rules: { culture: off }', 'culture-parse', 'A.cs', ['culture-parse'])).toBe('warning');
    expect(await levelOf('rules: { culture: off }', 'culture-parse', 'A.cs', 'all')).toBeUndefined();
  });
});
