// Follows the advice that a comment gives on silencing, word for word, for every rule.
import { expect, test } from 'vitest';
import { draftReview } from '../../src/github/comments/draft.js';
import { Links } from '../../src/github/comments/links.js';
import { settingsPath } from '../../src/review/settings/load.js';
import { findRule, ruleIds } from '../../src/rules/registry.js';
import { caseSources, exampleCase } from '../support/case-files.js';
import { analyse } from '../support/cases.js';

async function commentOn(finding, analysis): Promise<string> {
  const { fileComments } = await draftReview({
    findings: [finding],
    analysis,
    files: [{ filename: finding.path }],
    counts: { fresh: 1, stillOpen: 0, fixed: 0 },
    links: new Links({ repositoryUrl: '', sha: 'head', publicUrl: undefined }, analysis),
    maxComments: 1,
  });
  return fileComments[0].body;
}

function follow(comment: string, files) {
  const settings = /To silence it for good, add this[^]*?```yaml\n([^]*?)```/.exec(comment)?.[1];
  if (settings) return { ...files, [settingsPath]: `${files[settingsPath] ?? ''}\n${settings}` };
  const [, text, url, line] = /for good, put `(.*?)` above \[.*?\]\(\/blob\/head\/(.*?)#L(\d+)\)/.exec(comment);
  const path = decodeURIComponent(url);
  return {
    ...files,
    [path]: files[path]
      .split('\n')
      .toSpliced(Number(line) - 1, 0, text)
      .join('\n'),
  };
}

/** Findings in assets come about in many ways, so for their rules all cases are tried. */
async function casesOf(id: string) {
  const { assets, compare } = await findRule(id);
  const written = assets || compare ? caseSources().filter(({ name }) => name === id) : [];
  return [await exampleCase(id, 'bad'), ...written.flatMap((source) => source.load())];
}

test.each(ruleIds())('%s', async (id) => {
  const ignored = [];
  for (const testCase of await casesOf(id)) {
    const analysis = await analyse(testCase, testCase.files);
    const finding = analysis.findings.find(({ rule }) => rule === id);
    if (!finding) continue;
    const after = await analyse(testCase, follow(await commentOn(finding, analysis), testCase.files));
    // Like findings are numbered, so the next one may have taken over its fingerprint.
    const count = ({ findings }) => findings.filter(({ rule, path }) => rule === id && path === finding.path).length;
    const isGone = count(after) < count(analysis) || !after.findings.some(({ title }) => title === finding.title);
    if (!isGone) ignored.push(testCase.name);
  }
  expect(ignored).toEqual([]);
});
