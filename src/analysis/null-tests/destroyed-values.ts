// Follows a value that meets a plain null test back to its sources: can it be a destroyed object, or a fake null?
import {
  assignmentsTo,
  bodiesOf,
  bodyAround,
  isWritten,
  mentionsOf,
  originsOf,
  overridesOf,
  receiverOf,
  recursive,
} from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import type { Model } from '../../semantics/model.js';
import type {
  LocalSymbol,
  MemberSymbol,
  MethodSymbol,
  ParameterSymbol,
  PropertySymbol,
  VariableSymbol,
} from '../../semantics/symbols.js';
import { derivesFrom, elementTypeOf } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, isNullLiteral, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { descendants, enclosingFunction } from '../../syntax/walk.js';
import { messageOf, teardownCodeOf } from '../../unity/lifecycle/index.js';
import { isOwnObject, type Lookup, lookupOf } from '../../unity/lookups.js';
import { allArgumentsOf } from '../call-graph/index.js';
import { clearingOf, isEngineSingleton, singletonOf } from '../lifetime/index.js';
import {
  destroySitesOf,
  engineUseThrough,
  isGuarded,
  isNeverDestroyed,
  isPersistent,
  stateAt,
} from '../null-flow/index.js';
import { isSerialized } from '../stored-data/index.js';
import { mayGivePlaceholder } from './lifespans.js';

/** One way in which the value can be null only to Unity. */
export interface Risk {
  /**
   * `held`: it was kept over time. `unassigned` and `absent`: it can be the fake null of an empty Inspector slot or of
   * a missing built-in component. `unfilled`: a helper hands out a field that nothing fills yet.
   */
  readonly kind: 'unfilled' | 'held' | 'unassigned' | 'absent';
  /** The variable that holds it, or the collection. */
  readonly holder?: VariableSymbol | undefined;
  /** The holder's own value is meant, and nothing in the code at hand is known to have ended its life. */
  readonly isAsStored?: boolean;
  /** The code at hand has destroyed it. */
  readonly isDestroyed?: boolean;
  readonly lookup?: Lookup;
}

const gravity: readonly Risk['kind'][] = ['absent', 'unassigned', 'held', 'unfilled'];

/** The gravest first. None where the value was just obtained or tested, or is never destroyed. */
export function risksOf(model: Model, expression: Expression): Risk[] {
  if (isNullLiteral(expression) || isGuarded(model, expression) === 'unity') return [];
  const inner = unwrap(expression);
  if (inner.kind === 'conditional') return merged([inner.whenTrue, inner.whenFalse].map((arm) => risksOf(model, arm)));

  const type = model.typeOf(inner);
  const holder = variableOf(model, inner);
  if (holder && isNeverDestroyed(model, holder)) return [];
  if (type.kind === 'named' && isNeverDestroyed(model, type.symbol)) return [];
  const { status } = stateAt(model, inner);
  if (holder && status === 'destroyed') return [{ kind: 'held', holder, isDestroyed: true }];
  if (holder && status === 'stale' && !neverGoesStale(model, holder, inner)) return [{ kind: 'held', holder }];
  return merged(originsOf(model, inner).map((origin) => risksOfOrigin(model, unwrap(origin))));
}

/** Each holder is named once, so that a list stays short however many callers lead to it. */
function merged(lists: readonly (readonly Risk[])[]): Risk[] {
  const risks = new Map<unknown, Risk>();
  for (const risk of lists.flat()) {
    const key = risk.holder ?? risk.lookup?.node;
    if (!risks.has(key) || !risk.isAsStored) risks.set(key, risk);
  }
  return [...risks.values()].sort((a, b) => gravity.indexOf(a.kind) - gravity.indexOf(b.kind));
}

function risksOfOrigin(model: Model, origin: Expression): Risk[] {
  // After a cast from a plain type, the null test mostly asks whether the cast succeeded.
  if (model.isUnityObject(model.typeOf(origin)) !== true || isOwnObject(model, origin)) return [];
  const state = stateAt(model, origin);
  if (state.status === 'alive') return [];
  if (origin.kind === 'element') return risksOfElements(model, origin.target);
  if (origin.kind === 'invocation') return risksOfCall(model, origin);

  // What a tuple carries is not followed, so one that was not made on the spot may hold anything.
  if (origin.kind === 'member' && model.typeOf(origin.target).kind === 'tuple')
    return originsOf(model, origin.target).every(({ kind }) => kind === 'invocation') ? [] : [{ kind: 'held' }];

  const holder = variableOf(model, origin);
  if (!holder || isNeverDestroyed(model, holder) || neverGoesStale(model, holder, origin)) return [];
  // After `if (x == null) x = Find();` the old value is there only if it has passed Unity's check.
  if (holder.kind !== 'local' && !state.entry && state.isSet && state.isChecked) return [];
  if (holder.kind === 'local') return risksOfBoundLocal(model, holder);
  if (holder.kind === 'parameter') {
    const isCaptured = enclosingFunction(origin) !== holder.declaration?.parent;
    return isCaptured ? [{ kind: 'held', holder }] : risksOfParameter(model, holder);
  }
  return risksOfMember(model, holder);
}

