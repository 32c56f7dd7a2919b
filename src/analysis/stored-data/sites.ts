// Finds the values that assets hold for a member. Only the fields that have its key are parsed.
import {
  componentsOfScript,
  preloadValues,
  type SceneComponent,
  type SceneValue,
  stepsOf,
  textAt,
  valueAt,
} from '../../assets/scene-graph/index.js';
import type { Model } from '../../semantics/model.js';
import { initializerOf } from '../../semantics/variables.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import { enumNumbersOf } from './enums.js';
import { keysOf, type StoredMember } from './members.js';
import type { Route } from './routes.js';

/** One stored value of a member. */
export interface Site {
  readonly path: string;
  readonly component: SceneComponent;
  readonly key: string;
  readonly value: SceneValue;
  /** Names the same value in another version of the asset. */
  readonly identity: string;
  /** Where a prefab instance or a variant sets it: the path, which can lead on to one element or coordinate. */
  readonly override: string | undefined;
  /** What the object that has the key holds under another one. In a copy of the component, if one is given. */
  readonly beside: (key: string, copy?: SceneComponent) => SceneValue | undefined;
}

/** The values stored under any of the keys at the end of the routes. It reads all assets. */
export function sitesOf(model: Model, routes: readonly Route[], keys: readonly string[]): Site[] {
  const sites = routes.flatMap((route) => {
    const firstKeys = route.managedClass ? ['references'] : (route.steps[0] ?? keys);
    const components = componentsOfScript(model, route.script).filter(({ instance, overrides, script }) =>
      instance ? !route.managedClass && overrides.length > 0 : firstKeys.some((key) => script!.keys.includes(key)),
    );
    preloadValues(model, components);
    return components.flatMap((component) =>
      (component.instance ? overrideSites : documentSites)(component, route, keys),
    );
  });
  return sites.sort(
    (one, other) => Number(one.path > other.path) - Number(one.path < other.path) || one.value.line - other.value.line,
  );
}

function documentSites(component: SceneComponent, route: Route, keys: readonly string[]): Site[] {
  const { graph, id } = component;
  return objectsAlong(component, route).flatMap((fieldOf, index): Site | [] => {
    const key = keys.find((candidate) => fieldOf(candidate));
    if (key === undefined) return [];
    const identity = `${id} ${route.managedClass ?? ''} ${route.steps.map((step) => step.at(-1))} ${index}`;
    const beside: Site['beside'] = (other, copy) => (copy ? objectsAlong(copy, route)[index] : fieldOf)?.(other);
    return { path: graph.path, component, key, value: fieldOf(key)!, identity, override: undefined, beside };
  });
}

type FieldReader = (key: string) => SceneValue | undefined;

function objectsAlong(component: SceneComponent, { managedClass, steps }: Route): FieldReader[] {
  const readerOf =
    (object: SceneValue | undefined): FieldReader =>
    (key) =>
      object?.kind === 'map' ? object.fields.get(key) : undefined;
  const isManaged = (entry: SceneValue): boolean => textAt(entry, 'type', 'class')?.split('/').at(-1) === managedClass;
  let objects: FieldReader[] = managedClass
    ? managedEntriesIn(component)
        .filter(isManaged)
        .map((entry) => readerOf(valueAt(entry, 'data')))
    : [(key) => component.field(key)];
  for (const keys of steps) {
    objects = objects.flatMap((fieldOf) => {
      const value = keys.map((key) => fieldOf(key)).find((found) => found !== undefined);
      return (value?.kind === 'list' ? value.items : value ? [value] : []).map(readerOf);
    });
  }
  return objects;
}

/** The `[SerializeReference]` objects of a component, each with its `type` and `data`. */
export function managedEntriesIn(component: SceneComponent): readonly SceneValue[] {
  const references = component.field('references');
  const entries = valueAt(references, 'RefIds');
  // Before Unity 2021.2 the objects are numbered fields, not a list.
  return entries?.kind === 'list' ? entries.items : references?.kind === 'map' ? [...references.fields.values()] : [];
}

