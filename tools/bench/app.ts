// Measures the real App, from a signed webhook to a concluded check, against the stand-in for GitHub.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Git } from '../../src/source/git.js';
import { writeCommit } from '../../test/support/github/git.js';
import { startStage, type Stage } from '../../test/support/github/stage.js';
import type { Commit } from '../replay/history.js';

export interface Delivery {
  readonly seconds: number;
  readonly analysisSeconds: number;
  /** Calls of the REST and GraphQL APIs. */
  readonly requests: number;
  readonly conclusion: unknown;
}

export interface PullCosts {
  readonly opened: Delivery;
  readonly secondPush: Delivery;
}

/** Opens each commit as a pull request on one running App, and then pushes an edit of the scripts that it changes. */
export async function measureApp(folder: string, commits: readonly Commit[]): Promise<PullCosts[]> {
  const stage = await startStage();
  try {
    const git = new Git(folder);
    const repository = await stage.github.createRepository('bench/game', { 'README.md': '' });
    const objects = resolve(folder, git.text(['rev-parse', '--git-path', 'objects']).trim());
    mkdirSync(join(repository.gitDir, 'objects/info'), { recursive: true });
    writeFileSync(join(repository.gitDir, 'objects/info/alternates'), `${objects}\n`);

    const costs: PullCosts[] = [];
    for (const { sha, parent } of commits) {
      const changed = git.text(['diff-tree', '-r', '-z', '--name-only', '--diff-filter=AM', parent, sha, '--', '*.cs']);
      const paths = changed.split('\0').filter(Boolean);
      const files = Object.fromEntries(
        paths.map((path) => [path, Buffer.concat([git.bytes(['show', `${sha}:./${path}`]), Buffer.from('\n')])]),
      );
      const pushed = await writeCommit(repository.gitDir, {
        ref: 'refs/bench/push',
        parent: sha,
        message: 'Push',
        files,
      });
      await repository.setBranch(`base/${sha}`, parent);

      const opened = await timed(stage, () =>
        repository.openPull({ head: sha, base: `base/${sha}` }).then((pull) => pull.concluded()),
      );
      const pull = repository.pulls.at(-1)!;
      costs.push({
        opened,
        secondPush: await timed(stage, () => pull.synchronize(pushed).then(() => pull.concluded())),
      });
    }
    return costs;
  } finally {
    await stage.stop();
  }
}

async function timed(stage: Stage, deliver: () => Promise<{ conclusion: unknown }>): Promise<Delivery> {
  const [analysedBefore, requestsBefore] = [await analysisSecondsOf(stage), stage.github.requests.length];
  const started = performance.now();
  const { conclusion } = await deliver();
  const seconds = (performance.now() - started) / 1000;
  await stage.app.idle();
  const requests = stage.github.requests.slice(requestsBefore).filter(({ route }) => route !== 'git').length;
  const analysisSeconds = (await analysisSecondsOf(stage)) - analysedBefore;
  if (analysisSeconds === 0) throw new Error('The App concluded its check without an analysis.');
  return { seconds, analysisSeconds, requests, conclusion };
}

async function analysisSecondsOf({ app }: Stage): Promise<number> {
  const metrics = await (await fetch(`${app.url}/metrics`)).text();
  // The series is absent until the first analysis.
  return Number(/^ghostref_stage_seconds_sum\{stage="analyse"\} (\S+)/m.exec(metrics)?.[1] ?? 0);
}
