import { slowDiff } from '../faults.js';
import { found, paged } from '../http.js';
import type { Routes } from './route.js';

const mostListedFiles = 3000;

export const pullRoutes: Routes = {
  'GET /repos/{owner}/{repo}/pulls': {
    needs: 'pull_requests:read',
    handle(call) {
      const state = call.query('state') ?? 'open';
      const pulls = call.repository.visiblePulls.filter((pull) => state === 'all' || pull.state === state);
      const sort = call.query('sort') ?? 'created';
      if (sort === 'updated') pulls.sort((a, b) => a.updatedAt.getTime() - b.updatedAt.getTime());
      const direction = call.query('direction') ?? (sort === 'created' ? 'desc' : 'asc');
      return paged(call.url, direction === 'desc' ? pulls.reverse() : pulls);
    },
  },

  'GET /repos/{owner}/{repo}/pulls/{pull_number}': {
    needs: 'pull_requests:read',
    handle: ({ pull, isStale }) => ({ status: 200, body: isStale ? found(pull.shown.at(-2)) : pull }),
  },

  'GET /repos/{owner}/{repo}/pulls/{pull_number}/files': {
    needs: 'pull_requests:read',
    async handle({ repository, pull, url }) {
      if (repository.hasSlowDiff) return slowDiff;
      return paged(url, (await repository.diff(pull.baseTip, pull.headSha)).slice(0, mostListedFiles));
    },
  },
};
