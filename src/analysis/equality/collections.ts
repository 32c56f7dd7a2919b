import type { Type } from '../../semantics/symbols.js';
import { derivesFrom, isValueType } from '../../semantics/types.js';

/** An array, or one of .NET's collection classes or interfaces: none of them compares or hashes its elements. */
export function isPlainCollection(type: Type): boolean {
  if (type.kind !== 'named') return type.kind === 'array';
  const isFramework = type.symbol.namespace.startsWith('System.Collections');
  return isFramework && !isValueType(type) && derivesFrom(type, 'System.Collections.IEnumerable');
}
