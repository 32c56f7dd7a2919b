// The serialized references of a script, and what its code asks of them.
import { chainOf, overridesOf, type Placement } from '../../assets/placements.js';
import { assignmentsTo, mentionsOf } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { derivesFrom, keywordOf } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
import { calleeName, isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { isGuarded, isGuardedByCallers, isTested } from '../lifetime/index.js';
import { declarationOf, hasFieldAttribute, keysOf, type StoredMember, storedMembersOf } from '../stored-data/index.js';
import { isConditionallyCompiled, isOnThis, mostExposed, throwsWhenEmpty } from './certainty.js';
import { type Demand, type Need, once } from './needs.js';

export interface ReferenceNeed extends Need {
  readonly member: StoredMember;
}

const requiredAttributes = ['NotNull', 'Required', 'DisallowNull'];
/** Any other attribute may fill the field, as `[Inject]` does, or say when it is needed, as `[ShowIf]` does. */
const inertAttributes = ['SerializeField', 'FormerlySerializedAs', 'Tooltip', 'Header', 'Space', 'Obsolete'];

export const referenceNeedsOf = memoized((model, script: TypeSymbol): readonly ReferenceNeed[] => {
  if (model.isUnityObject(selfType(script)) === false) return [];
  return storedMembersOf(model, script)
    .filter((member) => mayBeReference(model, member))
    .map((member) => {
      const keys = keysOf(member);
      const isEmptyWhenAbsent =
        model.isUnityObject(member.type) === true && !isConditionallyCompiled(declarationOf(member));
      return {
        member,
        keys,
        words: [member.name, ...requiredAttributes, ...model.options.requiredAttributes],
        isUnmetAt: (placement) => {
          const slot = slotAt(placement, keys);
          return slot ? slot.isEmpty : isEmptyWhenAbsent || undefined;
        },
        demand: once(() => demandOn(model, script, member)),
      };
    });
});

function mayBeReference(model: Model, member: StoredMember): boolean {
  const { type } = member;
  if (type.kind === 'array' || keywordOf(type) || hasFieldAttribute(member, 'SerializeReference')) return false;
  return model.isUnityObject(type) !== false;
}

/** A reference as an asset saves it. */
export interface Slot {
  readonly isEmpty: boolean;
  /** Where it is left empty, when that is in the placement's own asset. */
  readonly place?: { readonly line: number; readonly text: string } | undefined;
}

/** Undefined when the asset was saved before the field existed. */
export function slotAt(placement: Placement, keys: readonly string[]): Slot | undefined {
  for (const link of placement.from ? chainOf(placement) : []) {
    const override = keys.map((key) => overridesOf(link).find(({ path }) => path === key)).find((found) => found);
    if (!override) continue;
    const place = { line: override.line, text: `      propertyPath: ${override.path}` };
    return { isEmpty: override.reference === 0n, place: link === placement ? place : undefined };
  }
  const { script, from } = placement;
  const key = keys.find((candidate) => script.keys.includes(candidate));
  if (key === undefined) return undefined;
  const empty = script.emptyReferences.find((reference) => reference.key === key);
  return {
    isEmpty: empty !== undefined,
    place: empty && !from ? { line: empty.line, text: `  ${key}: {fileID: 0}` } : undefined,
  };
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
    return isMarked === 'attribute' ? { node: declarationOf(member), kind: 'required' } : undefined;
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
