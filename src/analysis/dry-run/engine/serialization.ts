// Gives scripts the values that assets store. A field is read from its asset only when code first asks for it.
import * as graphs from '../../../assets/scene-graph/index.js';
import type { SceneNode, SceneValue } from '../../../assets/scene-graph/index.js';
import { memoized } from '../../../semantics/model.js';
import type { MemberSymbol, MethodSymbol, Type, TypeSymbol } from '../../../semantics/symbols.js';
import { derivesFrom, findMembers, isNamed, keywordOf } from '../../../semantics/types.js';
import {
  hasFieldAttribute,
  isSerialized,
  keysOf,
  storedElementOf,
  type StoredMember,
} from '../../stored-data/index.js';
import { callMethod, construct } from '../language/calls.js';
import { convert, defaultOf, isSubtype, numberKeywordOf } from '../language/conversions.js';
import { CutShort, limits, Thrown } from '../language/machine.js';
import { declaredChainOf, methodNamed } from '../language/members.js';
import { numberOf } from '../language/numbers.js';
import { skipMember } from '../language/skipping.js';
import { hasFrameworkAttribute, readField, register, typeOfField } from '../language/storage.js';
import { type Callable, Collection, Delegate, Instance, Null, Unknown, type Value } from '../language/values.js';
import { shapeOf } from '../library/index.js';
import { EngineObject, isScript } from './objects.js';
import type { World } from './world.js';

/** Gives the object of the run for a node of the graph that is being read. */
export type Resolver = (node: SceneNode) => Value;

/** The stored fields of a script, or of a serializable class in it. */
interface Stored {
  readonly place: graphs.Place;
  field(...keys: string[]): SceneValue | undefined;
}

/** The field that is being read, which an empty reference remembers. */
interface Reading {
  readonly world: World;
  readonly holder: Instance;
  readonly field: MemberSymbol;
  readonly resolve: Resolver;
}

const unreadable = new Unknown('a stored value that cannot be read');
const isStored = memoized((model, member: MemberSymbol) => isSerialized(model, member));

/** Methods that a library or a framework calls by itself, such as `OnNetworkSpawn` or one with `[Inject]`. */
const calledFromOutside = memoized((model, type: TypeSymbol): MemberSymbol[] => {
  const chain = declaredChainOf(model, type);
  const isFirst = ({ name }: MemberSymbol): boolean =>
    chain.every((owner) => owner.membersNamed(name).every(({ modifiers }) => modifiers.includes('override')));
  return chain
    .flatMap(({ members }) => members)
    .filter((member) => {
      if (member.kind !== 'method' || member.isStatic) return false;
      if (!member.modifiers.includes('override')) return hasFrameworkAttribute(model, member);
      return (
        isFirst(member) &&
        !/^(Awake|OnEnable|Start|Update|OnDisable|OnDestroy|ToString|Equals|GetHashCode)$/.test(member.name)
      );
    });
});

/** Runs the constructor, and then lets the stored values replace what it set. */
export function createScript(
  world: World,
  made: Instance,
  stored: Instance['stored'],
  isPresent: (field: StoredMember) => boolean,
): void {
  const { m } = world;
  const { type } = made;
  if (type.kind !== 'named' || !isScript(made)) return void (made.stored = stored);
  try {
    construct(m, made, type);
    made.stored = stored;
    for (const [field, cell] of made.cells) {
      // Unity leaves no serializable class, list or string null.
      const isReplaced =
        typeof field !== 'string' &&
        isStored(m.model, field) &&
        (cell.value instanceof Null || isPresent(field as StoredMember));
      if (isReplaced) made.cells.delete(field);
      else made.cells.set(field, { ...cell, time: made.born });
    }
    const callback = methodNamed(m.model, type, 'OnAfterDeserialize', 0);
    if (callback) callMethod(m, callback, { self: made, args: [] });
  } catch (signal) {
    if (!(signal instanceof Thrown || signal instanceof CutShort)) throw signal;
    if (signal instanceof CutShort) m.cutShort.add(signal.reason);
    made.forgottenAt = m.clock++;
  }
  if (made instanceof EngineObject)
    for (const method of calledFromOutside(m.model, type.symbol))
      skipMember(m, method, 'a method that a library calls');
}

