// Follows the result of a lookup to a use that throws when nothing was found.
import { remember } from '../../semantics/collections.js';
import { isVariable, mentionsOf, originsOf } from '../../semantics/flow/index.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import { memoized, type Model } from '../../semantics/model.js';
import { isWholeStatement } from '../../semantics/statements.js';
import type { VariableSymbol } from '../../semantics/symbols.js';
import { displayType } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { groupBy } from '../../source/group.js';
import { calleeName, textOf, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node, SourceFile } from '../../syntax/tree.js';
import { ancestor, contains, descendants } from '../../syntax/walk.js';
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
  const tested = testedIn(model, ancestor(lookup, 'method', 'accessor') ?? lookup)(lookup);
  return tested.some((other) => other !== lookup);
}

/** Gives the expressions of a member that are written like one, and whose result is tested. */
const testedIn = memoized((model, member: Node) => {
  const candidates = [...descendants(member, 'invocation'), ...descendants(member, 'member')];
  const byText = groupBy(
    candidates.filter(({ start, end }) => end - start <= longestLookup),
    textOf,
  );
  const known = new Map<string, Expression[]>();
  return (lookup: Expression): Expression[] =>
    remember(known, textOf(lookup), () =>
      (byText.get(textOf(lookup)) ?? []).filter((node) => isResultTested(model, node)),
    );
});

const longestLookup = 400;

function isResultTested(model: Model, lookup: Expression): boolean {
  const variable = storeOf(model, lookup);
  return isTested(model, lookup) || (variable?.kind === 'local' && isEverTested(model, variable));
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
