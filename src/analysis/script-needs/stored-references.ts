// Which of a script's references an object leaves empty, and the line that says so.
import { type SceneComponent, type SceneValue, targetOf, valueAt } from '../../assets/scene-graph/index.js';
import { keysOf } from '../stored-data/index.js';
import type { EntryRoute } from './entries.js';

export interface StoredReference {
  readonly isEmpty: boolean;
  /** The first empty one in a list or an inline object, such as `waves[2].prefab`. */
  readonly entry?: string;
  /** Where it is left empty, when that is in the component's own asset. */
  readonly place?: { readonly line: number; readonly text: string } | undefined;
}

/** The component, then the one in its prefab, and so on down to its document. */
export function sourcesOf(component: SceneComponent): SceneComponent[] {
  return component.source ? [component, ...sourcesOf(component.source)] : [component];
}

/** It spares reading the file again for the fields that are plainly filled. */
function isOverriddenWithNothing(component: SceneComponent, keys: readonly string[]): boolean {
  return sourcesOf(component).some(({ overrides }) =>
    overrides.some(({ path, reference }) => reference === 0n && keys.includes(path.split('.')[0]!)),
  );
}

/** Undefined when the asset was saved before the field existed. */
export function referenceAt(component: SceneComponent, keys: readonly string[]): StoredReference | undefined {
  const { keys: saved, emptyReferences } = component.script!;
  const savedKey = keys.find((key) => saved.includes(key));
  const isSavedFilled = savedKey !== undefined && !emptyReferences.some(({ key }) => key === savedKey);
  if (isSavedFilled && !isOverriddenWithNothing(component, keys)) return { isEmpty: false };
  const value = component.field(...keys);
  const key = keys.find((one) => component.overrides.some(({ path }) => path === one)) ?? savedKey;
  return value && (emptyAt(component, value, key ?? '', `${key}:`) ?? { isEmpty: false });
}

function emptyAt(component: SceneComponent, value: SceneValue, path: string, key: string): StoredReference | undefined {
  if (value.kind === 'reference' ? value.id !== 0n : targetOf(value).kind !== 'null') return undefined;
  const text = component.instance ? `      propertyPath: ${path}` : `  ${key} {fileID: 0}`;
  return { isEmpty: true, place: value.path === component.graph.path ? { line: value.line, text } : undefined };
}

/** False when the scan alone shows that there is none. */
export function mayHaveEmptyEntry(component: SceneComponent, [first]: EntryRoute): boolean {
  const keys = keysOf(first!.member);
  return (
    keys.some((key) => component.script!.keysWithEmptyEntries.includes(key)) || isOverriddenWithNothing(component, keys)
  );
}

export function emptyEntryAt(component: SceneComponent, route: EntryRoute): StoredReference | undefined {
  const search = (
    outer: SceneValue | undefined,
    path: string,
    entry: string,
    depth: number,
  ): StoredReference | undefined => {
    const step = route[depth];
    if (!step) {
      const empty = outer && emptyAt(component, outer, path, route.at(-1)!.isList ? '-' : `${path.split('.').at(-1)}:`);
      return empty && { ...empty, entry };
    }
    const fieldAt = (key: string): SceneValue | undefined => (depth === 0 ? component.field(key) : valueAt(outer, key));
    const keys = keysOf(step.member);
    const key = keys.find(fieldAt) ?? keys[0]!;
    const dot = depth > 0 ? '.' : '';
    const [field, fieldPath, name] = [fieldAt(key), path + dot + key, entry + dot + step.member.name];
    if (!step.isList) return search(field, fieldPath, name, depth + 1);
    for (const [index, item] of field?.kind === 'list' ? field.items.entries() : []) {
      const found = search(item, `${fieldPath}.Array.data[${index}]`, `${name}[${index}]`, depth + 1);
      if (found) return found;
    }
    return undefined;
  };
  return search(undefined, '', '', 0);
}
