import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Fetcher } from './fetcher.js';
import { fetchEnvironment, type Remote } from './remote.js';

const timeout = 180_000;

/** Works the merge base out from the commits alone, without their trees. Undefined if git fails. */
export async function mergeBaseByGit(remote: Remote, base: string, head: string): Promise<string | undefined> {
  const env = fetchEnvironment(remote.url, await remote.token());
  const dir = await mkdtemp(join(tmpdir(), 'ghostref-'));
  const git = async (...args: string[]): Promise<string> =>
    (
      await promisify(execFile)('git', [`--git-dir=${dir}`, ...args], { env, timeout, windowsHide: true })
    ).stdout.trim();
  try {
    Fetcher.createRepository(dir);
    await git(
      'fetch',
      '--quiet',
      '--filter=tree:0',
      '--no-tags',
      'origin',
      `+${base}:refs/last/base`,
      `+${head}:refs/last/head`,
    );
    return await git('merge-base', 'refs/last/base', 'refs/last/head');
  } catch {
    return undefined;
  } finally {
    await rm(dir, { recursive: true, force: true, maxRetries: 5 });
  }
}
