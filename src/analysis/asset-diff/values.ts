// The values of a component as the Inspector has them: with their C# types, lists unpacked and managed objects in place.
import {
  classOf,
  type MapValue,
  type ReferenceValue,
  type SceneGraph,
  type SceneNode,
  type SceneValue,
  textAt as storedTextAt,
  unpack,
  valueAt,
} from '../../assets/scene-graph/index.js';
import type { Type, TypeSymbol } from '../../semantics/symbols.js';
import { keywordOf } from '../../semantics/types.js';
import { byteWidthOf, keysOf, storedElementOf, type StoredMember, memberWithKey } from '../stored-data/index.js';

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
  readonly graph: SceneGraph;
  readonly reference: ReferenceValue;
}
export interface Fields extends Common {
  readonly kind: 'fields';
  readonly fields: Map<string, Value>;
  /** A vector or a colour, which is one value to a person. */
  readonly isInline?: boolean | undefined;
  readonly symbol?: TypeSymbol | undefined;
}
export interface List extends Common {
  readonly kind: 'list';
  /** Undefined where an instance has made room for an entry and not set it. */
  readonly items: (Value | undefined)[];
}
export type Value = Text | Link | Fields | List;

const maxDepth = 64;

function declaredClassOf(type: Type | undefined): TypeSymbol | undefined {
  return type?.kind === 'named' && type.symbol.declarations.length > 0 ? type.symbol : undefined;
}

/** The fields of an object, or only some. What the object inherits from a model is absent. */
export function valuesOf(node: SceneNode, keys?: ReadonlySet<string>): Fields {
  const symbol = node.className === 'MonoBehaviour' ? classOf(node) : undefined;
  const reader = new Reader(node);
  const wanted = node.fieldNames.filter(
    (key) => (keys?.has(key) ?? true) && !(key === 'references' && reader.hasManaged),
  );
  const entries = wanted.map((key) => {
    const member = symbol && memberWithKey(node.graph.model, symbol, key);
    return [key, node.field(...(member ? keysOf(member) : [key]))] as const;
  });
  return reader.fill({ kind: 'fields', line: node.line, fields: new Map(), symbol }, entries, 0);
}

class Reader {
  private readonly graph: SceneGraph;
  private readonly managed: Map<string | undefined, SceneValue>;
  readonly hasManaged: boolean;

  constructor(private readonly node: SceneNode) {
    const entries = node.className === 'MonoBehaviour' ? node.value('references.RefIds') : undefined;
    this.graph = node.graph;
    this.managed = new Map(
      entries?.kind === 'list' ? entries.items.map((entry) => [storedTextAt(entry, 'rid'), entry]) : [],
    );
    this.hasManaged = entries?.kind === 'list';
  }

  fill(into: Fields, entries: Iterable<readonly [string, SceneValue | undefined]>, depth: number): Fields {
    for (const [key, stored] of entries) {
      const member = into.symbol && memberWithKey(this.graph.model, into.symbol, key);
      const value = stored && this.read(stored, member?.type, depth + 1);
      // A field is one field under any of its former names.
      if (value)
        into.fields.set(member ? keysOf(member)[0]! : key, Object.assign(value, { member, type: member?.type }));
    }
    return into;
  }

  private read(written: SceneValue, type: Type | undefined, depth: number): Value | undefined {
    const element = type && storedElementOf(type);
    const width = element && (packedWidthOf(element) ?? (written.kind === 'scalar' && written.text === '' ? 1 : 0));
    const stored = (width && unpack(written, width)) || written;
    const line = stored.path === this.graph.path ? stored.line : this.node.line;
    if (depth > maxDepth) return { kind: 'text', line, text: '…' };
    switch (stored.kind) {
      case 'unknown':
        return undefined;
      case 'reference':
        return { kind: 'link', line, graph: this.graph, reference: stored };
      case 'scalar':
        return stored.text === '' && type && this.graph.model.isUnityObject(type)
          ? {
              kind: 'link',
              line,
              graph: this.graph,
              reference: { ...stored, kind: 'reference', id: 0n, guid: undefined, resolve: () => ({ kind: 'null' }) },
            }
          : { kind: 'text', line, text: stored.text.replaceAll('\n', '↵') };
      case 'map': {
        if (stored.fields.size === 1 && stored.fields.has('rid') && this.hasManaged)
          return this.readManaged(stored, depth);
        const { isInline } = stored;
        return this.fill(
          { kind: 'fields', line, fields: new Map(), isInline, symbol: declaredClassOf(type) },
          stored.fields,
          depth,
        );
      }
      case 'list': {
        // A material lists its properties as `- _Color: …`.
        const properties = stored.items.flatMap((item) =>
          item.kind === 'map' && item.fields.size === 1 ? [...item.fields] : [],
        );
        if (this.node.className === 'Material' && depth === 2 && properties.length === stored.items.length) {
          return this.fill({ kind: 'fields', line, fields: new Map() }, properties, depth);
        }
        const items = stored.items.map((item) => this.read(item, element, depth + 1));
        return { kind: 'list', line, items: items.map((item) => item && Object.assign(item, { type: element })) };
      }
    }
  }

  /** An object that several fields share is shown under the first. */
  private readManaged(field: MapValue, depth: number): Value {
    const id = storedTextAt(field, 'rid') ?? '';
    const entry = this.managed.get(id);
    const [name, namespace = ''] = [storedTextAt(entry, 'type', 'class'), storedTextAt(entry, 'type', 'ns')];
    if (!entry || !name)
      return { kind: 'text', line: field.line, text: id.startsWith('-') ? 'null' : 'a shared object' };
    this.managed.delete(id);
    const symbol = this.graph.model.findType(`${namespace}${namespace && '.'}${name.replaceAll('/', '.')}`);
    const fields = new Map<string, Value>([['(type)', { kind: 'text', line: entry.line, text: name }]]);
    const data = valueAt(entry, 'data');
    return this.fill(
      { kind: 'fields', line: entry.line, fields, symbol },
      data?.kind === 'map' ? data.fields : [],
      depth,
    );
  }
}

function packedWidthOf(element: Type): number | undefined {
  if (element.kind === 'named' && element.symbol.keyword === 'enum') {
    const [declaration] = element.symbol.declarations;
    return declaration ? byteWidthOf(declaration) : 4;
  }
  return { int: 4, bool: 1, byte: 1 }[keywordOf(element) ?? ''];
}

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
  if (value.kind === 'link') return value.reference.id === 0n;
  if (value.kind === 'list') return value.items.length === 0;
  return [...value.fields].every(
    ([key, field]) => key === 'serializedVersion' || key === 'm_TypeName' || isBlank(field),
  );
}

export function holdsLink(value: Value | undefined): boolean {
  return value !== undefined && (value.kind === 'link' ? value.reference.id !== 0n : partsOf(value).some(holdsLink));
}
