import {
  delayOf,
  handlersOf,
  isRemoved,
  type Publisher,
  publisherOf,
  skipsDestroyedListener,
  sameEvent,
  sameHandler,
  type Subscription,
  subscriptionsIn,
  weigh,
} from '../../analysis/callbacks/index.js';
import { isKeptWithRoot, isScript, livesForEver, scriptAround } from '../../analysis/lifetime/index.js';
import { replace } from '../../fixes/edits.js';
import { removalFix } from '../../fixes/unsubscribe.js';
import { receiverOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { textOf } from '../../syntax/expressions.js';
import type { TypeDeclaration } from '../../syntax/tree.js';
import { messageAround } from '../../unity/lifecycle/index.js';
import { code, defineRule, type Report, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'event-outlives-subscriber',
  family: 'lifetime',
  summary: 'A script subscribes to an event that outlives it, and never leaves',
  aliases: ['S3244', 'MA0085', 'EventUnsubscriptionViaAnonymousDelegate'],
  guidance: {
    why: `An event holds each of its handlers, and through them their scripts. Unity does not take a destroyed script off a
C# event. A static event, a singleton or an asset goes on calling it: the first engine call throws, which also keeps the
handlers after it from running. Each reload of the scene adds one more, and none is ever collected.

Pair each \`+=\` with a \`-=\`: \`OnEnable\` with \`OnDisable\`, \`Awake\` or \`Start\` with \`OnDestroy\`. Two lambdas are never
equal, however alike they look, so use a method or keep the delegate in a field. The same holds for a project's own event
bus, and for an Rx \`Subscribe\` whose result is dropped: end that with \`AddTo(this)\`.`,
    bad: `using UnityEngine;

public class PauseSign : MonoBehaviour
{
    void OnEnable() => Application.focusChanged += Show;

    void Show(bool focused) => transform.localScale = focused ? Vector3.zero : Vector3.one;
}
`,
    good: `using UnityEngine;

public class PauseSign : MonoBehaviour
{
    void OnEnable() => Application.focusChanged += Show;
    void OnDisable() => Application.focusChanged -= Show;

    void Show(bool focused) => transform.localScale = focused ? Vector3.zero : Vector3.one;
}
`,
    silence: `A \`UnityEvent\` skips a destroyed script by itself, unless the listener is a lambda that captures a local.
A removal anywhere in the class, its parts, its bases or its subclasses counts. Events of what the script made,
of its own components and of scene objects set in the Inspector are left alone, as are scripts kept by
\`DontDestroyOnLoad\` and handlers that only set the script's own fields. A parent's or a manager's event counts when the script is destroyed alone. It is a warning when the event is shown to outlive the script, and a notice when it only may, when nothing leaves the script's scene, or when the handler returns at once for every object but its own. List
a class that lives as long as the game under \`neverDestroyed\` in the settings.`,
    links: [
      {
        title: 'How to subscribe to and unsubscribe from events',
        url: 'https://learn.microsoft.com/en-us/dotnet/csharp/programming-guide/events/how-to-subscribe-to-and-unsubscribe-from-events',
      },
    ],
  },
  visit: { type: check },
});

function check(type: TypeDeclaration, { model, report }: RuleContext): void {
  // Outside a script, only the removal of a lambda is a mistake.
  if (!isScript(model, type) && !['-=', 'RemoveListener'].some((word) => textOf(type).includes(word))) return;
  const all = subscriptionsIn(model, type);
  if (all.length === 0 || isTestCode(model, type)) return;

  const mistakes = new Map(all.map((subscription) => [subscription, mistakeIn(model, subscription, all)]));
  const mistaken = all.filter((subscription) => mistakes.get(subscription));
  mistaken.forEach((subscription) => report(mistakes.get(subscription)!));

  const leaks = all.flatMap((subscription) => {
    const script = subscription.adds ? scriptAround(model, subscription.node) : undefined;
    if (!script || mistaken.some((other) => sameEvent(model, subscription, other))) return [];
    const publisher = leakTo(model, script, subscription);
    const found = publisher && leakReport(model, script, subscription, publisher);
    return found ? [{ subscription, found }] : [];
  });
  const leaked = leaks
    .filter(({ found }) => !Object.values(found.dropIf ?? {}).includes(true))
    .map(({ subscription }) => subscription);
  for (const { subscription, found } of leaks)
    report({
      ...found,
      fix: leaked.includes(subscription) ? removalFix(model, type, subscription, leaked) : undefined,
    });
}