function risksOfMember(model: Model, holder: MemberSymbol): Risk[] {
  const isAbstract = holder.container.keyword === 'interface' || holder.modifiers.includes('abstract');
  const overrides =
    isAbstract && holder.declaration
      ? overridesOf(model, holder).filter(({ container }) => container.keyword !== 'interface')
      : [];
  if (overrides.length > 0) return merged(overrides.map((each) => risksOfMember(model, each)));
  if (holder.kind === 'method' || (holder.kind === 'property' && !isStored(holder)))
    return risksOfResult(model, holder);
  const isInspectorSlot = holder.kind !== 'event' && holder.declaration && isSerialized(model, holder);
  return [{ kind: isInspectorSlot ? 'unassigned' : 'held', holder, isAsStored: true }];
}

/** A local without an assignment of its own is a loop's element, a pattern's name, an `out` result or captured. */
function risksOfBoundLocal(model: Model, holder: LocalSymbol): Risk[] {
  const binder = holder.declaration.parent?.parent;
  if (binder?.kind === 'foreach') return risksOfElements(model, binder.collection);
  if (binder?.kind === 'is') return risksOf(model, binder.operand);
  const call = binder?.kind === 'argument' ? binder.parent : undefined;
  const source = call?.kind === 'invocation' ? model.callOf(call) : undefined;
  if (!source) return [{ kind: 'held', holder }];
  return source.method.name === 'TryGetValue' && source.receiver ? risksOfElements(model, source.receiver) : [];
}

/** What depends on itself adds no risk of its own. */
function followed<Key>(compute: (model: Model, key: Key) => Risk[]): (model: Model, key: Key) => Risk[] {
  const risksOfKey = recursive(compute);
  return (model, key) => risksOfKey(model, key) ?? [];
}

const risksOfParameter = followed((model, parameter: ParameterSymbol) => {
  const owner = parameter.declaration?.parent;
  if (owner?.kind === 'method' && messageOf(model, owner)) return [];
  const call = owner?.kind === 'lambda' ? owner.parent?.parent : undefined;
  const sequence = call?.kind === 'invocation' && isCollectionCall(model, call) ? receiverOf(call) : undefined;
  if (sequence && elementTypeOf(model.typeOf(sequence))) return risksOfElements(model, sequence);
  const passed = allArgumentsOf(model, parameter);
  return passed ? merged(passed.map((argument) => risksOf(model, argument))) : [{ kind: 'held', holder: parameter }];
});

const risksOfResult = followed((model, member: MethodSymbol | PropertySymbol) => {
  const results = bodiesOf(member, 'get').flatMap(returnedExpressions);
  return merged(results.map((result) => risksOf(model, result))).map((risk) => {
    const isUnfilled =
      member.kind === 'method' &&
      risk.kind === 'held' &&
      risk.isAsStored &&
      risk.holder?.kind === 'field' &&
      risk.holder.accessibility === 'private' &&
      assignmentsTo(model, risk.holder).length === 0;
    return isUnfilled ? { ...risk, kind: 'unfilled' } : risk;
  });
});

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

const picksElement = /^(Peek|Pop|Dequeue|Find|FindLast|GetValueOrDefault|(First|Last|Single|ElementAt)(OrDefault)?)$/;
const keepsElements = /^(Where|To(Array|List)|(Order|Then)By\w*|Reverse|Distinct|Skip|Take|FindAll|OfType|Cast)$/;

