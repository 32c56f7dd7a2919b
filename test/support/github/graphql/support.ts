import { allows, type Grant, notAccessible } from '../auth.js';

/** An error that GitHub reports with a `type`, in a reply of status 200. */
export class TypedError extends Error {
  constructor(
    readonly type: string,
    message: string,
  ) {
    super(message);
  }
}

export function exists<T>(value: T | undefined): T {
  if (value === undefined) throw new TypedError('NOT_FOUND', 'Could not resolve to a node.');
  return value;
}

export function demand(grant: Grant, ...needed: string[]): void {
  if (!needed.every((permission) => allows(grant, permission))) throw new TypedError('FORBIDDEN', notAccessible);
}

export interface PageArguments {
  readonly first?: number;
  readonly last?: number;
  readonly after?: string;
  readonly before?: string;
}

export function connection<T>(items: readonly T[], page: PageArguments, describe: (item: T) => object): object {
  const size = page.first ?? page.last;
  if (size === undefined || size > 100) throw new Error('A connection needs `first` or `last`, of at most 100.');
  const limit = Number(page.before ?? items.length);
  const start = page.last ? Math.max(0, limit - size) : Number(page.after ?? 0);
  const nodes = items.slice(start, Math.min(start + size, limit));
  const end = start + nodes.length;
  return {
    nodes: nodes.map(describe),
    pageInfo: {
      hasPreviousPage: start > 0,
      startCursor: String(start),
      hasNextPage: end < items.length,
      endCursor: nodes.length > 0 ? String(end) : null,
    },
  };
}
