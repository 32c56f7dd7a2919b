import { spawnSync } from 'node:child_process';
import { sourceError, type SourceError } from './errors.js';
import { fetchEnvironment, isolatedEnvironment, type Remote } from './remote.js';

/** The pauses add up to 15 s. Git's servers have been seen to refuse a new token for about 13. */
const TRIES = 5;
const FETCH = [
  'fetch',
  '--quiet',
  '--filter=blob:none',
  '--no-tags',
  '--no-write-fetch-head',
  '--no-recurse-submodules',
];

/** The git commands that write to a clone. They block, since the analysis asks for assets in mid-question. */
export class Fetcher {
  constructor(
    private readonly dir: string,
    private readonly remote: Remote,
    private readonly token: string,
  ) {}

  static createRepository(dir: string): void {
    const error = run(dir, ['init', '--quiet', '--bare', '--template=', '--object-format=sha1'], isolatedEnvironment());
    if (error) throw error;
  }

  /** Commits with their trees, but neither history nor files. The refs let the next fetch send only what differs. */
  commits(shasByRef: Readonly<Record<string, string>>): void {
    const refspecs = Object.entries(shasByRef).map(([name, sha]) => `+${sha}:refs/last/${name}`);
    this.fetch([...FETCH, '--depth=1', 'origin', ...refspecs]);
  }

  /** Any number of blobs in one request. */
  blobs(ids: readonly string[]): void {
    // Negotiation would tell the server that we have the commits, and so their blobs.
    this.fetch(['-c', 'fetch.negotiationAlgorithm=noop', ...FETCH, '--stdin', 'origin'], `${ids.join('\n')}\n`);
  }

  private fetch(args: readonly string[], input?: string): void {
    const env = fetchEnvironment(this.remote.url, this.token);
    for (let attempt = 1; ; attempt++) {
      const error = run(this.dir, args, env, input);
      if (!error) return;
      if (!['unreachable', 'unauthorized'].includes(error.fault) || attempt === TRIES) throw error;
      pause((this.remote.retryDelayMs ?? 1000) * 2 ** (attempt - 1));
    }
  }
}

function run(dir: string, args: readonly string[], env: NodeJS.ProcessEnv, input = ''): SourceError | undefined {
  const result = spawnSync('git', [`--git-dir=${dir}`, ...args], { env, input, encoding: 'utf8', windowsHide: true });
  if (result.status === 0) return undefined;
  return sourceError(result.stderr || result.error?.message || `git ended with ${result.signal}`, dir);
}

function pause(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
