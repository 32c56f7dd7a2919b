import { textOf } from '../syntax/expressions.js';
import type { Lookup } from '../unity/lookups.js';

/** `a.TryGetComponent(out T name)` for `a.GetComponent<T>()`. Undefined for the forms that have no such twin. */
export function asTryGetComponent({ node, name: method }: Lookup, name: string): string | undefined {
  const { callee } = node;
  if (method !== 'GetComponent' || node.args.length > 0) return undefined;
  if (callee.kind !== 'name' && callee.kind !== 'member') return undefined;
  const [type] = callee.typeArguments;
  const receiver = callee.kind === 'member' ? node.file.text.slice(node.start, callee.nameSpan.start) : '';
  // After `?.` the call would give a `bool?`.
  if (!type || /\?\s*[.[]/.test(receiver)) return undefined;
  return `${receiver}TryGetComponent(out ${textOf(type)} ${name})`;
}
