// Where code hands a method to an event itself, as the Inspector otherwise would.
import type { Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { type CodeEdge, codeCallersOf } from '../call-graph/index.js';

/** How often the method, or a lambda that calls it, is given to `AddListener` or added with `+=`. */
export function countHooks(model: Model, { declaration }: MemberSymbol): number {
  const isHook = ({ kind, caller }: CodeEdge): boolean =>
    kind === 'subscription' ||
    (caller?.kind === 'lambda' && codeCallersOf(model, caller).some((edge) => edge.kind === 'subscription'));
  return declaration?.kind === 'method' ? codeCallersOf(model, declaration).filter(isHook).length : 0;
}
