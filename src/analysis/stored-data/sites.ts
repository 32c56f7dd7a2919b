// Finds the values that assets hold for a member. Only the documents that have its key are parsed.
import { assetsDeclaring } from '../../assets/catalogue.js';
import { nameOf, ownerNameOf } from '../../assets/names.js';
import { overridesOf, type Placement, placementsOf } from '../../assets/placements.js';
import { keySetOf, valuesOfScripts } from '../../assets/script-values.js';
import type { Override } from '../../assets/summary.js';
import { describeValue, fieldAt, type StoredValue } from '../../assets/values.js';
import type { Model } from '../../semantics/model.js';
import { initializerOf } from '../../semantics/variables.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import { enumNumbersOf } from './enums.js';
import type { StoredMember } from './members.js';
import type { Route } from './routes.js';

/** One stored value of a member. */
export interface Site {
  readonly path: string;
  readonly objectName: string;
  readonly key: string;
  readonly value: StoredValue;
  /** Names the same value in another version of the asset. */
  readonly identity: string;
  /** Where a prefab instance or a variant sets it: the path, which can lead on to one element or coordinate. */
  readonly override: string | undefined;
  /** The keys that are stored beside it. */
  readonly neighbours: { has(key: string): boolean };
}

/** The values stored under any of the keys at the end of the routes. It reads all assets. */
export function sitesOf(model: Model, routes: readonly Route[], keys: readonly string[]): Site[] {
  const overridden = routes.flatMap((route) =>
    route.managedClass ? [] : placementsOf(model, route.script).flatMap((at) => overrideSites(model, at, route, keys)),
  );
  return [...documentSites(model, routes, keys), ...overridden].sort(
    (one, other) => Number(one.path > other.path) - Number(one.path < other.path) || one.value.line - other.value.line,
  );
}

function documentSites(model: Model, routes: readonly Route[], keys: readonly string[]): Site[] {
  const wanted = routes.flatMap((route) => {
    const firstKeys = route.managedClass ? ['references'] : (route.steps[0] ?? keys);
    return assetsDeclaring(model, route.script).flatMap((asset) =>
      asset.summary.scriptsByGuid
        .get(route.script.guid)!
        .filter((script) => firstKeys.some((key) => keySetOf(script).has(key)))
        .map((script) => ({ asset, script, route })),
    );
  });
  return valuesOfScripts(model, wanted).flatMap((document, position) => {
    const { asset, script, route } = wanted[position]!;
    const objectName = ownerNameOf(model, asset, script);
    return objectsAlong(document, route).flatMap(({ fields }, index) => {
      const key = keys.find((candidate) => fields?.has(candidate));
      if (!fields || key === undefined) return [];
      const identity = `${script.id} ${route.managedClass ?? ''} ${route.steps.map((step) => step.at(-1))} ${index}`;
      const value = fields.get(key)!;
      return { path: asset.path, objectName, key, value, identity, override: undefined, neighbours: fields };
    });
  });
}

function objectsAlong(document: StoredValue | undefined, { managedClass, steps }: Route): StoredValue[] {
  if (!document) return [];
  let objects = managedClass ? managedObjectsIn(document, managedClass) : [document];
  for (const keys of steps) {
    objects = objects.flatMap((object) => {
      const value = keys.map((key) => fieldAt(object, key)).find((found) => found !== undefined);
      return value?.items ?? value ?? [];
    });
  }
  return objects;
}

/** The `[SerializeReference]` objects of a document, each with its `type` and `data`. */
export function managedEntriesIn(document: StoredValue | undefined): readonly StoredValue[] {
  const references = fieldAt(document, 'references');
  // Before Unity 2021.2 the objects are numbered fields, not a list.
  return fieldAt(references, 'RefIds')?.items ?? [...(references?.fields?.values() ?? [])];
}

function managedObjectsIn(document: StoredValue, className: string): StoredValue[] {
  return managedEntriesIn(document).flatMap((entry) => {
    const storedClass = /^\{class: ([^,]+)/.exec(fieldAt(entry, 'type')?.text ?? '')?.[1];
    return storedClass?.split('/').at(-1) === className ? (fieldAt(entry, 'data') ?? []) : [];
  });
}

function overrideSites(model: Model, placement: Placement, { steps }: Route, keys: readonly string[]): Site[] {
  const onRoute = overridesOf(placement).flatMap((override) => {
    // Each piece is a field with its index, as in `waves[0]`.
    const pieces = override.path.replaceAll('.Array.data[', '[').split('.');
    const names = pieces.map((piece) => piece.split('[')[0]!);
    const key = names[steps.length];
    if (key === undefined || !steps.every((step, index) => step.includes(names[index]!))) return [];
    return {
      override,
      key,
      object: pieces.slice(0, steps.length).join('.'),
    };
  });

  return onRoute
    .filter(({ key }) => keys.includes(key))
    .map(({ override, key, object }) => ({
      path: placement.asset.path,
      objectName: nameOf(model, placement),
      key,
      value: valueOf(override),
      identity: `${placement.id} ${override.path}`,
      override: override.path,
      neighbours: new Set(onRoute.filter((other) => other.object === object).map((other) => other.key)),
    }));
}

function valueOf({ line, value, reference }: Override): StoredValue {
  return { line, text: reference === 0n ? value : `{fileID: ${reference}}`, fields: undefined, items: undefined };
}

/** Whether a value is what a field has before anything is set: zero, empty or no reference. */
export function isBlank(value: StoredValue): boolean {
  const pending = [value];
  for (const { text, fields, items } of pending) {
    if (items || !/^(?:0?|\[\]|\{(?:\w+: 0(?:, )?){0,8}\})$/.test(text)) return false;
    for (const field of fields?.values() ?? []) pending.push(field);
  }
  return true;
}

/** Whether the field gets this very value when nothing is loaded. */
export function holdsDefault({ value }: Pick<Site, 'value'>, member: StoredMember): boolean {
  const initializer = initializerOf(member);
  const initial = initializer && unwrap(initializer);
  if (!initial || (initial.kind === 'typeOperator' && initial.operator === 'default')) return isBlank(value);
  if (initial.kind === 'unary' && initial.operator === '-') return Number(value.text) === parseFloat(textOf(initial));
  const [enumType] =
    member.type.kind === 'named' && member.type.symbol.keyword === 'enum' ? member.type.symbol.declarations : [];
  if (enumType && initial.kind === 'member') return `${enumNumbersOf(enumType)?.get(initial.name)}` === value.text;
  if (initial.kind !== 'literal') return value.text === '[]' && initial.kind === 'new' && !initial.initializer;
  if (initial.literal === 'null') return isBlank(value);
  if (initial.literal === 'string') return describeValue(value) === initial.value;
  const number = initial.literal === 'bool' ? Number(initial.value === 'true') : parseFloat(initial.value);
  return value.text !== '' && Number(value.text) === number;
}
