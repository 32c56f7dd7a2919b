// Arrays, lists, queues, stacks, sets and dictionaries.
import { UNKNOWN } from '../../../semantics/generics.js';
import type { Type } from '../../../semantics/symbols.js';
import { displayType, elementTypeOf } from '../../../semantics/types.js';
import { callDelegate } from '../language/calls.js';
import { convert, defaultOf } from '../language/conversions.js';
import { contentsOf, enumerate } from '../language/enumeration.js';
import { arrayOf } from '../language/invocations.js';
import { type LibraryCall, limits, type Machine } from '../language/machine.js';
import { areEqual, hasOwnEquality, partsOf, textOfValue } from '../language/operators.js';
import { recordOf } from '../language/storage.js';
import * as v from '../language/values.js';
import { asBoolean, asNumber, Collection, Instance, Null, Num, unsure, type Value, VOID } from '../language/values.js';

export type Models<Self> = Readonly<Record<string, (self: Self, call: LibraryCall) => Value | undefined>>;

/** Looks a model up by the name of a member, which the code under review chooses. */
export function modelIn<Model>(models: Readonly<Record<string, Model>>, name: string): Model | undefined {
  return Object.hasOwn(models, name) ? models[name] : undefined;
}

const shapes = new Map<string, v.Shape>(
  Object.entries({ List: 'list', Queue: 'queue', Stack: 'stack', HashSet: 'set', Dictionary: 'dictionary' } as const),
);

export function shapeOf(type: Type): v.Shape | undefined {
  if (type.kind !== 'named') return type.kind === 'array' ? 'array' : undefined;
  return type.symbol.namespace === 'System.Collections.Generic' ? shapes.get(type.symbol.name) : undefined;
}

/** A collection of the type, with these elements. */
export function collectionOf(m: Machine, type: Type, items: Value[], call?: LibraryCall): Collection {
  const shape = shapeOf(type) ?? unsure();
  if (shape === 'array') return arrayOf({ m }, type, items);
  m.spend(items.length + 1);
  if (shape !== 'set' && shape !== 'dictionary') return new Collection(type, shape, m.clock, items);
  const made = new Collection(type, shape, m.clock);
  for (const item of items) {
    if (shape === 'set') made.entries.set(keyOf(m, item), made.entries.get(keyOf(m, item)) ?? item);
    else addEntry(made, { ...call!, args: [partOf(item, 'Key'), partOf(item, 'Value')] });
  }
  return made;
}

export function elementsOf({ m, node }: LibraryCall, source: Value | undefined): Value[] {
  if (source instanceof Null) m.raise('ArgumentNullException', node, source);
  const elements: Value[] = [];
  for (const element of enumerate(m, source ?? VOID, node)) if (elements.push(element) > limits.length) unsure();
  return elements;
}

export function createCollection(call: LibraryCall): Value {
  const [first, comparer] = call.args;
  const isCapacity =
    first instanceof Num || call.member?.kind !== 'method' || call.member.parameters[0]?.name === 'capacity';
  if (comparer !== undefined || (first !== undefined && !call.member)) unsure();
  return collectionOf(call.m, call.type, isCapacity || first === undefined ? [] : elementsOf(call, first), call);
}

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** Equal values have equal keys. */
export function keyOf(m: Machine, value: Value): string {
  if (typeof value !== 'object') return JSON.stringify(value);
  if (value instanceof Null) return 'null';
  if (value instanceof Num) {
    const isComparable = value.name !== undefined || value.enumType?.declarations.length !== 0;
    return isComparable ? `${value.enumType?.name ?? value.type} ${value.name ?? value.value}` : unsure();
  }
  if (value instanceof v.TypeValue && value.type.kind === 'named')
    return value.type.symbol.namespace + displayType(value.type);
  if (!(value instanceof Instance) || hasOwnEquality(m, value)) return unsure(value);
  const parts = partsOf(m, value);
  if (parts) return `(${parts.map((part) => keyOf(m, part)).join()})`;
  if (!identities.has(value)) identities.set(value, ++lastIdentity);
  return `#${identities.get(value)}`;
}

export function pairOf(m: Machine, key: Value, value: Value): Instance {
  return recordOf(m, UNKNOWN, { Key: key, Value: value });
}

function partOf(pair: Value, name: 'Key' | 'Value'): Value {
  return (pair instanceof Instance ? pair.cells.get(name)?.value : undefined) ?? unsure(pair);
}

/** `by` is a fraction for a change that only some runtimes notice in a `foreach`. */
function changed(self: Collection, { m }: LibraryCall, by = 1): Collection {
  m.spend();
  if (self.items.length + self.entries.size > limits.length) unsure();
  m.changing(self).version += by;
  self.changedAt = m.clock;
  return self;
}
const subtly = 1 / 1024 / 1024;