/** Without `stored`, the object is new, as after `AddComponent`. */
export function deserialize(world: World, holder: Instance, stored: Stored | undefined, resolve: Resolver): void {
  const { m } = world;
  // Odin and the like store the fields that Unity cannot.
  const hasOwnFormat =
    holder instanceof EngineObject && isScript(holder) && stored?.field('serializationData') !== undefined;
  const valueOf = (field: MemberSymbol): Value | undefined => {
    const reading = { world, holder, field, resolve };
    if (!field.declaration) {
      const value = stored?.field(`m_${field.name[0]!.toUpperCase()}${field.name.slice(1)}`, field.name);
      return eventOf(reading, field.type, value);
    }
    if (!isStored(m.model, field)) return hasOwnFormat ? unreadable : undefined;
    if (hasFieldAttribute(field as StoredMember, 'SerializeReference')) return new Unknown('[SerializeReference]');
    const value = read(
      reading,
      typeOfField(holder, field),
      stored?.field(...keysOf(field as StoredMember)),
      stored?.place,
    );
    return value instanceof Null && hasFrameworkAttribute(m.model, field) ? undefined : value;
  };
  createScript(world, holder, valueOf, (field) => stored?.field(...keysOf(field)) !== undefined);
}

function read(reading: Reading, type: Type, value: SceneValue | undefined, owner: graphs.Place | undefined): Value {
  const { world, holder, field } = reading;
  const { m } = world;
  if (value?.kind === 'unknown') return unreadable;
  const text = value?.kind === 'scalar' ? value.text : undefined;
  const element = storedElementOf(type);
  if (element) {
    const width = isNamed(element, 'System.Boolean') ? 1 : widths[numberKeywordOf(m, element) ?? ''];
    const list = value && (width ? graphs.unpack(value, width) : value);
    if (value && (list?.kind !== 'list' || !list.isComplete || list.items.length > limits.length)) return unreadable;
    const items = list?.kind === 'list' ? list.items.map((item) => read(reading, element, item, item)) : [];
    m.steps += items.length;
    const made = new Collection(type, shapeOf(type)!, holder.born, items);
    return Object.assign(made, { sizes: type.kind === 'array' ? [items.length] : undefined, place: value ?? owner });
  }
  if (keywordOf(type) === 'string') return value ? (text ?? unreadable) : '';
  if (keywordOf(type) === 'bool' || numberKeywordOf(m, type)) {
    if (!value) return defaultOf(m, type, { kind: 'code', node: undefined });
    if (!text || Number.isNaN(Number(text))) return unreadable;
    return keywordOf(type) === 'bool' ? Number(text) !== 0 : convert(m, numberOf(Number(text), 'double'), type);
  }
  if (derivesFrom(type, 'UnityEngine.Events.UnityEventBase')) return eventOf(reading, type, value);
  if (m.model.isUnityObject(type) || value?.kind === 'reference') {
    const place = value ?? owner;
    const empty = new Null(place ? { kind: 'stored', field, holder, place } : { kind: 'unset', field, holder });
    return value ? (referenceOf(reading, type, value) ?? empty) : empty;
  }
  if (type.kind !== 'named' || type.symbol.declarations.length === 0 || (value && value.kind !== 'map'))
    return new Unknown(field.name);
  const made = register(m, new Instance(type, holder.born));
  made.container = holder.container ?? holder;
  const find = (...keys: string[]): SceneValue | undefined =>
    keys.map((key) => graphs.valueAt(value, key)).find((each) => each);
  const place = value ?? owner;
  deserialize(world, made, place && { place, field: find }, reading.resolve);
  return made;
}

const widths: Readonly<Record<string, number>> = {
  byte: 1,
  sbyte: 1,
  short: 2,
  ushort: 2,
  char: 2,
  int: 4,
  uint: 4,
  long: 8,
  ulong: 8,
};

/** Undefined for an empty reference. */
function referenceOf({ world, resolve }: Reading, type: Type, value: SceneValue): Value | undefined {
  const canHoldScripts = ['GameObject', 'Component', 'ScriptableObject'].some((name) =>
    derivesFrom(type, `UnityEngine.${name}`),
  );
  // Finding the file of a sprite or a clip would read every `.meta` file.
  if (value.kind === 'reference' && value.guid !== undefined && value.id !== 0n && !canHoldScripts)
    return type.kind === 'named' && type.symbol.name !== 'Object'
      ? world.plainAsset(`${value.guid} ${value.id}`, type)
      : unreadable;
  const target = graphs.targetOf(value);
  // An object that the file lacks may be a part of a model.
  if (target.kind === 'null' || (target.kind === 'missing' && world.isComplete(value.path))) return undefined;
  const node = graphs.loadedTargetOf(world.m.model, target);
  const found = !node
    ? new Unknown('an asset that cannot be read')
    : target.kind === 'node'
      ? resolve(node)
      : world.asset(node);
  return found instanceof Instance && isSubtype(found.type, type) === false ? unreadable : found;
}

export function newEvent({ m }: World, type: Type, listeners: Value[] = []): Instance {
  return Object.assign(new Instance(type, m.clock), { listeners: new Collection(type, 'list', m.clock, listeners) });
}

