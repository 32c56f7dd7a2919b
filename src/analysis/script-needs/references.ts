// The serialized references of a script, and what its code asks of them.
import type { Placement } from '../../assets/placements.js';
import { assignmentsTo, mentionsOf } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { derivesFrom, keywordOf } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
import { calleeName, isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, enclosingFunction } from '../../syntax/walk.js';
import { isGuarded, isGuardedByCallers, isTested } from '../lifetime/index.js';
import { declarationOf, hasFieldAttribute, keysOf, type StoredMember, storedMembersOf } from '../stored-data/index.js';
import {
  exposureOf,
  isConditionallyCompiled,
  isOnThis,
  leastSure,
  memberNameAround,
  mostExposed,
  throwsWhenEmpty,
} from './certainty.js';
import { areSwitchedOff, controlsLeadingTo } from './controls.js';
import { type EntryRoute, routesInto, uncheckedEntryUses } from './entries.js';
import { type Demand, type Need, once } from './needs.js';
import { emptyEntryAt, mayHaveEmptyEntry, type Slot, slotAt } from './slots.js';

export interface ReferenceNeed extends Need {
  /** The script's own field: the reference, or the list or object that holds it. */
  readonly member: StoredMember;
  /** Such as `flame`, `lamps[]` or `waves[].prefab`. */
  readonly name: string;
  /** Undefined when the asset was saved before the field existed. */
  slotAt(placement: Placement): Slot | undefined;
}

const requiredAttributes = ['NotNull', 'Required', 'DisallowNull'];
/** Any other attribute may fill the field, as `[Inject]` does, or say when it is needed, as `[ShowIf]` does. */
const inertAttributes = [
  'SerializeField',
  'FormerlySerializedAs',
  'Tooltip',
  'Header',
  'Space',
  'Obsolete',
  'NonReorderable',
];

export const referenceNeedsOf = memoized((model, script: TypeSymbol): readonly ReferenceNeed[] => {
  if (model.isUnityObject(selfType(script)) === false) return [];
  return storedMembersOf(model, script).flatMap((member) => [
    ...(mayBeReference(model, member) ? [fieldNeed(model, script, member)] : []),
    ...routesInto(model, member).map((route) => entryNeed(model, script, route)),
  ]);
});

function fieldNeed(model: Model, script: TypeSymbol, member: StoredMember): ReferenceNeed {
  const keys = keysOf(member);
  const isEmptyWhenAbsent =
    model.isUnityObject(member.type) === true && !isConditionallyCompiled(declarationOf(member));
  const controls = once(() =>
    controlsLeadingTo(
      model,
      mentionsOf(model, member).filter((use) => throwsWhenEmpty(model, use)),
    ),
  );
  const doubtedDemand = once(() => demandOn(model, script, member));
  const demand = (): Demand | undefined => (doubtedDemand()?.doubt ? undefined : doubtedDemand());
  return {
    member,
    name: member.name,
    keys,
    words: [member.name, ...requiredAttributes, ...model.options.requiredAttributes],
    slotAt: (placement) => slotAt(placement, keys),
    isUnmetAt(placement) {
      const slot = slotAt(placement, keys);
      return slot ? slot.isEmpty : isEmptyWhenAbsent || undefined;
    },
    isIdleAt: (placement) => demand()?.kind !== 'required' && areSwitchedOff(model, placement, controls()),
    demand,
    doubtedDemand,
  };
}

function entryNeed(model: Model, script: TypeSymbol, route: EntryRoute): ReferenceNeed {
  const name = route.map(({ member, isList }) => member.name + (isList ? '[]' : '')).join('.');
  const demand = once(() => {
    const members = route.map(({ member }) => member);
    if (members.some((member) => hasUnknownAttribute(member) || isReplacedByCode(model, member))) return undefined;
    const exposed = mostExposed(model, script, uncheckedEntryUses(model, route), members);
    // A draw may miss the empty entry.
    const limit = route.some(({ isList }) => isList) ? 'possible' : 'certain';
    return exposed && { node: exposed.use, kind: leastSure(exposed.exposure, limit) };
  });
  const slotAt = (placement: Placement): Slot => emptyEntryAt(model, placement, route) ?? { isEmpty: false };
  return {
    member: route[0]!.member,
    name,
    keys: [name],
    words: route.map(({ member }) => member.name),
    slotAt,
    // Finding the entry reads the asset again, so the code is asked first.
    isUnmetAt: (placement) => mayHaveEmptyEntry(placement, route) && !!demand() && slotAt(placement).isEmpty,
    demand,
  };
}

