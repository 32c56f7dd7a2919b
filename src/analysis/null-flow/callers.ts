// Whether the callers of a function guard what it uses.
import { type AccessPath, pathOf, prefixesOf, rebase, receiverOf, thisPath } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import {
  assetCallersOf,
  codeCallersOf,
  type CodeEdge,
  externalCallOf,
  isCheapToTrace,
  memberOf,
} from '../call-graph/index.js';
import { guardOf, stateOfPath } from './queries.js';

/** On how many of the ways to a use something guards it. */
export type Coverage = 'all' | 'some' | 'none';

/** Callers further up than this are not searched, and count as guarding some of the ways. */
const maxCallDepth = 4;

/** Whether every call of the function around the use has proven the value not null. */
export function isGuardedByCallers(model: Model, use: Expression): boolean {
  const path = pathOf(model, use);
  return !!path && coverageByCallers(model, use, path) === 'all';
}

/** `isGuard` adds other ways to guard. It is given each call, and the path as that caller knows it, if it can. */
export function coverageByCallers(
  model: Model,
  use: Node,
  start: AccessPath | undefined,
  isGuard?: (site: Expression, path: AccessPath | undefined) => boolean,
): Coverage {
  const found = new Set<Coverage>();
  const seen = new Set<Node>();
  const pending = [{ node: use, path: start, depth: 0 }];
  for (const { node, path, depth } of pending) {
    const body = ancestor(node, 'method', 'accessor', 'localFunction');
    if (body && seen.has(body)) continue;
    const member = body && !externalCallOf(model, body) ? memberOf(model, body) : undefined;
    const isTraced = member && (path ?? isGuard) && (body!.kind === 'localFunction' || isCheapToTrace(model, member));
    const edges = isTraced ? codeCallersOf(model, body!).filter(({ site }) => !isTestCode(model, site)) : [];
    if (edges.length === 0) found.add('none');
    else if (depth === maxCallDepth) found.add(path ? 'some' : 'none');
    else seen.add(body!);
    for (const edge of depth < maxCallDepth ? edges : []) {
      const outer = path && pathAtCall(model, path, edge);
      if ((outer && guardOf(stateOfPath(model, outer, edge.site))) || isGuard?.(edge.site, outer)) found.add('all');
      else pending.push({ node: edge.site, path: outer, depth: depth + 1 });
    }
    if (found.size > 1) return 'some';
  }
  const [coverage = 'none'] = found;
  const [first] = seen;
  const isPublic = coverage === 'all' && first?.kind === 'method' && first.modifiers.includes('public');
  return isPublic && assetCallersOf(model, first).some(({ kind }) => kind !== 'stored-string') ? 'some' : coverage;
}

/** A callee's path in the terms of its caller. */
export function pathAtCall(
  model: Model,
  path: AccessPath,
  { site, callee }: Pick<CodeEdge, 'site' | 'callee'>,
): AccessPath | undefined {
  const root = prefixesOf(path).at(-1)!;
  const { symbol } = root;
  if (symbol?.kind === 'parameter' && symbol.declaration?.parent === callee && 'parameters' in callee) {
    const call = site.kind === 'invocation' ? model.callOf(site) : undefined;
    const declared = call?.method.parameters[callee.parameters.indexOf(symbol.declaration)];
    const argument = call?.args.find(({ parameter }) => parameter === declared)?.expression;
    const passed = argument && pathOf(model, argument);
    return passed && rebase(path, root, passed);
  }
  if (symbol) return 'container' in symbol || callee.kind === 'localFunction' ? path : undefined;
  const receiver = receiverOf(site);
  const owner = receiver ? pathOf(model, receiver) : thisPath;
  return owner && rebase(path, thisPath, owner);
}
