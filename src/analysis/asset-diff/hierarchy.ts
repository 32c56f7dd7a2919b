// Finds an object by its id, through instances and variants, and tells where it stands in the Hierarchy.
import { basename, extname } from 'node:path/posix';
import type { AssetDocument } from '../../assets/documents.js';
import { maxNesting, mixIds } from '../../assets/placements.js';
import { referenceAt, unquote } from '../../assets/scalars.js';
import { fieldAt, type StoredValue } from '../../assets/values.js';
import { addTo, remember } from '../../semantics/collections.js';
import { groupBy } from '../../source/group.js';
import { type AssetFile, pathWithGuid, plainText, prefabWithGuid } from './asset-file.js';
import { classIds, isTransform, modelRootIds } from './engine.js';

/** A prefab instance, and the id that an object has in its prefab. */
interface Crossing {
  readonly file: AssetFile;
  readonly instance: AssetDocument;
  readonly source: bigint;
}

export interface Located {
  /** The outermost instance first. */
  readonly via: readonly Crossing[];
  /** Undefined inside a model, or a prefab that cannot be read. */
  readonly home: { readonly file: AssetFile; readonly document: AssetDocument } | undefined;
}

export interface Modification {
  readonly path: string;
  readonly value: string;
  readonly reference: string;
  readonly line: number;
}

interface Instance {
  readonly modifications: ReadonlyMap<bigint, readonly Modification[]>;
  /** The lines of the components and objects that it removes, by their ids in the prefab. */
  readonly removed: ReadonlyMap<bigint, number>;
}

/** Like `memoized`, for answers that last as long as a file is open. */
function perFile<Key, Value>(compute: (file: AssetFile, key: Key) => Value, whileComputing: Value) {
  const caches = new WeakMap<AssetFile, Map<Key, Value>>();
  return (file: AssetFile, key: Key): Value => {
    const cache = remember(caches, file, () => new Map());
    // A bad merge can leave an object below itself, or a prefab inside itself.
    if (!cache.has(key)) cache.set(key, whileComputing).set(key, compute(file, key));
    return cache.get(key) as Value;
  };
}

export const instanceIn = perFile<AssetDocument, Instance>(
  (file, document) => {
    const lists = file.fieldsOf(document).get('m_Modification');
    const modifications = new Map<bigint, Modification[]>();
    for (const entry of fieldAt(lists, 'm_Modifications')?.items ?? []) {
      const textAt = (key: string): string => fieldAt(entry, key)?.text ?? '';
      addTo(modifications, referenceAt(textAt('target'))?.id ?? 0n, {
        path: unquote(textAt('propertyPath')),
        value: plainText(textAt('value')),
        reference: textAt('objectReference'),
        line: (fieldAt(entry, 'propertyPath') ?? entry).line,
      });
    }
    const removed = ['m_RemovedComponents', 'm_RemovedGameObjects'].flatMap((key) => fieldAt(lists, key)?.items ?? []);
    const entryOf = ({ text, line }: StoredValue): [bigint, number] => [referenceAt(text)?.id ?? 0n, line];
    return { modifications, removed: new Map(removed.map(entryOf)) };
  },
  { modifications: new Map(), removed: new Map() },
);

/** Before 2018.3 a prefab describes itself in such a document too, with no source. */
export function prefabGuidOf(file: AssetFile, instance: AssetDocument): string | undefined {
  if (instance.classId !== classIds.instance) return undefined;
  return (file.lateReferenceIn(instance, 'm_SourcePrefab') ?? file.lateReferenceIn(instance, 'm_ParentPrefab'))?.guid;
}

export function standInOf(file: AssetFile, document: AssetDocument): Crossing | undefined {
  const source = file.referenceIn(document, 'm_CorrespondingSourceObject', 'm_PrefabParentObject');
  const instance = file.documents.get(file.referenceIn(document, 'm_PrefabInstance', 'm_PrefabInternal')?.id ?? 0n);
  return source && instance && { file, instance, source: source.id };
}

/** Undefined when there is no such object. */
export function locate(file: AssetFile, id: bigint): Located | undefined {
  const document = file.documents.get(id);
  if (!document) return undefined;
  if (!document.isStripped) return { via: [], home: { file, document } };
  const crossing = standInOf(file, document);
  return crossing && locateThrough(crossing);
}

export function locateThrough(crossing: Crossing, depth = 0): Located | undefined {
  const prefab = prefabWithGuid(crossing.file, prefabGuidOf(crossing.file, crossing.instance));
  const inner = prefab ? locateInPrefab(prefab, crossing.source, depth + 1) : { via: [], home: undefined };
  return inner && { via: [crossing, ...inner.via], home: inner.home };
}

const searches = new WeakMap<AssetFile, Map<bigint, Located | undefined>>();
/** Prefabs nested in each other multiply, so one search for an id gives up after this many instances. */
const maxSearched = 20_000;
let searched = 0;

/** What a prefab inherits from a nested instance has a document there only if the prefab refers to it. */
export function locateInPrefab(prefab: AssetFile, id: bigint, depth = 1): Located | undefined {
  const unknown: Located = { via: [], home: undefined };
  const document = prefab.documents.get(id);
  if (depth > maxNesting) return unknown;
  if (document && !document.isStripped) return { via: [], home: { file: prefab, document } };
  const standIn = document && standInOf(prefab, document);
  if (standIn) return locateThrough(standIn, depth);

  const search = (): Located | undefined => {
    const candidates: Located[] = [];
    for (const instance of prefab.ofClass(classIds.instance)) {
      if (++searched > maxSearched) return unknown;
      if (!prefabGuidOf(prefab, instance)) continue;
      const found = locateThrough({ file: prefab, instance, source: mixIds(id, instance.id) }, depth);
      if (found?.home) return found;
      if (found) candidates.push(found);
    }
    return candidates.length > 1 ? unknown : candidates[0];
  };
  if (depth > 1) return search();
  searched = 0;
  return remember(
    remember(searches, prefab, () => new Map()),
    id,
    search,
  );
}

