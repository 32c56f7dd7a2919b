import type { Skipped, Snapshot, SnapshotEntry } from '../../source/snapshot.js';
import { conflictLine } from '../../syntax/conflicts.js';
import { decode } from '../../syntax/decode.js';
import { LimitError } from '../../syntax/limits.js';
import { linesOf } from '../../syntax/lines.js';
import { parseFile } from '../../syntax/parse.js';
import { isWorthReadingAhead, ReadAhead } from '../../syntax/read-ahead.js';
import type { SourceFile } from '../../syntax/tree.js';
import { remember } from '../collections.js';
import type { SourceCache } from '../source-cache.js';
import { outlineOf, type Outline } from './outline.js';

const MAX_SOURCE_BYTES = 5 * 1024 * 1024;

const UNREADABLE = 'the file could not be read';
const TOO_LARGE = 'the file is larger than 5 MB';

function treeKey({ id, path }: SnapshotEntry): string {
  return `${id} ${path}`;
}

/** The texts and trees of one snapshot. It holds on to every tree that it gives out, so that nodes keep their identity. */
export class SourceFiles {
  private readonly trees = new Map<string, SourceFile | undefined>();
  private readonly outlines = new Map<string, Outline>();
  private readonly refusals = new Map<string, string>();
  private ahead: ReadAhead | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly cache: SourceCache,
  ) {}

  /** Cached texts first, then the others from one batch. A file that is refused is left out. */
  *texts(entries: readonly SnapshotEntry[]): Iterable<readonly [SnapshotEntry, string]> {
    const unread = new Map<string, SnapshotEntry>();
    for (const entry of entries) {
      const text = this.cache.texts.get(entry.id);
      if (text !== undefined) yield [entry, text];
      else if (!this.refusals.has(entry.path)) unread.set(entry.path, entry);
    }
    if (unread.size === 0) return;
    for (const [path, bytes] of this.snapshot.readMany([...unread.keys()])) {
      if (bytes === undefined || bytes.length > MAX_SOURCE_BYTES) {
        this.refusals.set(path, bytes ? TOO_LARGE : UNREADABLE);
        continue;
      }
      const entry = unread.get(path)!;
      const { text } = decode(bytes);
      this.cache.texts.set(entry.id, text);
      yield [entry, text];
    }
  }

  textAt(path: string): string {
    const entry = this.snapshot.entry(path);
    return (entry && this.text(entry)) ?? '';
  }

  tree(path: string): SourceFile | undefined {
    return remember(this.trees, path, () => this.load(path));
  }

  /** Gives the paths one by one, while a second thread parses those that are still to come. */
  *readAhead(paths: readonly string[]): Iterable<string> {
    const entries = paths.flatMap((path) => this.snapshot.entry(path) ?? []);
    const unparsed = entries.filter((entry) => !this.cache.trees.has(treeKey(entry)));
    const size = unparsed.reduce((sum, { path }) => sum + (this.snapshot.sizeOf(path) ?? 0), 0);
    if (isWorthReadingAhead(size)) {
      const texts = new Map(this.texts(unparsed));
      const readable = unparsed.filter((entry) => texts.has(entry));
      this.ahead = new ReadAhead(new Map(readable.map((entry) => [entry.path, texts.get(entry)!])));
    }
    try {
      for (const path of paths) {
        this.ahead?.pass(path);
        yield path;
      }
    } finally {
      this.ahead?.stop();
      this.ahead = undefined;
    }
  }

  /** The tree, unless the file surely has no such top-level type: the scan also lists nested ones, and words in comments. */
  treeThatMayDeclare(path: string, namespace: string, name: string): SourceFile | undefined {
    const entry = this.snapshot.entry(path);
    if (!entry || this.trees.has(path) || this.cache.trees.has(treeKey(entry))) return this.tree(path);
    const outline = remember(this.outlines, path, () => outlineOf(this.text(entry) ?? ''));
    return outline.mayDeclare(namespace, name) ? this.tree(path) : undefined;
  }

  problemWith(path: string): Skipped | undefined {
    const file = this.tree(path);
    if (!file) return { path, reason: this.refusals.get(path) ?? UNREADABLE };
    const [first, ...others] = file.errors.toSorted((a, b) => a.start - b.start);
    if (!first) return undefined;
    const { line } = linesOf(file).positionAt(first.start);
    const conflict = conflictLine(file.text);
    if (conflict)
      return { path, reason: `line ${conflict} starts an unresolved merge conflict; the rest was analysed` };
    const more = others.length === 0 ? '' : ` and in ${others.length} more ${others.length === 1 ? 'place' : 'places'}`;
    if (first.limit) return { path, reason: `the code at line ${line}${more} was left out, as ${first.limit}` };
    return { path, reason: `the code does not parse at line ${line}${more}; the rest was analysed` };
  }

  private text(entry: SnapshotEntry): string | undefined {
    return this.cache.texts.get(entry.id) ?? [...this.texts([entry])][0]?.[1];
  }

  private load(path: string): SourceFile | undefined {
    const entry = this.snapshot.entry(path);
    if (!entry) return undefined;
    const key = treeKey(entry);
    const cached = this.cache.trees.get(key);
    if (cached) return cached;
    const text = this.text(entry);
    if (text === undefined) return undefined;
    try {
      const file = parseFile(path, text, this.ahead?.for(path));
      this.cache.trees.set(key, file);
      return file;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.refusals.set(path, error.message);
      return undefined;
    }
  }
}