/** A `UnityEvent` with the calls that are set in the Inspector. */
function eventOf(reading: Reading, type: Type, value: SceneValue | undefined): Value {
  const calls = graphs.valueAt(value, 'm_PersistentCalls', 'm_Calls');
  if (calls?.kind === 'unknown') return unreadable;
  const entries =
    calls?.kind === 'list' ? calls.items.filter((call) => graphs.textAt(call, 'm_CallState') !== '0') : [];
  return newEvent(
    reading.world,
    type,
    entries.flatMap((call) => listenerOf(reading, call) ?? []),
  );
}

/** By `m_Mode`. */
const storedArguments = [
  [],
  [],
  ['Object', 'UnityEngine.Object'],
  ['Int', 'System.Int32'],
  ['Float', 'System.Single'],
  ['String', 'System.String'],
  ['Bool', 'System.Boolean'],
];

function listenerOf(reading: Reading, call: SceneValue): Delegate | undefined {
  const { m } = reading.world;
  const target = graphs.valueAt(call, 'm_Target');
  const self = target && referenceOf(reading, m.typeNamed('UnityEngine.Object'), target);
  const name = graphs.textAt(call, 'm_MethodName');
  if (!(self instanceof Instance) || !name) return undefined;
  const mode = Number(graphs.textAt(call, 'm_Mode') ?? 0);
  const [key, typeName] = storedArguments[mode] ?? [];
  const fits = (member: MemberSymbol): member is MethodSymbol => {
    if (member.kind !== 'method' || member.isStatic || mode === 0) return member.kind === 'method' && !member.isStatic;
    return (
      member.parameters.length === (typeName ? 1 : 0) &&
      (!typeName || derivesFrom(member.parameters[0]!.type, typeName))
    );
  };
  const [method, other] = findMembers(self.type, name).filter(fits);
  if (!method || (mode === 0 && other && other.parameters.length !== method.parameters.length)) return undefined;
  const argument = graphs.valueAt(call, 'm_Arguments', `m_${key}Argument`);
  const args = typeName ? [argument ? read(reading, method.parameters[0]!.type, argument, call) : unreadable] : [];
  return new Delegate([
    { method, self, ...(mode !== 0 && { args: args.map((arg) => (arg instanceof Null ? unreadable : arg)) }) },
  ]);
}

interface Copying {
  readonly copies: ReadonlyMap<Value, Value>;
  /** The original is in a scene, so skipped code may have changed it. */
  readonly isLive: boolean;
}

/** What `Instantiate` keeps of a script: its serialized fields. */
export function copyFields(world: World, from: Instance, to: Instance, copying: Copying): void {
  const { m } = world;
  const present = new Map<MemberSymbol, Value>();
  for (const [field, cell] of from.cells) {
    const isEvent = cell.value instanceof Instance && cell.value.listeners;
    if (typeof field !== 'string' && isStored(m.model, field) && !isEvent)
      present.set(field, copyOf(world, copying.isLive ? readField(m, from, field) : cell.value, to, copying));
  }
  const valueOf = (field: MemberSymbol): Value | undefined => {
    const isInDoubt = copying.isLive && (from.forgottenAt >= 0 || m.heap.doubts.has(field));
    if (present.has(field) || isInDoubt) return present.get(field) ?? new Unknown('code that was skipped');
    const value = from.stored?.(field);
    return value === undefined ? undefined : copyOf(world, value, to, copying);
  };
  createScript(world, to, valueOf, () => true);
}

function copyOf(world: World, value: Value, holder: Instance, copying: Copying): Value {
  const again = (part: Value): Value => copyOf(world, part, holder, copying);
  if (value instanceof EngineObject) return copying.copies.get(value) ?? value;
  if (value instanceof Null && value.origin.kind === 'stored') return new Null({ ...value.origin, holder });
  if (value instanceof Delegate)
    return new Delegate(
      value.targets.map((target): Callable =>
        'self' in target && target.self ? { ...target, self: again(target.self) } : target,
      ),
    );
  if (value instanceof Collection) {
    const { type, shape, items, sizes, unknown, place } = value;
    world.m.steps += items.length;
    return Object.assign(new Collection(type, shape, holder.born, items.map(again)), { sizes, unknown, place });
  }
  if (!(value instanceof Instance)) return value;
  if (value.listeners) return newEvent(world, value.type, value.listeners.items.map(again));
  // A cycle is cut where Unity cuts it too.
  if (copying.copies.has(value) || world.m.isSpent) return unreadable;
  const copy = register(world.m, new Instance(value.type, holder.born));
  copy.container = holder.container ?? holder;
  copyFields(world, value, copy, { ...copying, copies: new Map([...copying.copies, [value, copy]]) });
  return copy;
}
