// Our earlier check runs, which hold the App's ledgers.
import type { Client } from '../api/client.js';
import { subjectOf } from '../marks/external-id.js';
import { type Ledger, readLedger } from '../marks/ledger.js';
import { nodesOf, type PullNode, queryPull } from './history-nodes.js';
import { earlierCommitsQuery, earlierGroupsQuery } from './history-query.js';
import { ledgerOfOldCheck } from './old-markers.js';

export interface PastCheck {
  readonly id: number;
  readonly headSha: string;
  readonly isFinished: boolean;
  /** Undefined when that review did not get so far. */
  readonly ledger: Ledger | undefined;
}

interface CheckRun {
  readonly id: number;
  readonly headSha: string;
  readonly status: string;
  readonly conclusion: string | null;
  readonly text: string | null | undefined;
}

/** REST spells the status and the conclusion in lower case, and GraphQL in upper case. */
export function pastCheckOf({ id, headSha, status, conclusion, text }: CheckRun): PastCheck {
  const isRed = conclusion?.toLowerCase() === 'failure';
  const ledger = readLedger(text) ?? ledgerOfOldCheck(text, headSha, isRed);
  return { id, headSha, isFinished: status.toLowerCase() === 'completed', ledger };
}

/** Oldest first. Of a check that is in both lists, the later list's counts. */
export function joinChecks(...lists: (readonly PastCheck[])[]): PastCheck[] {
  return [...new Map(lists.flat().map((check) => [check.id, check])).values()].sort((a, b) => a.id - b.id);
}

/** The checks in the first page of a history, and on earlier commits until one has a ledger. */
export async function readChecks(client: Client, number: number, appId: number, first: PullNode): Promise<PastCheck[]> {
  const isOwn = (externalId: string | null): boolean => subjectOf(externalId).pull === number;
  const hasLedger = ({ ledger }: PastCheck): boolean => ledger !== undefined && !ledger.isSupplement;
  let page = first;
  let checks = checksIn(page, isOwn);
  while (page.commits?.pageInfo.hasPreviousPage && !checks.some(hasLedger)) {
    page = await queryPull(client, earlierCommitsQuery, number, { appId, before: page.commits.pageInfo.startCursor });
    checks = joinChecks(checks, checksIn(page, isOwn));
  }
  return checks;
}

/** The checks of the merge groups with which the pull request has left the queue. */
export async function readGroupChecks(client: Client, number: number, appId: number): Promise<PastCheck[]> {
  const page = await queryPull(client, earlierGroupsQuery, number, { appId });
  return checksIn(page, (externalId) => subjectOf(externalId).queuedPull === number);
}

function checksIn(page: PullNode, isWanted: (externalId: string | null) => boolean): PastCheck[] {
  const commits = [
    ...nodesOf(page.commits).map((node) => node.commit),
    ...nodesOf(page.timelineItems).flatMap((node) => node.beforeCommit ?? []),
  ];
  const checks = commits.flatMap((commit) =>
    nodesOf(commit.checkSuites)
      .flatMap((suite) => nodesOf(suite.checkRuns))
      .filter((run) => isWanted(run.externalId))
      .map((run) => pastCheckOf({ ...run, id: run.databaseId, headSha: commit.oid })),
  );
  return joinChecks(checks);
}
