// Objects and their fields, static ones too.
import { addTo } from '../../../semantics/collections.js';
import { seenThrough } from '../../../semantics/generics.js';
import { hierarchyOf } from '../../../semantics/hierarchy.js';
import { memoized } from '../../../semantics/model.js';
import type * as symbols from '../../../semantics/symbols.js';
import { displayType, isFullyKnown } from '../../../semantics/types.js';
import { initializerOf } from '../../../semantics/variables.js';
import type { Node } from '../../../syntax/tree.js';
import { isEditorOnly } from '../../builds/index.js';
import { runFunction } from './calls.js';
import { convert, defaultOf } from './conversions.js';
import { evaluate } from './expressions.js';
import { type Machine, Scope, Thrown } from './machine.js';
import { declaredChainOf, storageOf } from './members.js';
import { escape, skipMember, unknownInPlaceOf } from './skipping.js';
import { type Cell, Collection, Instance, isMissing, Null, Num, Unknown, type Value } from './values.js';

type Member = symbols.MemberSymbol;

/** `type` as the class that declares the member: `Singleton<Audio>` for `Audio` and a member of `Singleton<T>`. */
export function ownerIn(type: symbols.Type, container: symbols.TypeSymbol): symbols.NamedType | undefined {
  return hierarchyOf(type).classes.find(({ symbol }) => symbol === container);
}

export function typeArgumentsOf(owner: symbols.NamedType | undefined): Map<symbols.TypeParameter, symbols.Type> {
  return new Map(owner?.args.map((arg, index) => [owner.symbol.typeParameters[index]!, arg]));
}

export function typeOfField(holder: Instance, field: Member): symbols.Type {
  const { container, type } = field;
  return container.typeParameters.length === 0 ? type : seenThrough(ownerIn(holder.type, container), type);
}

/** Whether an attribute such as `[Inject]` may have a framework set, call or rewrite the member. */
export const hasFrameworkAttribute = memoized((model, member: Member): boolean =>
  member.attributes.some(({ node }) => {
    const type = node && model.resolveType(node.type);
    const written = node?.type.kind === 'namedType' ? node.type.name : '';
    const symbol = type?.kind === 'named' ? type.symbol : node && model.lookupType(`${written}Attribute`, 0, node);
    if (symbol?.kind !== 'type') return true;
    const isPlain = ({ symbol: { namespace, name } }: symbols.NamedType): boolean =>
      /^(UnityEngine|UnityEditor|System|JetBrains)\b/.test(namespace) && name !== 'Attribute' && name !== 'Object';
    return !hierarchyOf({ kind: 'named', symbol, args: [] }).classes.some(isPlain);
  }),
);

/** The field's cell, whatever has been skipped since it was written. */
export function peek(m: Machine, holder: Instance, field: Member): Cell {
  const known = holder.cells.get(field);
  if (known) return known;
  const value =
    holder.stored?.(field) ??
    (hasFrameworkAttribute(m.model, field)
      ? new Unknown('a field that a framework may set')
      : defaultOf(m, typeOfField(holder, field), { kind: 'unset', field, holder }));
  const cell = { value, time: holder.born };
  m.changing(holder).cells.set(field, cell);
  return cell;
}

export function readField(m: Machine, holder: Instance, field: Member): Value {
  const cell = peek(m, holder, field);
  const { value, time } = cell;
  if (value instanceof Unknown) return value;
  if (!field.modifiers.includes('readonly') || holder.forgottenAt > time) {
    if (Math.max(holder.forgottenAt, m.heap.forgottenAt) > time)
      return unknownInPlaceOf(value, 'code that was skipped');
    const named = m.heap.doubts.get(field.name);
    if (named && named.written > time) return unknownInPlaceOf(value, named.reason);
  }
  const doubts = m.heap.doubts.get(field);
  if (doubts) {
    const { written, filled, touched, reason } = doubts;
    if (written > time || (filled > time && isMissing(value))) return unknownInPlaceOf(value, reason);
    if (touched > time && value instanceof Collection && !value.unknown) escape(m, value, reason);
  }
  if (m.heap.forgottenAt > time && value instanceof Collection) escape(m, value, 'code that was skipped');
  const reason = m.host.doubt?.(holder, field, cell);
  return reason === undefined ? value : unknownInPlaceOf(value, reason);
}

export function writeField(m: Machine, holder: Instance, field: Member | string, value: Value, writer?: Node): void {
  m.changing(holder).cells.set(field, { value, time: m.clock, writer });
  if (typeof field !== 'string' && m.heap.givenUp.has(field)) m.changing(m.heap).givenUp.delete(field);
}

/** An object whose members are known by name: a tuple, a pair or an anonymous object. */
export function recordOf(m: Machine, type: symbols.Type, members: Readonly<Record<string, Value>>): Instance {
  const record = new Instance(type, m.clock);
  for (const [name, value] of Object.entries(members)) record.cells.set(name, { value, time: m.clock });
  return record;
}

