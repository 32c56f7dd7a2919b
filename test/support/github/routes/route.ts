import type { IncomingMessage } from 'node:http';
import type { Grant } from '../auth.js';
import { found, type Reply } from '../http.js';
import type { Pull } from '../pull.js';
import type { Repository } from '../repository.js';
import type { StandIn } from '../stand-in.js';

export interface Route {
  /** `jwt`, `nothing`, or a token's permission such as `checks:write`. */
  readonly needs: string;
  handle(call: Call): Reply | Promise<Reply>;
}

/** Routes by method and OpenAPI path. */
export type Routes = Record<string, Route>;

/** One request. What it names is looked up when asked for, and is a 401 or 404 if it is not there. */
export class Call {
  constructor(
    readonly github: StandIn,
    readonly request: IncomingMessage,
    readonly url: URL,
    private readonly parameters: Record<string, string>,
    readonly body: any,
    /** Whether a lagging replica answers. */
    readonly isStale = false,
  ) {}

  parameter(name: string): string {
    return decodeURIComponent(this.parameters[name]!);
  }

  query(name: string): string | undefined {
    return this.url.searchParams.get(name) ?? undefined;
  }

  get grant(): Grant {
    return this.github.tokens.grantOf(this.request.headers.authorization);
  }

  get repository(): Repository {
    return found(this.github.repositoryFor(this.grant, `${this.parameter('owner')}/${this.parameter('repo')}`));
  }

  get pull(): Pull {
    return found(this.repository.visiblePulls.find((pull) => pull.number === Number(this.parameter('pull_number'))));
  }
}
