// A check run's `external_id` says what it reviewed. Events for forks name no pull request, so we must.
import { createHash } from 'node:crypto';

export interface ReviewedPull {
  readonly number: number;
  readonly draft?: boolean;
  readonly head: { readonly sha: string };
  readonly base: { readonly ref: string };
}

export interface Subject {
  readonly pull: number | undefined;
  readonly mergeGroupBase: string | undefined;
  readonly queuedPull: number | undefined;
}

/** It changes with the base branch and the draft state, since either calls for a new review of the same head. */
export function pullId({ number, base, draft }: ReviewedPull): string {
  const baseHash = createHash('sha256').update(base.ref).digest('hex').slice(0, 8);
  return `v1 pull=${number} base=${baseHash}${draft ? ' draft' : ''}`;
}

export function mergeGroupId(baseSha: string, queuedPull: number | undefined): string {
  return `v1 merge-group=${baseSha}${queuedPull ? ` queued=${queuedPull}` : ''}`;
}

/** A merge group's branch is named like `gh-readonly-queue/main/pr-12-SHA`. */
export function queuedPullOf(headRef: string | undefined): number | undefined {
  return Number(/\/pr-(\d+)-\w+$/.exec(headRef ?? '')?.[1]) || undefined;
}

/** Of a review that failed or could not finish. */
export function failedId(externalId: string): string {
  return `${externalId} failed`;
}

export function subjectOf(externalId: string | null | undefined): Subject {
  const [, pull, mergeGroupBase, queued] =
    /^v1 (?:pull=(\d+)|merge-group=([0-9a-f]+)(?: queued=(\d+))?)/.exec(externalId ?? '') ?? [];
  return { pull: pull ? Number(pull) : undefined, mergeGroupBase, queuedPull: queued ? Number(queued) : undefined };
}
