// What a person calls a component, an asset, and the thing that a reference points at.
import { basename } from 'node:path/posix';
import { asBuffer } from '../../assets/documents.js';
import { pathOfGuid } from '../../assets/meta.js';
import { unquote } from '../../assets/scalars.js';
import {
  classOf,
  loadedTargetOf,
  type PrefabInstance,
  type ReferenceValue,
  type SceneGraph,
  type SceneNode,
  SceneObject,
  textAt,
} from '../../assets/scene-graph/index.js';
import { memoized } from '../../semantics/model.js';
import { ownersOf } from '../asset-graph/index.js';
import type { HierarchyStep } from './changes.js';
import { builtInAssets, packageScripts } from './inspector-names.js';

const sourceScriptId = 11500000n;
const maxHierarchyDepth = 200;
const somePart = '…';
export const unknownScript = 'Script';

export function scriptReferenceOf(node: SceneNode): ReferenceValue | undefined {
  const script = node.className === 'MonoBehaviour' ? node.field('m_Script') : undefined;
  return script?.kind === 'reference' ? script : undefined;
}

/** Such as `BoxCollider` or `PlayerMover`. Empty inside a model. */
export function classNameOf(node: SceneNode): string {
  if (node.className !== 'MonoBehaviour') return node.isPlaceholder ? '' : node.className;
  const { guid = '', id } = scriptReferenceOf(node) ?? {};
  const path = pathOfGuid(node.graph.model, '.cs', guid, node.graph.path);
  if (path !== undefined) return classOf(node)?.name ?? basename(path, '.cs');
  const savedName = /\w+$/.exec(textAt(node.field('m_EditorClassIdentifier')) ?? '')?.[0];
  return packageScripts.get(id === sourceScriptId ? guid.slice(0, 12) : `${id}`) ?? savedName ?? unknownScript;
}

/** The names from the root down, or the name of a part of a data file. Empty for a scene's settings and for a file's main object. */
export function hierarchyOf(
  node: SceneNode,
  inHead?: (object: SceneObject) => SceneObject | undefined,
): HierarchyStep[] {
  const steps: HierarchyStep[] = [];
  let object = node instanceof SceneObject ? node : node.object;
  for (; object && steps.length < maxHierarchyDepth; object = object.parent) {
    if (object.graph === node.graph) object = inHead?.(object) ?? object;
    steps.unshift({ name: shownNameOf(object), id: `${object.id}` });
  }
  const name = steps.length > 0 ? '' : (textAt(node.field('m_Name')) ?? '');
  return name === '' || basename(node.graph.path).replace(/\.(?:asset|mat)$/, '') === name
    ? steps
    : [{ name, id: `${node.id}` }];
}

/** The parts of a model have no names that we can read. */
function shownNameOf({ name, isPlaceholder, original }: SceneObject): string {
  if (name !== '' || !isPlaceholder) return name || '(unnamed)';
  return original.instance?.root === original ? 'Missing Prefab' : somePart;
}

export function objectNameOf(node: SceneNode): string {
  return hierarchyOf(node)
    .map(({ name }) => name)
    .join('/');
}

/** The path of the file that has the guid, as seen from an asset. */
export function pathWithGuid({ model, path }: SceneGraph, guid: string): string | undefined {
  return ownersOf(model, guid, path).find((owner) => model.snapshot.entry(owner));
}

const absentAsset = 'an asset that is not in the repository';

export function prefabNameOf({ graph, document }: PrefabInstance): string {
  return basename(pathWithGuid(graph, document.prefabGuid) ?? absentAsset);
}

/** Data files are not opened for this: their names say enough. */
export function nodeReferredTo(graph: SceneGraph, reference: ReferenceValue): SceneNode | undefined {
  const isOpened = !reference.guid || pathWithGuid(graph, reference.guid)?.endsWith('.prefab');
  return isOpened ? loadedTargetOf(graph.model, reference.resolve()) : undefined;
}