function quoted(m: Machine, key: Value): string {
  const text = key instanceof Instance ? undefined : textOfValue(m, key);
  return typeof text === 'string' ? ` ${typeof key === 'string' ? `"${text.slice(0, 60)}"` : text}` : '';
}

function keyIn({ m, node, args }: LibraryCall): string {
  if (args[0] instanceof Null) m.raise('ArgumentNullException', node, args[0]);
  return keyOf(m, args[0]!);
}

function put(self: Collection, call: LibraryCall, key: string, entry: Value): true {
  const isNew = !self.entries.has(key);
  changed(self, call, isNew ? 1 : subtly).entries.set(key, entry);
  if (isNew && self.order === 'has-gap') self.order = 'unknown';
  return true;
}

function addEntry(self: Collection, call: LibraryCall): Value {
  const { m, node, args } = call;
  if (self.entries.has(keyIn(call)))
    m.raise('ArgumentException', node, self, `the key${quoted(m, args[0]!)} is added twice`);
  return put(self, call, keyIn(call), pairOf(m, args[0]!, args[1]!));
}

function removeEntry(self: Collection, call: LibraryCall, key: string): boolean {
  if (!self.entries.has(key)) return false;
  if (changed(self, call, subtly).order === 'insertion') self.order = 'has-gap';
  return self.entries.delete(key);
}

function blank({ m, node }: LibraryCall, type: Type | undefined): Value {
  return defaultOf(m, type ?? UNKNOWN, { kind: 'code', node });
}

function viewOf(self: Collection, call: LibraryCall, part: 'Key' | 'Value'): Value {
  return new v.Sequence(function* () {
    for (const pair of enumerate(call.m, self, call.node)) yield partOf(pair, part);
  }, []);
}

const clear = (self: Collection, call: LibraryCall): Value => {
  Object.assign(changed(self, call, self.shape === 'list' ? 1 : subtly), { items: [], entries: new Map() });
  Object.assign(self, { order: 'insertion', unknown: undefined });
  return VOID;
};

const dictionaries: Models<Collection> = {
  Count: (self) => new Num(self.entries.size),
  Add: addEntry,
  TryAdd: (self, call) => !self.entries.has(keyIn(call)) && addEntry(self, call),
  'set_this[]': (self, call) => put(self, call, keyIn(call), pairOf(call.m, call.args[0]!, call.args[1]!)),
  'this[]': (self, call) => {
    const { m, node, args } = call;
    const missing = (): never =>
      m.raise(
        'System.Collections.Generic.KeyNotFoundException',
        node,
        self,
        `the key${quoted(m, args[0]!)} is not in the dictionary`,
      );
    return convert(m, partOf(self.entries.get(keyIn(call)) ?? missing(), 'Value'), UNKNOWN);
  },
  TryGetValue: (self, call) => {
    const pair = self.entries.get(keyIn(call));
    call.refs[1]!.set(
      pair ? partOf(pair, 'Value') : blank(call, self.type.kind === 'named' ? self.type.args[1] : undefined),
    );
    return pair !== undefined;
  },
  ContainsKey: (self, call) => self.entries.has(keyIn(call)),
  Remove: (self, call) => (call.args.length === 1 ? removeEntry(self, call, keyIn(call)) : undefined),
  Keys: (self, call) => viewOf(self, call, 'Key'),
  Values: (self, call) => viewOf(self, call, 'Value'),
};

const sets: Models<Collection> = {
  Count: (self) => new Num(self.entries.size),
  Add: (self, call) => {
    const key = keyOf(call.m, call.args[0]!);
    return !self.entries.has(key) && put(self, call, key, call.args[0]!);
  },
  Contains: (self, { m, args }) => self.entries.has(keyOf(m, args[0]!)),
  Remove: (self, call) => removeEntry(self, call, keyOf(call.m, call.args[0]!)),
};

/** The position of `self[a, b]`. `extra` allows the place after the last element. */
function positionIn(self: Collection, { m, node }: LibraryCall, indexes: readonly Value[], extra = 0): number {
  const sizes = self.sizes ?? [self.items.length + extra];
  return indexes.reduce<number>((position, given, dimension) => {
    const [index, size] = [asNumber(given), sizes[dimension]!];
    if (index >= 0 && index < size) return position * size + index;
    if (self.mayBeLonger) unsure();
    const exception = self.sizes ? 'IndexOutOfRangeException' : 'ArgumentOutOfRangeException';
    const length = size - extra;
    const holds = length === 0 ? 'is empty' : `has ${length} element${length === 1 ? '' : 's'}`;
    return m.raise(exception, node, self, `the index is ${index}, and the ${self.shape} ${holds}`);
  }, 0);
}

