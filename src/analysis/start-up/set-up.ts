// State that a script sets up in its own start-up messages, and that others may read too early.
import { componentsOfClass, type SceneComponent, targetOf } from '../../assets/scene-graph/index.js';
import { assignmentsTo, bodiesOf, type Write } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { FieldSymbol, PropertySymbol, TypeSymbol } from '../../semantics/symbols.js';
import { hasAttribute, isReferenceType } from '../../semantics/types.js';
import { isNullLiteral } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { findMessage } from '../../unity/lifecycle/index.js';
import { entryPointsOf } from '../call-graph/index.js';
import { singletonOf } from '../lifetime/index.js';
import { storeBehind } from '../null-flow/index.js';
import { isSerialized, keysOf, type StoredMember } from '../stored-data/index.js';

export interface SetUp {
  /** The earliest message that sets it. */
  readonly message: string;
  readonly at: Node;
}

const startMessages = ['Awake', 'OnEnable', 'Start'];

/** Where the script first sets the member, if nothing but its start-up ever gives it a value. */
export function setUpOf(model: Model, member: FieldSymbol | PropertySymbol, script: TypeSymbol): SetUp | undefined {
  const writes = writesTo(model, member).filter(({ value }) => !value || !isNullLiteral(value));
  const places = writes.flatMap(({ at }) => {
    const entries = [...entryPointsOf(model, at, { follow: ({ onThis }) => onThis })];
    const bodies = startMessages.map((message) => findMessage(model, script, message)?.declaration);
    const rank = bodies.findIndex((message) => entries.some(({ body }) => body === message));
    return rank < 0 ? [] : { rank, at };
  });
  const [first] = places.length === writes.length ? places.sort((one, other) => one.rank - other.rank) : [];
  return first && { message: startMessages[first.rank]!, at: first.at };
}

function writesTo(model: Model, member: FieldSymbol | PropertySymbol): readonly Write[] {
  if (member.isStatic) {
    const singleton = singletonOf(model, member);
    return singleton && !singleton.lazy ? singleton.assignments : [];
  }
  const store = storeOf(model, member);
  return store && isReferenceType(store.type) && !isMadeByUnity(model, store) ? assignmentsTo(model, store) : [];
}

/** Unity gives a stored list, string or plain class a value of its own. A stored reference to an object can be empty. */
function isMadeByUnity(model: Model, store: FieldSymbol | PropertySymbol): boolean {
  return isSerialized(model, store) && (store.kind !== 'field' || model.isUnityObject(store.type) !== true);
}

/** Whether the Inspector may have filled the member before any code runs. It reads all assets. */
export function mayBePreset(model: Model, member: FieldSymbol | PropertySymbol, script: TypeSymbol): boolean {
  const store = member.isStatic ? undefined : storeOf(model, member);
  if (!store || !isSerialized(model, store)) return false;
  const components = componentsOfClass(model, script);
  const isEmpty = (component: SceneComponent): boolean => {
    const value = component.field(...keysOf(store as StoredMember));
    return value !== undefined && targetOf(value).kind === 'null';
  };
  return components.length === 0 ? !hasAttribute(store, 'HideInInspector') : !components.every(isEmpty);
}

/** The member itself, or the field that its getter does nothing but return. */
function storeOf(model: Model, member: FieldSymbol | PropertySymbol): FieldSymbol | PropertySymbol | undefined {
  const store = storeBehind(model, member);
  return store.kind !== 'event' && bodiesOf(store).length === 0 ? store : undefined;
}
