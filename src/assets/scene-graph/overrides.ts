// Takes a value from a prefab into an instance: its references lead to the instance's objects, and overrides replace parts of it.
import type { Override } from '../summary.js';
import { referenceIn } from './fields.js';
import type { SceneGraph } from './graph.js';
import type { PrefabInstance } from './instance.js';
import { type ListValue, type MapValue, type SceneValue, stepsOf, type Target, unknownAt } from './values.js';

const maxDepth = 64;
const maxOverriddenItems = 10_000;

/** Parts without a reference into the prefab are shared with it. */
export function inheritValue(instance: PrefabInstance, value: SceneValue): SceneValue {
  if (value.kind === 'list') {
    const items = value.items.map((item) => inheritValue(instance, item));
    return items.every((item, index) => item === value.items[index]) ? value : { ...value, items };
  }
  if (value.kind === 'map') {
    const fields = Array.from(value.fields, ([key, field]) => [key, inheritValue(instance, field)] as const);
    return fields.every(([key, field]) => field === value.fields.get(key))
      ? value
      : { ...value, fields: new Map(fields) };
  }
  if (value.kind !== 'reference' || value.id === 0n || value.guid) return value;
  const resolve = (): Target => {
    const target = value.resolve();
    if (target.kind !== 'node') return target;
    return instance.removes(target.node) ? { kind: 'missing' } : { kind: 'node', node: instance.inherit(target.node) };
  };
  return { ...value, resolve };
}

type OpenList = ListValue & { items: SceneValue[]; isComplete: boolean };
type OpenMap = MapValue & { fields: Map<string, SceneValue> };

/** The overrides are those of one field, written in the file of `graph`. */
export function applyOverrides(
  graph: SceneGraph,
  inherited: SceneValue | undefined,
  overrides: readonly Override[],
): SceneValue | undefined {
  // A container is copied from the prefab once, and then edited in place.
  const copies = new Set<SceneValue | undefined>();

  const apply = (old: SceneValue | undefined, steps: readonly (string | number)[], override: Override): SceneValue => {
    const { value, reference, guid, line } = override;
    const place = { path: graph.path, line };
    const [step, ...rest] = steps;
    if (step === undefined) {
      const isReference = reference !== 0n || (old?.kind === 'reference' && value === '');
      return isReference
        ? referenceIn(graph, line, { id: reference, guid })
        : { kind: 'scalar', ...place, text: value };
    }
    if (typeof step === 'string') {
      const start: MapValue =
        old?.kind === 'map' ? old : { kind: 'map', ...place, fields: new Map(), isComplete: old?.kind !== 'unknown' };
      const map = (copies.has(start) ? start : { ...start, ...place, fields: new Map(start.fields) }) as OpenMap;
      copies.add(map);
      map.fields.set(
        step,
        apply(map.fields.get(step) ?? (map.isComplete ? undefined : unknownAt(place)), rest, override),
      );
      return map;
    }
    const packed = old?.kind === 'scalar' && old.text !== '' ? old : undefined;
    const start: ListValue =
      old?.kind === 'list'
        ? old
        : { kind: 'list', ...place, items: [], isComplete: old?.kind === 'scalar' && !packed, packed };
    // Unity leaves overrides behind past the end of a list that has shrunk.
    if (step >= (start.isComplete ? start.items.length : maxOverriddenItems)) return start;
    const list = (copies.has(start) ? start : { ...start, ...place, items: [...start.items] }) as OpenList;
    copies.add(list);
    const size = step < 0 ? Math.max(0, Math.trunc(Number(value)) || 0) : Math.max(list.items.length, step + 1);
    while (list.items.length < Math.min(size, maxOverriddenItems)) list.items.push(unknownAt(place));
    if (step >= 0) list.items[step] = apply(list.items[step], rest, override);
    else {
      list.isComplete = size <= list.items.length;
      list.items.splice(size);
    }
    return list;
  };

  // Sizes come first, and that of an outer list before those inside it.
  const rankOf = ({ path }: Override): number => (path.endsWith('.Array.size') ? path.length : Number.MAX_SAFE_INTEGER);
  return overrides
    .toSorted((one, other) => rankOf(one) - rankOf(other))
    .reduce((value, override) => apply(value, stepsOf(override.path).slice(1, maxDepth), override), inherited);
}
