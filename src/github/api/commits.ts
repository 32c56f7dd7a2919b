import type { Client } from './client.js';
import { isRefusal } from './errors.js';

export interface NewCommit {
  readonly branch: string;
  readonly parentSha: string;
  readonly headline: string;
  readonly body: string;
  readonly files: readonly { readonly path: string; readonly base64: string }[];
}

const mutation = /* GraphQL */ `
  mutation ($input: CreateCommitOnBranchInput!) {
    createCommitOnBranch(input: $input) {
      commit {
        oid
      }
    }
  }
`;

/** GitHub signs the commit, keeps the bytes as they are, and refuses if the branch has left `parentSha`. */
export async function commitFiles(client: Client, commit: NewCommit): Promise<string> {
  const { owner, name } = client.repository;
  const input = {
    branch: { repositoryNameWithOwner: `${owner}/${name}`, branchName: commit.branch },
    expectedHeadOid: commit.parentSha,
    message: { headline: commit.headline, body: commit.body },
    fileChanges: { additions: commit.files.map(({ path, base64 }) => ({ path, contents: base64 })) },
  };
  const reply = await client.mutate<{ createCommitOnBranch: { commit: { oid: string } } }>(mutation, { input });
  return reply.createCommitOnBranch.commit.oid;
}

/** Where GitHub will not say, the answer is no. */
export function mayPush(client: Client, username: string): Promise<boolean> {
  return client
    .find((rest, target) => rest.repos.getCollaboratorPermissionLevel({ ...target, username }))
    .then(
      (access) => access?.permission === 'admin' || access?.permission === 'write',
      (error: unknown) => (isRefusal(error) ? false : Promise.reject(error)),
    );
}
