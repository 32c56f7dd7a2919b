// One version of an asset. Its documents are found at once, and decoded only when they are asked for.
import { LRUCache } from 'lru-cache';
import { asBuffer, type AssetDocument, documentsOf } from '../../assets/documents.js';
import { absent, kindOf, refuseContent, refuseSize } from '../../assets/formats.js';
import { type Reference, referenceAfter, textAfter, unquote } from '../../assets/scalars.js';
import { parseValues, type StoredValue } from '../../assets/values.js';
import { remember } from '../../semantics/collections.js';
import { type Model, perModel } from '../../semantics/model.js';
import { ownersOf } from '../asset-graph/index.js';

/** A document names its class, its owner and its script within its first lines. */
const headBytes = 1024;

/** A scalar without its quotes, in one line, whichever way its line breaks are written. */
export function plainText(written: string): string {
  const breaks = written.startsWith('"') ? /\\[\\nr]/g : /↵ /g;
  return unquote(written.replace(breaks, (found) => (found === '\\\\' ? found : found === '\\r' ? '' : '↵')));
}

export class AssetFile {
  readonly documents = new Map<bigint, AssetDocument>();
  readonly hasDoubledId: boolean = false;
  private readonly byClass = new Map<number, AssetDocument[]>();

  constructor(
    readonly model: Model,
    readonly path: string,
    readonly bytes: Buffer,
  ) {
    for (const document of documentsOf(bytes)) {
      this.hasDoubledId ||= this.documents.has(document.id);
      this.documents.set(document.id, document);
    }
  }

  /** Without the stripped ones. */
  ofClass(classId: number): readonly AssetDocument[] {
    return remember(this.byClass, classId, () =>
      [...this.documents.values()].filter((document) => document.classId === classId && !document.isStripped),
    );
  }

  textOf({ start, end }: AssetDocument, limit = Infinity): string {
    return this.bytes.toString('utf8', start, Math.min(end, start + limit));
  }

  classOf(document: AssetDocument): string {
    return /\n(\w{1,80}):/.exec(this.textOf(document, 200))?.[1] ?? 'Object';
  }

  /** A reference that stands early in the document, under the first of the keys that it has. */
  referenceIn(document: AssetDocument, ...keys: string[]): Reference | undefined {
    const head = this.textOf(document, headBytes);
    return keys.map((key) => referenceAfter(head, ` ${key}:`)).find((found) => found !== undefined);
  }

  /** A top-level text, wherever it stands. */
  textIn({ start, end }: AssetDocument, key: string): string | undefined {
    const found = this.bytes.subarray(start, end).indexOf(`\n  ${key}:`);
    if (found < 0) return undefined;
    return textAfter(this.bytes.toString('utf8', start + found, Math.min(end, start + found + headBytes)), `${key}:`);
  }

  /** A reference that follows a list, and so can stand late. */
  lateReferenceIn({ start, end }: AssetDocument, key: string): Reference | undefined {
    const found = this.bytes.subarray(start, end).lastIndexOf(`\n  ${key}:`);
    return found < 0 ? undefined : referenceAfter(this.bytes.toString('utf8', start + found, start + found + 200), ':');
  }

  fieldsOf(document: AssetDocument): ReadonlyMap<string, StoredValue> {
    // An empty line is a line break inside a quoted text, and the parser passes over those.
    const text = this.textOf(document).replace(/[:-] '[^']*(?:''[^']*)*'/g, (quoted) =>
      quoted.replace(/\r?\n(?:\r?\n)+/g, (breaks) => '↵'.repeat(breaks.split('\n').length - 2) + breaks),
    );
    return parseValues(text, document.line).fields?.get(this.classOf(document))?.fields ?? new Map();
  }
}

/** The file, or why it cannot be read. */
export function openAsset(model: Model, path: string, content: Uint8Array | undefined): AssetFile | string {
  if (!content) return (refuseSize(model.snapshot.sizeOf(path)) ?? absent).reason;
  const bytes = asBuffer(content);
  const refusal = refuseSize(bytes.length) ?? refuseContent(bytes);
  // Unity saves lighting, terrain and navigation data in binary whatever the settings say.
  if (refusal?.cause === 'binary' && kindOf(path) === 'data') return 'it is binary data';
  return refusal?.reason ?? new AssetFile(model, path, bytes);
}

const openPrefabs = perModel(
  () =>
    new LRUCache<string, AssetFile | string>({
      maxSize: 64 * 2 ** 20,
      sizeCalculation: (file) => (typeof file === 'string' ? 1 : Math.min(file.bytes.length + 1, 16 * 2 ** 20)),
    }),
);

/** The path of the file that has the guid, as seen from an asset. */
export function pathWithGuid({ model, path }: AssetFile, guid: string): string | undefined {
  return ownersOf(model, guid, path).find((owner) => model.snapshot.entry(owner));
}

/** Undefined for a model, and for a prefab that is unreadable or not in the repository. */
export function prefabWithGuid(from: AssetFile, guid: string | undefined): AssetFile | undefined {
  const { model } = from;
  const path = guid && pathWithGuid(from, guid);
  if (!path?.endsWith('.prefab')) return undefined;
  const file = remember(openPrefabs(model), path, () => openAsset(model, path, model.snapshot.read(path)));
  return typeof file === 'string' ? undefined : file;
}
