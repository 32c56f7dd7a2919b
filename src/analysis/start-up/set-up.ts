// State that a script sets up in its own start-up messages, and that others may read too early.
import { chainOf, overridesOf, type Placement, placementsOf } from '../../assets/placements.js';
import { scriptFamilyOf } from '../../assets/scripts.js';
import { assignmentsTo, bodiesOf, type Write } from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import type { Model } from '../../semantics/model.js';
import type { FieldSymbol, PropertySymbol, TypeSymbol } from '../../semantics/symbols.js';
import { hasAttribute, isReferenceType } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { isNullLiteral } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { codeOfMessages } from '../../unity/lifecycle/index.js';
import { singletonOf } from '../lifetime/index.js';
import { isSerialized } from '../stored-data/index.js';

export interface SetUp {
  /** The earliest message that sets it. */
  readonly message: string;
  readonly at: Node;
}

/** Where the script first sets the member, if nothing but its start-up ever gives it a value. */
export function setUpOf(model: Model, member: FieldSymbol | PropertySymbol, script: TypeSymbol): SetUp | undefined {
  const writes = writesTo(model, member).filter(({ value }) => !value || !isNullLiteral(value));
  const places = ['Awake', 'OnEnable', 'Start'].flatMap((message) => {
    const bodies = codeOfMessages(model, script, message);
    return writes.filter(({ at }) => bodies.some((body) => contains(body, at))).map(({ at }) => ({ message, at }));
  });
  return writes.every((write) => places.some(({ at }) => at === write.at)) ? places[0] : undefined;
}

function writesTo(model: Model, member: FieldSymbol | PropertySymbol): readonly Write[] {
  if (member.isStatic) {
    const singleton = singletonOf(model, member);
    return singleton && !singleton.lazy ? singleton.assignments : [];
  }
  const store = storeBehind(model, member);
  return store && isReferenceType(store.type) && !isMadeByUnity(model, store) ? assignmentsTo(model, store) : [];
}

/** Unity gives a stored list, string or plain class a value of its own. A stored reference to an object can be empty. */
function isMadeByUnity(model: Model, store: FieldSymbol | PropertySymbol): boolean {
  return isSerialized(model, store) && (store.kind !== 'field' || model.isUnityObject(store.type) !== true);
}

/** Whether the Inspector may have filled the member before any code runs. It reads all assets. */
export function mayBePreset(model: Model, member: FieldSymbol | PropertySymbol, script: TypeSymbol): boolean {
  const store = member.isStatic ? undefined : storeBehind(model, member);
  if (!store || !isSerialized(model, store)) return false;
  const placements = scriptFamilyOf(model, script).flatMap((file) => placementsOf(model, file));
  const isEmpty = (placement: Placement): boolean =>
    placement.script.emptyReferences.some(({ key }) => key === store.name) &&
    chainOf(placement).every((link) => overridesOf(link).every(({ path }) => path !== store.name));
  return placements.length === 0 ? !hasAttribute(store, 'HideInInspector') : !placements.every(isEmpty);
}

/** The member itself, or the field that its getter does nothing but return. */
function storeBehind(model: Model, member: FieldSymbol | PropertySymbol): FieldSymbol | PropertySymbol | undefined {
  const [getter] = bodiesOf(member);
  if (!getter) return member;
  const [result] = returnedExpressions(getter);
  const isPlain = getter.body?.kind !== 'block' || getter.body.statements.length === 1;
  const store = isPlain && result ? variableOf(model, result) : undefined;
  return store?.kind === 'field' ? store : undefined;
}
