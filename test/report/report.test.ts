import { createRequire } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { formats, render } from '../../src/report/formats.js';
import { codeSpan, escape, escapeAll, fence, link, tableCell } from '../../src/report/markdown.js';
import type { Analysis, Finding } from '../../src/review/finding.js';

const finding: Finding = {
  rule: 'unity-null-conditional',
  level: 'warning',
  path: 'Assets/My Turret.cs',
  line: 2,
  column: 11,
  endLine: 2,
  endColumn: 20,
  title: '`?.` misses `lamp`',
  message: '`lamp` may be destroyed, 100%.',
  symbol: 'lamp',
  guidance: 'https://example.com/null',
  fingerprint: 'abc123',
  evidence: [{ path: 'Wave.cs', line: 41, note: 'destroyed in `{ }`' }],
  fix: {
    safety: 'safe',
    description: 'Test first',
    edits: [{ line: 2, column: 11, endLine: 2, endColumn: 16, text: 'if (lamp)\nlamp' }],
  },
};
const analysis: Analysis = {
  findings: [finding],
  skipped: [{ path: 'Big.cs', reason: 'too large' }],
  analysedFiles: 2,
  sources: { [finding.path]: '{\r\n\t/* 敵敵 */ lamp?.Dim();\r\n}' },
  addedSuppressions: [],
  unusedSuppressions: [],
};

test('text has a frame that lines up under tabs and wide characters', async () => {
  expect(await render(analysis, 'text'))
    .toBe(`Assets/My Turret.cs:2:11: warning: \`?.\` misses \`lamp\` [unity-null-conditional]
  2 |     /* 敵敵 */ lamp?.Dim();
    |                ^^^^^^^^^
  \`lamp\` may be destroyed, 100%.
  at Wave.cs:41: destroyed in \`{ }\`
  fix (safe): Test first
    -     /* 敵敵 */ lamp?.Dim();
    +     /* 敵敵 */ if (lamp)
    + lamp.Dim();
  https://example.com/null

Skipped, in whole or in part:
  Big.cs: too large

1 warning in 2 files; 1 not analysed in full.
  ghostref explain unity-null-conditional  says why this fails
  --fix                                    applies 1 safe fix
`);
  expect(await render(analysis, 'text', { colour: true })).toContain('\x1b[33m^^^^^^^^^');
});

test('the preview of a fix shows a line that it only removes', async () => {
  const fix = { ...finding.fix, edits: [{ line: 2, column: 1, endLine: 3, endColumn: 1, text: '' }] };
  expect(await render({ ...analysis, findings: [{ ...finding, fix }] }, 'text')).toContain(
    'Test first\n    -     /* 敵敵 */ lamp?.Dim();\n  https:',
  );
});

