import type { Dispatcher } from 'undici';

type Environment = Readonly<Record<string, string | undefined>>;

/** A `fetch` that takes the proxy which git would take. Node's own goes around it. */
export function proxiedFetch(env: Environment): typeof fetch {
  const variable = (name: string): string | undefined => env[name] || env[name.toUpperCase()];
  const agents = new Map<string, Dispatcher>();
  return async (url, init) => {
    const isSecure = String(url).startsWith('https:');
    const proxy = (isSecure ? variable('https_proxy') : env.http_proxy) || variable('all_proxy');
    if (!proxy) return fetch(url, init);
    // Loaded on first use: it is large, and few need it.
    const undici = await import('undici');
    if (!agents.has(proxy)) {
      const address = proxy.includes('://') ? proxy : `http://${proxy}`;
      const noProxy = variable('no_proxy') ?? '';
      agents.set(proxy, new undici.EnvHttpProxyAgent({ httpProxy: address, httpsProxy: address, noProxy }));
    }
    const request = { ...init, dispatcher: agents.get(proxy)! } as Parameters<typeof undici.fetch>[1];
    return (await undici.fetch(String(url), request)) as unknown as Response;
  };
}
