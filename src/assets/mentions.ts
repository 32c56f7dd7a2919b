// Where, and as what, a file mentions some guids. Only the documents that hold one are parsed.
import { addTo } from '../semantics/collections.js';
import { type AssetDocument, documentFinder, objectFinder } from './documents.js';
import { guidAt, guidsAmong, guidsInText, nextGuid } from './guids.js';
import { type Reference, referenceAfter, referenceAt, textAfter, unquote } from './scalars.js';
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
  /** The name of its GameObject, or its own. It can be empty. */
  readonly holder: string;
  /** False where the component or its GameObject is saved as switched off. */
  readonly isOn: boolean;
  /** For an override, the object of the prefab that it is set on. */
  readonly target: Reference | undefined;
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

  const objectText = objectFinder(bytes);
  const textOf = ({ start, end }: AssetDocument): string => bytes.toString('utf8', start, end);
  const documents = [...new Set([...documentsByGuid.values()].flat())].sort((a, b) => a.start - b.start);
  return documents.flatMap((document) => {
    const text = textOf(document);
    const owner = referenceAfter(text, '\n  m_GameObject:')?.id;
    const [className = '', body] = [...(parseValues(text, document.line).fields ?? [])][0] ?? [];
    const named = (owner ? objectText(owner) : undefined) ?? text;
    const holder = textAfter(named, '\n  m_Name:') ?? givenName(body);
    const isOn = textAfter(named, '\n  m_IsActive:') !== '0' && fieldAt(body, 'm_Enabled')?.text !== '0';
    const script = referenceAt(fieldAt(body, 'm_Script')?.text ?? '')?.guid;
    return mentionsBelow(body, guids, text, document.line).map((found) => {
      return { ...found, document: document.id, className, script, holder, isOn };
    });
  });
}

/** The same for a `.meta` file, whose importer can name materials, an avatar or a script's default references. */
export function mentionsInMeta(bytes: Buffer, guids: ReadonlySet<string>): Mention[] {
  const text = bytes.toString('utf8');
  return [...(parseValues(text).fields ?? [])].flatMap(([className, importer]) =>
    (importer.fields ? mentionsBelow(importer, guids, text, 1) : []).map((found) => {
      return { ...found, document: 0n, className, script: undefined, holder: '', isOn: true };
    }),
  );
}

/** The same for a file that is no YAML, such as a shader graph or a style sheet. */
export function mentionsInText(bytes: Buffer, guids: ReadonlySet<string>): Mention[] {
  const unknown = { id: undefined, keys: [], target: undefined, document: 0n, className: '', script: undefined };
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
        isOn: true,
      })),
    );
}

type Found = Omit<Mention, 'document' | 'className' | 'script' | 'holder' | 'isOn'>;

function mentionsBelow(
  root: StoredValue | undefined,
  guids: ReadonlySet<string>,
  source: string,
  firstLine: number,
): Found[] {
  const found: Found[] = [];
  const lines = source.split('\n');
  const pending: [StoredValue, readonly string[], Reference?][] = root ? [[root, []]] : [];
  const maxDepth = 64;
  for (const [value, keys, target] of pending) {
    const { text, line, fields, items = [] } = value;
    const reference = referenceAt(text);
    const guid = reference?.guid ?? text;
    if (guids.has(guid)) found.push({ guid, id: reference?.id, line, keys, target, text: lines[line - firstLine]! });
    if (keys.length > maxDepth) continue;
    for (const item of keys.at(-1) === 'm_Modifications' ? withinSizes(items) : items) pending.push([item, keys]);

    const [path, overriding] = [fields?.get('propertyPath'), fields?.get('objectReference')];
    if (path && overriding) {
      const steps = unquote(path.text).replace(/\.Array\.data\[\d+\]/g, '');
      pending.push([overriding, steps.split('.'), referenceAt(fields!.get('target')?.text ?? '')]);
    } else {
      for (const [key, field] of fields ?? []) if (!echoKey.test(key)) pending.push([field, [...keys, key]]);
    }
  }
  return found.sort((a, b) => a.line - b.line);
}

/** Unity leaves overrides behind for the elements of a list that has since been cut short. */
function withinSizes(overrides: readonly StoredValue[]): StoredValue[] {
  const addressOf = (override: StoredValue): string =>
    `${fieldAt(override, 'target')?.text} ${unquote(fieldAt(override, 'propertyPath')?.text ?? '')}`;
  const values = new Map(overrides.map((override) => [addressOf(override), fieldAt(override, 'value')?.text]));
  return overrides.filter((override) => {
    const address = addressOf(override);
    return [...address.matchAll(/\.data\[(\d+)\]/g)].every(
      ({ index, 1: position }) => Number(position) < Number(values.get(`${address.slice(0, index)}.size`) ?? Infinity),
    );
  });
}

/** What a prefab instance is called. */
function givenName(instance: StoredValue | undefined): string {
  const overrides = fieldAt(instance, 'm_Modification', 'm_Modifications')?.items;
  const naming = overrides?.find((override) => fieldAt(override, 'propertyPath')?.text === 'm_Name');
  return unquote(fieldAt(naming, 'value')?.text ?? '');
}