export function register<Made extends Instance>(m: Machine, made: Made): Made {
  for (const symbol of made.type.kind === 'named' ? declaredChainOf(m.model, made.type.symbol) : []) {
    addTo(m.instances, symbol, made);
    for (const field of m.heap.givenUp) if (field.container === symbol) m.changing(m.heap).givenUp.delete(field);
  }
  return made;
}

/** Runs the initializers of one class. */
export function initializeFields(m: Machine, holder: Instance, owner: symbols.NamedType, isStatic: boolean): void {
  for (const field of storageOf(m.model, owner.symbol)) {
    if (field.isStatic !== isStatic || field.kind === 'method') continue;
    const initializer = initializerOf(field);
    if (!initializer || isEditorOnly(m.model, initializer)) continue;
    const value = hasAlternates(field) ? new Unknown('an `#if`') : initialValueOf(m, field, initializer, owner);
    // `= null` leaves a field as unassigned as it was.
    if (!(value instanceof Null)) m.changing(holder).cells.set(field, { value, time: holder.born });
  }
}

function hasAlternates({ declaration }: Member): boolean {
  const member = declaration?.kind === 'variable' ? declaration.parent : declaration;
  return !!member && 'alternates' in member && member.alternates.length > 0;
}

function initialValueOf(
  m: Machine,
  field: Member,
  code: Parameters<typeof evaluate>[1],
  owner?: symbols.NamedType,
): Value {
  const frame = { code: field.declaration!, self: undefined, types: typeArgumentsOf(owner), at: code };
  const s = new Scope(m, frame);
  const type = field.declaration!.kind === 'enumMember' ? m.typeNamed('System.Int64') : s.actual(field.type);
  return m.within(frame, () => convert(m, evaluate(s, code), type));
}

const constantsOf = memoized((_model, _type: symbols.TypeSymbol) => new Map<Member, Value>());

export function constantOf(m: Machine, field: symbols.FieldSymbol): Value {
  const { container, declaration } = field;
  const known = constantsOf(m.model, container);
  if (known.has(field)) return known.get(field)!;
  known.set(field, new Unknown('a constant'));
  if (declaration?.kind === 'enumMember') {
    let next: Value = new Num(0, 'long');
    for (const member of container.members) {
      if (member.declaration?.kind !== 'enumMember' || isEditorOnly(m.model, member.declaration)) continue;
      const written = member.declaration.value;
      const value: Value = written ? initialValueOf(m, member, written) : next;
      known.set(member, convert(m, value, field.type));
      next = value instanceof Num ? new Num(value.value + 1, 'long') : value;
    }
  } else if (declaration?.initializer && !hasAlternates(field)) {
    known.set(field, initialValueOf(m, field, declaration.initializer));
  }
  return known.get(field)!;
}

export function staticsIfLoaded(m: Machine, symbol: symbols.TypeSymbol): Instance[] {
  const holders = symbol.typeParameters.length > 0 ? [...m.heap.statics.values()] : [m.heap.statics.get(symbol)];
  return holders.filter((holder): holder is Instance => holder?.type.kind === 'named' && holder.type.symbol === symbol);
}

/** The static fields of a type, which the first use initializes. Undefined when its type arguments are not known. */
export function staticsOf(m: Machine, owner: symbols.NamedType): Instance | undefined {
  const { symbol, args } = owner;
  if (!isFullyKnown(owner) || args.some(({ kind }) => kind === 'typeParameter')) return undefined;
  const key = args.length === 0 ? symbol : `${symbol.namespace}.${displayType(owner)}`;
  const known = m.heap.statics.get(key);
  if (known) return known;
  // Its fields date from the start of the run: skipped code may have used the type first.
  const holder = new Instance(owner, 0);
  const began = ++m.clock;
  m.changing(m.heap).statics.set(key, holder);
  const constructor = symbol.membersNamed('.ctor').find(({ isStatic }) => isStatic);
  try {
    initializeFields(m, holder, owner, true);
    if (constructor?.kind === 'method') runFunction(m, constructor, { self: undefined, owner, args: [] });
    backdate(holder, began);
  } catch (signal) {
    holder.forgottenAt = m.clock++;
    if (constructor) skipMember(m, constructor, 'a static constructor');
    // When a static initializer runs is up to the runtime, so its exception proves nothing.
    if (!(signal instanceof Thrown)) throw signal;
  }
  return holder;
}

/** What `static Game instance = new Game()` makes may be as old as the run, too. */
function backdate(statics: Instance, began: number): void {
  const made = new Set<Instance | Collection>([statics]);
  for (const each of made) {
    Object.assign(each, { born: 0 });
    const parts =
      each instanceof Collection
        ? [...each.items, ...each.entries.values()]
        : Array.from(each.cells.values(), ({ value }) => value);
    for (const part of parts)
      if ((part instanceof Instance || part instanceof Collection) && part.born >= began) made.add(part);
    if (each instanceof Instance) for (const [field, cell] of each.cells) each.cells.set(field, { ...cell, time: 0 });
  }
}
