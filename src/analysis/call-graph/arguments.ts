// The calls of a method with their arguments, for analyses that trace values.
import type { Call, Model } from '../../semantics/model.js';
import type { MethodSymbol, ParameterSymbol, VariableSymbol } from '../../semantics/symbols.js';
import type { Expression, Invocation } from '../../syntax/tree.js';
import { callSitesOf, codeCallersOf } from './callers.js';
import type { CodeEdge } from './edges.js';

/** A trace goes on from each use that it finds, so it may open fewer files than a search of one step. */
const maxFiles = { trace: 25, step: 40 };

/** Finding the uses of a widespread name would parse much of the repository, and say little about one value. */
export function isCheapToTrace(model: Model, symbol: VariableSymbol | MethodSymbol): boolean {
  if (symbol.kind === 'local' || symbol.kind === 'parameter' || symbol.accessibility === 'private') return true;
  return model.pathsMentioning(symbol.name).length <= maxFiles.trace;
}

function directCallersOf(model: Model, { declaration }: MethodSymbol): CodeEdge[] {
  const edges = declaration ? codeCallersOf(model, declaration) : [];
  return edges.filter(({ kind, isUnresolved }) => !isUnresolved && (kind === 'call' || kind === 'constructor'));
}

function boundAt(model: Model, { site }: CodeEdge): Call | [] {
  return ((site.kind === 'invocation' || site.kind === 'new') && model.callOf(site)) || [];
}

/** The calls of one of the repository's methods or local functions; none when they are too costly to trace. */
export function callsOf(model: Model, method: MethodSymbol): readonly Invocation[] {
  const isTraced = method.form === 'local' || (method.form === 'method' && isCheapToTrace(model, method));
  return (isTraced ? directCallersOf(model, method) : []).flatMap(({ site }) =>
    site.kind === 'invocation' ? site : [],
  );
}

/** The calls of a method, or the `new` of a constructor, with each argument bound to its parameter. */
export function boundCallsOf(model: Model, method: MethodSymbol): Call[] {
  const word = method.form === 'constructor' ? method.container.name : method.name;
  if (model.pathsMentioning(word).length > maxFiles.step) return [];
  return directCallersOf(model, method).flatMap((edge) => boundAt(model, edge));
}

/** Every call of the method, or undefined if it has none yet, or may have callers that cannot be seen. */
export function allCallsOf(model: Model, method: MethodSymbol): Call[] | undefined {
  const sites =
    method.declaration && isCheapToTrace(model, method) ? callSitesOf(model, method.declaration) : undefined;
  const calls = sites?.flatMap((edge) => boundAt(model, edge));
  return calls?.length === sites?.length ? calls : undefined;
}

/** All that is passed for the parameter, where `allCallsOf` knows every call. */
export function allArgumentsOf(model: Model, parameter: ParameterSymbol): Expression[] | undefined {
  const owner = parameter.declaration?.parent;
  const method = owner?.kind === 'method' || owner?.kind === 'localFunction' ? model.declaredSymbol(owner) : undefined;
  return (method && allCallsOf(model, method))?.flatMap(({ args }) =>
    args.filter((bound) => bound.parameter.name === parameter.name).map(({ expression }) => expression),
  );
}
