// `Destroy(GetComponent<T>())`, and then `GetComponent<T>()` on the same object.
import {
  type AccessPath,
  alwaysPrecedes,
  canReach,
  isSuspension,
  originsOf,
  pathOf,
  receiverOf,
  thisPath,
  writeAt,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { sameType } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Invocation, Node } from '../../syntax/tree.js';
import { walkOwnCode } from '../../syntax/walk.js';
import { destroyCallOf, invocationsIn } from '../null-flow/index.js';

export interface SecondLookup {
  readonly destroy: Invocation;
  readonly lookup: Invocation;
  /** Whether the component is gone by then, rather than waiting for the end of the frame. */
  readonly isGone: boolean;
  /** The `AddComponent` of the same type that may run in between. */
  readonly replacement: Invocation | undefined;
}

export function secondLookupsIn(model: Model, body: FunctionNode): SecondLookup[] {
  if (!textOf(body).includes('Destroy')) return [];
  const calls = invocationsIn(model, body);
  const lookups = calls.filter((call) => calleeName(call) === 'GetComponent');
  if (lookups.length < 2) return [];

  return calls.flatMap((destroy) => {
    const { target, immediate, delayed } = destroyCallOf(model, destroy) ?? {};
    const [first, ...others] = target && !delayed ? originsOf(model, target) : [];
    const host = first?.kind === 'invocation' && lookups.includes(first) && hostOf(model, first);
    if (!host || others.length > 0) return [];

    const isSame = (call: Invocation): boolean =>
      hostOf(model, call) === host && sameType(model.typeOf(call), model.typeOf(first)) && call.args.length === 0;
    return lookups
      .filter((lookup) => lookup !== first && isSame(lookup) && alwaysPrecedes(destroy, lookup))
      .flatMap((lookup) => {
        const between = nodesBetween(
          body,
          destroy,
          lookup,
          (node) => isSuspension(node) || !!writeAt(model, node, host),
        );
        if (!between.every(isSuspension)) return [];
        const replacement = calls.find(
          (call) => calleeName(call) === 'AddComponent' && isSame(call) && canReach(call, lookup, [destroy]),
        );
        return [{ destroy, lookup, isGone: immediate || between.length > 0, replacement }];
      });
  });
}

/** The object that a lookup searches; `x`, `x.gameObject` and `x.transform` are the same one. */
function hostOf(model: Model, use: Expression): AccessPath | undefined {
  const receiver = receiverOf(use);
  if (!receiver) return thisPath;
  const isHop = 'name' in receiver && (receiver.name === 'gameObject' || receiver.name === 'transform');
  return isHop && !pathOf(model, receiver)?.symbol?.declaration ? hostOf(model, receiver) : pathOf(model, receiver);
}

function nodesBetween(body: FunctionNode, from: Node, to: Node, matches: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  walkOwnCode(body, (node) => {
    if (matches(node) && canReach(from, node, [to]) && canReach(node, to, [from])) found.push(node);
  });
  return found;
}
