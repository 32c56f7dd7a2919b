// Whether a value that meets a plain null test can be a destroyed object or the editor's fake null.
import { bodiesOf, bodyAround, originsOf } from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MethodSymbol, PropertySymbol, VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { isNullLiteral, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { isOwnObject, lookupOf } from '../../unity/lookups.js';
import {
  clearingOf,
  destroySitesOf,
  isEngineSingleton,
  isGuarded,
  isNeverDestroyed,
  isPersistent,
  singletonOf,
  stateAt,
} from '../lifetime/index.js';
import { isSerialized } from '../stored-data/index.js';

export interface Exposure {
  /**
   * `checked`: Unity's own test has ruled out a destroyed object. `fresh`: it was just obtained, or is never destroyed.
   * `held`: it was kept over time. `unassigned` and `absent`: it can be the fake null of an empty Inspector slot or of
   * a missing built-in component.
   */
  readonly kind: 'checked' | 'fresh' | 'held' | 'unassigned' | 'absent';
  /** The variable that holds it. */
  readonly holder?: VariableSymbol;
}

const gravity: readonly Exposure['kind'][] = ['checked', 'fresh', 'held', 'unassigned', 'absent'];

export function isHazard({ kind }: Exposure): boolean {
  return kind !== 'checked' && kind !== 'fresh';
}

export function gravest(exposures: readonly Exposure[]): Exposure {
  const graver = (a: Exposure, b: Exposure): Exposure => (gravity.indexOf(b.kind) > gravity.indexOf(a.kind) ? b : a);
  return exposures.length > 0 ? exposures.reduce(graver) : { kind: 'fresh' };
}

export function exposureOf(model: Model, expression: Expression): Exposure {
  if (isNullLiteral(expression) || isGuarded(model, expression) === 'unity') return { kind: 'checked' };
  const inner = unwrap(expression);
  if (inner.kind === 'conditional')
    return gravest([inner.whenTrue, inner.whenFalse].map((arm) => exposureOf(model, arm)));

  const type = model.typeOf(inner);
  const holder = variableOf(model, inner);
  if (holder && isNeverDestroyed(model, holder)) return { kind: 'fresh' };
  if (type.kind === 'named' && isNeverDestroyed(model, type.symbol)) return { kind: 'fresh' };
  const { status } = stateAt(model, inner);
  if (holder && (status === 'destroyed' || (status === 'stale' && !neverGoesStale(model, holder, inner)))) {
    return { kind: 'held', holder };
  }
  return gravest(originsOf(model, inner).map((origin) => exposureOfOrigin(model, unwrap(origin))));
}

function exposureOfOrigin(model: Model, origin: Expression): Exposure {
  // After a cast from a plain type, the null test mostly asks whether the cast succeeded.
  if (model.isUnityObject(model.typeOf(origin)) !== true || isOwnObject(model, origin)) return { kind: 'fresh' };
  if (origin.kind === 'element') return exposureOfElement(model, origin.target);
  if (origin.kind === 'invocation') return exposureOfCall(model, origin);

  const holder = variableOf(model, origin);
  if (!holder || isNeverDestroyed(model, holder) || neverGoesStale(model, holder, origin)) return { kind: 'fresh' };
  if (holder.kind === 'local') {
    // A local without an assignment of its own is a loop's element, an `out` result or a captured variable.
    const loop = holder.declaration.parent?.parent;
    const call = loop?.kind === 'argument' ? loop.parent : undefined;
    const source = call?.kind === 'invocation' ? model.callOf(call) : undefined;
    if (source)
      return source.method.name === 'TryGetValue' && source.receiver
        ? exposureOfElement(model, source.receiver)
        : { kind: 'fresh' };
    return loop?.kind === 'foreach' ? exposureOfElement(model, loop.collection) : { kind: 'held', holder };
  }
  if (holder.kind === 'property' && !isStored(holder)) return exposureOfResult(model, holder);
  const isInspectorSlot =
    holder.kind !== 'parameter' && holder.kind !== 'event' && holder.declaration && isSerialized(model, holder);
  return { kind: isInspectorSlot ? 'unassigned' : 'held', holder };
}

/** A singleton that its teardown empties, or that outlives scenes and is destroyed only to settle a duplicate. */
function neverGoesStale(model: Model, holder: VariableSymbol, use: Expression): boolean {
  if (!('container' in holder)) return false;
  if (isEngineSingleton(holder)) return true;
  const singleton = singletonOf(model, holder);
  const script = model.typeOf(use);
  if (!singleton || script.kind !== 'named') return false;
  const settlesDuplicate = (destroy: Node): boolean =>
    singleton.assignments.some(
      ({ at, value }) => value && !isNullLiteral(value) && bodyAround(at) === bodyAround(destroy),
    );
  return (
    clearingOf(model, singleton, script.symbol) !== undefined ||
    (isPersistent(model, script.symbol) && destroySitesOf(model, script.symbol).every(settlesDuplicate))
  );
}

/** What the engine has just listed is alive. */
function exposureOfElement(model: Model, collection: Expression): Exposure {
  if (derivesFrom(model.typeOf(collection), 'UnityEngine.Transform')) return { kind: 'fresh' };
  const isListedNow = (origin: Expression): boolean => {
    const symbol = model.symbolOf(origin.kind === 'invocation' ? origin.callee : origin);
    return (symbol?.kind === 'method' || symbol?.kind === 'property') && isEngines(symbol);
  };
  if (originsOf(model, collection).every(isListedNow)) return { kind: 'fresh' };
  const holder = variableOf(model, unwrap(collection));
  return holder ? { kind: 'held', holder } : { kind: 'held' };
}

const collectionReads =
  /^(Peek|Pop|Dequeue|Find|FindLast|GetValueOrDefault|(First|Last|Single|ElementAt)(OrDefault)?)$/;

function exposureOfCall(model: Model, node: Expression & { kind: 'invocation' }): Exposure {
  const lookup = lookupOf(model, node);
  if (lookup) {
    const isBuiltIn =
      derivesFrom(lookup.sought, 'UnityEngine.Component') && !derivesFrom(lookup.sought, 'UnityEngine.MonoBehaviour');
    return { kind: lookup.scope === 'object' && isBuiltIn ? 'absent' : 'fresh' };
  }
  const call = model.callOf(node);
  if (!call) return { kind: 'fresh' };
  if (call.method.declaration) return exposureOfResult(model, call.method);
  const readsCollection =
    call.method.container.namespace.startsWith('System') && collectionReads.test(call.method.name);
  return readsCollection && call.receiver ? exposureOfElement(model, call.receiver) : { kind: 'fresh' };
}

/** The native side hands out live objects or real nulls. Scripts from packages keep fields like any other. */
function isEngines(member: MethodSymbol | PropertySymbol | undefined): boolean {
  if (!member || member.declaration || !/^Unity(Engine|Editor)/.test(member.container.namespace)) return false;
  return member.kind === 'method' || !derivesFrom(member.container, 'UnityEngine.MonoBehaviour');
}

function isStored(property: PropertySymbol): boolean {
  return property.declaration ? bodiesOf(property, 'get').length === 0 : !isEngines(property);
}

const underWay = memoized((_model: Model, _member: MethodSymbol | PropertySymbol) => ({ isActive: false }));

const exposureOfResult = memoized((model: Model, member: MethodSymbol | PropertySymbol): Exposure => {
  const visit = underWay(model, member);
  if (visit.isActive) return { kind: 'fresh' };
  visit.isActive = true;
  const results = bodiesOf(member, 'get').flatMap(returnedExpressions);
  const exposure = gravest(results.map((result) => exposureOf(model, result)));
  visit.isActive = false;
  return exposure;
});
