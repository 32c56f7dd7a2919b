// Which document of the base is which of the head: the one with its id, or else the one in its place.
import { createHash } from 'node:crypto';
import type { AssetDocument } from '../../assets/documents.js';
import { highest } from '../../semantics/collections.js';
import { groupBy } from '../../source/group.js';
import type { AssetFile } from './asset-file.js';
import { classIds, isTransform } from './engine.js';
import { componentsOf, locate, ownerIdOf, prefabGuidOf, standInOf } from './hierarchy.js';
import { objectNameOf, scriptReferenceOf } from './names.js';

export interface Pairing {
  /** Those that are written differently. */
  readonly pairs: readonly (readonly [before: AssetDocument, after: AssetDocument])[];
  readonly removed: readonly AssetDocument[];
  readonly added: readonly AssetDocument[];
  readonly newIds: ReadonlyMap<bigint, bigint>;
}

const mostTwinsCompared = 8;

export function pairDocuments(base: AssetFile, head: AssetFile): Pairing {
  const pairs: [AssetDocument, AssetDocument][] = [];
  const removed = new Set<AssetDocument>();
  const added = new Set<AssetDocument>();
  for (const before of base.documents.values()) {
    const after = head.documents.get(before.id);
    if (after && isWrittenAlike(base, before, head, after)) continue;
    if (after && isSameKind(before, after)) {
      pairs.push([before, after]);
      continue;
    }
    removed.add(before);
    if (after) added.add(after);
  }
  for (const after of head.documents.values()) if (!base.documents.has(after.id)) added.add(after);

  const newIds = new Map<bigint, bigint>();
  const pairBy = (
    keyOf: (file: AssetFile, document: AssetDocument, idOf: (id: bigint) => bigint) => string | undefined,
    take = (_before: AssetDocument, alike: AssetDocument[]) => alike.pop(),
  ): void => {
    if (removed.size === 0 || added.size === 0) return;
    const candidates = groupBy([...added].reverse(), (after) => keyOf(head, after, (id) => id));
    for (const before of removed) {
      const key = keyOf(base, before, (id) => newIds.get(id) ?? id);
      const after = key === undefined ? undefined : take(before, candidates.get(key) ?? []);
      if (!after) continue;
      pairs.push([before, after]);
      newIds.set(before.id, after.id);
      removed.delete(before);
      added.delete(after);
    }
  };
  // Objects first, twins by what they hold, and then each component and stand-in by what it belongs to.
  pairBy((file, document) => placeOf(file, document)?.concat(hash(contentOf(file, document))));
  pairBy(placeOf, (before, twins) => {
    if (twins.length < 2) return twins.pop();
    const lines = new Set(contentOf(base, before).split('\n'));
    const shared = (twin: AssetDocument): number =>
      contentOf(head, twin)
        .split('\n')
        .filter((line) => lines.has(line)).length;
    const closest = highest(twins.slice(-mostTwinsCompared), shared).at(-1)!;
    return twins.splice(twins.lastIndexOf(closest), 1)[0];
  });
  pairBy((file, document, idOf) => {
    const standIn = document.isStripped ? standInOf(file, document) : undefined;
    return standIn && `${idOf(standIn.instance.id)} ${standIn.source}`;
  });
  pairBy((file, document, idOf) => {
    const owner = document.isStripped ? 0n : ownerIdOf(file, document);
    return owner === 0n ? undefined : `${idOf(owner)} ${kindOf(file, document)}`;
  });
  return { pairs, removed: [...removed], added: [...added], newIds };
}

function isWrittenAlike(base: AssetFile, before: AssetDocument, head: AssetFile, after: AssetDocument): boolean {
  if (base.bytes.compare(head.bytes, after.start, after.end, before.start, before.end) === 0) return true;
  return base.textOf(before).replaceAll('\r', '').trimEnd() === head.textOf(after).replaceAll('\r', '').trimEnd();
}

function isSameKind(before: AssetDocument, after: AssetDocument): boolean {
  if (before.isStripped !== after.isStripped) return false;
  return before.classId === after.classId || (isTransform(before) && isTransform(after));
}

function kindOf(file: AssetFile, document: AssetDocument): string {
  const script = scriptReferenceOf(file, document);
  return `${isTransform(document) ? 'transform' : document.classId} ${script?.guid} ${script?.id} ${prefabGuidOf(file, document)}`;
}

/** Undefined for components and stand-ins. */
function placeOf(file: AssetFile, document: AssetDocument): string | undefined {
  if (document.isStripped || ownerIdOf(file, document) !== 0n) return undefined;
  return `${kindOf(file, document)} ${objectNameOf(locate(file, document.id)!)}`;
}

function contentOf(file: AssetFile, document: AssetDocument): string {
  const components = document.classId === classIds.gameObject ? componentsOf(file, document) : [];
  const texts = [document, ...components].map((part) => file.textOf(part, 8192));
  return texts.join('').replace(/&-?\d+|\{fileID: -?\d+\}|\r/g, '');
}

function hash(text: string): string {
  return createHash('sha1').update(text).digest('base64');
}