/** What the Inspector holds replaces the initializer of a list or an inline object. */
function isReplacedByCode(model: Model, member: StoredMember): boolean {
  return assignmentsTo(model, member).some(({ at }) => at !== member.declaration);
}

/** Whether `Awake` or `Start` gives the field a new value on every object, so that the stored one does not count. */
export function isOverwrittenAtStart(model: Model, member: StoredMember): boolean {
  const script = member.container;
  if (!derivesFrom(script, 'UnityEngine.MonoBehaviour')) return false;
  const mentions = mentionsOf(model, member);
  return assignmentsTo(model, member).some(({ at }) => {
    const body = enclosingFunction(at);
    if (at.kind !== 'assignment' || at.operator !== '=' || !isOnThis(at.left) || body?.kind !== 'method') return false;
    if ((body.name !== 'Awake' && body.name !== 'Start') || exposureOf(model, script, at) !== 'certain') return false;
    const comesFirst = (use: Expression): boolean =>
      enclosingFunction(use) === body ? use.start < at.end : /^(?:Awake|OnEnable)$/.test(memberNameAround(use));
    return !mentions.some((use) => use !== at.left && comesFirst(use));
  });
}

function mayBeReference(model: Model, member: StoredMember): boolean {
  const { type } = member;
  if (type.kind === 'array' || keywordOf(type) || hasFieldAttribute(member, 'SerializeReference')) return false;
  return model.isUnityObject(type) !== false;
}

function demandOn(model: Model, script: TypeSymbol, member: StoredMember): Demand | undefined {
  const isMarked = isMarkedRequired(model, member);
  if (!isMarked && hasUnknownAttribute(member)) return undefined;
  if (isSetByCode(model, member)) return undefined;

  const mentions = mentionsOf(model, member).filter(isOnThis);
  const asserts = mentions.filter((mention) => isAsserted(model, mention));
  const uses = mentions.filter(
    (mention) => throwsWhenEmpty(model, mention) && !isGuarded(model, mention) && !isGuardedByCallers(model, mention),
  );
  const exposed = mostExposed(model, script, [...asserts, ...uses]);
  if (exposed?.exposure === 'certain') return { node: exposed.use, kind: 'certain' };

  // Code that tests a field knows that it can be empty, and may avoid the other uses in ways that we cannot see.
  if (mentionsOf(model, member).some((mention) => isTested(model, mention) && !asserts.includes(mention))) {
    if (isMarked === 'attribute') return { node: declarationOf(member), kind: 'required' };
    return exposed && { node: exposed.use, kind: exposed.exposure, doubt: 'null-checked-elsewhere' };
  }
  if (isMarked) return { node: declarationOf(member), kind: 'required' };
  return exposed && { node: exposed.use, kind: exposed.exposure };
}

/** `= null!` is also written just to quiet the compiler, so it counts for less than an attribute. */
export function isMarkedRequired(model: Model, member: StoredMember): 'attribute' | 'initializer' | undefined {
  const configured = model.options.requiredAttributes.map((name) => name.replace(/^.*\.|Attribute$/g, ''));
  if (member.attributes.some(({ name }) => requiredAttributes.includes(name) || configured.includes(name)))
    return 'attribute';
  const initializer = initializerOf(member);
  return initializer?.kind === 'postfix' && initializer.operator === '!' && isNothing(initializer.operand)
    ? 'initializer'
    : undefined;
}

function isNothing(value: Expression): boolean {
  return isNullLiteral(value) || /^default\b/.test(textOf(value));
}

export function hasUnknownAttribute({ attributes }: StoredMember): boolean {
  return attributes.some(({ name }) => !inertAttributes.includes(name));
}

export function isSetByCode(model: Model, member: StoredMember): boolean {
  return assignmentsTo(model, member).some(
    ({ at, value }) => (!value || !isNothing(value)) && reachesScript(model, at, member),
  );
}

/** A test sets up objects of its own. */
function reachesScript(model: Model, write: Node, member: StoredMember): boolean {
  const writer = model.enclosingType(write);
  return derivesFrom(writer, member.container.fullName) || !model.assemblyOf(write.file.path).isTest;
}

function isAsserted(model: Model, mention: Expression): boolean {
  const call = ancestor(mention, 'invocation', 'block');
  if (call?.kind !== 'invocation' || !isTested(model, mention)) return false;
  const test = call.args[0]?.expression;
  const isWholeTest = test === mention || (test?.kind === 'binary' && test.operator === '!=');
  return isWholeTest && /^(?:IsNotNull|NotNull|Assert|IsTrue)$/.test(calleeName(call) ?? '');
}
