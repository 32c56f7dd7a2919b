// Where, and as what, a file mentions some guids. Only the documents that hold one are parsed.
import { addTo } from '../semantics/collections.js';
import { type AssetDocument, documentFinder } from './documents.js';
import { guidAt, guidsAmong, guidsInText, nextGuid } from './guids.js';
import { type Reference, referenceAt, unquote } from './scalars.js';
import { fieldAt, parseValues, type StoredValue } from './values.js';

export interface Mention {
  readonly guid: string;
  /** The object that is meant within that file. Undefined where the guid is stored as text. */
  readonly id: bigint | undefined;
  readonly line: number;
  /** The keys that lead to it, the outermost first. For an override, those of its `propertyPath`. */
  readonly keys: readonly string[];
  /** Its line. */
  readonly text: string;
  /** The document's id, its class such as `MeshFilter`, and the guid of its script. */
  readonly document: bigint;
  readonly className: string;
  readonly script: string | undefined;
  /** The document's own `m_Name`. It can be empty. */
  readonly holder: string;
  /** For an override, the object of the prefab that it is set on, and its `propertyPath`. */
  readonly override: { readonly target: Reference; readonly path: string } | undefined;
}

/** For each guid in one file. A deleted model can leave thousands. */
const maxDocuments = 200;

/** What only repeats that a prefab is placed is left out: the targets of overrides, and the sources of stand-ins. */
const echoKey = /^m_(?:Corresponding|PrefabParentObject|Removed|Added|Script$)/;

function* offsetsOf(bytes: Buffer, guids: ReadonlySet<string>): Generator<number> {
  const starts = new Set([...guids].map((guid) => Buffer.from(guid).readInt32BE() >> 1));
  for (let offset = nextGuid(bytes, 0); offset >= 0; offset = nextGuid(bytes, offset + 1)) {
    if (starts.has(bytes.readInt32BE(offset) >> 1) && guids.has(guidAt(bytes, offset))) yield offset;
  }
}

export function mentionsIn(bytes: Buffer, guids: ReadonlySet<string>): Mention[] {
  const documentsByGuid = new Map<string, AssetDocument[]>();
  const documentAt = documentFinder(bytes);
  for (const offset of offsetsOf(bytes, guids)) {
    const [guid, document] = [guidAt(bytes, offset), documentAt(offset)];
    const known = documentsByGuid.get(guid) ?? [];
    if (document && !document.isStripped && known.at(-1) !== document && known.length < maxDocuments) {
      addTo(documentsByGuid, guid, document);
    }
  }

  const textOf = ({ start, end }: AssetDocument): string => bytes.toString('utf8', start, end);
  const documents = [...new Set([...documentsByGuid.values()].flat())].sort((a, b) => a.start - b.start);
  return documents.flatMap((document) => {
    const text = textOf(document);
    const [className = '', body] = [...(parseValues(text, document.line).fields ?? [])][0] ?? [];
    const holder = unquote(fieldAt(body, 'm_Name')?.text ?? '');
    const script = referenceAt(fieldAt(body, 'm_Script')?.text ?? '')?.guid;
    return mentionsBelow(body, guids, text, document.line).map((found) => {
      return { ...found, document: document.id, className, script, holder };
    });
  });
}

/** The same for a `.meta` file, whose importer can name materials, an avatar or a script's default references. */
export function mentionsInMeta(bytes: Buffer, guids: ReadonlySet<string>): Mention[] {
  const text = bytes.toString('utf8');
  return [...(parseValues(text).fields ?? [])].flatMap(([className, importer]) =>
    (importer.fields ? mentionsBelow(importer, guids, text, 1) : []).map((found) => {
      return { ...found, document: 0n, className, script: undefined, holder: '' };
    }),
  );
}

/** The same for a file that is no YAML, such as a shader graph or a style sheet. */
export function mentionsInText(bytes: Buffer, guids: ReadonlySet<string>): Mention[] {
  const unknown = { id: undefined, keys: [], override: undefined, document: 0n, className: '', script: undefined };
  return bytes
    .toString('utf8')
    .split('\n')
    .flatMap((text, index) =>
      guidsAmong(guidsInText(Buffer.from(text)), guids).map((guid) => ({
        ...unknown,
        guid,
        line: index + 1,
        text,
        holder: '',
      })),
    );
}

type Found = Omit<Mention, 'document' | 'className' | 'script' | 'holder'>;

function mentionsBelow(
  root: StoredValue | undefined,
  guids: ReadonlySet<string>,
  source: string,
  firstLine: number,
): Found[] {
  const found: Found[] = [];
  const lines = source.split('\n');
  const pending: [StoredValue, readonly string[], Mention['override']?][] = root ? [[root, []]] : [];
  const maxDepth = 64;
  for (const [value, keys, override] of pending) {
    const { text, line, fields, items = [] } = value;
    const reference = referenceAt(text);
    const guid = reference?.guid ?? text;
    if (guids.has(guid)) found.push({ guid, id: reference?.id, line, keys, override, text: lines[line - firstLine]! });
    if (keys.length > maxDepth) continue;
    for (const item of items) pending.push([item, keys]);

    const [path, overriding] = [fields?.get('propertyPath'), fields?.get('objectReference')];
    if (path && overriding) {
      const steps = unquote(path.text).replace(/\.Array\.data\[\d+\]/g, '');
      const target = referenceAt(fields!.get('target')?.text ?? '');
      pending.push([overriding, steps.split('.'), target && { target, path: unquote(path.text) }]);
    } else {
      for (const [key, field] of fields ?? []) if (!echoKey.test(key)) pending.push([field, [...keys, key]]);
    }
  }
  return found.sort((a, b) => a.line - b.line);
}
