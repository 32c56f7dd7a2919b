// The few paths of a body that are worth following for a `Destroy`.
import { type AccessPath, pathOf, recursive, thisPath } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Invocation } from '../../syntax/tree.js';
import { callsIn, targetsOf } from './callee-paths.js';
import { pathAtCall } from './callers.js';
import { destroyCallOf, ownersOf } from './destroy.js';

export function invocationsIn(model: Model, body: FunctionNode): Invocation[] {
  return [...callsIn(model, body).values()].filter((call) => call.kind === 'invocation');
}

function pathsGivenTo(...methods: string[]): (model: Model, body: FunctionNode) => AccessPath[] {
  // A helper's file has both its name and the engine's call. This spares the binding of most calls.
  const mayBeHelper = memoized((model, name: string) =>
    methods.some((method) => model.pathsMentioning(name, method).length > 0),
  );
  const pathsIn: (model: Model, body: FunctionNode) => AccessPath[] | undefined = recursive((model, body) => {
    const paths = invocationsIn(model, body).flatMap((site) => {
      const name = calleeName(site) ?? '';
      const destroy = destroyCallOf(model, site);
      if (destroy) return methods.includes(name) ? ownerPaths(model, destroy.target) : [];
      return (mayBeHelper(model, name) ? targetsOf(model, site) : []).flatMap(({ body: callee }) =>
        (pathsIn(model, callee) ?? []).flatMap((path) => pathAtCall(model, path, { site, callee }) ?? []),
      );
    });
    return [...new Set(paths)];
  });
  return (model, body) => pathsIn(model, body) ?? [];
}

/** The paths that the body may destroy, itself or through what it calls. The data flow says whether it does. */
export const destroyedPathsIn = pathsGivenTo('Destroy', 'DestroyImmediate');
export const pathsDestroyedAtOnceIn = pathsGivenTo('DestroyImmediate');

function ownerPaths(model: Model, target: Expression): AccessPath[] {
  return ownersOf(model, target).flatMap((owner) => (owner ? (pathOf(model, owner) ?? []) : thisPath));
}

export function nameOfPath({ symbol }: AccessPath): string {
  return symbol?.name ?? 'this';
}