/** `inFull` tells apart two things with one short name. */
export function referenceName(graph: SceneGraph, reference: ReferenceValue, inFull: boolean): string {
  const { id, guid } = reference;
  if (id === 0n) return 'none';
  if (guid?.startsWith('0'.repeat(16))) return builtInAssets.get(`${id}`) ?? 'a built-in asset';
  const target = nodeReferredTo(graph, reference);
  const path = guid && pathWithGuid(graph, guid);
  const inner = target && (objectNameOf(target) || classNameOf(target));
  const className = target && classNameOf(target);
  const isPlain =
    !className || className === inner || (!inFull && /^(?:GameObject|(?:Rect)?Transform)$/.test(className));
  const detailed = isPlain ? inner : `${inner} (${className})`;
  if (!guid) return (inFull ? detailed : detailed?.replace(/^.*\/(?!…(?:$| \())/, '')) ?? 'missing';
  if (!path) return absentAsset;

  const part = target ? (inFull || inner?.includes('/')) && detailed : partNamesOf(graph.model, path).get(`${id}`);
  const name = inFull ? path : basename(path);
  return part && !name.startsWith(`${part}.`) ? `${part} in ${name}` : name;
}

/** The sprites of a sheet, and the meshes and clips of a model, as far as the `.meta` file lists them by id. */
const partNamesOf = memoized(({ snapshot }, path: string): ReadonlyMap<string, string> => {
  const bytes = /\.(?:mat|asset|prefab|unity|cs|anim|controller|wav|ogg|mp3|shader)$/.test(path)
    ? undefined
    : snapshot.read(`${path}.meta`);
  const text = bytes ? asBuffer(bytes).toString() : '';
  const idFirst = [...text.matchAll(/^ +(?:\d+: (-?\d+)\r?\n +second|(\d{6,})): (\S.*)/gm)];
  const sprites = text.split(/\n {4}- serializedVersion: \d+\r?\n {6}name: /).slice(1);
  return new Map([
    ...idFirst.map(([, id, oldId, name]) => [(id ?? oldId)!, unquote(name!)] as const),
    ...sprites.map(
      (sprite) => [/\n {6}internalID: (-?\d+)/.exec(sprite)?.[1] ?? '', unquote(/.*/.exec(sprite)![0])] as const,
    ),
  ]);
});

/** What the Inspector calls the properties of a material, where its shader is a graph that gave them generated keys. */
export function propertyNamesOf(material: SceneNode): ReadonlyMap<string, string> | undefined {
  const shader = material.className === 'Material' ? material.field('m_Shader') : undefined;
  const path = shader?.kind === 'reference' && shader.guid ? pathWithGuid(material.graph, shader.guid) : undefined;
  return path?.endsWith('.shadergraph') ? propertyNamesInGraph(material.graph.model, path) : undefined;
}

const propertyNamesInGraph = memoized(({ snapshot }, path: string): ReadonlyMap<string, string> => {
  // Older graphs keep each property as JSON inside a string.
  const text = asBuffer(snapshot.read(path) ?? new Uint8Array())
    .toString()
    .replaceAll('\\"', '"');
  const properties = text.matchAll(
    /"m_Name": "([^"\n]{1,200})"(?:(?!"m_Name")[^]){0,600}?"m_DefaultReferenceName": "(\w{1,200})"/g,
  );
  const generated = [...properties].filter(([, , key]) => /^[A-Za-z0-9]+_[0-9a-f]{5,}$/i.test(key!));
  return new Map(generated.map(([, name, key]) => [key!, name!]));
});

/** Such as `onClick` for `m_OnClick`. A script's own field keeps the name that its code gives it. */
export function fieldNameOf(key: string): string {
  return key
    .replace(/^managedReferences\[.*/, 'managed object')
    .replace(/^<(.*)>k__BackingField$/, '$1')
    .replace(/^m_(\p{Lu}(?=\p{Ll}))?/u, (_, first = '') => first.toLowerCase());
}