test.each([60, 80, 110])('text fits %i columns, and breaks no word', async (width) => {
  const prose = 'The lamp may be `destroyed by now`, and every later call to it then throws. '.repeat(4).trim();
  const source = `{\n${' '.repeat(10)}lamp?.Dim(${'brightness, '.repeat(10)}0);\n}`;
  const evidence = [{ path: 'Wave.cs', line: 41, note: prose }];
  const wide = {
    ...analysis,
    findings: [{ ...finding, title: prose, message: prose, evidence }],
    skipped: [{ path: '<merge-damage>', reason: prose }],
    sources: { [finding.path]: source },
  };
  const text = await render(wide, 'text', { width });
  expect(text.split('\n').filter((line) => line.length > width)).toEqual([]);
  expect(text.replace(/\s+/g, ' ').split(prose)).toHaveLength(5);
  expect(text.split('`destroyed by now`')).toHaveLength(17);
  expect(text).toMatch(/\| …lamp\?\.Dim\(.*…\n +\| {2}\^{9}\n/);
  expect(text).not.toContain('<merge-damage>');
  expect(stripVTControlCharacters(await render(wide, 'text', { width, colour: true }))).toBe(text);
  expect(await render(wide, 'concise', { width })).toContain(prose);
});

test("the gitlab format has Code Quality's required fields, and no fingerprint twice", async () => {
  const findings = [
    finding,
    { ...finding, path: 'Copy.cs', level: 'error' },
    { ...finding, fingerprint: 'd', level: 'notice' },
  ];
  const issues = JSON.parse(await render({ ...analysis, findings }, 'gitlab', { pathPrefix: 'Client/' }));
  expect(issues[0]).toEqual({
    description: '`?.` misses `lamp`. `lamp` may be destroyed, 100%.',
    check_name: 'unity-null-conditional',
    fingerprint: 'abc123',
    severity: 'major',
    location: { path: 'Client/Assets/My Turret.cs', lines: { begin: 2 } },
  });
  expect(issues.map(({ severity }) => severity)).toEqual(['major', 'critical', 'info']);
  expect(new Set(issues.map(({ fingerprint }) => fingerprint)).size).toBe(3);
  expect(await render({ ...analysis, findings: [] }, 'gitlab')).toBe('[]\n');
});

describe('a long report', () => {
  const at = (line: number, level: string, cause: string) => ({
    ...finding,
    path: 'A.cs',
    line,
    level,
    cause,
    fix: null,
  });
  const findings = [
    at(1, 'notice', 'n'),
    ...Array.from({ length: 500 }, (_, index) => at(index + 2, 'warning', `w${index}`)),
    ...[600, 601].map((line) => at(line, 'error', 'e')),
  ];
  const long = { ...analysis, findings, skipped: [] };

  test('opens with the errors of one cause, stays short, and counts the rest', async () => {
    const text = await render(long, 'text', { level: 'warning', brief: true });
    expect(text).toMatch(/^A\.cs:600:11: error[^]*?\n {2}also A\.cs:601:11[^]*?\n\nA\.cs:2:11: warning/);
    expect(text.split('\n').length).toBeLessThan(400);
    expect(text).not.toContain('A.cs:1:');
    for (const part of ['2 errors, 500 warnings, 1 notice', '--level notice', '--write-baseline'])
      expect(text).toContain(part);
  });

  test('is whole in the other forms', async () => {
    expect((await render(long, 'text')).match(/^A\.cs:/gm)).toHaveLength(502);
    expect((await render(long, 'concise')).match(/^A\.cs:/gm)).toHaveLength(503);
    expect((await render(long, 'github', { level: 'error' })).match(/^::\w+ file=/gm)).toHaveLength(2);
    expect(JSON.parse(await render(long, 'json', { level: 'error' })).findings).toHaveLength(503);
  });

  test('can be counted by rule', async () => {
    expect(await render(long, 'text', { statistics: true })).toMatch(
      /^ {2}2 {2}error {4}unity-null-conditional\n500 {2}warning/,
    );
    const [first] = JSON.parse(await render(long, 'json', { statistics: true }));
    expect(first).toEqual({ rule: 'unity-null-conditional', level: 'error', count: 2, fixable: 0 });
  });
});

test('workflow commands escape their properties and messages', async () => {
  const [first] = (
    await render({ ...analysis, findings: [{ ...finding, title: 'a, b: c' }] }, 'github', { pathPrefix: 'Client/' })
  ).split('\n');
  expect(first).toBe(
    '::warning file=Client/Assets/My Turret.cs,line=2,endLine=2,col=11,endColumn=20,title=a%2C b%3A c (unity-null-conditional)' +
      '::`lamp` may be destroyed, 100%25.%0AWave.cs:41: destroyed in `{ }`%0AFix: Test first%0Ahttps://example.com/null',
  );
});

test('SARIF fits the schema, with help and fixes', async () => {
  const { $schema, id, ...schema } = createRequire(import.meta.url)(
    '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json',
  );
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const log = JSON.parse(await render(analysis, 'sarif'));
  expect(validate(log) || validate.errors).toBe(true);
  expect(validate({ ...log, runs: [{ ...log.runs[0], results: [{ level: 'notice' }] }] })).toBe(false);

  const [{ tool, results }] = log.runs;
  expect(tool.driver.rules[results[0].ruleIndex].help.markdown).toContain('# unity-null-conditional');
  expect(results[0].relatedLocations[0].message.text).toBe('destroyed in `{{ }}`');
  expect(results[0].fixes[0].artifactChanges[0]).toMatchObject({
    artifactLocation: { uri: 'Assets/My%20Turret.cs' },
    replacements: [
      { deletedRegion: { startColumn: 11, endColumn: 16 }, insertedContent: { text: 'if (lamp)\r\nlamp' } },
    ],
  });
});

test.each(formats)('no terminal escape or workflow command gets through in %s', async (format) => {
  const hostile = 'a\x1b[2J\x9b\u202E\n::error::forged ##[error]forged';
  const output = await render(
    {
      ...analysis,
      findings: [
        {
          ...finding,
          path: hostile,
          title: hostile,
          message: hostile,
          evidence: [{ path: hostile, line: 1, note: hostile }],
        },
      ],
      skipped: [{ path: '::error::forged', reason: hostile }],
      sources: { [hostile]: `\n${hostile}` },
    },
    format,
  );
  for (const forbidden of ['\x1b', '\x9b', '\u202E']) expect(output).not.toContain(forbidden);
  expect(output).not.toMatch(/^\s*::error::forged/m);
  if (format === 'text') expect(output).not.toContain('##[');
});

describe('Markdown', () => {
  const markdown = new MarkdownIt({ html: true, linkify: true });
  const pieces = [
    '`',
    '``',
    '```',
    '\n',
    '\r',
    ' ',
    '    ',
    '<b>',
    '<!-- ghostref:1 -->',
    '@team',
    '#1',
    '[a](b)',
    '![',
    '*',
    '_',
    '~~',
    '\\',
    '|',
    '- ',
    '1. ',
    '# ',
    '>',
    '&amp;',
    '---',
    'https://a.b',
    'x',
  ];
  const hostile = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 8 });
  const forAll = (check: (text: string) => void) => fc.assert(fc.property(hostile, check), { seed: 3, numRuns: 1000 });
  const tagsIn = (source: string) => new Set(markdown.render(source).match(/(?<=<)[^/>\s]+/g));

  test('escaped text holds nothing but code spans, and no mention or marker outside them', () =>
    forAll((text) => {
      for (const tag of tagsIn(escape(text))) expect(['p', 'code']).toContain(tag);
      expect(markdown.render(escape(text)).replace(/<code>.*?<\/code>/g, '')).not.toMatch(/@team|#1/);
      expect(escape(text)).not.toMatch(/<!--|\n/);
    }));

  test('wholly escaped text reads as it was written', () =>
    forAll((text) => {
      const squeezed = (shown: string) => shown.replace(/[\s\u2060]/g, '');
      const html = markdown.render(escapeAll(text)).replace(/<\/?p>/g, '');
      expect(squeezed(html)).toBe(squeezed(markdown.utils.escapeHtml(text)));
    }));

  test('text cannot leave a fence, a code span or a table cell', () =>
    forAll((text) => {
      expect(markdown.parse(fence(text, 'cs'), {}).map(({ type }) => type)).toEqual(['fence']);
      expect(markdown.parseInline(codeSpan(text), {})[0].children!.map(({ type }) => type)).toEqual(['code_inline']);
      expect(markdown.render(`|a|b|\n|-|-|\n|${tableCell(escape(text))} |end|`)).toContain('<td>end</td>');
    }));

  test('code stays code, and a link keeps its target', () => {
    expect(escape('`List<T>` in <b>')).toBe('`List<T>` in &lt;b&gt;');
    expect(link('`A.cs` [1]', 'https://example.com/a (1).cs')).toBe(
      '[`A.cs` \\[1\\]](https://example.com/a%20%281%29.cs)',
    );
  });
});
