// The references of a script as one placement has them, with the overrides of instances and variants applied.
import { chainOf, overridesOf, type Placement } from '../../assets/placements.js';
import { keySetOf, valuesOfScript } from '../../assets/script-values.js';
import { fieldAt, type StoredValue } from '../../assets/values.js';
import type { Model } from '../../semantics/model.js';
import { keysOf } from '../stored-data/index.js';
import type { EntryRoute } from './entries.js';

/** A reference as an asset saves it. */
export interface Slot {
  readonly isEmpty: boolean;
  /** The first empty one in a list or an inline object, such as `waves[2].prefab`. */
  readonly entry?: string;
  /** Where it is left empty, when that is in the placement's own asset. */
  readonly place?: { readonly line: number; readonly text: string } | undefined;
}

/** Undefined when the asset was saved before the field existed. */
export function slotAt(placement: Placement, keys: readonly string[]): Slot | undefined {
  for (const link of placement.from ? chainOf(placement) : []) {
    const override = keys.map((key) => overridesOf(link).find(({ path }) => path === key)).find((found) => found);
    if (!override) continue;
    const place = { line: override.line, text: `      propertyPath: ${override.path}` };
    return { isEmpty: override.reference === 0n, place: link === placement ? place : undefined };
  }
  const { script, from } = placement;
  const key = keys.find((candidate) => keySetOf(script).has(candidate));
  if (key === undefined) return undefined;
  const empty = script.emptyReferences.find((reference) => reference.key === key);
  return {
    isEmpty: empty !== undefined,
    place: empty && !from ? { line: empty.line, text: `  ${key}: {fileID: 0}` } : undefined,
  };
}

/** False when the summaries alone show that there is none. */
export function mayHaveEmptyEntry(placement: Placement, [first]: EntryRoute): boolean {
  const keys = keysOf(first!.member);
  if (keys.some((key) => placement.script.keysWithEmptyEntries.includes(key))) return true;
  return chainOf(placement).some((link) =>
    overridesOf(link).some(({ path, reference }) => reference === 0n && keys.some((key) => path.startsWith(`${key}.`))),
  );
}

export function emptyEntryAt(model: Model, placement: Placement, route: EntryRoute): Slot | undefined {
  const chain = chainOf(placement);
  const overrides = new Map(
    chain.toReversed().flatMap((link) => overridesOf(link).map((override) => [override.path, { override, link }])),
  );
  const overridden = [...overrides.keys()];

  const search = (value: StoredValue | undefined, path: string, entry: string, depth: number): Slot | undefined => {
    const step = route[depth];
    if (!step) {
      const { override, link } = overrides.get(path) ?? {};
      if (override ? override.reference !== 0n : value?.text !== '{fileID: 0}') return undefined;
      const place = override
        ? { line: override.line, text: `      propertyPath: ${path}` }
        : { line: value!.line, text: `  ${route.at(-1)!.isList ? '-' : `${path.split('.').at(-1)}:`} {fileID: 0}` };
      return { isEmpty: true, entry, place: (link ?? chain.at(-1)) === placement ? place : undefined };
    }
    const keys = keysOf(step.member);
    const key = keys.find((candidate) => value?.fields?.has(candidate)) ?? keys[0]!;
    const dot = depth > 0 ? '.' : '';
    const [field, fieldPath, name] = [fieldAt(value, key), path + dot + key, entry + dot + step.member.name];
    if (!step.isList) return search(field, fieldPath, name, depth + 1);

    // Unity leaves overrides behind past the end of a list that has shrunk.
    const saved = field?.items?.length ?? 0;
    const size = Number(overrides.get(`${fieldPath}.Array.size`)?.override.value ?? saved);
    for (let index = 0; index < Math.min(size, saved + overridden.length); index++) {
      const found = search(field?.items?.[index], `${fieldPath}.Array.data[${index}]`, `${name}[${index}]`, depth + 1);
      if (found) return found;
    }
    return undefined;
  };
  return search(valuesOfScript(model, chain.at(-1)!.asset, placement.script), '', '', 0);
}
