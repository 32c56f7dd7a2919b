// Follows the result of a lookup to a use that throws when nothing was found.
import { isVariable, mentionsOf, originsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isWholeStatement } from '../../semantics/statements.js';
import type { VariableSymbol } from '../../semantics/symbols.js';
import { variableOf } from '../../semantics/variables.js';
import { textOf, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains, walk } from '../../syntax/walk.js';
import { dereferenceOf, isEverTested, isGuarded, isTested, unguardedUses } from '../lifetime/index.js';

export interface UncheckedUse {
  /** The expression that is dereferenced: the lookup itself, or a variable that holds its result. */
  readonly use: Expression;
  readonly variable: VariableSymbol | undefined;
}

/** The lookup with the casts around it. */
export function resultOf(lookup: Expression): Expression {
  const outer = withWrappers(lookup);
  return outer.parent?.kind === 'cast' || outer.parent?.kind === 'as' ? resultOf(outer.parent) : outer;
}

/** The variable that the result is put straight into. */
export function storeOf(model: Model, lookup: Expression): VariableSymbol | undefined {
  const result = resultOf(lookup);
  const { parent } = result;
  if (parent?.kind === 'variable') {
    const declared = model.declaredSymbol(parent);
    return isVariable(declared) ? declared : undefined;
  }
  const isPlain = parent?.kind === 'assignment' && parent.operator === '=' && isWholeStatement(parent);
  return isPlain && parent.right === result ? variableOf(model, parent.left) : undefined;
}

export function uncheckedUseOf(model: Model, lookup: Expression): UncheckedUse | undefined {
  const found = firstUse(model, lookup);
  return found && !isCaught(found.use) && !isTestedElsewhere(model, lookup) ? found : undefined;
}

function firstUse(model: Model, lookup: Expression): UncheckedUse | undefined {
  if (dereferenceOf(model, resultOf(lookup))) return { use: lookup, variable: undefined };
  const variable = storeOf(model, lookup);
  if (!variable) return undefined;
  if (variable.kind === 'local') {
    const throws = (use: Expression): boolean =>
      !!dereferenceOf(model, use) && !isGuarded(model, use) && originsOf(model, use).includes(lookup);
    const use = isEverTested(model, variable) ? undefined : mentionsOf(model, variable).find(throws);
    return use && { use, variable };
  }
  // Only a script's own private state: what others can reach, others may check.
  const isOwn = variable.kind === 'field' && variable.container === model.enclosingType(lookup);
  if (!isOwn || variable.accessibility !== 'private' || isEverTested(model, variable)) return undefined;
  const [use] = unguardedUses(model, variable);
  return use && { use, variable };
}

function isCaught(use: Node): boolean {
  const attempt = ancestor(use, 'try');
  return !!attempt && contains(attempt.block, use) && (attempt.catches.length > 0 || isCaught(attempt));
}

/** `if (a.GetComponent<T>()) a.GetComponent<T>().Run()` checks, if wastefully. */
function isTestedElsewhere(model: Model, lookup: Expression): boolean {
  const text = textOf(lookup);
  let isFound = false;
  walk(ancestor(lookup, 'method', 'accessor') ?? lookup, (node) => {
    if (node.kind !== lookup.kind || node === lookup || textOf(node) !== text) return;
    const variable = storeOf(model, node as Expression);
    isFound ||= isTested(model, node as Expression) || (variable?.kind === 'local' && isEverTested(model, variable));
  });
  return isFound;
}