const risksOfElements = followed((model, collection: Expression): Risk[] => {
  const inner = unwrap(collection);
  if (derivesFrom(model.typeOf(inner), 'UnityEngine.Transform')) return [];
  const ofEach = (collections: readonly Expression[]): Risk[] =>
    merged(collections.map((each) => risksOfElements(model, each)));
  const source = model.symbolOf(inner.kind === 'invocation' ? inner.callee : inner);
  if (source?.kind === 'method' || source?.kind === 'property') {
    // What the engine has just listed is alive.
    if (isEngines(source)) return [];
    const results = bodiesOf(source).flatMap(returnedExpressions);
    if (results.length > 0) return ofEach(results);
    const receiver = source.name === 'Values' || keepsElements.test(source.name) ? receiverOf(inner) : undefined;
    if (receiver) return ofEach([receiver]);
  }
  const listed = inner.kind === 'newArray' || inner.kind === 'new' ? inner.initializer?.elements : undefined;
  if (inner.kind === 'newArray' || (inner.kind === 'new' && inner.args.length === 0))
    return merged((listed ?? []).map((element) => risksOf(model, element)));

  const holder = variableOf(model, inner);
  if (holder?.kind === 'local') return risksOfLocalElements(model, holder);
  return holder && 'container' in holder && isLeftOnTeardown(model, holder) ? [] : [{ kind: 'held', holder }];
});

/** All that the function puts into a collection of its own, which it hands to nothing that could add more. */
const risksOfLocalElements = followed((model, holder: LocalSymbol): Risk[] => {
  const unknown: Risk[] = [{ kind: 'held', holder }];
  const filled = assignmentsTo(model, holder).map(({ value }) => (value ? risksOfElements(model, value) : unknown));
  const added = mentionsOf(model, holder).map(({ parent }) => {
    if (parent?.kind === 'argument') return unknown;
    const write = parent?.kind === 'element' && isWritten(parent) ? parent.parent : undefined;
    if (write) return write.kind === 'assignment' ? risksOf(model, write.right) : unknown;
    const call = parent?.kind === 'member' ? parent.parent : undefined;
    const name = call?.kind === 'invocation' ? calleeName(call) : undefined;
    const value = call?.kind === 'invocation' ? call.args.at(-1)?.expression : undefined;
    if (!value || !/^((Try)?Add|Insert|Enqueue|Push|Union)/.test(name ?? '')) return [];
    return elementTypeOf(model.typeOf(value)) ? risksOfElements(model, value) : risksOf(model, value);
  });
  return merged([...filled, ...added]);
});

/** A register from which each object removes itself when it is destroyed. */
function isLeftOnTeardown(model: Model, register: VariableSymbol): boolean {
  const element = register.type.kind === 'named' ? register.type.args.at(-1) : undefined;
  if (element?.kind !== 'named' || element.symbol.declarations.length === 0) return false;
  return teardownCodeOf(model, element.symbol)
    .flatMap((body) => descendants(body, 'invocation'))
    .some((call) => {
      const receiver = calleeName(call) === 'Remove' ? receiverOf(call) : undefined;
      return receiver !== undefined && variableOf(model, receiver) === register;
    });
}

function risksOfCall(model: Model, node: Invocation): Risk[] {
  const lookup = lookupOf(model, node);
  if (lookup) return mayGivePlaceholder(lookup) ? [{ kind: 'absent', lookup }] : [];
  const call = model.callOf(node);
  if (call?.method.declaration) return risksOfMember(model, call.method);
  const picks = call && isCollectionCall(model, node) && picksElement.test(call.method.name);
  return picks && call.receiver && !predicateUsesElement(model, node) ? risksOfElements(model, call.receiver) : [];
}

/** A predicate that begins with an engine member of the element would have thrown on a destroyed one. */
function predicateUsesElement(model: Model, { args }: Invocation): boolean {
  const predicate = args.at(-1)?.expression;
  if (predicate?.kind !== 'lambda') return false;
  const first = descendants(predicate, 'name').find(({ start }) => start === predicate.body.start);
  const element = first && variableOf(model, first);
  return (
    element?.kind === 'parameter' && element.declaration?.parent === predicate && !!engineUseThrough(model, first!)
  );
}

function isCollectionCall(model: Model, call: Invocation): boolean {
  return /^System\.(Collections|Linq)/.test(model.callOf(call)?.method.container.namespace ?? '');
}

/** The native side hands out live objects or real nulls. Scripts from packages keep fields like any other. */
function isEngines(member: MethodSymbol | PropertySymbol | undefined): boolean {
  if (!member || member.declaration || !/^Unity(Engine|Editor)/.test(member.container.namespace)) return false;
  return member.kind === 'method' || !derivesFrom(member.container, 'UnityEngine.MonoBehaviour');
}

function isStored(property: PropertySymbol): boolean {
  return property.declaration ? bodiesOf(property, 'get').length === 0 : !isEngines(property);
}
