import { slowDiff } from '../faults.js';
import { gitText } from '../git.js';
import { found } from '../http.js';
import type { Routes } from './route.js';

export const contentRoutes: Routes = {
  'GET /repos/{owner}/{repo}': {
    needs: 'metadata:read',
    handle: ({ repository }) => ({ status: 200, body: repository }),
  },

  'GET /repos/{owner}/{repo}/contents/{path}': {
    needs: 'contents:read',
    async handle(call) {
      const { repository } = call;
      const path = call.parameter('path');
      const bytes = found(await repository.read(call.query('ref') ?? repository.defaultBranch, path));
      const file = { type: 'file', path, size: bytes.length, encoding: 'base64', content: bytes.toString('base64') };
      return { status: 200, body: bytes.length > 2 ** 20 ? { ...file, encoding: 'none', content: '' } : file };
    },
  },

  'GET /repos/{owner}/{repo}/compare/{basehead}': {
    needs: 'contents:read',
    async handle(call) {
      const [base, head] = call.parameter('basehead').split('...') as [string, string];
      // Only the first page carries the files.
      if (call.repository.hasSlowDiff && (call.query('page') ?? '1') === '1') return slowDiff;
      return { status: 200, body: { merge_base_commit: { sha: found(await call.repository.mergeBase(base, head)) } } };
    },
  },

  'GET /repos/{owner}/{repo}/git/commits/{commit_sha}': {
    needs: 'contents:read',
    async handle(call) {
      const sha = call.parameter('commit_sha');
      const log = await gitText(call.repository.gitDir, 'log', '-1', '--format=%P%x00%B', sha).catch(() => undefined);
      const [parents, message] = found(log).split('\0') as [string, string];
      return { status: 200, body: { sha, message, parents: parents.split(' ').map((parent) => ({ sha: parent })) } };
    },
  },

  'GET /repos/{owner}/{repo}/collaborators/{username}/permission': {
    needs: 'metadata:read',
    handle(call) {
      const role = call.repository.collaborators.get(call.parameter('username')) ?? 'read';
      const permission = { maintain: 'write', triage: 'read' }[role] ?? role;
      return { status: 200, body: { permission, role_name: role } };
    },
  },
};