function overrideSites(component: SceneComponent, route: Route, keys: readonly string[]): Site[] {
  return component.overrides.flatMap(({ path, line }): Site | [] => {
    const steps = stepsOf(path);
    const fields = steps.flatMap((step, position) => (typeof step === 'string' ? { name: step, position } : []));
    const field = fields[route.steps.length];
    if (
      !field ||
      !keys.includes(field.name) ||
      !route.steps.every((names, index) => names.includes(fields[index]!.name))
    )
      return [];
    const beside: Site['beside'] = (key, copy = component) => {
      const [top, ...rest] = [...steps.slice(0, field.position), key];
      return valueAt(copy.field(`${top}`), ...rest);
    };
    // An override past the end of its list does nothing. That of a size stands for the list.
    const value = component.value(path.replace(/\.Array\.size$/, ''));
    if (!value) return [];
    const identity = `${component.id} ${path}`;
    return {
      path: component.graph.path,
      component,
      key: field.name,
      value: { ...value, line },
      identity,
      override: path,
      beside,
    };
  });
}

/** Whether the asset of the site itself stores the member under a key that Unity still loads. */
export function isMigrated({ beside, path }: Site, member: StoredMember): boolean {
  return keysOf(member).some((key) => beside(key)?.path === path);
}

/** Whether the object comes to hold another value once the site's key is no longer loaded. */
export function losesValue({ value, override, key, beside }: Site, member: StoredMember): boolean {
  const isPart = override !== undefined && !override.endsWith(key);
  const inherited =
    override &&
    keysOf(member)
      .map((other) => beside(other))
      .find((found) => found !== undefined);
  if (inherited) return isPart || writtenValueOf(inherited) !== writtenValueOf(value);
  return (isPart && initializerOf(member) !== undefined) || !holdsDefault(value, member);
}

/** Equal for equal values, wherever they are. */
export function writtenValueOf(value: SceneValue): string {
  if (value.kind === 'reference') return `{fileID: ${value.id} ${value.guid}}`;
  if (value.kind === 'list') return `[${value.items.map(writtenValueOf).join()}]`;
  if (value.kind === 'map') return `{${[...value.fields.values()].map(writtenValueOf).join()}}`;
  return value.kind === 'scalar' ? value.text : '?';
}

/** Whether a value is what a field has before anything is set: zero, empty or no reference. */
export function isBlank(value: SceneValue): boolean {
  if (value.kind === 'reference') return value.id === 0n;
  if (value.kind === 'list') return value.items.length === 0;
  if (value.kind === 'map') return [...value.fields.values()].every(isBlank);
  return value.kind === 'scalar' && /^0?$/.test(value.text);
}

/** Whether the field gets this very value when nothing is loaded. */
export function holdsDefault(value: SceneValue, member: StoredMember): boolean {
  const initializer = initializerOf(member);
  const initial = initializer && unwrap(initializer);
  const text = textAt(value);
  if (!initial || (initial.kind === 'typeOperator' && initial.operator === 'default')) return isBlank(value);
  if (initial.kind === 'unary' && initial.operator === '-') return Number(text) === parseFloat(textOf(initial));
  const [enumType] =
    member.type.kind === 'named' && member.type.symbol.keyword === 'enum' ? member.type.symbol.declarations : [];
  if (enumType && initial.kind === 'member') return `${enumNumbersOf(enumType)?.get(initial.name)}` === text;
  if (initial.kind !== 'literal')
    return value.kind === 'list' && isBlank(value) && initial.kind === 'new' && !initial.initializer;
  if (initial.literal === 'null') return isBlank(value);
  if (initial.literal === 'string') return text === initial.value;
  const number = initial.literal === 'bool' ? Number(initial.value === 'true') : parseFloat(initial.value);
  return text !== '' && Number(text) === number;
}