/** A removal that removes nothing, or a `+=` where `-=` was meant. */
function mistakeIn(model: Model, subscription: Subscription, all: readonly Subscription[]): Report | undefined {
  const { node, adds, event, handler, form } = subscription;
  if (form) return undefined;
  const name = code(event.name);
  const others = all.filter((other) => other !== subscription && sameEvent(model, subscription, other));
  if (!adds && handler.kind === 'lambda') {
    const added = others.find(
      (other) => other.adds && other.handler.kind === 'lambda' && routeOf(other) === routeOf(subscription),
    );
    return {
      at: node,
      span: { start: node.start, end: event.end },
      kind: 'lambda-removed',
      title: `A new lambda removes nothing from ${name}`,
      message: `This lambda is a new delegate, which equals none that ${name} holds. The handler that was added stays, and keeps being called.`,
      symbol: event.name,
      evidence: added ? [{ node: added.node, note: 'This handler stays' }] : [],
    };
  }

  const message = adds ? messageAround(model, node) : undefined;
  if (message?.phase !== 'teardown') return undefined;
  const twins = others.filter((other) => sameHandler(subscription, other));
  if (twins.some((twin) => !twin.adds) || (twins.length === 0 && message.name !== 'OnDestroy')) return undefined;
  if (handler.kind === 'lambda' || model.symbolOf(handler)?.kind !== 'method' || delayOf(model, handler))
    return undefined;
  const edit =
    node.kind === 'assignment'
      ? replace({ start: node.operatorStart, end: node.operatorStart + 2 }, '-=')
      : replace(node.callee.kind === 'member' ? node.callee.nameSpan : node.callee, 'RemoveListener');
  return {
    at: node,
    kind: 'added-at-teardown',
    title: `${code(message.name)} adds a handler to ${name} instead of removing it`,
    message: `${code(textOf(handler))} is added while the script is being torn down. The event goes on calling it after the object is gone.`,
    symbol: event.name,
    evidence: twins.map((twin) => ({ node: twin.node, note: 'It was first added here' })),
    fix: { safety: 'review', description: 'Remove the handler', edits: [edit] },
  };
}

/** The last two names on the way to the event, which tell one object's events of the same type apart. */
function routeOf({ event }: Subscription): string {
  return textOf(event).split('.').slice(-2).join('.');
}

function leakTo(model: Model, script: TypeSymbol, subscription: Subscription): Publisher | undefined {
  const { handler } = subscription;
  const method = model.symbolOf(handler);
  const isStatic = method?.kind === 'method' && method.isStatic;
  const isOwnMethod = method?.kind === 'method' && (receiverOf(handler)?.kind ?? 'this') === 'this';
  const holdsScript = !isStatic && (isOwnMethod || handlersOf(model, subscription).length > 0);
  // A completion is raised once, and lets go of its handlers.
  if (!holdsScript || isRemoved(model, script, subscription) || delayOf(model, handler)) return undefined;
  if (skipsDestroyedListener(model, subscription)) return undefined;
  return publisherOf(model, subscription);
}

function leavesAny(model: Model, script: TypeSymbol): boolean {
  return script.declarations.some((part) => subscriptionsIn(model, part).some(({ adds }) => !adds));
}

function leakReport(model: Model, script: TypeSymbol, subscription: Subscription, publisher: Publisher): Report {
  const { node, event, handler, form } = subscription;
  const weight = weigh(model, script, subscription, publisher);
  const source = form === 'bus' ? textOf(receiverOf(event)!) : event.name;
  const what =
    form === 'observable'
      ? 'this subscription is never disposed of'
      : handler.kind === 'lambda'
        ? 'a lambda cannot be removed from it'
        : `${code(textOf(handler))} is never removed from it`;
  const outcome = publisher.lifespan === 'game' ? 'It goes on' : 'If it outlives this script, it goes on';
  return {
    at: node,
    span: handler.kind === 'lambda' ? { start: node.start, end: event.end } : node,
    title: `${code(script.name)} never leaves ${code(source)}`,
    message: `${code(textOf(event))} ${publisher.description}, and ${what}. ${outcome} calling the handler after the object is destroyed.`,
    symbol: event.name,
    // A class that leaves no event at all needs one teardown method. Otherwise each line that is missing is its own fault.
    cause: leavesAny(model, script) ? undefined : { key: `leak:${script.fullName}` },
    ...weight,
    dropIf: {
      ...weight.dropIf,
      'kept-across-scenes': livesForEver(model, script),
      'under-kept-root': () => isKeptWithRoot(model, script),
    },
  };
}