/** The GameObject of a component, or 0. */
export function ownerIdOf(file: AssetFile, document: AssetDocument): bigint {
  return file.referenceIn(document, 'm_GameObject')?.id ?? 0n;
}

/** The transform that a GameObject, a transform or an instance hangs under, or 0. */
export function parentIdOf(file: AssetFile, document: AssetDocument): bigint {
  if (document.classId === classIds.instance) return file.referenceIn(document, 'm_TransformParent')?.id ?? 0n;
  const transform = isTransform(document) ? document : componentsOf(file, document).find(isTransform);
  return (transform && file.lateReferenceIn(transform, 'm_Father')?.id) ?? 0n;
}

export function componentsOf(file: AssetFile, object: AssetDocument): AssetDocument[] {
  const listed = [...file.textOf(object).matchAll(/\n {2}- \w{1,12}: \{fileID: (-?\d{1,20})/g)];
  if (listed.length === 0) return [...(byOwner(file, undefined).get(object.id) ?? [])];
  return listed.flatMap(([, id]) => file.documents.get(BigInt(id!)) ?? []);
}

/** For a GameObject that has lost its list. */
const byOwner = perFile<undefined, ReadonlyMap<bigint, readonly AssetDocument[]>>(
  (file) => groupBy(file.documents.values(), (document) => ownerIdOf(file, document)),
  new Map(),
);

/** One name of a path, with the id that its GameObject has in the asset at hand. */
interface Step {
  readonly name: string;
  readonly id: bigint;
}

const maxPathLength = 200;
const somePart: Step = { name: '…', id: 0n };

/** It climbs in a loop, since a chain or a rope can be thousands of objects deep. */
const stepsTo = perFile<AssetDocument, readonly Step[]>((file, document) => {
  if (document.classId === classIds.instance) {
    return stepsAcross({ file, instance: document, source: 0n }, rootStepsOf(file, document));
  }
  const steps: Step[] = [];
  let object = document.classId === classIds.gameObject ? document : file.documents.get(ownerIdOf(file, document));
  while (object && !object.isStripped && steps.length < maxPathLength) {
    steps.unshift({ name: file.textIn(object, 'm_Name') ?? '', id: object.id });
    const parent = file.documents.get(parentIdOf(file, object));
    object = !parent || parent.isStripped ? parent : file.documents.get(ownerIdOf(file, parent));
  }
  return object?.isStripped ? [...stepsOf(locate(file, object.id)), ...steps] : steps;
}, []);

function stepsOf(located: Located | undefined): readonly Step[] {
  if (!located) return [];
  const { via, home } = located;
  const inner = home ? stepsTo(home.file, home.document) : stepsInModel(via.at(-1));
  return via.reduceRight((steps, crossing) => stepsAcross(crossing, steps), inner);
}

/** The parts of a model have no names that we can read. */
function stepsInModel(crossing: Crossing | undefined): readonly Step[] {
  if (!crossing) return [];
  const root = rootStepsOf(crossing.file, crossing.instance);
  const isRoot = root[0]?.id === crossing.source || modelRootIds.has(BigInt.asUintN(63, crossing.source));
  return isRoot ? root : [...root, somePart];
}

/** Takes a path within a prefab to the asset that places it. */
function stepsAcross({ file, instance }: Crossing, inner: readonly Step[]): readonly Step[] {
  const { modifications } = instanceIn(file, instance);
  const renamed = inner.map(({ name, id }) => ({
    name: modifications.get(id)?.find(({ path }) => path === 'm_Name')?.value ?? name,
    id: mixIds(id, instance.id),
  }));
  return [...stepsOf(locate(file, parentIdOf(file, instance))), ...renamed].slice(-maxPathLength);
}

function rootStepsOf(file: AssetFile, instance: AssetDocument): readonly Step[] {
  const guid = prefabGuidOf(file, instance);
  const prefab = prefabWithGuid(file, guid);
  const root = prefab && rootOf(prefab, undefined);
  if (root) return stepsTo(prefab, root);
  const named = [...instanceIn(file, instance).modifications].filter(([, all]) =>
    all.some(({ path }) => path === 'm_Name'),
  );
  const [id = 0n] = named.find(([target]) => modelRootIds.has(target)) ?? named[0] ?? [];
  const path = guid && pathWithGuid(file, guid);
  return [{ name: path ? basename(path, extname(path)) : 'Missing Prefab', id }];
}

/** A prefab's topmost GameObject, or the instance that makes it a variant. */
export const rootOf = perFile<undefined, AssetDocument | undefined>((prefab) => {
  const instances = prefab.ofClass(classIds.instance).filter((instance) => prefabGuidOf(prefab, instance));
  return [...instances, ...prefab.ofClass(classIds.gameObject)].find((one) => parentIdOf(prefab, one) === 0n);
}, undefined);

/** Such as `Canvas/Pause/Continue`. Empty for what is on no GameObject. */
export function pathOf(located: Located | undefined): string {
  return stepsOf(located)
    .map(({ name }) => name || '(unnamed)')
    .join('/');
}
