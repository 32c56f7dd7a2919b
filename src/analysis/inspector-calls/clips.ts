// Animation events, in `.anim` files and in the import settings of models.
import { LRUCache } from 'lru-cache';
import { asBuffer, lineCounter } from '../../assets/documents.js';
import { pointedSize } from '../../assets/formats.js';
import { unquote } from '../../assets/scalars.js';
import { type Model, perModel } from '../../semantics/model.js';
import { groupBy } from '../../source/group.js';

export interface ClipEvent {
  readonly path: string;
  readonly line: number;
  readonly method: string;
  /** False for `DontRequireReceiver`. */
  readonly needsReceiver: boolean;
}

export const clipSuffixes = ['.anim', '.fbx.meta', '.FBX.meta', '.blend.meta'];

const byBlobId = new LRUCache<string, Omit<ClipEvent, 'path'>[]>({
  maxSize: 100_000,
  sizeCalculation: (events) => events.length + 1,
});

/** An unreadable clip has none. */
export function clipEventsIn({ snapshot }: Model, paths: readonly string[]): ClipEvent[] {
  const events = new Map(paths.map((path) => [path, byBlobId.get(snapshot.entry(path)?.id ?? '')]));
  for (const [path, bytes] of snapshot.readMany(paths.filter((path) => !events.get(path)))) {
    if (!bytes || pointedSize(bytes) !== undefined) continue;
    events.set(path, scanClip(asBuffer(bytes)));
    byBlobId.set(snapshot.entry(path)!.id, events.get(path));
  }
  return [...events].flatMap(([path, found = []]) => found.map((event) => ({ ...event, path })));
}

function scanClip(bytes: Buffer): Omit<ClipEvent, 'path'>[] {
  if (!bytes.includes(' functionName: ')) return [];
  const text = bytes.toString('utf8');
  const lineAt = lineCounter(text, 1);
  return Array.from(text.matchAll(/ functionName: (\S[^\r\n]{0,200})/g), ({ 1: name, index }) => ({
    line: lineAt(index),
    // A slice would keep the whole clip in memory.
    method: Buffer.from(unquote(name!.trim())).toString(),
    needsReceiver: / messageOptions: (\d)/.exec(text.slice(index, index + 1000))?.[1] !== '1',
  }));
}

const eventsByMethod = perModel((model) => {
  const paths = model.snapshot.list(...clipSuffixes).map(({ path }) => path);
  return groupBy(clipEventsIn(model, paths), ({ method }) => method);
});

/** The animation events that call a method of this name. It reads every clip. */
export function clipEventsOf(model: Model, method: string): readonly ClipEvent[] {
  return eventsByMethod(model).get(method) ?? [];
}
