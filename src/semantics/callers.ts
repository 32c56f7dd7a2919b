// Who calls a method, as far as that is cheap to find.
import type { Expression, Invocation } from '../syntax/tree.js';
import { descendants } from '../syntax/walk.js';
import { nodesMentioning } from './mentions.js';
import { type Call, memoized, type Model } from './model.js';
import type { MethodSymbol, ParameterSymbol, VariableSymbol } from './symbols.js';
import { allInterfaces } from './types.js';

/** A trace goes on from each use that it finds, so it may open fewer files than a search of one step. */
const maxFiles = { trace: 25, step: 40 };

/** Finding the uses of a widespread name would parse much of the repository, and say little about one value. */
export function isCheapToTrace(model: Model, symbol: VariableSymbol | MethodSymbol): boolean {
  if (symbol.kind === 'local' || symbol.kind === 'parameter' || symbol.accessibility === 'private') return true;
  return model.pathsMentioning(symbol.name).length <= maxFiles.trace;
}

/** The calls of one of the repository's methods or local functions; none when they are too costly to trace. */
export const callsOf = memoized((model: Model, method: MethodSymbol): readonly Invocation[] => {
  const { declaration } = method;
  if (declaration?.kind === 'localFunction') {
    return callsAmong(descendants(declaration.parent!, 'name').filter(({ name }) => name === declaration.name));
  }
  return method.form === 'method' && isCheapToTrace(model, method) ? callsAmong(model.referencesTo(method)) : [];
});

/** The calls of a method, or the `new` of a constructor, with each argument bound to its parameter. */
export function boundCallsOf(model: Model, method: MethodSymbol): NonNullable<ReturnType<Model['callOf']>>[] {
  const isConstructor = method.form === 'constructor';
  const word = isConstructor ? method.container.name : method.name;
  const paths = model.pathsMentioning(word);
  if (paths.length > maxFiles.step) return [];
  const sites = isConstructor
    ? nodesMentioning(model, paths, { kind: 'new', word })
    : callsAmong(model.referencesTo(method));
  return sites.flatMap((site) => model.callOf(site) ?? []).filter((call) => call.method === method);
}

/** Every call of the method, or undefined if it has none yet, or may have callers that cannot be seen. */
export function allCallsOf(model: Model, method: MethodSymbol): Call[] | undefined {
  const { declaration, modifiers, accessibility, container } = method;
  if (!declaration || !isCheapToTrace(model, method)) return undefined;
  const sites = callsOf(model, method);
  if (declaration.kind === 'method') {
    // An attribute such as `[Command]` or `[Inject]` has a framework call it.
    const isDispatched =
      declaration.attributes.length > 0 ||
      ['virtual', 'override', 'abstract'].some((modifier) => modifiers.includes(modifier)) ||
      allInterfaces(container).some(({ symbol }) => symbol.membersNamed(method.name).length > 0);
    const isHidden = [accessibility, container.accessibility].some((each) => each === 'private' || each === 'internal');
    const { path } = declaration.file;
    const isInGame = model.assemblyOf(path).unityProject !== undefined && /(^|\/)Assets\//.test(path);
    if (isDispatched || !(isHidden || isInGame) || model.referencesTo(method).length !== sites.length) return undefined;
  }
  const calls = sites.flatMap((site) => model.callOf(site) ?? []);
  return calls.length > 0 && calls.length === sites.length ? calls : undefined;
}

/** All that is passed for the parameter, where `allCallsOf` knows every call. */
export function allArgumentsOf(model: Model, parameter: ParameterSymbol): Expression[] | undefined {
  const owner = parameter.declaration?.parent;
  const method = owner?.kind === 'method' || owner?.kind === 'localFunction' ? model.declaredSymbol(owner) : undefined;
  return (method && allCallsOf(model, method))?.flatMap(({ args }) =>
    args.filter((bound) => bound.parameter.name === parameter.name).map(({ expression }) => expression),
  );
}

function callsAmong(uses: readonly Expression[]): Invocation[] {
  return uses.flatMap((use) => (use.parent?.kind === 'invocation' && use.parent.callee === use ? [use.parent] : []));
}
