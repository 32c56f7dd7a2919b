import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { fixId } from '../../src/review/fixes.js';
import { CLONES_FOLDER } from '../../src/server/workers/analyser.js';
import type { Repository, StandIn } from '../support/github/index.js';
import { flagged, startAnalyser } from './support/analyser.js';
import { startWorld } from './support/app.js';
import { filesUnder, hazard, project, scratchFolder, textUnder } from './support/fixtures.js';

afterEach(() => vi.unstubAllEnvs());

const git = (dir: string, ...args: string[]): string => execFileSync('git', ['-C', dir, ...args], { encoding: 'utf8' });
const gitRequests = (github: StandIn): number => github.requests.filter(({ route }) => route === 'git').length;

function cloneOf(cacheDir: string, { installationId, id }: Repository): string {
  return join(cacheDir, CLONES_FOLDER, String(installationId), String(id), 'idle');
}

/** Puts a script in front of git for the workers that start from now on. */
function wrapGit(script: string): void {
  const folder = scratchFolder();
  const path = process.env.PATH;
  writeFileSync(join(folder, 'git'), `#!/bin/sh\n${script}\nPATH='${path}' exec git "$@"\n`);
  chmodSync(join(folder, 'git'), 0o755);
  vi.stubEnv('PATH', folder + delimiter + path);
}

describe('getting the source', () => {
  it('fetches no history and no file that is not read, in two fetches, and nothing a second time', async () => {
    const { github, repository } = await startWorld();
    await repository.commit('main', { 'Assets/Art.png': 'pixels', 'Assets/Level.unity': '%YAML 1.1\n' });
    const { analyser, requestFor, cacheDir } = startAnalyser(github);
    const request = await requestFor(repository, hazard('Turret'));
    expect(flagged(await analyser.analyse(request))).toEqual(['Assets/Turret.cs']);

    const clone = cloneOf(cacheDir, repository);
    const held = git(clone, 'cat-file', '--batch-all-objects', '--batch-check=%(objecttype)').split('\n');
    expect(held.filter((type) => type === 'commit')).toHaveLength(2);
    expect(held.filter((type) => type === 'blob')).toHaveLength(Object.keys(project).length + 1);
    expect(filesUnder(clone).filter((path) => path.endsWith('.pack'))).toHaveLength(2);

    const before = gitRequests(github);
    expect(flagged(await analyser.analyse(request))).toEqual(['Assets/Turret.cs']);
    expect(gitRequests(github)).toBe(before);
  });

  it('gives the fixed files and the changed settings', async () => {
    const { github, repository } = await startWorld();
    const { analyser, requestFor } = startAnalyser(github);
    const request = await requestFor(repository, { ...hazard('Turret'), '.github/ghostref.yml': 'drafts: skip\n' });
    const applyFixes = (await analyser.analyse(request)).findings.map(fixId);
    const { fixedFiles, changedSettings } = await analyser.analyse({ ...request, applyFixes });
    expect(changedSettings.text).toBe('drafts: skip\n');
    expect(fixedFiles.map(({ path }) => path)).toEqual(['Assets/Turret.cs']);
    expect(atob(fixedFiles[0]!.base64)).toContain('if (target != null) target.Hit();');
  });

  it('outlasts failed fetches and an expired token, and says why when fetching keeps failing', async () => {
    const { github, repository } = await startWorld();
    const { analyser, requestFor, review } = startAnalyser(github);
    const request = await requestFor(repository, hazard('Turret'));
    github.expireTokens();
    for (const fault of ['error', 'reset', 'secondary-limit'] as const) github.faults.once('git', fault);
    expect(flagged(await analyser.analyse(request))).toEqual(['Assets/Turret.cs']);

    github.faults.once('git', 'error', 1000);
    await expect(review(repository, hazard('Tower'))).rejects.toThrow(/^The source could not be fetched .*502/);
  });

  it('replaces a clone that is corrupt or locked', async () => {
    const { github, repository } = await startWorld();
    const { review, cacheDir, analyser } = startAnalyser(github);
    const clone = cloneOf(cacheDir, repository);
    const spoil = (ending: string, change: (bytes: Buffer) => Uint8Array | string) => () => {
      for (const path of filesUnder(clone).filter((name) => name.endsWith(ending))) {
        chmodSync(path, 0o644);
        writeFileSync(path, change(readFileSync(path)));
      }
    };
    const damages = [
      spoil('.pack', (bytes) => bytes.fill(0xff, 16, bytes.length - 20)),
      spoil('.idx', (bytes) => bytes.subarray(0, 100)),
      spoil('HEAD', () => ''),
      () => writeFileSync(join(clone, 'shallow.lock'), ''),
      () => writeFileSync(join(clone, 'refs/last/head.lock'), ''),
    ];
    await review(repository, hazard('Turret'));
    for (const [index, damage] of damages.entries()) {
      damage();
      const result = await review(repository, hazard(`Tower${index}`));
      expect([flagged(result), result.skipped]).toEqual([[`Assets/Tower${index}.cs`], []]);
    }
    expect(await analyser.held()).toHaveLength(1);
  });

  it('notices damage that shows only when a file is read', async () => {
    const { github, repository } = await startWorld();
    const first = startAnalyser(github);
    const request = await first.requestFor(repository, hazard('Turret'));
    await first.analyser.analyse(request);
    const clone = cloneOf(first.cacheDir, repository);
    const indexes = filesUnder(clone).filter((path) => path.endsWith('.idx'));
    const ofBlobs = indexes.find((index) => git(clone, 'verify-pack', '-v', index).includes(' blob '))!;
    const pack = ofBlobs.replace(/idx$/, 'pack');
    const bytes = readFileSync(pack);
    chmodSync(pack, 0o644);
    writeFileSync(pack, bytes.fill(0xff, bytes.length - 40, bytes.length - 20));

    const second = startAnalyser(github, { CACHE_DIR: first.cacheDir });
    const result = await second.analyser.analyse(request);
    expect([flagged(result), result.skipped]).toEqual([['Assets/Turret.cs'], []]);
    expect(await second.metrics.render()).toContain('ghostref_source_faults_total{fault="damaged"} 1');
  });

  it('makes room when the disk is full, and says so when there is none to make', async () => {
    const { github, repository } = await startWorld();
    const other = await github.createRepository('acme/other', project);
    const hog = join(scratchFolder(), 'hog');
    wrapGit(`case "$*" in *" fetch "*) if [ -e '${hog}' ] && [ -e "$(cat '${hog}')" ]; then
      echo 'fatal: write error: No space left on device' >&2; exit 128; fi;; esac`);
    const { review, cacheDir } = startAnalyser(github);
    await review(other, hazard('Turret'));

    writeFileSync(hog, cloneOf(cacheDir, other));
    expect(flagged(await review(repository, hazard('Turret')))).toEqual(['Assets/Turret.cs']);
    expect(existsSync(cloneOf(cacheDir, other))).toBe(false);

    writeFileSync(hog, hog);
    await expect(review(repository, hazard('Tower'))).rejects.toThrow('The disk that holds the source cache is full.');
  });

  it('reviews one repository in several workers at once', async () => {
    const { github, repository } = await startWorld();
    const { analyser, requestFor } = startAnalyser(github, { WORKERS: '2' });
    const names = ['A', 'B', 'C', 'D'];
    const requests = await Promise.all(names.map((name) => requestFor(repository, hazard(name))));
    const results = await Promise.all(requests.map((request) => analyser.analyse(request)));
    expect(results.map(flagged)).toEqual(names.map((name) => [`Assets/${name}.cs`]));
  });
});

