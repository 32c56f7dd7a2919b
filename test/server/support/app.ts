import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CLONES_FOLDER } from '../../../src/server/workers/analyser.js';
import { startApp, type AppOptions, type RunningApp } from '../../../src/server/app.js';
import { startGitHub, until, type Pull, type Repository, type StandIn } from '../../support/github/index.js';
import { gate, project, scratchFolder } from './fixtures.js';
import { appVariables } from './process.js';

export interface TestApp extends RunningApp {
  readonly logLines: string[];
  /** The installations that it has clones of, or the repositories of one. */
  held(...installationId: number[]): number[];
}

/** A stand-in with one repository, for the length of one test. */
export async function startWorld(): Promise<{ github: StandIn; repository: Repository }> {
  const github = await startGitHub();
  onTestFinished(() => github.close());
  return { github, repository: await github.createRepository('acme/game', project) };
}

/** The real App, in this process, for the length of one test. */
export async function startTestApp(github: StandIn, options: Partial<AppOptions> = {}): Promise<TestApp> {
  const cacheDir = scratchFolder();
  const logLines: string[] = [];
  const env = { ...appVariables(github, cacheDir), SHUTDOWN_SECONDS: '0', ...options.env };
  const app = await startApp({ ...options, env, logStream: { write: (line) => logLines.push(line) } });
  onTestFinished(() => app.stop());
  if (options.role !== 'worker') github.webhookUrl = app.webhookUrl;
  const held = (...installationId: number[]): number[] => {
    const folder = join(cacheDir, CLONES_FOLDER, ...installationId.map(String));
    return existsSync(folder) ? readdirSync(folder).map(Number) : [];
  };
  return { ...app, logLines, held };
}

/** Makes the next git request wait, which keeps a review in its analysis. */
export function stallGit(github: StandIn): { reached(): Promise<unknown>; release(): void } {
  const { passed, open } = gate();
  let isReached = false;
  github.faults.once('git', () => {
    isReached = true;
    return passed;
  });
  onTestFinished(open);
  return { reached: () => until('a fetch', () => isReached), release: open };
}

export function commentedPaths(pull: Pull): string[] {
  return pull.comments.map(({ path }) => path).sort();
}