export function indexOf(m: Machine, items: readonly Value[], sought: Value): number {
  return items.findIndex((item) => asBoolean(areEqual(m, item, sought)));
}

export function predicateOf({ m, node }: LibraryCall, delegate: Value | undefined): (item: Value) => boolean {
  return (item) => delegate === undefined || asBoolean(callDelegate(m, delegate, { args: [item], node }));
}

function splice(self: Collection, call: LibraryCall, start: number, count: number, added: Value[] = []): Value {
  call.m.spend(added.length + ((self.items.length - start) >> 6));
  return changed(self, call).items.splice(start, count, ...added)[0] ?? VOID;
}

function end(self: Collection, { m, node }: LibraryCall): number {
  if (self.items.length === 0) m.raise('InvalidOperationException', node, self, `the ${self.shape} is empty`);
  return self.shape === 'queue' ? 0 : self.items.length - 1;
}

const append = (self: Collection, call: LibraryCall): Value =>
  splice(self, call, self.items.length, 0, [call.args[0]!]);
const take = (self: Collection, call: LibraryCall): Value => splice(self, call, end(self, call), 1);
const length = (self: Collection): Value => new Num(self.sizes?.reduce((a, b) => a * b) ?? self.items.length);

const lists: Models<Collection> = {
  Count: length,
  Length: length,
  GetLength: (self, { args }) => new Num(self.sizes?.[asNumber(args[0])] ?? unsure()),
  'this[]': (self, call) => {
    const item = self.items[positionIn(self, call, call.args)]!;
    return self.sizes ? item : convert(call.m, item, UNKNOWN);
  },
  'set_this[]': (self, call) => {
    const position = positionIn(self, call, call.args.slice(0, -1));
    return (changed(self, call, self.sizes ? 0 : subtly).items[position] = call.args.at(-1)!);
  },
  Add: append,
  Enqueue: append,
  Push: append,
  Dequeue: take,
  Pop: take,
  Peek: (self, call) => self.items[end(self, call)],
  AddRange: (self, call) => splice(self, call, self.items.length, 0, elementsOf(call, call.args[0])),
  Insert: (self, call) => splice(self, call, positionIn(self, call, [call.args[0]!], 1), 0, [call.args[1]!]),
  RemoveAt: (self, call) => splice(self, call, positionIn(self, call, call.args), 1),
  Remove: (self, call) => {
    const index = indexOf(call.m, self.items, call.args[0]!);
    if (index >= 0) splice(self, call, index, 1);
    return index >= 0;
  },
  RemoveAll: (self, call) => {
    const isRemoved = predicateOf(call, call.args[0]);
    const kept = self.items.filter((item) => !isRemoved(item));
    const removed = self.items.length - kept.length;
    if (removed > 0) changed(self, call).items = kept;
    return new Num(removed);
  },
  Reverse: (self, call) => (call.args.length === 0 ? changed(self, call).items.reverse() && VOID : undefined),
  Contains: (self, { m, args }) => indexOf(m, self.items, args[0]!) >= 0,
  IndexOf: (self, { m, args }) => (args.length === 1 ? new Num(indexOf(m, self.items, args[0]!)) : undefined),
  Exists: (self, call) => self.items.some(predicateOf(call, call.args[0])),
  Find: (self, call) => self.items.find(predicateOf(call, call.args[0])) ?? blank(call, elementTypeOf(self.type)),
  FindIndex: (self, call) =>
    call.args.length === 1 ? new Num(self.items.findIndex(predicateOf(call, call.args[0]))) : undefined,
  FindAll: (self, call) => collectionOf(call.m, self.type, self.items.filter(predicateOf(call, call.args[0]))),
  ForEach: (self, { m, node, args }) => {
    for (const item of enumerate(m, self, node)) callDelegate(m, args[0]!, { args: [item], node });
    return VOID;
  },
  ToArray: (self, { m, type }) =>
    collectionOf(
      m,
      type,
      contentsOf(self).map((item) => convert(m, item, UNKNOWN)),
    ),
};

export function callCollection(self: Collection, call: LibraryCall): Value | undefined {
  const { name } = call;
  if (name === 'Clear' && !self.sizes) return clear(self, call);
  // An array keeps its length whatever happens to its elements.
  if (self.unknown !== undefined && !(self.sizes && name.endsWith('Length'))) throw new v.Unsure(self.unknown);
  if (name === 'GetEnumerator') return new v.Sequence(() => enumerate(call.m, self, call.node), []);
  return modelIn(self.shape === 'dictionary' ? dictionaries : self.shape === 'set' ? sets : lists, name)?.(self, call);
}
