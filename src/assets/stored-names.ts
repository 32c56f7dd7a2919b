// The short texts that assets store, by which they can name a method or a scene.
import { LRUCache } from 'lru-cache';
import { addTo } from '../semantics/collections.js';
import { type Model, perModel } from '../semantics/model.js';
import { endsWithAny } from '../source/paths.js';
import { asBuffer, lineCounter } from './documents.js';
import { assetSuffixes, pointedSize, refuseSize } from './formats.js';
import { unquote } from './scalars.js';

export interface StoredName {
  /** `stored-string` is the value of any other field of a script. */
  readonly kind: 'inspector-event' | 'animation-event' | 'input-action' | 'stored-string';
  readonly text: string;
  readonly path: string;
  readonly line: number;
}

type Found = Omit<StoredName, 'path'>;

const clipSuffixes = ['.anim', '.fbx.meta', '.FBX.meta', '.blend.meta'];

const byBlobId = new LRUCache<string, readonly Found[]>({
  maxSize: 300_000,
  sizeCalculation: (names) => names.length + 1,
});

/** Scripts and prefab instances. */
const storingDocument = /\n--- !u!(?:114|1001) &/g;
/** `key: text` or `- text`, unless it is a number, a reference or a map. */
const scalarLine = /\n *(?:- (?:([^\s:{]+): )?|([^\s:{]+): )(?![-\d.e]*\r?\n)([^\r\n{}:[]{1,200})(?=\r?\n)/g;

function* namesInDocuments(text: string): Generator<[Found['kind'], string, number]> {
  for (const { index: start } of text.matchAll(storingDocument)) {
    const document = text.slice(start, text.indexOf('\n--- ', start + 1) + 1 || text.length);
    let overridden = '';
    for (const { 1: itemKey, 2: ownKey = itemKey, 3: value, index } of document.matchAll(scalarLine)) {
      const key = ownKey === 'value' && overridden ? overridden : ownKey;
      overridden = ownKey === 'propertyPath' ? value! : '';
      if (key === 'propertyPath' || key === 'm_Name') continue;
      yield [key?.endsWith('m_MethodName') ? 'inspector-event' : 'stored-string', value!, start + index + 1];
    }
  }
}

function* namesIn(path: string, text: string): Generator<[Found['kind'], string, number]> {
  if (path.endsWith('.inputactions')) {
    // `PlayerInput` sends the action `Jump` as the message `OnJump`.
    for (const { 1: action, index } of text.matchAll(/"name": "([^"\r\n]{1,200})"/g))
      yield [
        'input-action',
        `On${action!.replace(/[^\p{L}\p{N}_]/gu, '').replace(/^./, (first) => first.toUpperCase())}`,
        index,
      ];
  } else if (endsWithAny(path, clipSuffixes)) {
    for (const { 1: name, index } of text.matchAll(/ functionName: (\S[^\r\n]{0,200})/g))
      yield ['animation-event', name!, index];
  } else yield* namesInDocuments(text);
}

/** Each text once for each kind, at its first line. */
function scan(path: string, bytes: Buffer): Found[] {
  if (endsWithAny(path, clipSuffixes) && !bytes.includes(' functionName: ')) return [];
  const source = bytes.toString('utf8');
  const lineAt = lineCounter(source, 1);
  const found = new Map<string, Found>();
  for (const [kind, value, offset] of namesIn(path, source)) {
    if (found.has(kind + value)) continue;
    // A slice would keep the whole asset in memory.
    found.set(kind + value, { kind, text: Buffer.from(unquote(value.trim())).toString(), line: lineAt(offset) });
  }
  return [...found.values()];
}

/** By their text. It reads every scene, prefab, `.asset` file and clip that is not cached. */
export const storedNamesOf = perModel(({ snapshot }: Model): ReadonlyMap<string, readonly StoredName[]> => {
  const entries = snapshot.list(...assetSuffixes, ...clipSuffixes, '.inputactions');
  const found = new Map(entries.map(({ path, id }) => [path, byBlobId.get(id)]));
  const uncached = [...found.keys()].filter((path) => !found.get(path) && !refuseSize(snapshot.sizeOf(path)));
  for (const [path, bytes] of uncached.length > 0 ? snapshot.readMany(uncached, { isFleeting: true }) : []) {
    // The content behind a pointer may be there next time.
    if (!bytes || pointedSize(bytes) !== undefined) continue;
    found.set(path, scan(path, asBuffer(bytes)));
    byBlobId.set(snapshot.entry(path)!.id, found.get(path));
  }
  const byText = new Map<string, StoredName[]>();
  for (const [path, names = []] of found) for (const name of names) addTo(byText, name.text, { ...name, path });
  return byText;
});
