// Follows the result of a lookup to a use that throws when nothing was found.
import { isVariable, mentionsOf } from '../../semantics/flow/index.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import { memoized, type Model } from '../../semantics/model.js';
import { isWholeStatement } from '../../semantics/statements.js';
import type { VariableSymbol } from '../../semantics/symbols.js';
import { displayType } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Expression, SourceFile } from '../../syntax/tree.js';
import {
  aliasesOf,
  catchOf,
  dereferenceOf,
  isEverChecked,
  isGuarded,
  isGuardedByCallers,
  isNullChecked,
  isTakenOnTrust,
  stateAt,
  uncheckedUseOf,
  withCasts,
} from '../null-flow/index.js';

export interface UncheckedUse {
  /** The expression that is dereferenced: the lookup itself, or a variable that holds its result. */
  readonly use: Expression;
  readonly variable: VariableSymbol | undefined;
}

/** The variable that the result is put straight into. */
export function storeOf(model: Model, lookup: Expression): VariableSymbol | undefined {
  const result = withCasts(lookup);
  const { parent } = result;
  if (parent?.kind === 'variable') {
    const declared = model.declaredSymbol(parent);
    return isVariable(declared) ? declared : undefined;
  }
  const isPlain = parent?.kind === 'assignment' && parent.operator === '=' && isWholeStatement(parent);
  return isPlain && parent.right === result ? variableOf(model, parent.left) : undefined;
}

export function uncheckedLookupOf(model: Model, lookup: Expression): UncheckedUse | undefined {
  const variable = storeOf(model, lookup);
  const use =
    !variable || variable.kind === 'local' ? uncheckedUseOf(model, lookup)?.value : useOfField(model, lookup, variable);
  return use && !catchOf(use) ? { use: variable ? use : lookup, variable } : undefined;
}

/** Only a script's own private state: what others can reach, others may check. */
function useOfField(model: Model, lookup: Expression, field: VariableSymbol): Expression | undefined {
  const isOwn =
    field.kind === 'field' && field.container === model.enclosingType(lookup) && field.accessibility === 'private';
  if (!isOwn || !isTakenOnTrust(stateAt(model, lookup))) return undefined;
  const aliases = aliasesOf(model, field);
  if (aliases.some((alias) => isEverChecked(model, alias))) return undefined;
  return aliases
    .flatMap((alias) => mentionsOf(model, alias))
    .find((use) => dereferenceOf(model, use) && !isGuarded(model, use) && !isGuardedByCallers(model, use));
}

function isResultTested(model: Model, lookup: Expression): boolean {
  const variable = storeOf(model, lookup);
  return isNullChecked(model, lookup) || (variable?.kind === 'local' && isEverChecked(model, variable));
}

/** The written types of the components that a file looks up and then tests for: its author knows that they can be absent. */
export const doubtedComponentsIn = memoized((model, file: SourceFile): ReadonlySet<string> => {
  const lookups = nodesMentioning(model, [file.path], { kind: 'invocation', word: 'GetComponent' });
  const doubted = lookups.flatMap((node) => {
    const name = calleeName(node) ?? '';
    const isDoubted = name === 'TryGetComponent' || (name.startsWith('GetComponent') && isResultTested(model, node));
    const sought = isDoubted ? model.callOf(node)?.typeArguments[0] : undefined;
    return sought ? displayType(sought) : [];
  });
  return new Set(doubted);
});
