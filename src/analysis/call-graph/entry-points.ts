// Where the calls that lead to a piece of code begin, and when.
import { type Body, bodyAround } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { Node } from '../../syntax/tree.js';
import { isFunction } from '../../syntax/walk.js';
import type { Phase } from '../../unity/lifecycle/index.js';
import { assetCallersOf, codeCallersOf, isExported } from './callers.js';
import type { CodeEdge, Edge } from './edges.js';
import { externalCallOf } from './external.js';

export interface EntryPoint {
  readonly body: Body;
  /** What starts it. Undefined if it has no known caller, or is exported. */
  readonly trigger: Edge | undefined;
  readonly phase: Phase | 'unknown';
  /** A shortest chain of calls from `body` down to the code that was asked about. */
  readonly path: readonly CodeEdge[];
}

export interface Search {
  /** Which calls to follow back. The default is all. */
  readonly follow?: (edge: CodeEdge) => boolean;
  /** Whether to read the assets for their events too. Without them, a button's method is in the phase `unknown`. */
  readonly readsAssets?: boolean;
}

/** The body that a node stands in; for a function, itself. */
export function bodyOf(node: Node): Body | undefined {
  return isFunction(node) && node.kind !== 'lambda' ? node : bodyAround(node);
}

/** Nearest first. Callers are searched only as far as the result is read. */
export function* entryPointsOf(model: Model, node: Node, { follow, readsAssets }: Search = {}): Generator<EntryPoint> {
  const start = bodyOf(node);
  const paths = new Map<Body, readonly CodeEdge[]>(start ? [[start, []]] : []);
  for (const [body, path] of paths) {
    const external = externalCallOf(model, body);
    if (external) yield { body, trigger: external, phase: external.phase ?? 'unknown', path };
    const callers = codeCallersOf(model, body);
    for (const edge of callers) {
      const { caller, phase, isUnresolved } = edge;
      if (isUnresolved || !caller) yield { body, trigger: edge, phase: 'unknown', path };
      else if (phase) yield { body, trigger: edge, phase, path };
      else if (!paths.has(caller) && follow?.(edge) !== false) paths.set(caller, [edge, ...path]);
    }
    const stored = readsAssets && !external ? assetCallersOf(model, body) : [];
    for (const trigger of stored)
      yield { body, trigger, phase: trigger.kind === 'stored-string' ? 'unknown' : 'event', path };
    const isUncalled = callers.length + stored.length === 0 && body.kind !== 'lambda';
    if (!external && (isUncalled || isExported(model, body)))
      yield { body, trigger: undefined, phase: 'unknown', path };
  }
}

const phasesOfBody = memoized(
  (model, body: Body) => new Set(Array.from(entryPointsOf(model, body), ({ phase }) => phase)),
);

/** Every phase in which the node can run. A coroutine has the phase in which it is started. */
export function phasesOf(model: Model, node: Node): ReadonlySet<EntryPoint['phase']> {
  const body = bodyOf(node);
  return body ? phasesOfBody(model, body) : new Set();
}

/** The nearest entry point in the phase. It stops searching there, so it costs less than `phasesOf`. */
export function entryPointIn(model: Model, node: Node, phase: Phase, search?: Search): EntryPoint | undefined {
  for (const entry of entryPointsOf(model, node, search)) if (entry.phase === phase) return entry;
  return undefined;
}

/** Whether the node has an entry point, and all are in one of the phases. */
export function runsOnlyIn(model: Model, node: Node, ...phases: EntryPoint['phase'][]): boolean {
  let hasEntry = false;
  for (const { phase } of entryPointsOf(model, node)) {
    if (!phases.includes(phase)) return false;
    hasEntry = true;
  }
  return hasEntry;
}
