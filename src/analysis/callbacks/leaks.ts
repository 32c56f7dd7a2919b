// How much it matters that a handler stays on an event.
import { code } from '../../diagnostics/quote.js';
import type { Level, ReportedEvidence } from '../../diagnostics/report.js';
import {
  assignmentsTo,
  isVariable,
  pathOf,
  prefixesOf,
  receiverOf,
  thisPath,
  valuesOfGetter,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom } from '../../semantics/types.js';
import { isNullLiteral } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { messageOf, teardownCodeOf } from '../../unity/lifecycle/index.js';
import {
  capturedObjects,
  destructionOf,
  endOfLife,
  type Holding,
  holdingOf,
  isManager,
  isPersistent,
  sceneChangeOf,
  throwSite,
  useWhenGone,
} from '../lifetime/index.js';
import { declarationsOf, handlersOf, type Subscription, subscriptionsIn } from './subscriptions.js';

export interface Publisher {
  /** Completes "The event …". */
  readonly description: string;
  /** `game`: it survives a change of scene. `scene`: it lasts at least as long as this one. */
  readonly lifespan: 'game' | 'scene' | 'unknown';
}

/** Undefined when the script owns the publisher, or may. */
export function publisherOf(model: Model, subscription: Subscription): Publisher | undefined {
  const publisher = publisherOfEvent(model, subscription.event);
  // The listeners of a control are nearly always on the same screen as the control.
  if (!publisher || (subscription.node.kind === 'invocation' && publisher.lifespan !== 'game')) return undefined;
  return isReset(model, subscription.event) ? { ...publisher, lifespan: 'unknown' } : publisher;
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
  const method = ancestor(node, 'method');
  return method !== undefined && method.attributes.length === 0 && messageOf(model, method)?.phase !== 'teardown';
}

function publisherOfEvent(model: Model, event: Expression): Publisher | undefined {
  const symbol = model.symbolOf(event);
  if (symbol && 'isStatic' in symbol && symbol.isStatic) return { description: 'is static', lifespan: 'game' };
  const owner = receiverOf(event);
  if (!owner) return undefined;
  const holding = holdingOf(model, owner);
  if (holding.kind === 'own') return undefined;

  const type = model.typeOf(owner);
  if (type.kind === 'named' && model.isUnityObject(type) && isPersistent(model, type.symbol)) {
    return { description: 'belongs to an object that is kept across scenes', lifespan: 'game' };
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
      const isSceneObject =
        type.kind === 'named' && derivesFrom(type, 'UnityEngine.Component') && !isPersistent(model, type.symbol);
      return { description: `is reached through the static ${code(name)}`, lifespan: isSceneObject ? 'scene' : 'game' };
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
): { level: Level; evidence: ReportedEvidence[] } {
  const use = handlersOf(model, leak)
    .flatMap((handler) =>
      [thisPath, ...capturedObjects(model, handler)].map((path) => useWhenGone(model, handler, path)),
    )
    .find(Boolean);
  const harm = use ? throwSite({ at: leak.handler, engineUse: use.engineUse }) : [];
  if (lifespan === 'unknown') return { level: 'notice', evidence: harm };

  const care = otherRemoval(model, script);
  const endsInScene = destructionOf(model, script) !== undefined;
  const endsWithScene =
    lifespan === 'game' && use !== undefined && !isManager(model, script) && !keepsScenesOpen(model);
  const end = endsInScene || lifespan === 'game' ? endOfLife(model, script) : undefined;
  const isProven = endsInScene || endsWithScene || (care !== undefined && lifespan === 'game');
  return {
    level: isProven ? 'warning' : 'notice',
    evidence: [...harm, ...(end ? [end] : []), ...(care ? [care] : [])],
  };
}

/** A game that only adds scenes keeps one open for good, and the script may be in that one. */
function keepsScenesOpen(model: Model): boolean {
  return !sceneChangeOf(model) && model.pathsMentioning('LoadSceneMode', 'Additive').length > 0;
}

function otherRemoval(model: Model, script: TypeSymbol): ReportedEvidence | undefined {
  const teardown = teardownCodeOf(model, script);
  const removal = declarationsOf(script)
    .flatMap((part) => subscriptionsIn(model, part))
    .find(({ adds, node }) => !adds && teardown.some((body) => contains(body, node)));
  return removal && { node: removal.node, note: 'Teardown removes this handler, but not that one' };
}
