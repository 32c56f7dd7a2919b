import { LRUCache } from 'lru-cache';
import type { SourceFile } from '../syntax/tree.js';
import type { Scan } from './index/scan.js';
import type { WordTable } from './index/words.js';

export interface SourceCacheLimits {
  /** How many files' scans are kept. */
  readonly scans: number;
  readonly wordTableBytes: number;
  readonly textCharacters: number;
  /** The length of the source whose trees are kept. A tree takes some tens of bytes for each character. */
  readonly treeCharacters: number;
}

const DEFAULT_LIMITS: SourceCacheLimits = {
  scans: 200_000,
  wordTableBytes: 64_000_000,
  textCharacters: 64_000_000,
  treeCharacters: 4_000_000,
};

/** So that many tiny entries fill a cache too. */
const ENTRY_OVERHEAD = 200;

/** What is known of a file's content, by blob id, for any number of models to share. The least used goes first. */
export class SourceCache {
  readonly scans: LRUCache<string, Scan>;
  readonly wordTables: LRUCache<string, WordTable>;
  readonly texts: LRUCache<string, string>;
  /** By blob id and path, since a tree knows its path. */
  readonly trees: LRUCache<string, SourceFile>;
  /** How often any model has searched the texts for a word. It tells when hashing them pays. */
  wordSearches = 0;

  constructor(limits: Partial<SourceCacheLimits> = {}) {
    const { scans, wordTableBytes, textCharacters, treeCharacters } = { ...DEFAULT_LIMITS, ...limits };
    this.scans = new LRUCache({ maxSize: scans, sizeCalculation: () => 1 });
    this.wordTables = bounded(wordTableBytes, (table) => table.byteLength);
    this.texts = bounded(textCharacters, (text) => text.length);
    this.trees = bounded(treeCharacters, (file) => file.text.length);
  }
}

function bounded<Value extends NonNullable<unknown>>(
  maxSize: number,
  sizeOf: (value: Value) => number,
): LRUCache<string, Value> {
  return new LRUCache({ maxSize, sizeCalculation: (value) => sizeOf(value) + ENTRY_OVERHEAD });
}
