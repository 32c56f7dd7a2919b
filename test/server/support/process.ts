import { spawn, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { until, type StandIn } from '../../support/github/index.js';

const program = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url));

/** An App on loopback that talks to the stand-in alone, retries quickly, and sweeps only when told to. */
export function appVariables(github: StandIn, cacheDir: string): Record<string, string> {
  const own = { HOST: '127.0.0.1', PORT: '0', WORKERS: '1', RETRY_DELAY_MS: '5', SWEEP_MINUTES: '0' };
  return { ...github.appEnv, ...own, CACHE_DIR: cacheDir, LOG_FORMAT: 'json' };
}

/** `ghostref serve`, as an operator runs it. */
export class ServerProcess {
  readonly exited: Promise<number | null>;
  output = '';
  private readonly child: ChildProcess;

  constructor(cwd: string, env: Record<string, string | undefined>, ...flags: string[]) {
    this.child = spawn(process.execPath, [program, 'serve', ...flags], {
      cwd,
      env: { PATH: process.env.PATH, ...env },
    });
    for (const stream of [this.child.stdout!, this.child.stderr!]) stream.on('data', (text) => (this.output += text));
    this.exited = new Promise((resolve) => this.child.on('close', resolve));
  }

  get pid(): number {
    return this.child.pid!;
  }

  /** Waits for the address that it prints after these words. */
  async url(after = 'Listening on'): Promise<string> {
    const printed = (): string | undefined => new RegExp(`${after} (http://[\\d.:]+)`).exec(this.output)?.[1];
    await until(`"${after}"`, () => printed() ?? this.child.exitCode !== null);
    const url = printed();
    if (!url) throw new Error(`The server ended:\n${this.output}`);
    return url;
  }

  kill(signal: NodeJS.Signals): Promise<number | null> {
    this.child.kill(signal);
    return this.exited;
  }
}
