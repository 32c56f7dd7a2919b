// The values of a component as the Inspector has them: lists unpacked, managed objects in place, overrides applied.
import { referenceAt } from '../../assets/scalars.js';
import { fieldAt, type StoredValue } from '../../assets/values.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { Type, TypeSymbol } from '../../semantics/symbols.js';
import { keywordOf } from '../../semantics/types.js';
import {
  byteWidthOf,
  keysOf,
  storedElementOf,
  type StoredMember,
  storedMembersOf,
  storedNumbersOf,
} from '../stored-data/index.js';
import { type AssetFile, plainText } from './asset-file.js';
import { classIds } from './engine.js';
import { instanceIn, type Located, type Modification } from './hierarchy.js';
import { scriptOf } from './names.js';

interface Common {
  line: number;
  /** The script's field that holds it. */
  member?: StoredMember | undefined;
  type?: Type | undefined;
}
export interface Text extends Common {
  readonly kind: 'text';
  readonly text: string;
}
export interface Link extends Common {
  readonly kind: 'link';
  /** The file in which it is written. */
  readonly file: AssetFile;
  readonly id: bigint;
  readonly guid: string | undefined;
}
export interface Fields extends Common {
  readonly kind: 'fields';
  readonly fields: Map<string, Value>;
  /** A vector or a colour, which is one value to a person. */
  readonly isInline?: boolean;
  readonly symbol?: TypeSymbol | undefined;
}
export interface List extends Common {
  readonly kind: 'list';
  /** Undefined where an instance has made room for an entry and not set it. */
  readonly items: (Value | undefined)[];
}
export type Value = Text | Link | Fields | List;

const maxDepth = 64;
const maxOverriddenItems = 10_000;

const membersByKey = memoized(
  (model, type: TypeSymbol): ReadonlyMap<string, StoredMember> =>
    new Map(storedMembersOf(model, type).flatMap((member) => keysOf(member).map((key) => [key, member]))),
);

function memberOf(model: Model, owner: TypeSymbol | undefined, key: string): StoredMember | undefined {
  return owner && membersByKey(model, owner).get(key);
}

function classOf(type: Type | undefined): TypeSymbol | undefined {
  return type?.kind === 'named' && type.symbol.declarations.length > 0 ? type.symbol : undefined;
}

/** The fields of an object, or only some. What the object inherits from a model is absent. */
export function valuesOf({ via, home }: Located, keys?: ReadonlySet<string>): Fields {
  const symbol = home && scriptOf(home.file, home.document);
  const stored = home ? home.file.fieldsOf(home.document) : new Map<string, StoredValue>();
  const root: Fields = { kind: 'fields', line: home?.document.line ?? 1, fields: new Map(), symbol };
  if (home) {
    const reader = new Reader(home.file, home.document.classId === classIds.material, stored.get('references'));
    const wanted = [...stored].filter(
      ([key]) => (keys?.has(key) ?? true) && !(key === 'references' && reader.hasManaged),
    );
    reader.fill(root, wanted, 0);
  }
  for (const { file, instance, source } of via.toReversed()) {
    const modifications = (instanceIn(file, instance).modifications.get(source) ?? []).filter(
      ({ path }) => keys?.has(topKeyOf(path)) ?? true,
    );
    // Sizes come first, since Unity leaves overrides behind past the end of a list that has shrunk.
    const sizes = modifications.filter(({ path }) => path.endsWith('.Array.size'));
    sizes.sort((one, other) => one.path.length - other.path.length);
    for (const modification of new Set([...sizes, ...modifications])) apply(root, modification, file);
  }
  return root;
}

export function topKeyOf(path: string): string {
  return path.split('.', 1)[0]!;
}

class Reader {
  private readonly managed: Map<string | undefined, StoredValue>;
  readonly hasManaged: boolean;

  constructor(
    private readonly file: AssetFile,
    private readonly isMaterial: boolean,
    references: StoredValue | undefined,
  ) {
    const entries = fieldAt(references, 'RefIds')?.items ?? [];
    this.managed = new Map(entries.map((entry) => [fieldAt(entry, 'rid')?.text, entry]));
    this.hasManaged = fieldAt(references, 'RefIds') !== undefined;
  }

  fill(into: Fields, entries: Iterable<readonly [string, StoredValue]>, depth: number): Fields {
    for (const [key, stored] of entries) {
      const member = memberOf(this.file.model, into.symbol, key);
      // A field is one field under any of its former names.
      const name = member ? keysOf(member)[0]! : key;
      into.fields.set(name, Object.assign(this.read(stored, member?.type, depth + 1), { member, type: member?.type }));
    }
    return into;
  }

  private read(stored: StoredValue, type: Type | undefined, depth: number): Value {
    const { line, text, fields, items } = stored;
    const element = type && storedElementOf(type);
    if (depth > maxDepth) return { kind: 'text', line, text: '…' };
    if (fields?.size === 1 && fields.has('rid') && this.hasManaged) return this.readManaged(fields.get('rid')!, depth);
    if (fields) return this.fill({ kind: 'fields', line, fields: new Map(), symbol: classOf(type) }, fields, depth);
    // A material lists its properties as `- _Color: …`.
    if (this.isMaterial && depth === 2 && (items?.every((item) => item.fields?.size === 1) ?? text === '[]')) {
      return this.fill(
        { kind: 'fields', line, fields: new Map() },
        (items ?? []).flatMap((item) => [...item.fields!]),
        depth,
      );
    }
    if (items || text === '[]') {
      const read = (item: StoredValue): Value => Object.assign(this.read(item, element, depth + 1), { type: element });
      return { kind: 'list', line, items: (items ?? []).map(read) };
    }
    const width = element && packedWidthOf(element);
    const numbers = width ? storedNumbersOf(stored, width) : [];
    if (element && (text === '' || numbers.length > 0)) {
      return {
        kind: 'list',
        line,
        items: numbers.map((one) => ({ kind: 'text', line, text: `${one}`, type: element })),
      };
    }
    return scalarOf(this.file, text, line);
  }

