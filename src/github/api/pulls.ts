import { mergeBaseByGit } from '../../source/remote/merge-base.js';
import type { Client } from './client.js';
import { DiffUnavailable, isAbsent, isOutage } from './errors.js';

/** The fields of a pull request that both its own route and the list give. */
export interface PullRequest {
  readonly number: number;
  readonly state: string;
  readonly draft?: boolean;
  readonly head: { readonly sha: string; readonly ref: string; readonly repo: { readonly id: number } | null };
  readonly updated_at: string;
  readonly base: {
    readonly ref: string;
    readonly sha: string;
    readonly repo: { readonly id: number; readonly html_url: string };
  };
}

const mostListedFiles = 3000;

export function getPull(client: Client, number: number): Promise<PullRequest> {
  return client.rest((rest, target) => rest.pulls.get({ ...target, pull_number: number }));
}

/**
 * The pull request as it is since an event. A reply that differs from the event is either newer, or from a replica that
 * has not heard of the event yet. It throws rather than give a head that the event replaced.
 */
export async function getPullAsOf(
  client: Client,
  number: number,
  event: { readonly headSha: string; readonly updatedAt?: string | undefined },
): Promise<PullRequest> {
  const lead = (pull: PullRequest): number => Date.parse(pull.updated_at) - Date.parse(event.updatedAt ?? '');
  const differs = (pull: PullRequest): boolean => pull.head.sha !== event.headSha;
  const pull = await client.untilCurrent(
    () => getPull(client, number),
    (answer) => lead(answer) < 0 || (differs(answer) && !(lead(answer) > 0)),
  );
  if (differs(pull) && lead(pull) < 0) throw new Error('GitHub does not show the pushed commit yet.');
  return pull;
}

export function isFromFork(pull: PullRequest): boolean {
  return pull.head.repo?.id !== pull.base.repo.id;
}

/**
 * An open pull request goes by its base's name, since `base.sha` can be stale. A merged one is part of that branch by
 * now, so only the stale commit still lies before it.
 */
export async function mergeBaseOf(client: Client, pull: PullRequest): Promise<string> {
  const isOpen = pull.state === 'open';
  const basehead = `${isOpen ? pull.base.ref : pull.base.sha}...${pull.head.sha}`;
  try {
    // Only the first page carries the files, whose diff is what takes long.
    const comparison = await client.rest((rest, target) =>
      rest.repos.compareCommitsWithBasehead({ ...target, basehead, per_page: 1, page: 2 }),
    );
    return comparison.merge_base_commit.sha;
  } catch (error) {
    if (!client.remote || !(isOutage(error) || isAbsent(error) || error instanceof DiffUnavailable)) throw error;
    const base = isOpen ? `refs/heads/${pull.base.ref}` : pull.base.sha;
    return (await mergeBaseByGit(client.remote, base, pull.head.sha)) ?? Promise.reject(error);
  }
}

export interface PullFile {
  readonly filename: string;
  readonly previous_filename?: string;
  readonly status?: string;
  /** A large or binary file has none. */
  readonly patch?: string;
}

/** The pull request's files among `paths`, by their present or former names. It stops listing once it has them all. */
export async function filesOf(client: Client, number: number, paths: Iterable<string>): Promise<PullFile[]> {
  const wanted = new Set(paths);
  const found: PullFile[] = [];
  if (wanted.size === 0) return found;
  let listed = 0;
  for await (const files of client.pages((rest, target) => rest.pulls.listFiles({ ...target, pull_number: number }))) {
    found.push(
      ...files.filter(
        (file) => [file.filename, file.previous_filename ?? ''].filter((name) => wanted.delete(name)).length > 0,
      ),
    );
    listed += files.length;
    if (wanted.size === 0 || listed >= mostListedFiles) break;
  }
  return found;
}

export async function openPullsAt(client: Client, headSha: string): Promise<number[]> {
  const numbers: number[] = [];
  for await (const pulls of client.pages((rest, target) => rest.pulls.list({ ...target, state: 'open' }))) {
    numbers.push(...pulls.filter((pull) => pull.head.sha === headSha).map((pull) => pull.number));
  }
  return numbers;
}
