// Methods that code names in a string or a `nameof`.
import { bodyAround, receiverOf } from '../../semantics/flow/index.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Literal } from '../../syntax/tree.js';
import { callsByName, callTaking } from './delegates.js';
import type { CodeEdge } from './edges.js';
import { isOnThis } from './members.js';

/** The string literals of the repository that have exactly this text. */
export const literalsOf = memoized((model, text: string): readonly Literal[] => {
  const word = `"${text}"`;
  const search = { kind: 'literal', word, test: (source: string) => source.includes(word) } as const;
  return nodesMentioning(model, model.pathsMentioning(text), search).filter(({ value }) => value === text);
});

/** Undefined where the text cannot mean the method, as in `animator.Play("Jump")` or `CancelInvoke("Jump")`. */
export function edgeOfName(
  model: Model,
  site: Expression,
  method: MemberSymbol,
  callee: FunctionNode,
): CodeEdge | undefined {
  const edge = { kind: 'name', site, caller: bodyAround(site), callee, onThis: false } as const;
  const call = callTaking(site);
  const api = call && model.possibleCallsOf(call)[0]?.method;
  // `photonView.RPC("Jump")`, a constant, or a helper of the project's own.
  if (!call || !api || api.declaration || isReflection(api)) return { ...edge, phase: 'event', isUnresolved: true };

  const known = api.container.namespace === 'UnityEngine' ? callsByName.get(calleeName(call) ?? '') : undefined;
  if (!known || call.args[0] !== site.parent) return undefined;
  if (!known.isOnReceiver) return edge;
  const onThis = isOnThis(call);
  const type = onThis ? undefined : model.typeOf(receiverOf(call)!);
  const owner = type?.kind === 'named' ? type.symbol : onThis ? model.enclosingType(call) : undefined;
  const isRelated =
    !owner || baseChain(owner).includes(method.container) || baseChain(method.container).includes(owner);
  return isRelated ? { ...edge, onThis, phase: known.phase } : undefined;
}

function isReflection({ container }: MemberSymbol): boolean {
  return container.fullName === 'System.Type' || container.fullName === 'System.Delegate';
}
