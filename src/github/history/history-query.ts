// One query gives the head, the threads, the reviews, the conversation and our check runs on recent heads.

const checked = /* GraphQL */ `
  fragment checked on Commit {
    oid
    checkSuites(first: 1, filterBy: { appId: $appId }) {
      nodes {
        checkRuns(last: 20, filterBy: { checkName: "ghostref", checkType: ALL }) {
          nodes {
            databaseId
            externalId
            status
            conclusion
            text
          }
        }
      }
    }
  }
`;

const commitPage = /* GraphQL */ `
  fragment commitPage on PullRequestCommitConnection {
    pageInfo {
      hasPreviousPage
      startCursor
    }
    nodes {
      commit {
        ...checked
      }
    }
  }
  ${checked}
`;

export const historyQuery = /* GraphQL */ `
  query (
    $owner: String!
    $name: String!
    $number: Int!
    $reviewThreads: String
    $reviews: String
    $comments: String
    $appId: Int
    $checks: Boolean!
  ) {
    repository(owner: $owner, name: $name) {
      pullRequest(number: $number) {
        headRefOid
        reviewThreads(first: 100, after: $reviewThreads) {
          pageInfo {
            ...next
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
                fullDatabaseId
                state
                originalCommit {
                  oid
                }
                ...authored
              }
            }
            latest: comments(last: 100) {
              nodes {
                state
                ...authored
              }
            }
          }
        }
        reviews(first: 100, after: $reviews) {
          pageInfo {
            ...next
          }
          nodes {
            fullDatabaseId
            state
            ...authored
          }
        }
        comments(first: 100, after: $comments) {
          pageInfo {
            ...next
          }
          nodes {
            ...authored
          }
        }
        commits(last: 30) @include(if: $checks) {
          ...commitPage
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
  fragment next on PageInfo {
    hasNextPage
    endCursor
  }
  fragment authored on Comment {
    id
    body
    viewerDidAuthor
    author {
      __typename
      login
    }
  }
  ${commitPage}
`;

/** For a push of so many commits that the last reviewed one is not among the newest. */
export const earlierCommitsQuery = /* GraphQL */ `
  query ($owner: String!, $name: String!, $number: Int!, $appId: Int, $before: String) {
    repository(owner: $owner, name: $name) {
      pullRequest(number: $number) {
        commits(last: 100, before: $before) {
          ...commitPage
        }
      }
    }
  }
  ${commitPage}
`;

/** It stands apart, since an Enterprise Server without merge queues would refuse the whole query. */
export const earlierGroupsQuery = /* GraphQL */ `
  query ($owner: String!, $name: String!, $number: Int!, $appId: Int) {
    repository(owner: $owner, name: $name) {
      pullRequest(number: $number) {
        timelineItems(last: 10, itemTypes: [REMOVED_FROM_MERGE_QUEUE_EVENT]) {
          nodes {
            ... on RemovedFromMergeQueueEvent {
              beforeCommit {
                ...checked
              }
            }
          }
        }
      }
    }
  }
  ${checked}
`;
