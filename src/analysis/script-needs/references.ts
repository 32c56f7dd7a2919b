// The serialized references of a script, and what its code asks of them.
import { type SceneComponent } from '../../assets/scene-graph/index.js';
import { assignmentsTo, mentionsOf } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { derivesFrom, keywordOf } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
import { isNullLiteral } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, enclosingFunction } from '../../syntax/walk.js';
import { audienceOf } from '../builds/index.js';
import { entryPointIn, isOnThis } from '../call-graph/index.js';
import {
  aliasesOf,
  checkOf,
  isAssert,
  isGuarded,
  isGuardedByCallers,
  isNullChecked,
  uncheckedUseOf,
} from '../null-flow/index.js';
import { declarationOf, hasFieldAttribute, keysOf, type StoredMember, storedMembersOf } from '../stored-data/index.js';
import { dependsOnSettings, isInOneOfSeveralArms } from './branches.js';
import { type EntryRoute, routesInto, uncheckedEntryUses } from './entries.js';
import { exposedAmong, exposureOf, isConditionallyCompiled, leastSure } from './exposure.js';
import { type Demand, type Need, once } from './needs.js';
import { emptyEntryAt, mayHaveEmptyEntry, referenceAt, type StoredReference } from './stored-references.js';

export interface ReferenceNeed extends Need {
  /** The script's own field: the reference, or the list or object that holds it. */
  readonly member: StoredMember;
  /** Such as `flame`, `lamps[]` or `waves[].prefab`. */
  readonly name: string;
  /** Undefined when the asset was saved before the field existed. */
  referenceAt(component: SceneComponent): StoredReference | undefined;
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
  return {
    member,
    name: member.name,
    keys,
    words: [member.name, ...requiredAttributes, ...model.options.requiredAttributes],
    referenceAt: (component) => referenceAt(component, keys),
    isUnmetAt(component) {
      return referenceAt(component, keys)?.isEmpty ?? (isEmptyWhenAbsent || undefined);
    },
    demands: once(() => demandsOn(model, script, member)),
  };
}

function entryNeed(model: Model, script: TypeSymbol, route: EntryRoute): ReferenceNeed {
  const name = route.map(({ member, isList }) => member.name + (isList ? '[]' : '')).join('.');
  const demands = once((): Demand[] => {
    const members = route.map(({ member }) => member);
    if (members.some((member) => hasUnknownAttribute(member) || isReplacedByCode(model, member))) return [];
    // A draw may miss the empty entry.
    const limit = route.some(({ isList }) => isList) ? 'possible' : 'certain';
    const exposed = exposedAmong(model, script, uncheckedEntryUses(model, route), members);
    return exposed.map((use) => ({ ...use, kind: leastSure(use.kind, limit) }));
  });
  const referenceAt = (component: SceneComponent): StoredReference =>
    emptyEntryAt(component, route) ?? { isEmpty: false };
  return {
    member: route[0]!.member,
    name,
    keys: [name],
    words: route.map(({ member }) => member.name),
    referenceAt,
    // Finding the entry reads the asset again, so the code is asked first.
    isUnmetAt: (component) =>
      mayHaveEmptyEntry(component, route) && demands().length > 0 && referenceAt(component).isEmpty,
    demands,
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
    const exposed = exposureOf(model, script, at);
    if (exposed?.kind !== 'certain' || exposed.phase !== 'startup') return false;
    const comesFirst = (use: Expression): boolean =>
      enclosingFunction(use) === body
        ? use.start < at.end
        : entryPointIn(model, use, 'startup') !== undefined && body.name !== 'Awake';
    return !mentions.some((use) => use !== at.left && comesFirst(use));
  });
}

function mayBeReference(model: Model, member: StoredMember): boolean {
  const { type } = member;
  if (type.kind === 'array' || keywordOf(type) || hasFieldAttribute(member, 'SerializeReference')) return false;
  return model.isUnityObject(type) !== false;
}

function demandsOn(model: Model, script: TypeSymbol, member: StoredMember): Demand[] {
  const isMarked = isMarkedRequired(model, member);
  if ((!isMarked && hasUnknownAttribute(member)) || isSetByCode(model, member)) return [];

  // `Light Lamp => lamp;` hands the field out under another name.
  const mentions = aliasesOf(model, member).flatMap((alias) => mentionsOf(model, alias));
  const asserts = mentions.filter((mention) => isOnThis(mention) && isAsserted(model, mention));
  const uses = mentions.filter(
    (use) => uncheckedUseOf(model, use) && !isGuarded(model, use) && !isGuardedByCallers(model, use),
  );
  const exposed = exposedAmong(model, script, [...asserts, ...uses.filter(isOnThis)]);
  if (exposed[0]?.kind === 'certain') return exposed.slice(0, 1);
  const callersAt = (use: Node): TypeSymbol[] =>
    isInOneOfSeveralArms(use) ? [] : [model.enclosingType(use) ?? script];
  const elsewhere = uses
    .filter((use) => !isOnThis(use) && !isConditionallyCompiled(use) && audienceOf(model, use) === 'players')
    .filter((use) => !dependsOnSettings(model, use))
    .map((node): Demand => ({ node, kind: 'selective', isInOtherScript: true, methods: [], callers: callersAt(node) }));

  // Code that checks a field knows that it can be empty, and may avoid the other uses in ways that we cannot see.
  const isChecked = mentions.some(
    (mention) => (isNullChecked(model, mention) || checkOf(model, mention)) && !asserts.includes(mention),
  );
  if (isChecked ? isMarked === 'attribute' : isMarked) return [{ node: declarationOf(member), kind: 'required' }];
  return [...exposed, ...elsewhere].map((use) => (isChecked ? { ...use, doubt: 'null-checked-elsewhere' } : use));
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
  return isNullLiteral(value) || (value.kind === 'typeOperator' && value.operator === 'default');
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
  return derivesFrom(writer, member.container.fullName) || !isTestCode(model, write);
}

/** `Assert.IsNotNull(lamp)` and `Debug.Assert(lamp != null)`. */
function isAsserted(model: Model, mention: Expression): boolean {
  const call = ancestor(mention, 'invocation', 'block');
  const test = call?.kind === 'invocation' ? call.args[0]?.expression : undefined;
  const isWholeTest = test === mention || (test?.kind === 'binary' && test.operator === '!=');
  return call?.kind === 'invocation' && isWholeTest && isNullChecked(model, mention) && isAssert(model, call);
}
