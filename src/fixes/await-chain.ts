// Functions that await one another resume on the same destroyed object, so a guard in one only moves the throw:
//   async void Start() { await Burn(); Destroy(gameObject); }
//   async Task Burn() { await Task.Delay(1000); transform.Rotate(0, 9, 0); }
import { codeCallersOf } from '../analysis/call-graph/index.js';
import { delayOf } from '../analysis/callbacks/index.js';
import { lateUsesIn, useWhenGone } from '../analysis/null-flow/index.js';
import type { ProposedFix, TextEdit } from '../diagnostics/report.js';
import { bodyAround, calleesOf, functionsOf, isAsync, suspensionsIn, thisPath } from '../semantics/flow/index.js';
import type { Model } from '../semantics/model.js';
import type { FunctionNode, Node } from '../syntax/tree.js';
import { contains, descendants, isFunction } from '../syntax/walk.js';
import { together } from './edits.js';
import { guardAfterWait, guardCallback } from './exit-guard.js';

/** Adds to a fix of `start` the guards that the rest of its chain needs. Undefined if one of them cannot be written. */
export function withAwaitChain(
  model: Model,
  start: FunctionNode,
  fix: ProposedFix | undefined,
): ProposedFix | undefined {
  if (!fix) return undefined;
  const guards = [...chainOf(model, start)]
    .filter(([body]) => body !== start)
    .map(([body, isCallback]) => {
      const edits = guardsFor(model, body, isCallback);
      return edits?.length === 0 || body.file === start.file ? edits : undefined;
    });
  const edits = together([fix.edits, ...guards]);
  return edits && { ...fix, edits };
}

/** Empty where the function needs none. */
function guardsFor(model: Model, body: FunctionNode, isCallback: boolean): readonly TextEdit[] | undefined {
  if (isCallback && useWhenGone(model, body, thisPath)) return guardCallback(model, body, 'this');
  const uses = lateUsesIn(model, body, thisPath).flatMap(({ at, state }) => (state.status === 'stale' ? at : []));
  return uses.length === 0 ? [] : guardAfterWait(model, body, uses, 'this')?.edits;
}

/** The object's functions that are joined to `start` by awaits, each with whether it is called back during one. */
function chainOf(model: Model, start: FunctionNode): Map<FunctionNode, boolean> {
  const chain = new Map([[start, false]]);
  const add = (body: Node | undefined, isCallback = false): void => {
    if (body && isFunction(body) && !chain.has(body)) chain.set(body, isCallback);
  };
  for (const body of chain.keys()) {
    for (const { at, onThis, body: callee } of calleesOf(model, body)) {
      if (onThis && isAsync(callee) && awaiterOf(at)) add(callee);
    }
    for (const { expression } of awaitsIn(body).flatMap((wait) => descendants(wait, 'argument'))) {
      const callbacks = functionsOf(model, expression).filter(
        (one) => model.enclosingType(one) === model.enclosingType(body),
      );
      if (callbacks.length > 0 && delayOf(model, expression)) callbacks.forEach((callback) => add(callback, true));
    }
    if (body.kind === 'lambda') add(awaiterOf(body));
    else for (const { site, onThis } of codeCallersOf(model, body)) add(onThis ? awaiterOf(site) : undefined);
  }
  return chain;
}

function awaitsIn(body: FunctionNode): Node[] {
  return suspensionsIn(body).filter(({ kind }) => kind === 'await');
}

/** The function that awaits the expression of which the node is a part. */
function awaiterOf(node: Node): FunctionNode | undefined {
  const owner = node.parent && bodyAround(node.parent);
  return owner && isFunction(owner) && awaitsIn(owner).some((wait) => contains(wait, node)) ? owner : undefined;
}
