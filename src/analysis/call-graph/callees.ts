// What a body calls, or hands over to be called.
import { constantTextOf } from '../../semantics/constant-text.js';
import { bodiesOf, type Body, calleesAt } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { findMembers } from '../../semantics/types.js';
import { calleeName, isInNameof, withWrappers } from '../../syntax/expressions.js';
import type { Invocation, Node } from '../../syntax/tree.js';
import { walkOwnCode } from '../../syntax/walk.js';
import { callsByName, useOfDelegate } from './delegates.js';
import type { CodeEdge } from './edges.js';
import { isOnThis } from './members.js';
import { edgeOfName } from './names.js';

/** In source order. A lambda is a callee, and is not entered. */
export const calleesOf = memoized((model, caller: Body): readonly CodeEdge[] => {
  const edges: CodeEdge[] = [];
  walkOwnCode(caller, (node) => {
    if (node.kind === 'attribute') return false;
    if (node !== caller || node.kind !== 'lambda') edges.push(...edgesAt(model, node, caller));
  });
  return edges;
});

function edgesAt(model: Model, node: Node, caller: Body): CodeEdge[] {
  const calls = calleesAt(model, node).map(({ at: site, body: callee, via, onThis }): CodeEdge => {
    const direct = site.kind === 'new' ? 'constructor' : callee.kind === 'accessor' ? 'accessor' : 'call';
    return { kind: via === 'override' ? 'dispatch' : via === 'delegate' ? via : direct, site, caller, callee, onThis };
  });
  if (node.kind === 'invocation') return [...calls, ...namedBy(model, node)];
  if (node.kind !== 'lambda' && node.kind !== 'name' && node.kind !== 'member') return calls;
  if (withWrappers(node).parent?.kind === 'invocation' || isInNameof(node)) return calls;

  const symbol = node.kind === 'lambda' ? undefined : model.symbolOf(node);
  const [callee] = node.kind === 'lambda' ? [node] : symbol?.kind === 'method' ? bodiesOf(symbol) : [];
  const use = callee && useOfDelegate(model, node);
  const onThis = isOnThis(node) && !(symbol?.kind === 'method' && symbol.isStatic);
  return use ? [{ ...use, site: node, caller, callee, onThis }] : calls;
}

/** The script's own methods that `Invoke("F", 1)` or `StartCoroutine("F")` runs. */
function namedBy(model: Model, call: Invocation): CodeEdge[] {
  const site = callsByName.has(calleeName(call) ?? '') && isOnThis(call) ? call.args[0]?.expression : undefined;
  const name = site && constantTextOf(model, site);
  const script = model.enclosingType(call);
  if (!site || !name || !script) return [];
  return findMembers(script, name).flatMap((method) =>
    method.kind === 'method' ? bodiesOf(method).flatMap((callee) => edgeOfName(model, site, method, callee) ?? []) : [],
  );
}
