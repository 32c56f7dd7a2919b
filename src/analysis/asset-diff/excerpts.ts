// Scanning both versions of a huge scene costs far more than comparing them. So only what a change touches is scanned.
import { type AssetDocument, documentsOf } from '../../assets/documents.js';
import { refuseContent, refuseSize } from '../../assets/formats.js';
import { excerptGraphOf, type SceneGraph } from '../../assets/scene-graph/index.js';
import { storeOf } from '../../assets/store.js';
import type { Model } from '../../semantics/model.js';

const smallestExcerpted = 8 * 2 ** 20;
const anyReference = /\{fileID: (-?\d{1,20})\}/g;
/** What leads from a document to its GameObject, to that object's components and parent, and to its prefab instance. */
const placingReference =
  /(?:m_(?:GameObject|Father|TransformParent|PrefabInstance|PrefabInternal)|- (?:component|\d{1,9})): \{fileID: (-?\d{1,20})\}/g;

export function isHuge({ snapshot }: Model, path: string | undefined): boolean {
  const size = path === undefined ? undefined : snapshot.sizeOf(path);
  return size !== undefined && size >= smallestExcerpted && !refuseSize(size);
}

interface File {
  readonly bytes: Buffer;
  readonly documents: ReadonlyMap<bigint, AssetDocument>;
}

/** Graphs of the documents that differ, and of those that name and place them. Undefined if a version is unreadable or damaged. */
export function excerptsOf(
  base: Model,
  basePath: string,
  head: Model,
  headPath: string,
): [SceneGraph, SceneGraph] | undefined {
  const [old, fresh] = [split(base, basePath), split(head, headPath)];
  if (!old || !fresh) return undefined;
  const changed = new Set<bigint>();
  for (const [id, before] of old.documents) {
    const after = fresh.documents.get(id);
    if (!after || old.bytes.compare(fresh.bytes, after.start, after.end, before.start, before.end) !== 0)
      changed.add(id);
  }
  for (const id of fresh.documents.keys()) if (!old.documents.has(id)) changed.add(id);

  // Both graphs get the same ids, or an unchanged document would seem to come or go.
  const wanted = new Set(changed);
  for (const id of wanted) {
    for (const { bytes, documents } of [old, fresh]) {
      const { start = 0, end = 0 } = documents.get(id) ?? {};
      const text = bytes.toString('latin1', start, end);
      for (const [, other] of text.matchAll(changed.has(id) ? anyReference : placingReference))
        wanted.add(BigInt(other!));
    }
  }
  const graphOf = (model: Model, path: string, { bytes, documents }: File): SceneGraph =>
    excerptGraphOf(
      model,
      path,
      bytes,
      [...documents.values()].filter(({ id }) => wanted.has(id)),
    );
  return [graphOf(base, basePath, old), graphOf(head, headPath, fresh)];
}

function split(model: Model, path: string): File | undefined {
  const bytes = refuseSize(model.snapshot.sizeOf(path)) ? undefined : storeOf(model).contentOf(path);
  if (!bytes || refuseContent(bytes)) return undefined;
  const documents = new Map<bigint, AssetDocument>();
  for (const document of documentsOf(bytes)) {
    if (documents.has(document.id)) return undefined;
    documents.set(document.id, document);
  }
  return { bytes, documents };
}
