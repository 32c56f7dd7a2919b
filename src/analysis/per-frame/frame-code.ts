// Follows the code that runs every frame, from where Unity enters it through the project's own calls.
import { callEvidence, through } from '../../diagnostics/call-paths.js';
import type { RuleContext, Visitors } from '../../diagnostics/context.js';
import { code } from '../../diagnostics/quote.js';
import type { Report } from '../../diagnostics/report.js';
import { calleesAt, functionsOf, isCoroutine, isDeferred, isSuspension } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { baseChain } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { MethodDeclaration, Node } from '../../syntax/tree.js';
import { descendants, enclosingFunction, isFunction, walkOwnCode } from '../../syntax/walk.js';
import { findMessage, messageOf } from '../../unity/lifecycle/index.js';
import { calleesOf, isFrameEvent } from '../call-graph/index.js';
import { stopIn } from '../lifetime/index.js';
import { endsLoop, walkEveryPass } from './every-pass.js';

/** A cost that a rule found at a node. */
export interface Cost extends Required<Pick<Report, 'kind' | 'symbol'>> {
  /** The subject of a sentence, such as "`Find`". */
  readonly what: string;
  /** A sentence on why it matters. */
  readonly why: string;
}

export type CostFinder = (model: Model, node: Node) => Cost | undefined;

const frameMessages = ['Update', 'LateUpdate', 'FixedUpdate'];
const maxCalls = 4;

/** The visitors of a rule that reports what `costAt` finds in per-frame code. */
export function perFrameVisitors(costAt: CostFinder): Visitors {
  const costsIn = memoized((model: Model, body: Node) =>
    nodesOf(model, body).flatMap((node) => {
      const cost = costAt(model, node);
      return cost ? { node, cost } : [];
    }),
  );

  const check = (root: Node, entry: string, { model, report }: RuleContext): void => {
    for (const [body, calls] of reachedEveryPass(model, root)) {
      // A cost in another file is shown at the last call that this file makes on the way there.
      const away = calls.findIndex((call) => call.file !== root.file);
      const lastHere = body.file === root.file ? undefined : calls[(away < 0 ? calls.length : away) - 1];
      for (const { node, cost } of costsIn(model, body)) {
        if (!isFunction(root) && endsLoop(root, calls[0] ?? node)) continue;
        report({
          at: lastHere ?? node,
          kind: cost.kind,
          title: `${cost.what} runs every frame`,
          message: `${entry} reaches it on every pass${through(calls)}. ${cost.why}`,
          symbol: cost.symbol,
          cause:
            body.kind === 'method' && calls.length > 0
              ? { key: `per-frame:${model.enclosingType(body)?.fullName}.${body.name} ${cost.symbol}` }
              : undefined,
          evidence: [
            ...callEvidence(calls.filter((call) => call !== lastHere)),
            ...(lastHere ? [{ node, note: `${cost.what} is here` }] : []),
          ],
        });
      }
    }
  };
  const checkLoop = (loop: Node, context: RuleContext): void => {
    if (passesOncePerFrame(loop)) check(loop, 'A loop that waits one frame', context);
  };
  return {
    method(node, context) {
      const entry = entryOf(context.model, node);
      if (entry) check(node, entry, context);
    },
    assignment({ operator, left, right }, context) {
      if (operator !== '+=' || !isFrameEvent(left)) return;
      for (const handler of functionsOf(context.model, right))
        if (handler.file === left.file) check(handler, code(textOf(left)), context);
    },
    while: checkLoop,
    do: checkLoop,
    for: checkLoop,
  };
}

/** What calls the method every frame, in words. */
const entryOf = memoized((model: Model, method: MethodDeclaration): string | undefined => {
  if (frameMessages.includes(method.name)) {
    const isFrameMessage = messageOf(model, method)?.host === 'UnityEngine.MonoBehaviour';
    const stopsItself = (): boolean =>
      descendants(method, 'assignment').some((assignment) => stopIn(model, assignment, 'own'));
    return isFrameMessage && !stopsItself() ? code(method.name) : undefined;
  }
  const type = method.modifiers.includes('override') ? model.enclosingType(method) : undefined;
  const parent = type && baseChain(type)[1];
  const caller = frameMessages.find((name) => {
    const message = parent && findMessage(model, parent, name)?.declaration;
    const edges = message ? calleesOf(model, message) : [];
    return edges.some(
      ({ callee, onThis, site }) => callee === method && onThis && nodesOf(model, message!).includes(site),
    );
  });
  return caller && `${code(caller)} of its base class`;
});

function passesOncePerFrame(loop: Node): boolean {
  const owner = enclosingFunction(loop);
  if (!owner || !(isCoroutine(owner) || owner.modifiers.includes('async'))) return false;
  const waits: Node[] = [];
  walkOwnCode(loop, (node) => void (isSuspension(node) && waits.push(node)));
  const isInLoopBody = (wait: Node): boolean => (wait.kind === 'await' ? wait.parent : wait)?.parent?.parent === loop;
  return waits.length > 0 && waits.every((wait) => lastsOneFrame(wait) && isInLoopBody(wait));
}

/** `yield return null`, `yield return new WaitForFixedUpdate()` and `await UniTask.Yield()`. */
function lastsOneFrame(wait: Node): boolean {
  if (wait.kind === 'await')
    return wait.operand.kind === 'invocation' && /^(?:Yield|NextFrame(?:Async)?)$/.test(calleeName(wait.operand) ?? '');
  const value = wait.kind === 'yieldReturn' ? wait.expression : undefined;
  if (value?.kind === 'literal') return true;
  return (
    value?.kind === 'new' &&
    value.type?.kind === 'namedType' &&
    /^WaitFor(?:EndOfFrame|FixedUpdate)$/.test(value.type.name)
  );
}

/** The nodes of a body or loop that run on every pass. A loop's head sets it up or polls on purpose. */
const nodesOf = memoized((model: Model, root: Node) => {
  const nodes: Node[] = [];
  const body = 'body' in root ? root.body : undefined;
  if (body) walkEveryPass(model, body, (node) => nodes.push(node));
  return nodes;
});

/** Each body that the root runs on every pass, with the calls that lead to it. */
const reachedEveryPass = memoized((model: Model, root: Node) => {
  const reached = new Map<Node, readonly Node[]>([[root, []]]);
  for (const [caller, calls] of reached) {
    if (calls.length === maxCalls) break;
    for (const node of nodesOf(model, caller)) {
      for (const { body, via } of calleesAt(model, node)) {
        const isOwnEntry = body.kind === 'method' && frameMessages.includes(body.name) && messageOf(model, body);
        if (via === 'direct' && !reached.has(body) && !isDeferred(body) && !isOwnEntry)
          reached.set(body, [...calls, node]);
      }
    }
  }
  return reached;
});
