// What `foreach`, `await` and deconstruction get from a type.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { seenThrough, UNKNOWN } from '../generics.js';
import { interfacesOf } from '../hierarchy.js';
import { lookupMembers } from '../names/members.js';
import type { Type } from '../symbols.js';
import { derivesFrom, elementTypeOf, findSupertype, isNamed } from '../types.js';
import { resolveImpliedCall } from './calls.js';
import type { Operand } from './operands.js';
import { agreedReturnType, agreedType } from './resolution.js';

function resultOfCall(binder: Binder, type: Type, name: string, at: syntax.Node): Type {
  return agreedReturnType(resolveImpliedCall(binder, type, name, [], at));
}

/** The type of a field or property; unknown if there is none. */
function memberType(binder: Binder, type: Type, name: string, at: syntax.Node): Type {
  const members = lookupMembers(binder, type, { name, at }).filter(({ symbol }) => symbol.kind !== 'method');
  return agreedType(members, ({ owner, symbol }) => seenThrough(owner, symbol.type));
}

export function enumeratedType(binder: Binder, collection: Type, at: syntax.Node, isAwait = false): Type {
  if (collection.kind === 'array') return collection.element;
  const enumerator = resultOfCall(binder, collection, isAwait ? 'GetAsyncEnumerator' : 'GetEnumerator', at);
  const current = memberType(binder, enumerator, 'Current', at);
  if (current.kind !== 'unknown') return current;
  if (isAwait) return findSupertype(collection, 'System.Collections.Generic.IAsyncEnumerable')?.args[0] ?? UNKNOWN;
  const isUntyped = interfacesOf(collection).isComplete && derivesFrom(collection, 'System.Collections.IEnumerable');
  return elementTypeOf(collection) ?? (isUntyped ? binder.builtIn('object') : current);
}

export function awaitedType(binder: Binder, awaitable: Type, at: syntax.Node): Type {
  // Versions under `#if` can have different awaiters with the same result.
  const { candidates } = resolveImpliedCall(binder, awaitable, 'GetAwaiter', [], at);
  return agreedType(candidates, ({ returnType }) => resultOfCall(binder, returnType, 'GetResult', at));
}

/** The type of one of the `count` parts into which a value is taken apart. */
export function deconstructedType(binder: Binder, type: Type, index: number, count: number, at: syntax.Node): Type {
  if (type.kind === 'tuple') return type.elements[index] ?? UNKNOWN;
  if (type.kind !== 'named') return UNKNOWN;
  if (isNamed(type, 'System.Collections.Generic.KeyValuePair')) return type.args[index] ?? UNKNOWN;

  const operands = Array<Operand>(count).fill({ type: undefined, modifier: 'out' });
  const { candidates } = resolveImpliedCall(binder, type, 'Deconstruct', operands, at);
  if (candidates.length > 0) return agreedType(candidates, ({ parameterTypes }) => parameterTypes.at(index - count)!);
  const positional = type.symbol.declarations.find(
    ({ isRecord, parameters }) => isRecord && parameters?.length === count,
  );
  return positional ? memberType(binder, type, positional.parameters![index]!.name, at) : UNKNOWN;
}
