import type { Client } from './client.js';

/** The fields of a pull request that both its own route and the list give. */
export interface PullRequest {
  readonly number: number;
  readonly state: string;
  readonly draft?: boolean;
  readonly head: { readonly sha: string; readonly ref: string; readonly repo: { readonly id: number } | null };
  readonly base: { readonly ref: string; readonly repo: { readonly id: number; readonly html_url: string } };
}

const mostListedFiles = 3000;

export function getPull(client: Client, number: number): Promise<PullRequest> {
  return client.rest((rest, target) => rest.pulls.get({ ...target, pull_number: number }));
}

export function isFromFork(pull: PullRequest): boolean {
  return pull.head.repo?.id !== pull.base.repo.id;
}

/** It goes by the base's name, since the `base.sha` of a pull request can be stale. */
export async function mergeBaseOf(client: Client, pull: PullRequest): Promise<string> {
  const basehead = `${pull.base.ref}...${pull.head.sha}`;
  const comparison = await client.rest((rest, target) =>
    rest.repos.compareCommitsWithBasehead({ ...target, basehead, per_page: 1 }),
  );
  return comparison.merge_base_commit.sha;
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
