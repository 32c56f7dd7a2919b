// How much it matters that a handler stays on an event.
import { code } from '../../diagnostics/quote.js';
import type { Report, ReportedEvidence } from '../../diagnostics/report.js';
import {
  assignmentsTo,
  isPlainStorage,
  isVariable,
  pathOf,
  prefixesOf,
  receiverOf,
  thisPath,
  valuesOfGetter,
} from '../../semantics/flow/index.js';
import { callsIn } from '../../semantics/mentions.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom } from '../../semantics/types.js';
import { valuesOf, variableOf } from '../../semantics/variables.js';
import { isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Node } from '../../syntax/tree.js';
import { ancestor, contains, descendants, walk } from '../../syntax/walk.js';
import { messageAround, teardownCodeOf } from '../../unity/lifecycle/index.js';
import { isOwnObject } from '../../unity/lookups.js';
import { runsOnlyIn } from '../call-graph/index.js';
import {
  capturedObjects,
  destructionOf,
  endOfLife,
  type Holding,
  holdingOf,
  isInLastScene,
  isManager,
  throwSite,
} from '../lifetime/index.js';
import {
  isPersistent,
  isSceneObject,
  sceneChangeOf,
  sceneUnloadOf,
  statementsOf,
  useWhenGone,
} from '../null-flow/index.js';
import { canBeEmptied } from './registrations.js';
import { declarationsOf, handlersOf, type Subscription, subscriptionsIn } from './subscriptions.js';

export interface Publisher {
  /** Completes "The event …". */
  readonly description: string;
  /** `game`: it survives a change of scene. `scene`: it lasts at least as long as this one. `neighbour`: it outlives only a script that is destroyed alone. */
  readonly lifespan: 'game' | 'scene' | 'neighbour' | 'unknown';
}

/** Undefined when the script owns the publisher, or may. */
export function publisherOf(model: Model, subscription: Subscription): Publisher | undefined {
  const { event, node, form } = subscription;
  const publisher = (form === 'observable' && libraryPublisherOf(event)) || publisherOfEvent(model, event);
  // The listeners of a control are nearly always on the same screen as the control.
  if (!publisher || (node.kind === 'invocation' && !form && publisher.lifespan !== 'game')) return undefined;
  const bus = form === 'bus' ? model.symbolOf(event) : undefined;
  const isEmptied = bus?.kind === 'method' ? canBeEmptied(bus.container) : isReset(model, event);
  return isEmptied ? { ...publisher, lifespan: 'unknown' } : publisher;
}

/** A `UnityEvent` calls no delegate whose target is destroyed. A lambda that captures a local has a closure as its target. */
export function skipsDestroyedListener(model: Model, { event, handler }: Subscription): boolean {
  if (!derivesFrom(model.typeOf(event), 'UnityEngine.Events.UnityEventBase')) return false;
  if (handler.kind !== 'lambda') return model.symbolOf(handler)?.kind === 'method';
  return !descendants(handler, 'name').some((name) => {
    const symbol = model.symbolOf(name);
    const declaration = symbol?.kind === 'local' || symbol?.kind === 'parameter' ? symbol.declaration : undefined;
    return declaration !== undefined && !contains(handler, declaration);
  });
}

function libraryPublisherOf(source: Expression): Publisher | undefined {
  const isGlobal = /^(Observable\.\w+|MessageBroker\.Default)$/.test(textOf(source));
  return isGlobal ? { description: 'runs for as long as the game does', lifespan: 'game' } : undefined;
}

/** `GetComponentInParent`, at once or through a variable that nothing else fills. */
function isOfParent(model: Model, owner: Expression): boolean {
  const variable = variableOf(model, owner);
  const values = variable ? valuesOf(model, variable) : [owner];
  const climbs = (value: Expression): boolean =>
    callsIn(value, 'GetComponentInParent').length > 0 ||
    descendants(value, 'member').some(({ name, target }) => /^(parent|root)$/.test(name) && isOwnObject(model, target));
  return values.length > 0 && values.every(climbs);
}

