import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.js';

test('the generator writes the pages, and --check fails on drift', () => {
  const docs = new Workspace({ 'rules/retired.md': 'Old' });
  const generate = (...flags: string[]) =>
    spawnSync(process.execPath, ['tools/docs.js', '--out', docs.dir, ...flags], { encoding: 'utf8' });
  expect(generate().status).toBe(0);
  expect(docs.read('rules/README.md')).toContain('[culture-parse](culture-parse.md)');
  expect(generate('--check').status).toBe(0);

  docs.write({ 'rules/culture-parse.md': 'Edited by hand' });
  expect(generate('--check')).toMatchObject({ status: 1, stderr: expect.stringContaining('rules/culture-parse.md') });
});

const pages = ['README.md', 'CHANGELOG.md', ...readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`)];
const tokensOf = (page: string) => new MarkdownIt().parse(readFileSync(page, 'utf8'), {});

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page: string): string[] {
  return tokensOf(page)
    .filter((_, index, tokens) => tokens[index - 1]?.type === 'heading_open')
    .map(({ content }) =>
      content
        .toLowerCase()
        .replace(/[^\w\- ]/g, '')
        .replaceAll(' ', '-'),
    );
}

function linksOf(page: string): string[] {
  return tokensOf(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .map(String)
    .filter((link) => !/^\w+:/.test(link));
}

test('every link leads to a file, and to a heading in it', () => {
  const links = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) => linksOf(page).map((link) => [page, link]));
  const broken = links.filter(([page, link]) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), decodeURI(path)) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(100);
  expect(broken).toEqual([]);
});

test('the index lists every page', () => {
  const listed = ['README.md', ...linksOf('docs/README.md')];
  expect(readdirSync('docs').filter((name) => name.endsWith('.md') && !listed.includes(name))).toEqual([]);
});
