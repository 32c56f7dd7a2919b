import { join } from 'node:path';
import { startApp } from '../../../src/server/app.js';
import { type StandIn, startGitHub } from './stand-in.js';

export interface Stage {
  readonly github: StandIn;
  readonly app: Awaited<ReturnType<typeof startApp>>;
  stop(): Promise<void>;
}

/** The real App, installed on a stand-in and receiving its webhooks. */
export async function startStage(env: Record<string, string> = {}): Promise<Stage> {
  const github = await startGitHub();
  const defaults = { PORT: '0', HOST: '127.0.0.1', LOG_LEVEL: 'silent', RETRY_DELAY_MS: '5', SWEEP_MINUTES: '0' };
  const app = await startApp({
    env: { ...github.appEnv, ...defaults, CACHE_DIR: join(github.folder, 'cache'), ...env },
  });
  github.webhookUrl = app.webhookUrl;
  async function stop(): Promise<void> {
    await app.stop();
    await github.close();
  }
  return { github, app, stop };
}