/** Whether the project empties the event, or drops its publisher, as games do between scenes. */
function isReset(model: Model, event: Expression): boolean {
  const path = pathOf(model, event);
  const holders = (path ? prefixesOf(path) : []).flatMap(({ symbol }) => symbol ?? []);
  return holders
    .filter((holder) => holder.declaration && (holder === path?.symbol || ('isStatic' in holder && holder.isStatic)))
    .flatMap((holder) => [holder, ...backingFieldsOf(model, holder)])
    .flatMap((holder) => assignmentsTo(model, holder))
    .some(({ at, value }) => value && isNullLiteral(value) && runsDuringGame(model, at));
}

function backingFieldsOf(model: Model, property: VariableSymbol): VariableSymbol[] {
  return valuesOfGetter(property)
    .map((value) => model.symbolOf(value))
    .filter(isVariable);
}

/** A reset for the editor's play mode, or in the publisher's own teardown, comes too late for its subscribers. */
function runsDuringGame(model: Model, node: Node): boolean {
  return (
    !!ancestor(node, 'method') &&
    !runsOnlyIn(model, node, 'teardown', 'editor') &&
    ancestor(node, 'method')!.attributes.length === 0
  );
}

function publisherOfEvent(model: Model, event: Expression): Publisher | undefined {
  const symbol = model.symbolOf(event);
  if (symbol && 'isStatic' in symbol && symbol.isStatic) return { description: 'is static', lifespan: 'game' };
  const owner = receiverOf(event);
  if (!owner) return undefined;
  const holding = holdingOf(model, owner);
  if (holding.kind === 'own') {
    return isOfParent(model, owner) ? { description: 'belongs to a parent', lifespan: 'neighbour' } : undefined;
  }

  const type = model.typeOf(owner);
  if (type.kind === 'named' && model.isUnityObject(type) && isPersistent(model, type.symbol)) {
    return { description: 'belongs to an object that is kept across scenes', lifespan: 'game' };
  }
  if (holding.kind === 'assigned' && type.kind === 'named' && isManager(model, type.symbol)) {
    return { description: 'belongs to a manager', lifespan: 'neighbour' };
  }
  const publisher = describe(model, holding);
  // A lasting manager can hand out an object of the scene.
  const isOfScene =
    publisher?.lifespan === 'game' && holding.kind === 'static' && derivesFrom(type, 'UnityEngine.Component');
  return isOfScene ? { ...publisher, lifespan: 'scene' } : publisher;
}

function describe(model: Model, { kind, through }: Holding): Publisher | undefined {
  switch (kind) {
    case 'asset':
      return { description: 'belongs to an asset', lifespan: 'game' };
    case 'injected':
      return { description: 'belongs to an injected service', lifespan: 'scene' };
    case 'static': {
      const { type, name } = through!;
      const isOfScene =
        type.kind === 'named' && derivesFrom(type, 'UnityEngine.Component') && !isPersistent(model, type.symbol);
      return { description: `is reached through the static ${code(name)}`, lifespan: isOfScene ? 'scene' : 'game' };
    }
    case 'found':
      return { description: 'belongs to another object in the scene', lifespan: 'scene' };
    case 'unknown':
      return { description: 'belongs to an object that this script did not make', lifespan: 'unknown' };
    default:
      return undefined;
  }
}

/**
 * A warning needs a publisher that outlives the script, and a sign that the script does end: a `Destroy`, its own
 * care for other events, or a handler that throws after a change of scene.
 */
