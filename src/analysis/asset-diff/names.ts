// What a person calls a component, an asset, and the thing that a reference points at.
import { basename } from 'node:path/posix';
import { asBuffer, type AssetDocument } from '../../assets/documents.js';
import { pathOfGuid } from '../../assets/meta.js';
import { type Reference, unquote } from '../../assets/scalars.js';
import { scriptClassOf } from '../../assets/scripts.js';
import { memoized } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { type AssetFile, pathWithGuid, prefabWithGuid } from './asset-file.js';
import { builtInAssets, classIds, packageScripts } from './engine.js';
import { locate, type Located, locateInPrefab, pathOf } from './hierarchy.js';

const sourceScriptId = 11500000n;
export const unknownScript = 'Script';

export function scriptReferenceOf(file: AssetFile, document: AssetDocument): Reference | undefined {
  return document.classId === classIds.script ? file.referenceIn(document, 'm_Script') : undefined;
}

export function scriptOf(file: AssetFile, document: AssetDocument): TypeSymbol | undefined {
  const script = scriptReferenceOf(file, document);
  return script?.guid && script.id === sourceScriptId ? scriptClassOf(file.model, script.guid, file.path) : undefined;
}

/** Such as `BoxCollider` or `PlayerMover`. */
export function componentNameOf(file: AssetFile, document: AssetDocument): string {
  if (document.classId !== classIds.script) return file.classOf(document);
  const { guid = '', id } = scriptReferenceOf(file, document) ?? {};
  const path = pathOfGuid(file.model, '.cs', guid, file.path);
  if (path !== undefined) return scriptOf(file, document)?.name ?? basename(path, '.cs');
  const savedName = /\w+$/.exec(file.textIn(document, 'm_EditorClassIdentifier') ?? '')?.[0];
  return packageScripts.get(id === sourceScriptId ? guid.slice(0, 12) : `${id}`) ?? savedName ?? unknownScript;
}

/** Empty inside a model. */
export function classNameOf({ home }: Located): string {
  return home ? componentNameOf(home.file, home.document) : '';
}

/** The Hierarchy path, or the name of a part of a data file. Empty for the settings of a scene and for a file's main object. */
export function objectNameOf(located: Located): string {
  const { home } = located;
  const name = pathOf(located) || (home && home.file.textIn(home.document, 'm_Name')) || '';
  return home && basename(home.file.path).replace(/\.(?:asset|mat)$/, '') === name ? '' : name;
}

/** The file name, or what can be said of an asset that has none here. */
export function assetNameOf(file: AssetFile, guid: string | undefined): string {
  const path = guid && pathWithGuid(file, guid);
  return path ? basename(path) : 'an asset that is not in the repository';
}

export function targetOf(file: AssetFile, { id, guid }: Reference): Located | undefined {
  if (!guid) return locate(file, id);
  const prefab = prefabWithGuid(file, guid);
  return prefab && locateInPrefab(prefab, id);
}

/** `inFull` tells apart two things with one short name. */
export function referenceName(file: AssetFile, reference: Reference, inFull: boolean): string {
  const { id, guid } = reference;
  if (id === 0n) return 'none';
  if (guid?.startsWith('0'.repeat(16))) return builtInAssets.get(`${id}`) ?? 'a built-in asset';
  const target = targetOf(file, reference);
  const path = guid && pathWithGuid(file, guid);
  const inner = target && (objectNameOf(target) || classNameOf(target));
  const className = target && classNameOf(target);
  const isPlain =
    !className || className === inner || (!inFull && /^(?:GameObject|(?:Rect)?Transform)$/.test(className));
  const detailed = isPlain ? inner : `${inner} (${className})`;
  if (!guid) return (inFull ? detailed : detailed?.replace(/^.*\/(?!…$)/, '')) ?? 'missing';
  if (!path) return assetNameOf(file, guid);

  const part = target ? (inFull || inner?.includes('/')) && detailed : partNamesOf(file.model, path).get(`${id}`);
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

/** Such as `onClick` for `m_OnClick`. A script's own field keeps the name that its code gives it. */
export function fieldNameOf(key: string): string {
  return key
    .replace(/^managedReferences\[.*/, 'managed object')
    .replace(/^<(.*)>k__BackingField$/, '$1')
    .replace(/^m_(\p{Lu}(?=\p{Ll}))?/u, (_, first = '') => first.toLowerCase());
}
