// Tells the objects and components that only one version has.
import type { AssetDocument } from '../../assets/documents.js';
import type { AssetFile } from './asset-file.js';
import { classIds, foldOf, isBakedClass, isBookkeeping, isTransform } from './engine.js';
import {
  componentsOf,
  instanceIn,
  locate,
  ownerIdOf,
  parentIdOf,
  prefabGuidOf,
  rootOf,
  standInOf,
} from './hierarchy.js';
import { assetNameOf, componentNameOf, fieldNameOf, objectNameOf, scriptOf } from './names.js';
import type { Story } from './story.js';
import { topKeyOf } from './values.js';

const maxNamed = 3;

export function tellUnpaired(
  story: Story,
  file: AssetFile,
  documents: readonly AssetDocument[],
  side: 'base' | 'head',
  isApplied = (_document: AssetDocument): boolean => false,
): void {
  const tops = topmostAmong(file, documents);
  const below = new Map<AssetDocument, number>();
  for (const [document, top] of tops) {
    if (top !== document && isObject(file, document)) below.set(top, (below.get(top) ?? 0) + 1);
  }

  const kind = side === 'head' ? 'added' : 'removed';
  for (const [document, top] of tops) {
    const { id, line } = document;
    const className = file.classOf(document);
    if (top !== document) story.cover(id);
    else if (isBakedClass(className)) story.fold('baked', `${id}`, id);
    else if (isObject(file, document)) {
      const count = below.get(document);
      const note = [
        contentsOf(file, document, side),
        count && `${count} ${count === 1 ? 'object' : 'objects'} below it`,
      ];
      const object = objectNameOf(locate(file, id)!);
      story.tell('structure', { kind, object, note: note.filter(Boolean).join('; ') || undefined, side, line }, id);
    } else if (isSavedByEditor(file, document)) story.settle(id);
    else {
      const [object, subject] = [objectNameOf(locate(file, id)!), componentNameOf(file, document)];
      const what = isApplied(document)
        ? ({ kind: 'value', note: 'now comes from the prefab' } as const)
        : ({ kind: `component-${kind}` } as const);
      story.tell('behaviour', { ...what, object, subject, side, line }, id);
    }
  }
}

function isObject(file: AssetFile, document: AssetDocument): boolean {
  return (
    !document.isStripped && (document.classId === classIds.gameObject || prefabGuidOf(file, document) !== undefined)
  );
}

/** Stand-ins, the list of a scene's roots, an old prefab's account of itself, and a render pipeline's mark on a material. */
function isSavedByEditor(file: AssetFile, document: AssetDocument): boolean {
  if (document.isStripped || document.classId === classIds.instance || file.classOf(document) === 'SceneRoots')
    return true;
  return file.path.endsWith('.mat') && document.classId === classIds.script;
}

/** For each document, the highest of them that it is part of. */
function topmostAmong(file: AssetFile, documents: readonly AssetDocument[]): Map<AssetDocument, AssetDocument> {
  const among = new Set(documents);
  const holderOf = (document: AssetDocument): AssetDocument | undefined => {
    if (document.isStripped) return standInOf(file, document)?.instance;
    const holder = file.documents.get(
      isObject(file, document) ? parentIdOf(file, document) : ownerIdOf(file, document),
    );
    if (!holder || (holder.classId === classIds.gameObject && !holder.isStripped)) return holder;
    return holder.isStripped ? standInOf(file, holder)?.instance : file.documents.get(ownerIdOf(file, holder));
  };
  const tops = new Map<AssetDocument, AssetDocument>();
  for (const document of documents) {
    const way = new Set<AssetDocument>();
    let top = document;
    for (
      let next: AssetDocument | undefined = document;
      next && among.has(next) && !way.has(next);
      next = holderOf(next)
    ) {
      top = tops.get(next) ?? next;
      if (tops.has(next)) break;
      way.add(next);
    }
    for (const passed of way) tops.set(passed, top);
  }
  return tops;
}

function contentsOf(file: AssetFile, object: AssetDocument, side: 'base' | 'head'): string | false {
  if (object.classId === classIds.instance) {
    const paths = side === 'head' ? [...instanceIn(file, object).modifications.values()].flat() : [];
    const keys = new Set(paths.map(({ path }) => topKeyOf(path)));
    const set = [...keys].filter((key) => key !== 'm_Name' && !isBookkeeping(key) && !foldOf('', key));
    const overrides = set.length > 0 ? `, overriding ${someOf(set.map(fieldNameOf))}` : '';
    return `an instance of ${assetNameOf(file, prefabGuidOf(file, object))}${overrides}`;
  }
  const components = componentsOf(file, object).filter(
    (one) => !isTransform(one) && file.classOf(one) !== 'CanvasRenderer',
  );
  const scriptsFirst = components.sort((one, other) => Number(!scriptOf(file, one)) - Number(!scriptOf(file, other)));
  return components.length > 0 && `with ${someOf(scriptsFirst.map((one) => componentNameOf(file, one)))}`;
}

function someOf(names: readonly string[]): string {
  return names.slice(0, maxNamed).join(', ') + (names.length > maxNamed ? ` and ${names.length - maxNamed} more` : '');
}

/** What a whole asset is, for one that comes or goes. */
export function describeAsset(file: AssetFile): string | undefined {
  const root = file.path.endsWith('.prefab') ? rootOf(file, undefined) : undefined;
  if (root?.classId === classIds.instance) return `a variant of ${assetNameOf(file, prefabGuidOf(file, root))}`;
  const documents = [...file.documents.values()];
  const { length } = documents.filter((document) => isObject(file, document));
  if (length > 0)
    return (
      [root && contentsOf(file, root, 'head'), length > 1 && `${length} objects`].filter(Boolean).join('; ') ||
      undefined
    );
  const main = file.path.endsWith('.asset') ? (file.documents.get(11400000n) ?? documents[0]) : undefined;
  return main && componentNameOf(file, main);
}
