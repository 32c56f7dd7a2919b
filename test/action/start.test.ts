import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { holdsNothingToReview } from '../../action/early-exit.js';
import { packagesForReview } from '../../action/install.js';

const pull = { review_comments: 0, base: { sha: 'b' }, head: { sha: 'h' } };
const edited = (filename: string) => ({ filename, status: 'modified' });

async function stops(files: object[], { status = 200, ...more } = {}): Promise<boolean> {
  const server = createServer((request, response) => {
    const isAsked = request.url.startsWith('/repos/acme/game/compare/b...h');
    response.writeHead(isAsked ? status : 404).end(JSON.stringify({ files }));
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  const env = { GITHUB_API_URL: `http://127.0.0.1:${server.address().port}`, GITHUB_REPOSITORY: 'acme/game' };
  return holdsNothingToReview({ ...pull, ...more }, 'token', env);
}

it.each([
  [[edited('README.md'), { filename: '.github/workflows/build.yml', status: 'added' }], true],
  [[edited('README.md'), edited('Assets/Turret.cs')], false],
  [[edited('.github/ghostref.yml')], false],
  [[{ filename: 'Assets/Notes.md', status: 'added' }], false],
  [[{ filename: '.old/Boss.prefab', previous_filename: 'Assets/Boss.prefab', status: 'renamed' }], false],
  [Array.from({ length: 300 }, (_, index) => edited(`${index}.md`)), false],
  [[], false],
])('the Action stops early, or not (%#)', async (files, verdict) => expect(await stops(files)).toBe(verdict));

it('the Action goes on when GitHub fails, or threads may be open', async () => {
  expect(await stops([edited('README.md')], { status: 500 })).toBe(false);
  expect(await stops([edited('README.md')], { review_comments: 1 })).toBe(false);
});

it('the Action installs every package that the command line imports, but for `explain`', () => {
  const bundle = readdirSync('dist/cli').filter((name) => name.endsWith('.js'));
  const text = bundle.map((name) => readFileSync(`dist/cli/${name}`, 'utf8')).join('\n');
  const imported = Array.from(
    text.matchAll(/(?:^import .*|^\} from |import\()"((?:@[\w-]+\/)?[\w-]+)["/]/gm),
    ([, name]) => name,
  );
  expect(imported).toContain('commander');
  expect([...packagesForReview, 'markdown-it']).toEqual(expect.arrayContaining(imported));
});
