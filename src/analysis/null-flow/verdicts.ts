// What a fact, or a test that has passed, proves about one path.
import { type AccessPath, assignmentsTo } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isNamed } from '../../semantics/types.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { conditionalReceiversOf, factsOf, type NullFact } from './facts.js';
import { mentionsIn } from './mentions.js';
import { ALIVE, type Guard, provenNotNull, type State, weakened } from './state.js';
import { namesOf, refersTo, type Subject } from './subjects.js';

interface Verdict {
  readonly isNull: boolean;
  readonly by: Guard;
}

const longestAliasChain = 2;

export function afterFact(model: Model, path: Subject, fact: NullFact, check: Node, before: State): State {
  const verdict = verdictOn(model, fact, path);
  if (!verdict) return before;
  const state = { ...before, isChecked: true };
  const isUnitys = verdict.by === 'unity';
  if (!verdict.isNull) {
    const isAlive = isUnitys && state.status !== 'destroyPending';
    return isAlive ? { ...ALIVE, cause: check, isChecked: true } : provenNotNull(state, check);
  }
  // A value that was proven before is checked again only out of habit, or for destruction.
  const foundNullAt = state.foundNullAt ?? (state.guard ? undefined : testedValueOf(fact.operand, true));
  return {
    ...state,
    status: 'null',
    cause: check,
    guard: weakened(state.guard),
    mayBeDestroyed: isUnitys,
    foundNullAt,
  };
}

function verdictOn(model: Model, fact: NullFact, path: Subject, aliases = 0): Verdict | undefined {
  const { isNull, operand } = fact;
  const value = testedValueOf(operand, isNull);
  if (refersTo(model, value, path) || refersTo(model, operand, path)) {
    const by = testKindOf(model, fact);
    return by && { isNull, by };
  }
  if (!isNull && conditionalReceiversOf(value).some((receiver) => refersTo(model, receiver, path))) {
    return { isNull, by: 'reference' };
  }
  return aliases < longestAliasChain ? verdictThroughLocal(model, fact, path, aliases + 1) : undefined;
}

/** Looks through what keeps nullness. A failed `as` gives null too, so it proves only the presence of a value. */
function testedValueOf(operand: Expression, isNull: boolean): Expression {
  for (let node = unwrap(operand); ;) {
    if (node.kind === 'cast' || (node.kind === 'as' && !isNull)) node = unwrap(node.operand);
    else if (node.kind === 'assignment' && node.operator === '=') node = unwrap(node.left);
    else return node;
  }
}

/** A type that does not resolve gets the benefit of the doubt. */
function testKindOf(model: Model, { operand, form }: NullFact): Guard | undefined {
  if (form === 'reference') return 'reference';
  if (model.isUnityObject(model.typeOf(operand)) !== false) return 'unity';
  return form === 'operator' ? 'reference' : undefined;
}

/** `var ready = x != null; if (ready)`. The path may have changed in between, so this never proves it null. */
function verdictThroughLocal(model: Model, fact: NullFact, path: Subject, aliases: number): Verdict | undefined {
  const name = unwrap(fact.operand);
  const local = name.kind === 'name' ? model.symbolOf(name) : undefined;
  if (local?.kind !== 'local') return undefined;
  const { initializer } = local.declaration;
  if (!initializer || !namesOf(model, path).some((one) => one === 'this' || mentionsIn(initializer).has(one)))
    return undefined;
  if (assignmentsTo(model, local).length > 1) return undefined;

  const isFlag = isNamed(local.type, 'System.Boolean');
  const facts = isFlag ? factsOf(initializer, !fact.isNull) : [{ ...fact, operand: initializer }];
  return facts.map((inner) => verdictOn(model, inner, path, aliases)).find((verdict) => verdict && !verdict.isNull);
}

/** `x is Enemy enemy`: the compiler lets the variable be read only where the pattern matched. */
export function declaresNonNull(test: Node, { symbol }: AccessPath): boolean {
  const pattern = symbol?.kind === 'local' ? symbol.declaration.parent : undefined;
  if (pattern?.kind !== 'typePattern' || !contains(test, pattern)) return false;
  return pattern.type?.kind !== 'namedType' || pattern.type.name !== 'var';
}
