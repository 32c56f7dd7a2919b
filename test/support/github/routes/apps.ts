import { privateKey } from '../auth.js';
import { found, paged } from '../http.js';
import type { StandIn } from '../stand-in.js';
import type { Routes } from './route.js';

function describeApp({ app, url }: StandIn): object {
  return { ...app, name: app.slug, html_url: `${url}/github-apps/${app.slug}` };
}

export const appRoutes: Routes = {
  'GET /app': { needs: 'jwt', handle: ({ github }) => ({ status: 200, body: describeApp(github) }) },

  'GET /app/installations': {
    needs: 'jwt',
    handle({ github, url }) {
      const installations = [...github.installations].map(([login, id]) => ({
        id,
        account: { login },
        permissions: github.permissions,
        suspended_at: null,
      }));
      return paged(url, installations);
    },
  },

  'POST /app/installations/{installation_id}/access_tokens': {
    needs: 'jwt',
    handle(call) {
      const { github } = call;
      const asked = Number(call.parameter('installation_id'));
      const installationId = found([...github.installations.values()].find((id) => id === asked));
      const permissions = call.body.permissions ?? github.permissions;
      const issued = github.tokens.issue({ user: github.bot, appId: github.app.id, installationId, permissions });
      const expires_at = new Date(issued.expiresAt).toISOString();
      return { status: 201, body: { token: issued.token, expires_at, permissions, repository_selection: 'all' } };
    },
  },

  'GET /installation/repositories': {
    needs: 'metadata:read',
    handle({ github, grant, url }) {
      const all = github.repositories.filter((repository) => repository.installationId === grant.installationId);
      return paged(url, all, (repositories) => ({ total_count: all.length, repositories }));
    },
  },

  'POST /app-manifests/{code}/conversions': {
    needs: 'nothing',
    handle({ github }) {
      const secrets = { pem: privateKey, webhook_secret: github.webhookSecret, client_id: 'id', client_secret: 'key' };
      return { status: 201, body: { ...describeApp(github), ...secrets } };
    },
  },

  'PATCH /app/hook/config': {
    needs: 'jwt',
    handle({ github, body }) {
      github.webhookUrl = body.url ?? github.webhookUrl;
      return { status: 200, body: { url: github.webhookUrl, content_type: 'json' } };
    },
  },
};
