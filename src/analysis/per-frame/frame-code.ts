// Follows the code that runs every frame, from where Unity enters it through the project's own calls.
import { callEvidence, through } from '../../diagnostics/call-paths.js';
import type { RuleContext, Visitors } from '../../diagnostics/context.js';
import { code } from '../../diagnostics/quote.js';
import type { Report } from '../../diagnostics/report.js';
import { calleesAt, isCoroutine, isDeferred, isSuspension } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { baseChain } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import type { MethodDeclaration, Node } from '../../syntax/tree.js';
import { enclosingFunction, isFunction, walkOwnCode } from '../../syntax/walk.js';
import { findMessage, messageOf } from '../../unity/lifecycle/index.js';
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
const frameEvents = 'InputSystem\\.on(?:Before|After)Update|Application\\.onBeforeRender|Canvas\\.willRenderCanvases';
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
    while: checkLoop,
    do: checkLoop,
    for: checkLoop,
  };
}

/** What calls the method every frame, in words. */
const entryOf = memoized((model: Model, method: MethodDeclaration): string | undefined => {
  if (frameMessages.includes(method.name)) {
    const stopsItself = /\benabled\s*=\s*false/.test(textOf(method));
    return !stopsItself && messageOf(model, method)?.host === 'UnityEngine.MonoBehaviour'
      ? code(method.name)
      : undefined;
  }
  const event = frameSubscriptionsIn(model, method.file.text).get(method.name);
  if (event) return code(event);
  const type =
    method.modifiers.includes('override') && method.parameters.length <= 1 ? model.enclosingType(method) : undefined;
  const parent = type && baseChain(type)[1];
  const caller =
    parent &&
    frameMessages.find((name) => {
      const message = findMessage(model, parent, name)?.declaration;
      const isHook = (call: Node): boolean =>
        call.kind === 'invocation' && call.callee.kind === 'name' && call.callee.name === method.name;
      return message && nodesOf(model, message).some(isHook);
    });
  return caller && `${code(caller)} of its base class`;
});

const frameSubscriptionsIn = memoized((_model: Model, text: string) => {
  const subscriptions = text.matchAll(new RegExp(`^\\s*(${frameEvents})\\s*\\+=\\s*(\\w+)\\s*;`, 'gm'));
  return new Map([...subscriptions].map(([, event, handler]) => [handler!, event!]));
});

function passesOncePerFrame(loop: Node): boolean {
  const owner = enclosingFunction(loop);
  if (!owner || !(isCoroutine(owner) || owner.modifiers.includes('async'))) return false;
  const waits: Node[] = [];
  walkOwnCode(loop, (node) => void (isSuspension(node) && waits.push(node)));
  const oneFrame =
    /^yield\s+return\s+(null|0|new\s+WaitFor(EndOfFrame|FixedUpdate)\b)|^await\s+\w+\.(Yield|NextFrame|NextFrameAsync)\b/;
  return (
    waits.length > 0 &&
    waits.every(
      (wait) => oneFrame.test(textOf(wait)) && (wait.kind === 'await' ? wait.parent : wait)?.parent?.parent === loop,
    )
  );
}

/** The nodes of a body or loop that run on every pass. A loop's head sets it up or polls on purpose. */
const nodesOf = memoized((_model: Model, root: Node) => {
  const nodes: Node[] = [];
  const body = 'body' in root ? root.body : undefined;
  if (body) walkEveryPass(body, (node) => nodes.push(node));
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
