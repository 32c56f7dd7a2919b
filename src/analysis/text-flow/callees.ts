// Names what a call or a property belongs to, also when its library is not in the API tables.
import type { Model } from '../../semantics/model.js';
import type { Type } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { calleeName, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, ObjectCreation } from '../../syntax/tree.js';

export type CallNode = Invocation | ObjectCreation;

export interface Callee {
  /** `new` for a constructor. */
  readonly name: string;
  /** The simple names of the receiver's type and of its bases. */
  readonly owners: readonly string[];
  readonly receiver: Expression | undefined;
}

export function calleeOf(model: Model, call: CallNode): Callee {
  if (call.kind === 'new') return { name: 'new', owners: typeNamesOf(model.typeOf(call)), receiver: undefined };
  const name = calleeName(call) ?? '';
  if (call.callee.kind === 'member') {
    return { name, owners: ownersOf(model, call.callee.target), receiver: call.callee.target };
  }
  const container = model.callOf(call)?.method.container;
  return { name, owners: container ? [container.name] : [], receiver: undefined };
}

/** The simple names of the type that `target` names or has, and of its bases. */
export function ownersOf(model: Model, target: Expression): string[] {
  const inner = unwrap(target);
  if (inner.kind === 'predefinedType') return typeNamesOf(model.resolveType(inner));
  if (inner.kind !== 'name' && inner.kind !== 'member') return typeNamesOf(model.typeOf(inner));
  const symbol = model.symbolOf(inner);
  if (symbol?.kind === 'type') return [symbol.name];
  return symbol ? typeNamesOf(model.typeOf(inner)) : [inner.name];
}

export function typeNamesOf(type: Type): string[] {
  if (type.kind === 'unknown') return type.name ? [type.name.replace(/<.*/s, '').split('.').at(-1)!] : [];
  if (type.kind !== 'named') return [];
  return baseChain(type.symbol).map(({ name }) => name);
}

/** `['write', 'log', 'line']` for `WriteLogLine`, `write_log_line` or `"write/log.line"`. */
export function wordsOf(text: string): string[] {
  return (text.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu) ?? []).map((word) => word.toLowerCase());
}

/** The call of which the expression is an argument. */
export function callTaking({ parent }: Expression): CallNode | undefined {
  const call = parent?.kind === 'argument' ? parent.parent : undefined;
  return call?.kind === 'invocation' || call?.kind === 'new' ? call : undefined;
}

/** The call of which the expression is the receiver. */
export function callOn(receiver: Expression): Invocation | undefined {
  const { parent } = receiver;
  const call = parent?.kind === 'member' ? parent.parent : undefined;
  return call?.kind === 'invocation' && call.callee === parent ? call : undefined;
}
