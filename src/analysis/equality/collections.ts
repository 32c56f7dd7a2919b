import { assignmentsTo, canReach, mentionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { Type } from '../../semantics/symbols.js';
import { derivesFrom, isValueType } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, unwrap } from '../../syntax/expressions.js';
import type { Expression } from '../../syntax/tree.js';

/** An array, or one of .NET's collection classes or interfaces: none of them compares or hashes its elements. */
export function isPlainCollection(type: Type): boolean {
  if (type.kind !== 'named') return type.kind === 'array';
  const isFramework = type.symbol.namespace.startsWith('System.Collections');
  return isFramework && !isValueType(type) && derivesFrom(type, 'System.Collections.IEnumerable');
}

const makesArray =
  /^(To(Char)?Array|Get(Bytes|Pixels(32)?)|ComputeHash|HashData|ReadAll(Bytes|Lines)|Split|FromBase64String|EncodeTo\w+)$/;

/** Whether the value is an array that was just made, and that nothing else can refer to yet. */
export function isNewArray(model: Model, value: Expression): boolean {
  const inner = unwrap(value);
  if (inner.kind === 'newArray') return true;
  if (inner.kind === 'invocation') {
    const method = makesArray.test(calleeName(inner) ?? '') ? model.callOf(inner)?.method : undefined;
    return method !== undefined && !method.declaration && method.type.kind === 'array';
  }
  const local = inner.kind === 'name' ? variableOf(model, inner) : undefined;
  if (local?.kind !== 'local' || local.type.kind !== 'array') return false;
  const [only, other] = assignmentsTo(model, local);
  const isShared = ({ parent }: Expression): boolean =>
    !['member', 'element', 'binary', 'foreach'].includes(parent!.kind);
  const earlier = mentionsOf(model, local).filter((mention) => mention !== inner && canReach(mention, inner));
  const made = other ? undefined : only?.value;
  return (
    !!made &&
    made.kind !== 'name' &&
    (made.kind === 'initializer' || isNewArray(model, made)) &&
    !earlier.some(isShared)
  );
}
