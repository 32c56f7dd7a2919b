// Reads the fields of one document, each only when it is asked for.
import { remember } from '../../semantics/collections.js';
import { documentsOf, lineCounter } from '../documents.js';
import { pathOfGuid } from '../meta.js';
import { decodeScalar, type Reference, referenceAt, unquote } from '../scalars.js';
import { storeOf } from '../store.js';
import type { Extent } from '../summary.js';
import { parseValues, type StoredValue } from '../values.js';
import type { SceneGraph } from './graph.js';
import type { ReferenceValue, SceneValue, Target } from './values.js';

const maxDepth = 64;
const topLevelKey = /\n {2}([^\s:-][^\n:]{0,300}):(?=\s|$)/g;

const extentsInCopy = new WeakMap<Buffer, Map<bigint, Extent>>();

/** Undefined when the file can no longer be read. */
export function bytesOf({ model, asset }: SceneGraph, extent: Extent): Buffer | undefined {
  const bytes = storeOf(model).contentOf(asset.path);
  if (!bytes || bytes.length === asset.summary.size) return bytes?.subarray(extent.start, extent.end);
  // The summary was cached for a copy of the file with other line ends.
  const extents = remember(extentsInCopy, bytes, () => new Map(Array.from(documentsOf(bytes), (one) => [one.id, one])));
  const own = extents.get(extent.id);
  return own && bytes.subarray(own.start, own.end);
}

export interface WrittenField {
  readonly line: number;
  readonly text: string;
}

/** A script with a thousand fields is asked for each in turn, so the last document stays split. */
let last: { extent: Extent; fields: ReadonlyMap<string, WrittenField> } | undefined;

export function writtenFieldsOf(graph: SceneGraph, extent: Extent): ReadonlyMap<string, WrittenField> | undefined {
  if (last?.extent === extent) return last.fields;
  const text = bytesOf(graph, extent)?.toString();
  if (text === undefined) return undefined;
  const lineAt = lineCounter(text, extent.line);
  const keys = [...text.matchAll(topLevelKey)];
  const fields = new Map<string, WrittenField>();
  for (const [position, { 1: key, index }] of keys.entries()) {
    fields.set(unquote(key!), { line: lineAt(index + 1), text: text.slice(index + 1, keys[position + 1]?.index) });
  }
  last = { extent, fields };
  return fields;
}

export function parseField(graph: SceneGraph, { text, line }: WrittenField): SceneValue | undefined {
  // A copy, since a slice would keep its whole document in memory.
  const [stored] = parseValues(Buffer.from(text).toString(), line).fields?.values() ?? [];
  return stored && convert(graph, stored, 0);
}

function convert(graph: SceneGraph, { line, text, wrapped, fields, items }: StoredValue, depth: number): SceneValue {
  const { path } = graph;
  if (depth > maxDepth) return { kind: 'unknown', path, line };
  if (fields) {
    const converted = new Map(Array.from(fields, ([key, field]) => [key, convert(graph, field, depth + 1)]));
    return { kind: 'map', path, line, fields: converted, isComplete: true };
  }
  if (items || text === '[]') {
    const converted = (items ?? []).map((item) => convert(graph, item, depth + 1));
    return { kind: 'list', path, line, items: converted, isComplete: true };
  }
  const reference = text.startsWith('{fileID:') && referenceAt(text);
  if (reference) return referenceIn(graph, line, reference);
  if (!text.startsWith('{') || text.includes('{', 1))
    return { kind: 'scalar', path, line, text: decodeScalar(wrapped ?? text) };
  const parts = Array.from(text.matchAll(/(\w{1,80}): ([^,}]*)/g), ([, key, part]): [string, SceneValue] => [
    key!,
    { kind: 'scalar', path, line, text: unquote(part!) },
  ]);
  return { kind: 'map', path, line, fields: new Map(parts), isComplete: true, isInline: true };
}

export function referenceIn(graph: SceneGraph, line: number, { id, guid }: Reference): ReferenceValue {
  return { kind: 'reference', path: graph.path, line, id, guid, resolve: () => resolve(graph, { id, guid }) };
}

function resolve(graph: SceneGraph, { id, guid }: Reference): Target {
  if (id === 0n) return { kind: 'null' };
  if (guid === undefined) {
    const node = graph.find(id);
    return node ? { kind: 'node', node } : { kind: 'missing' };
  }
  if (guid.startsWith('0'.repeat(16))) return { kind: 'builtIn', id };
  // The last suffix reads every `.meta` file.
  for (const suffix of ['.prefab', '.asset', '']) {
    const path = pathOfGuid(graph.model, suffix, guid, graph.path);
    if (path !== undefined) return { kind: 'asset', path, id };
  }
  return { kind: 'unknown' };
}
