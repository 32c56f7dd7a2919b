import { Refusal, type Reply } from './http.js';

/** A function runs before the request is served. If it returns a reply, that is sent instead. */
export type Fault =
  | 'error'
  | 'error-after-saving'
  | 'secondary-limit'
  | 'primary-limit'
  | 'reset'
  | (() => Reply | void | Promise<Reply | void>);

const randomFaults: readonly Fault[] = ['error', 'error', 'error-after-saving', 'reset', 'secondary-limit'];
const badGateway = new Refusal(502, 'Server Error');

export class Faults {
  /** How long a rate limit tells the client to wait. */
  limitSeconds = 1;
  injected = 0;
  private planned: { route: string; fault: Fault; left: number }[] = [];
  private chance: { rate: number; seed: number } | undefined;

  /** `route` is a method and an OpenAPI path, `POST /graphql`, `git`, or `*` for any API request. */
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
  async around(route: string, serve: () => Promise<Reply>): Promise<Reply | undefined> {
    const fault = this.take(route);
    if (!fault) return serve();
    this.injected++;
    if (typeof fault === 'function') return (await fault()) ?? serve();
    switch (fault) {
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
    return randomFaults[Math.floor(this.roll() * randomFaults.length)];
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
