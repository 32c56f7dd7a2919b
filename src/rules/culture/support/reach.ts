// How far a trace may reach into other files.
import { memoized, type Model } from '../../../semantics/model.js';
import type { MethodSymbol, VariableSymbol } from '../../../semantics/symbols.js';
import type { Expression, Invocation } from '../../../syntax/tree.js';
import { descendants } from '../../../syntax/walk.js';

const maxFiles = 25;

/** Finding the uses of a widespread name would parse much of the repository, and say little about one value. */
export function isCheapToTrace(model: Model, symbol: VariableSymbol | MethodSymbol): boolean {
  if (symbol.kind === 'local' || symbol.kind === 'parameter' || symbol.accessibility === 'private') return true;
  return model.pathsMentioning(symbol.name).length <= maxFiles;
}

/** The calls of one of the repository's methods or local functions; none when they are too costly to find. */
export const callsOf = memoized((model: Model, method: MethodSymbol): readonly Invocation[] => {
  const { declaration } = method;
  let uses: readonly Expression[] = [];
  if (declaration?.kind === 'localFunction') {
    uses = descendants(declaration.parent!, 'name').filter(({ name }) => name === declaration.name);
  } else if (method.form === 'method' && isCheapToTrace(model, method)) {
    uses = model.referencesTo(method);
  }
  return uses.flatMap((use) => (use.parent?.kind === 'invocation' && use.parent.callee === use ? [use.parent] : []));
});
