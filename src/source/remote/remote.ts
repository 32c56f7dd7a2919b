export interface Remote {
  /** An http(s) URL without credentials. */
  readonly url: string;
  /** Empty for a public repository. */
  readonly token: () => Promise<string>;
  /** The first pause before a failed fetch is tried again. */
  readonly retryDelayMs?: number;
}

/** The git URL of a repository on the host that serves this API. */
export function cloneUrl(apiUrl: string, owner: string, name: string): string {
  for (const part of [owner, name]) {
    if (!/^[\w.-]+$/.test(part) || /^\.+$/.test(part)) throw new Error(`Not a repository: ${owner}/${name}`);
  }
  const { protocol, host, pathname } = new URL(apiUrl);
  // An Enterprise Server has its API under a path; github.com and *.ghe.com have it on a host of its own.
  const gitHost = pathname === '/' ? host.replace(/^api\./, '') : host;
  return `${protocol}//${gitHost}/${owner}/${name}.git`;
}

/** Git for Windows knows this spelling too, and some of its builds die on `NUL`. */
const nowhere = '/dev/null';

/** What git and Node need to run and to get through a proxy. All else stays out: GIT_TRACE, for one, would log headers. */
const inherited =
  /^(PATH|SYSTEMROOT|TMPDIR|TEMP|TMP|(HTTPS?|ALL|NO)_PROXY|GIT_SSL_CA(INFO|PATH)|SSL_CERT_(FILE|DIR)|NODE_EXTRA_CA_CERTS)$/i;

/** An environment in which git heeds no configuration of the machine or its user. */
export function isolatedEnvironment(): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => inherited.test(name))),
    LC_ALL: 'C',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_GLOBAL: nowhere,
    GIT_TERMINAL_PROMPT: '0',
  };
}

export function basicAuthorization(token: string): string {
  return `Basic ${Buffer.from(`x-access-token:${token}`).toString('base64')}`;
}

/**
 * The remote exists only in this environment. So the token is on no disk and no command line,
 * and a git command that runs without it cannot reach the network.
 */
export function fetchEnvironment(url: string, token: string): NodeJS.ProcessEnv {
  const config: Record<string, string> = {
    'remote.origin.url': url,
    'remote.origin.promisor': 'true',
    'remote.origin.partialCloneFilter': 'blob:none',
    'protocol.version': '2',
    'http.followRedirects': 'false',
    'http.lowSpeedLimit': '100',
    'http.lowSpeedTime': '60',
    'core.hooksPath': nowhere,
    'gc.auto': '0',
    'maintenance.auto': 'false',
  };
  if (token !== '') config[`http.${url}.extraHeader`] = `Authorization: ${basicAuthorization(token)}`;

  const entries = Object.entries(config);
  const env: NodeJS.ProcessEnv = {
    ...isolatedEnvironment(),
    GIT_ALLOW_PROTOCOL: 'http:https',
    GIT_CONFIG_COUNT: String(entries.length),
  };
  entries.forEach(([key, value], index) => {
    env[`GIT_CONFIG_KEY_${index}`] = key;
    env[`GIT_CONFIG_VALUE_${index}`] = value;
  });
  return env;
}
