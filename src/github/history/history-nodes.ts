// What the queries of history-query.ts answer.
import type { Client } from '../api/client.js';

interface Nodes<T> {
  readonly nodes: readonly (T | null)[];
}

interface Page<T> extends Nodes<T> {
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

export interface Authored {
  readonly id: string;
  readonly body: string;
  /** A comment in the conversation has none. */
  readonly state?: string;
  readonly viewerDidAuthor: boolean;
  readonly author: { readonly __typename: string; readonly login: string } | null;
}

export interface NumberedNode extends Authored {
  readonly fullDatabaseId: string;
}

export interface ThreadNode {
  readonly id: string;
  readonly path: string;
  readonly isResolved: boolean;
  readonly resolvedBy: { readonly login: string } | null;
  readonly comments: Nodes<NumberedNode & { readonly originalCommit: { readonly oid: string } | null }>;
  readonly latest: Nodes<Authored>;
}

interface CheckRunNode {
  readonly databaseId: number;
  readonly externalId: string | null;
  readonly status: string;
  readonly conclusion: string | null;
  readonly text: string | null;
}

export interface CommitNode {
  readonly oid: string;
  readonly checkSuites: Nodes<{ readonly checkRuns: Nodes<CheckRunNode> | null }> | null;
}

/** Each query gives some of these. */
export interface PullNode {
  readonly headRefOid: string;
  readonly reviewThreads: Page<ThreadNode>;
  readonly reviews: Page<NumberedNode>;
  readonly comments: Page<Authored>;
  readonly commits?: Nodes<{ readonly commit: CommitNode }> & {
    readonly pageInfo: { readonly hasPreviousPage: boolean; readonly startCursor: string | null };
  };
  readonly timelineItems?: Nodes<{ readonly beforeCommit: CommitNode | null }>;
}

export function nodesOf<T>(connection: Nodes<T> | null | undefined): T[] {
  return connection?.nodes.filter((node) => node !== null) ?? [];
}

export async function queryPull(client: Client, query: string, number: number, variables: object): Promise<PullNode> {
  const { owner, name } = client.repository;
  type Reply = { repository: { pullRequest: PullNode } };
  return (await client.graphql<Reply>(query, { owner, name, number, ...variables })).repository.pullRequest;
}
