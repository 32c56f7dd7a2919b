// What a claim, or a test that has passed, proves about one path.
import { assignmentsTo, isPath, type AccessPath } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isNamed } from '../../semantics/types.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { claimsOf, conditionalReceiversOf, type Claim } from './claims.js';
import { isDoomed, weakened, type Guard, type State } from './state.js';

export interface Verdict {
  readonly isNull: boolean;
  readonly by: Guard;
}

const longestAliasChain = 2;

export function verdictOn(model: Model, claim: Claim, path: AccessPath, aliases = 0): Verdict | undefined {
  const { isNull, operand } = claim;
  const value = testedValueOf(operand, isNull);
  if (isPath(model, value, path)) {
    const by = testKindOf(model, claim);
    return by && { isNull, by };
  }
  if (!isNull && conditionalReceiversOf(value).some((receiver) => isPath(model, receiver, path))) {
    return { isNull, by: 'reference' };
  }
  return aliases < longestAliasChain ? verdictThroughLocal(model, claim, path, aliases + 1) : undefined;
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
function testKindOf(model: Model, { operand, form }: Claim): Guard | undefined {
  if (form === 'reference') return 'reference';
  if (model.isUnityObject(model.typeOf(operand)) !== false) return 'unity';
  return form === 'operator' ? 'reference' : undefined;
}

/** `var ready = x != null; if (ready)`. The path may have changed in between, so this never proves it null. */
function verdictThroughLocal(model: Model, claim: Claim, path: AccessPath, aliases: number): Verdict | undefined {
  const name = unwrap(claim.operand);
  const local = name.kind === 'name' ? model.symbolOf(name) : undefined;
  if (local?.kind !== 'local') return undefined;
  const { initializer } = local.declaration;
  if (!initializer || !textOf(initializer).includes(path.symbol?.name ?? 'this')) return undefined;
  if (assignmentsTo(model, local).length > 1) return undefined;

  const isFlag = isNamed(local.type, 'System.Boolean');
  const claims = isFlag ? claimsOf(initializer, !claim.isNull) : [{ ...claim, operand: initializer }];
  return claims.map((inner) => verdictOn(model, inner, path, aliases)).find((verdict) => verdict && !verdict.isNull);
}

export function afterVerdict(state: State, { isNull, by }: Verdict, test: Node): State {
  if (isNull) return { status: 'null', cause: test, guard: weakened(state.guard), mayBeDestroyed: by === 'unity' };
  if (by === 'unity' && state.status !== 'destroyPending') return { status: 'alive', cause: test, guard: 'unity' };
  return provenNotNull(state, test);
}

/** The state once the reference is known not to be null, which says nothing of destruction. */
export function provenNotNull(state: State, proof: Node): State {
  const guard = state.guard ?? 'reference';
  const isKept = isDoomed(state) || state.status === 'stale' || state.status === 'alive';
  if (isKept || (state.status === 'null' && state.mayBeDestroyed && state.guard)) return { ...state, guard };
  return { status: 'unchecked', cause: state.status === 'unchecked' ? state.cause : proof, guard };
}

/** `x is Enemy enemy`: the compiler lets the variable be read only where the pattern matched. */
export function declaresNonNull(test: Node, { symbol }: AccessPath): boolean {
  const pattern = symbol?.kind === 'local' ? symbol.declaration.parent : undefined;
  if (pattern?.kind !== 'typePattern' || !contains(test, pattern)) return false;
  return pattern.type?.kind !== 'namedType' || pattern.type.name !== 'var';
}
