// One query gives the head, the threads, the reviews and our check runs on recent heads.

export const historyQuery = /* GraphQL */ `
  query (
    $owner: String!
    $name: String!
    $number: Int!
    $threads: String
    $reviews: String
    $appId: Int
    $checks: Boolean!
  ) {
    repository(owner: $owner, name: $name) {
      pullRequest(number: $number) {
        headRefOid
        reviewThreads(first: 100, after: $threads) {
          pageInfo {
            hasNextPage
            endCursor
          }
          nodes {
            id
            path
            isResolved
            resolvedBy {
              login
            }
            comments(first: 1) {
              nodes {
                state
                originalCommit {
                  oid
                }
                ...authored
              }
            }
            latest: comments(last: 50) {
              nodes {
                state
                ...authored
              }
            }
          }
        }
        reviews(first: 100, after: $reviews) {
          pageInfo {
            hasNextPage
            endCursor
          }
          nodes {
            fullDatabaseId
            state
            commit {
              oid
            }
            ...authored
          }
        }
        commits(last: 30) @include(if: $checks) {
          nodes {
            commit {
              ...checked
            }
          }
        }
        timelineItems(last: 10, itemTypes: [HEAD_REF_FORCE_PUSHED_EVENT]) @include(if: $checks) {
          nodes {
            ... on HeadRefForcePushedEvent {
              beforeCommit {
                ...checked
              }
            }
          }
        }
      }
    }
  }
  fragment authored on Comment {
    body
    viewerDidAuthor
    author {
      __typename
      login
    }
  }
  fragment checked on Commit {
    oid
    checkSuites(first: 1, filterBy: { appId: $appId }) {
      nodes {
        checkRuns(last: 5, filterBy: { checkName: "ghostref", checkType: ALL }) {
          nodes {
            databaseId
            externalId
            status
            text
          }
        }
      }
    }
  }
`;

interface Nodes<T> {
  readonly nodes: readonly (T | null)[];
}

interface Page<T> extends Nodes<T> {
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

export interface Authored {
  readonly body: string;
  readonly state: string;
  readonly viewerDidAuthor: boolean;
  readonly author: { readonly __typename: string; readonly login: string } | null;
}

export interface ThreadNode {
  readonly id: string;
  readonly path: string;
  readonly isResolved: boolean;
  readonly resolvedBy: { readonly login: string } | null;
  readonly comments: Nodes<Authored & { readonly originalCommit: { readonly oid: string } | null }>;
  readonly latest: Nodes<Authored>;
}

export interface ReviewNode extends Authored {
  readonly fullDatabaseId: string;
  readonly commit: { readonly oid: string } | null;
}

interface CheckRunNode {
  readonly databaseId: number;
  readonly externalId: string | null;
  readonly status: string;
  readonly text: string | null;
}

export interface CommitNode {
  readonly oid: string;
  readonly checkSuites: Nodes<{ readonly checkRuns: Nodes<CheckRunNode> | null }> | null;
}

export interface PullNode {
  readonly headRefOid: string;
  readonly reviewThreads: Page<ThreadNode>;
  readonly reviews: Page<ReviewNode>;
  readonly commits?: Nodes<{ readonly commit: CommitNode }>;
  readonly timelineItems?: Nodes<{ readonly beforeCommit: CommitNode | null }>;
}

export function nodesOf<T>(connection: Nodes<T> | null | undefined): T[] {
  return connection?.nodes.filter((node) => node !== null) ?? [];
}