  /** An object that several fields share is shown under the first. */
  private readManaged({ text: id, line }: StoredValue, depth: number): Value {
    const entry = this.managed.get(id);
    const [, name, namespace] = /^\{class: ([^,]+), ns: ?([^,]*)/.exec(fieldAt(entry, 'type')?.text ?? '') ?? [];
    if (!entry || !name) return { kind: 'text', line, text: id.startsWith('-') ? 'null' : 'a shared object' };
    this.managed.delete(id);
    const symbol = this.file.model.findType(`${namespace}${namespace && '.'}${name.replaceAll('/', '.')}`);
    const fields = new Map<string, Value>([['(type)', { kind: 'text', line: entry.line, text: name }]]);
    return this.fill({ kind: 'fields', line: entry.line, fields, symbol }, fieldAt(entry, 'data')?.fields ?? [], depth);
  }
}

function packedWidthOf(element: Type): number | undefined {
  if (element.kind === 'named' && element.symbol.keyword === 'enum') {
    const [declaration] = element.symbol.declarations;
    return declaration ? byteWidthOf(declaration) : 4;
  }
  return { int: 4, bool: 1, byte: 1 }[keywordOf(element) ?? ''];
}

function scalarOf(file: AssetFile, text: string, line: number): Value {
  const reference = text.startsWith('{fileID:') && referenceAt(text);
  if (reference) return { kind: 'link', line, file, ...reference };
  if (!text.startsWith('{') || text.includes('{', 1)) return { kind: 'text', line, text: plainText(text) };
  const parts = [...text.matchAll(/(\w{1,80}): ([^,}]*)/g)];
  const fields = new Map<string, Value>(parts.map(([, key, part]) => [key!, { kind: 'text', line, text: part! }]));
  return { kind: 'fields', line, fields, isInline: true };
}

function apply(root: Fields, { path, value, reference, line }: Modification, file: AssetFile): void {
  const steps = path.replace(/\.Array\.(?:data\[(\d+)\]|size)/g, (_, index) => `.#${index ?? ''}`).split('.');
  let holder: Fields | List = root;
  for (const [depth, step] of steps.slice(0, maxDepth).entries()) {
    if (holder.kind === 'list' && step === '#') {
      holder.items.length = Math.max(0, Math.min(Math.trunc(Number(value)) || 0, maxOverriddenItems));
      return;
    }
    const index = Number(step.slice(1));
    // A list that is not known is as long as its overrides show.
    if (holder.kind === 'list' && !(index < (unsized.has(holder) ? maxOverriddenItems : holder.items.length))) return;
    const member: StoredMember | undefined =
      holder.kind === 'fields' ? memberOf(file.model, holder.symbol, step) : undefined;
    const key: string = member ? keysOf(member)[0]! : step;
    const type: Type | undefined = holder.kind === 'list' ? holder.type && storedElementOf(holder.type) : member?.type;
    const old: Value | undefined = holder.kind === 'list' ? holder.items[index] : holder.fields.get(key);

    const next = steps[depth + 1];
    let replacement: Value;
    if (next === undefined) {
      const isLink: boolean =
        old?.kind === 'link' ||
        !!referenceAt(reference)?.id ||
        (!old && value === '' && keywordOf(type ?? { kind: 'null' }) !== 'string');
      replacement = isLink ? scalarOf(file, reference, line) : { kind: 'text', line, text: value };
    } else if (next.startsWith('#')) {
      replacement = old?.kind === 'list' ? old : { kind: 'list', line, items: [] };
      if (replacement !== old && next !== '#') unsized.add(replacement);
    } else {
      replacement = old?.kind === 'fields' ? old : { kind: 'fields', line, fields: new Map(), symbol: classOf(type) };
    }
    Object.assign(replacement, { line, member, type });
    if (holder.kind === 'list') holder.items[index] = replacement;
    else holder.fields.set(key, replacement);
    if (replacement.kind !== 'fields' && replacement.kind !== 'list') return;
    holder = replacement;
  }
}

const unsized = new WeakSet<Value>();

export function at(value: Value | undefined, ...keys: string[]): Value | undefined {
  return keys.reduce((outer, key) => (outer?.kind === 'fields' ? outer.fields.get(key) : undefined), value);
}

export function textAt(value: Value | undefined, ...keys: string[]): string | undefined {
  const found = at(value, ...keys);
  return found?.kind === 'text' ? found.text : undefined;
}

export function partsOf(value: Value): readonly (Value | undefined)[] {
  if (value.kind === 'fields') return [...value.fields.values()];
  return value.kind === 'list' ? [...value.items] : [];
}

/** Zero, empty or no reference, all through. */
export function isBlank(value: Value | undefined): boolean {
  if (!value) return true;
  if (value.kind === 'text') return /^(?:-?0|null|)$/.test(value.text);
  if (value.kind === 'link') return value.id === 0n;
  if (value.kind === 'list') return value.items.length === 0;
  return [...value.fields].every(
    ([key, field]) => key === 'serializedVersion' || key === 'm_TypeName' || isBlank(field),
  );
}

export function holdsLink(value: Value | undefined): boolean {
  return value !== undefined && (value.kind === 'link' ? value.id !== 0n : partsOf(value).some(holdsLink));
}
