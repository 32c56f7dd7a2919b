import { Refusal, type Reply } from './http.js';

/** A function runs before the request is served. If it returns a reply, that is sent instead. */
export type Fault =
  | 'error'
  | 'error-after-saving'
  | 'secondary-limit'
  | 'primary-limit'
  | 'reset'
  /** A replica that has not heard of the thing, or that shows a pull request as it was before its last event. */
  | 'absent'
  | 'stale'
  | 'slow-diff'
  | 'too-quick'
  | (() => Reply | void | Promise<Reply | void>);

const randomFaults: readonly Fault[] = ['error', 'error', 'error-after-saving', 'reset', 'secondary-limit'];
/** What GitHub is known to do on some routes only. */
const habits: Readonly<Record<string, readonly Fault[]>> = {
  'GET /repos/{owner}/{repo}/pulls/{pull_number}': ['absent', 'stale', 'stale'],
  'GET /repos/{owner}/{repo}/pulls/{pull_number}/files': ['absent', 'slow-diff', 'slow-diff'],
  'GET /repos/{owner}/{repo}/compare/{basehead}': ['absent', 'slow-diff', 'slow-diff'],
  'POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews': ['too-quick', 'too-quick'],
  'PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}': ['absent', 'absent'],
  git: ['absent'],
};
export const slowDiff = new Refusal(422, 'Server Error: Sorry, this diff is taking too long to generate.', [
  { resource: 'PullRequest', field: 'diff', code: 'not_available' },
]);
const badGateway = new Refusal(502, 'Server Error');

export class Faults {
  /** How long a rate limit tells the client to wait. */
  limitSeconds = 1;
  injected = 0;
  /** How many of those were late replies, slow diffs or the like. */
  habitual = 0;
  private planned: { route: string; fault: Fault; left: number }[] = [];
  private chance: { rate: number; seed: number } | undefined;

  /** `route` is a method and an OpenAPI path, `POST /graphql`, `git`, `lfs`, or `*` for any API request. */
  once(route: string, fault: Fault, times = 1): void {
    this.planned.push({ route, fault, left: times });
  }

  random(chance: { rate: number; seed: number }): void {
    this.chance = { ...chance };
  }

  clear(): void {
    this.planned = [];
    this.chance = undefined;
  }

  /** Serves a request, unless a fault is due. `undefined` means that the connection must be cut. */
  async around(route: string, serve: (isStale?: boolean) => Promise<Reply>): Promise<Reply | undefined> {
    const fault = this.take(route);
    if (!fault) return serve();
    this.injected++;
    if (typeof fault === 'function') return (await fault()) ?? serve();
    if (habits[route]?.includes(fault)) this.habitual++;
    switch (fault) {
      case 'absent':
        return new Refusal(404, 'Not Found');
      case 'stale':
        return serve(true);
      case 'slow-diff':
        return slowDiff;
      case 'too-quick':
        return new Refusal(422, 'Unprocessable Entity', ['was submitted too quickly']);
      case 'reset':
        return undefined;
      case 'error':
        return badGateway;
      case 'error-after-saving':
        await serve();
        return badGateway;
      case 'secondary-limit':
        return limited('You have exceeded a secondary rate limit.', { 'retry-after': String(this.limitSeconds) });
      case 'primary-limit':
        return limited('API rate limit exceeded for installation.', {
          'x-ratelimit-remaining': '0',
          'x-ratelimit-reset': String(Math.floor(Date.now() / 1000) + this.limitSeconds),
        });
    }
  }

  private take(route: string): Fault | undefined {
    const matches = (planned: string): boolean => planned === route || (planned === '*' && route !== 'git');
    const plan = this.planned.find((each) => each.left > 0 && matches(each.route));
    if (plan) {
      plan.left--;
      return plan.fault;
    }
    if (!this.chance || this.roll() >= this.chance.rate) return undefined;
    const choices = [...randomFaults, ...(habits[route] ?? [])];
    return choices[Math.floor(this.roll() * choices.length)];
  }

  private roll(): number {
    const chance = this.chance!;
    chance.seed = (Math.imul(chance.seed, 1664525) + 1013904223) >>> 0;
    return chance.seed / 2 ** 32;
  }
}

function limited(message: string, headers: Record<string, string>): Reply {
  return { status: 403, body: { message }, headers };
}
