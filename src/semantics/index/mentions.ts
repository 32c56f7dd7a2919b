import type { SnapshotEntry } from '../../source/snapshot.js';
import { remember } from '../collections.js';
import type { SourceCache } from '../source-cache.js';
import type { SourceFiles } from './source-files.js';
import { hashOf, holdsHash, holdsWord, WordIndex, wordsIn, wordTableOf, type WordTable } from './words.js';

/** Hashing every word of a repository costs about as much as searching it this many times. */
const SEARCHES_BEFORE_HASHING = 4;
/** Indexing the files' tables costs about as much as going through them this many times. */
const WORDS_BEFORE_INDEXING = 300;

/** Which files mention a word. It searches their text at first, and hashes their words once questions keep coming. */
export class Mentions {
  private readonly answers = new Map<string, readonly string[]>();
  private readonly sets = new Map<readonly string[], ReadonlySet<string>>();
  private readonly tables: (WordTable | undefined)[];
  private isHashed = false;
  private index: WordIndex | undefined;

  constructor(
    private readonly entries: readonly SnapshotEntry[],
    private readonly files: SourceFiles,
    private readonly cache: SourceCache,
  ) {
    this.tables = entries.map(({ id }) => cache.wordTables.get(id));
  }

  pathsWithAll(identifiers: readonly string[]): readonly string[] {
    const known = identifiers.length === 1 && this.answers.get(identifiers[0]!);
    if (known) return known;
    const [first, ...others] = identifiers.flatMap(wordsIn).map((word) => this.pathsWith(word));
    const sets = others.map((paths) => remember(this.sets, paths, () => new Set(paths)));
    const paths = first ?? this.entries.map(({ path }) => path);
    const found = sets.length === 0 ? paths : paths.filter((path) => sets.every((set) => set.has(path)));
    const inexact = identifiers.filter((identifier) => /\W/.test(identifier));
    return inexact.length === 0 ? found : this.holdingAll(new Set(found), inexact);
  }

  private pathsWith(word: string): readonly string[] {
    return remember(this.answers, word, () => {
      const found = this.searchUnhashed(word);
      const hash = hashOf(word);
      const { entries, tables } = this;
      if (this.isHashed && this.answers.size > WORDS_BEFORE_INDEXING)
        return (this.index ??= new WordIndex(tables)).tablesWith(hash).map((index) => entries[index]!.path);
      const paths: string[] = [];
      for (let index = 0; index < entries.length; index++) {
        const table = tables[index];
        if (table ? holdsHash(table, hash) : found.has(entries[index]!)) paths.push(entries[index]!.path);
      }
      return paths;
    });
  }

  private searchUnhashed(word: string): Set<SnapshotEntry> {
    const found = new Set<SnapshotEntry>();
    if (this.isHashed) return found;
    const unhashed = this.entries.filter((_, index) => !this.tables[index]);
    const searches = ++this.cache.wordSearches;
    // Reading a file again costs more than hashing it, so hashing starts early when texts have left the cache.
    this.isHashed = searches >= SEARCHES_BEFORE_HASHING || (searches > 1 && this.isCacheOverrun(unhashed));
    if (this.isHashed) this.hash(unhashed);
    else for (const [entry, text] of this.files.texts(unhashed)) if (holdsWord(text, word)) found.add(entry);
    return found;
  }

  private isCacheOverrun(entries: readonly SnapshotEntry[]): boolean {
    return entries.some(({ id }) => this.cache.scans.has(id) && !this.cache.texts.has(id));
  }

  private hash(entries: readonly SnapshotEntry[]): void {
    const indexes = new Map(this.entries.map((entry, index) => [entry, index]));
    for (const [entry, text] of this.files.texts(entries)) {
      const table = this.cache.wordTables.get(entry.id) ?? wordTableOf(text);
      this.tables[indexes.get(entry)!] = table;
      this.cache.wordTables.set(entry.id, table);
    }
  }

  private holdingAll(paths: ReadonlySet<string>, texts: readonly string[]): string[] {
    const found: string[] = [];
    for (const [{ path }, text] of this.files.texts(this.entries.filter(({ path }) => paths.has(path)))) {
      if (texts.every((wanted) => text.includes(wanted))) found.push(path);
    }
    return found.sort();
  }
}
