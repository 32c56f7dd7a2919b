import { addTo } from '../semantics/collections.js';
import { type AssetDocument, lineCounter } from './documents.js';
import { decodeScalar, referenceAfter, referenceAt, textAfter } from './scalars.js';
import type { SummaryBuilder } from './summary-builder.js';
import type { Override } from './summary.js';

const none: readonly bigint[] = [];
const entryStart = '\n    - target:';
const pathKey = '\n      propertyPath:';
const valueKey = '\n      value:';
const referenceKey = '\n      objectReference:';

/** Most of a large scene is these, and no script stores them. */
const layoutPath =
  /^m_(?:RootOrder|(?:Local(?:Position|Rotation|Scale|EulerAnglesHint)|Anchor(?:Min|Max|edPosition)|SizeDelta|Pivot)\.[xyzw])$/;

/** Reads a `PrefabInstance`, or the `Prefab` of Unity before 2018.3. False if it places nothing. */
export function scanInstance(summary: SummaryBuilder, { id, line, start, end }: AssetDocument, text: string): boolean {
  const prefab = referenceAfter(text, '\n  m_SourcePrefab:') ?? referenceAfter(text, '\n  m_ParentPrefab:');
  // An old prefab describes itself in such a document, with no source.
  if (!prefab?.guid) return false;
  summary.instances.set(id, {
    id,
    line,
    start,
    end,
    order: line,
    prefabGuid: summary.keep(prefab.guid),
    parent: referenceAfter(text, '\n    m_TransformParent:')?.id ?? 0n,
    overrides: scanOverrides(summary, text, line),
    removedComponents: listedIds(text, '\n    m_RemovedComponents:'),
    removedObjects: listedIds(text, '\n    m_RemovedGameObjects:'),
  });
  return true;
}

function scanOverrides(summary: SummaryBuilder, text: string, firstLine: number): Map<bigint, Override[]> {
  const overrides = new Map<bigint, Override[]>();
  for (const [target, { path, value, reference, guid, line }] of overridesIn(text, firstLine, false)) {
    if (guid) summary.referencedGuids.add(summary.keep(guid));
    else if (reference) summary.referencedIds.add(reference);
    summary.weight++;
    addTo(overrides, target, {
      path: summary.keep(path),
      value: summary.keep(value),
      reference,
      guid: guid && summary.keep(guid),
      line,
    });
  }
  return overrides;
}

/** The overrides of the layout, or all the others, each with the id of its target in the prefab. */
export function* overridesIn(text: string, firstLine: number, ofLayout: boolean): Generator<[bigint, Override]> {
  const lineAt = lineCounter(text, firstLine);
  for (let next = text.indexOf(entryStart); next >= 0;) {
    const start = next + entryStart.length;
    next = text.indexOf(entryStart, start);
    const entry = text.slice(start, next < 0 ? undefined : next);
    const path = textAfter(entry, pathKey);
    const target = path && layoutPath.test(path) === ofLayout && referenceAt(entry);
    if (!target) continue;

    const { id = 0n, guid } = referenceAfter(entry, referenceKey) ?? {};
    const [valueStart, valueEnd] = [entry.indexOf(valueKey), entry.indexOf(referenceKey)];
    const written =
      valueEnd < 0
        ? /.*/.exec(entry.slice(valueStart + valueKey.length))![0]
        : entry.slice(valueStart + valueKey.length, valueEnd);
    const value = valueStart < 0 ? '' : decodeScalar(written);
    yield [target.id, { path, value, reference: id, guid, line: lineAt(start + entry.indexOf(pathKey) + 1) }];
  }
}

export function isLayoutField(key: string): boolean {
  return layoutPath.test(key) || layoutPath.test(`${key}.x`);
}

function listedIds(text: string, key: string): readonly bigint[] {
  const found = text.indexOf(key);
  if (found < 0 || text.startsWith(' []', found + key.length)) return none;
  const rest = text.slice(found + key.length);
  const end = rest.search(/\n {2,4}\w/);
  const entries = rest.slice(0, end < 0 ? undefined : end).matchAll(/- \{fileID: (-?\d{1,20})/g);
  return Array.from(entries, ([, id]) => BigInt(id!));
}