export function weigh(
  model: Model,
  script: TypeSymbol,
  leak: Subscription,
  { lifespan }: Publisher,
): Pick<Report, 'kind' | 'evidence' | 'dropIf' | 'lowerIf'> {
  const handlers = handlersOf(model, leak);
  const use = handlers
    .flatMap((handler) =>
      [thisPath, ...capturedObjects(model, handler)].map((path) => useWhenGone(model, handler, path)),
    )
    .find(Boolean);
  const harm = use ? throwSite({ at: leak.handler, engineUse: use.engineUse }) : [];
  const endsInScene = destructionOf(model, script) !== undefined;
  // Such a handler only keeps the script's memory, for as long as the publisher lasts.
  const isHarmless = !use && handlers.length > 0 && handlers.every((handler) => setsOnlyOwnFields(model, handler));
  const ofNeighbour = {
    'neighbour-and-never-destroyed': lifespan === 'neighbour' && !endsInScene,
    'neighbour-and-no-engine-use': lifespan === 'neighbour' && !use,
  };
  // Each activation adds it once more.
  if (isHarmless && messageAround(model, leak.node)?.name === 'OnEnable')
    return { kind: 'added-on-each-enable', dropIf: ofNeighbour, evidence: [] };
  const care = otherRemoval(model, script);
  const dropIf = { ...ofNeighbour, 'sets-only-own-fields': isHarmless && (lifespan !== 'game' || !care) };
  if (lifespan === 'unknown') return { kind: 'unknown-publisher', dropIf, evidence: harm };

  const endsWithScene =
    lifespan === 'game' && use !== undefined && !isManager(model, script) && !keepsScenesOpen(model);
  // A wait seldom spans the unloading of a scene, but a subscription always does.
  const change = sceneChangeOf(model) ?? sceneUnloadOf(model);
  const end = endsInScene || lifespan === 'game' ? endOfLife(model, script, change) : undefined;
  const otherwise = care && lifespan === 'game' ? 'other-events-unsubscribed' : 'no-known-end';
  return {
    kind: endsInScene ? 'subscriber-destroyed' : endsWithScene ? 'throws-after-scene-change' : otherwise,
    dropIf,
    lowerIf: {
      'sets-only-own-fields': isHarmless,
      'ignores-other-senders': () =>
        handlers.length > 0 && handlers.every((handler) => returnsUnlessSenderIsSelf(model, handler)),
      'in-last-scene': () => !endsInScene && isInLastScene(model, script),
    },
    evidence: [...harm, ...(end ? [end] : []), ...(care ? [care] : [])],
  };
}

/** It begins with `if (target != mine) return;`, and nobody raises an event about an object that is gone. */
function returnsUnlessSenderIsSelf(model: Model, { body }: FunctionNode): boolean {
  const [first] = body?.kind === 'block' ? body.statements : [];
  if (first?.kind !== 'if' || first.else || statementsOf(first.then)[0]?.kind !== 'return') return false;
  const { condition } = first;
  if (condition.kind !== 'binary' || condition.operator !== '!=') return false;
  const sides = [condition.left, condition.right];
  const isOwn = (side: Expression): boolean =>
    side.kind === 'this' ||
    (isSceneObject(model.typeOf(side)) &&
      holdingOf(model, side).kind === 'own' &&
      !!variableOf(model, side)?.declaration);
  return sides.some(isOwn) && sides.some((side) => variableOf(model, side)?.kind === 'parameter');
}

function setsOnlyOwnFields(model: Model, handler: FunctionNode): boolean {
  // A subclass may do more in it.
  let isPlain = !handler.modifiers.includes('virtual');
  walk(handler.body ?? handler, (node) => {
    const isStep = (node.kind === 'unary' || node.kind === 'postfix') && /\+\+|--/.test(node.operator);
    const target = node.kind === 'assignment' ? node.left : isStep ? node.operand : undefined;
    const path = target && pathOf(model, target);
    if (target) isPlain &&= path?.parent === thisPath && isPlainStorage(path.symbol!);
    return (isPlain &&= node.kind !== 'invocation' && node.kind !== 'new');
  });
  return isPlain;
}

/** A game that only adds scenes keeps one open for good, and the script may be in that one. */
function keepsScenesOpen(model: Model): boolean {
  return (
    !sceneChangeOf(model) && !sceneUnloadOf(model) && model.pathsMentioning('LoadSceneMode', 'Additive').length > 0
  );
}

function otherRemoval(model: Model, script: TypeSymbol): ReportedEvidence | undefined {
  const teardown = teardownCodeOf(model, script);
  const removal = declarationsOf(script)
    .flatMap((part) => subscriptionsIn(model, part))
    .find(({ adds, node }) => !adds && teardown.some((body) => contains(body, node)));
  return removal && { node: removal.node, note: 'Teardown removes this handler, but not that one' };
}