describe('the token', () => {
  it('reaches no file and no command line, and the workers get no other secret', async () => {
    const { github, repository } = await startWorld();
    const notes = scratchFolder();
    vi.stubEnv('WEBHOOK_SECRET', github.webhookSecret);
    vi.stubEnv('GIT_TRACE_CURL', join(notes, 'trace'));
    wrapGit(`echo "$* $WEBHOOK_SECRET" >> '${join(notes, 'commands')}'`);
    const { review, cacheDir } = startAnalyser(github);
    // The worker has started. The stand-in's own git must not be watched.
    vi.unstubAllEnvs();
    await review(repository, hazard('Turret'));

    const written = textUnder(notes) + textUnder(cacheDir);
    expect(written).toContain(' fetch ');
    expect(existsSync(join(notes, 'trace'))).toBe(false);
    const secrets = github.tokens.issued.flatMap((token) => [token, btoa(`x-access-token:${token}`)]);
    expect([...secrets, github.webhookSecret].filter((secret) => written.includes(secret))).toEqual([]);
  });

  it('follows no redirect', async () => {
    const { github, repository } = await startWorld();
    const elsewhere = vi.fn((_request, response) => response.end());
    const server = createServer(elsewhere);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const location = `${origin}/acme/game.git/info/refs?service=git-upload-pack`;
    github.faults.once('git', () => ({ status: 302, body: {}, headers: { location } }), 1000);

    await expect(startAnalyser(github).review(repository, hazard('Turret'))).rejects.toThrow('302');
    expect(elsewhere).not.toHaveBeenCalled();
  });
});

describe('odd input', () => {
  it('takes only commit ids for revisions', async () => {
    const { github, repository } = await startWorld();
    const { analyser, requestFor } = startAnalyser(github);
    const request = await requestFor(repository, hazard('Turret'));
    await expect(analyser.analyse({ ...request, headSha: '--all' })).rejects.toThrow('Not a commit id');
    expect(gitRequests(github)).toBe(0);
  });

  it('checks nothing out, so symlinks, submodules and odd names lead nowhere', async () => {
    const { github, repository } = await startWorld();
    const outside = join(scratchFolder(), 'Outside.cs');
    writeFileSync(outside, Object.values(hazard('Outside'))[0]!);
    const odd = 'Assets/-- $(odd) "name".cs';
    const { analyser, requestFor, cacheDir } = startAnalyser(github);
    const request = await requestFor(repository, { [odd]: Object.values(hazard('Odd'))[0]! });

    const input = `commit refs/heads/links\ncommitter Test <test@example.com> 0 +0000\ndata 0\nfrom ${request.headSha}
M 120000 inline Link.cs\ndata ${outside.length}\n${outside}\nM 160000 ${request.baseSha} Module.cs\n`;
    execFileSync('git', ['-C', repository.gitDir, 'fast-import', '--quiet'], { input });
    const result = await analyser.analyse({ ...request, headSha: git(repository.gitDir, 'rev-parse', 'links').trim() });
    expect([flagged(result), result.skipped]).toEqual([[odd], []]);
    expect(filesUnder(cacheDir).filter((path) => /\.cs$|hooks/.test(path))).toEqual([]);
  });
});
