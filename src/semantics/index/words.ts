// Whether a text holds a word: by searching it, or by a table of hashes that answers at once.

/** The 32-bit hashes of a text's words, openly addressed; 0 is a free slot. A collision can only add a file to an answer. */
export type WordTable = Int32Array;

const HASH_SEED = 0x811c9dc5 | 0;
const HASH_PRIME = 0x01000193;
/** It differs between processes, so that no text can be written to crowd one part of a table. */
const SPREAD = (0x9e3779b1 ^ (Math.random() * 2 ** 24)) | 1;
const SMALLEST_TABLE = 128;

const isWordByte = Uint8Array.from({ length: 256 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));

/** Words are cut at every other character, so a non-ASCII name is looked for by its ASCII pieces. */
function isWordCode(code: number): boolean {
  return code < 128 && isWordByte[code] === 1;
}

export function wordsIn(text: string): string[] {
  return text.match(/\w+/g) ?? [];
}

export function holdsWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!isWordCode(text.charCodeAt(at - 1)) && !isWordCode(text.charCodeAt(at + word.length))) return true;
  }
  return false;
}

export function hashOf(word: string): number {
  let hash = HASH_SEED;
  for (let index = 0; index < word.length; index++) hash = Math.imul(hash ^ word.charCodeAt(index), HASH_PRIME);
  return hash;
}

// Both are reused, as allocating for each file would cost as much as hashing it.
let bytes = Buffer.alloc(0);
let scratch = new Int32Array(0);

/** Puts the hashes of the text's words, with repeats, in `scratch`, and returns how many there are. */
function hashWords(text: string): number {
  // V8 has many kinds of string, and reads bytes several times faster than a mix of those.
  const needed = Buffer.byteLength(text) + 1;
  if (bytes.length < needed) [bytes, scratch] = [Buffer.allocUnsafeSlow(needed * 2), new Int32Array(needed)];
  bytes[bytes.write(text)] = 0;
  return hashBytes(bytes, needed, scratch);
}

function hashBytes(source: Uint8Array, length: number, hashes: Int32Array): number {
  let count = 0;
  for (let index = 0; index < length; index++) {
    if (isWordByte[source[index]!] === 0) continue;
    let hash = HASH_SEED;
    do hash = Math.imul(hash ^ source[index]!, HASH_PRIME);
    while (isWordByte[source[++index]!] === 1);
    hashes[count++] = hash;
  }
  return count;
}

export function wordTableOf(text: string): WordTable {
  const count = hashWords(text);
  let table: WordTable = new Int32Array(SMALLEST_TABLE);
  let size = 0;
  for (let index = 0; index < count; index++) {
    const hash = scratch[index]! || 1;
    const slot = slotOf(table, hash);
    if (table[slot] === hash) continue;
    table[slot] = hash;
    if (++size * 4 > table.length * 3) table = doubled(table);
  }
  return table;
}

function doubled(table: WordTable): WordTable {
  const larger = new Int32Array(table.length * 2);
  for (let index = 0; index < table.length; index++) {
    const hash = table[index]!;
    if (hash !== 0) larger[slotOf(larger, hash)] = hash;
  }
  return larger;
}

function homeOf(slots: Int32Array, hash: number): number {
  return Math.imul(hash, SPREAD) >>> Math.clz32(slots.length - 1);
}

/** Where the hash stands, or else the free slot where it would. */
function slotOf(table: WordTable, hash: number): number {
  const mask = table.length - 1;
  let slot = homeOf(table, hash);
  while (table[slot] !== 0 && table[slot] !== hash) slot = (slot + 1) & mask;
  return slot;
}

export function holdsHash(table: WordTable, hash: number): boolean {
  return table[slotOf(table, hash || 1)] !== 0;
}

/** The words of many tables at once. It answers without going through the tables. */
export class WordIndex {
  /** Chains of entries, each a hash, its table's index, and the place of the next entry or 0. */
  private readonly entries: Int32Array;
  private readonly firsts: Int32Array;

  constructor(tables: readonly (WordTable | undefined)[]) {
    const slots = tables.reduce((sum, table) => sum + (table?.length ?? 0), 0);
    this.firsts = new Int32Array(2 ** Math.ceil(Math.log2(slots / 8 + 2)));
    const entries = new Int32Array(slots * 3 + 1);
    let end = 1;
    for (let index = tables.length - 1; index >= 0; index--) {
      for (const hash of tables[index] ?? []) {
        if (hash === 0) continue;
        const chain = homeOf(this.firsts, hash);
        entries[end] = hash;
        entries[end + 1] = index;
        entries[end + 2] = this.firsts[chain]!;
        this.firsts[chain] = end;
        end += 3;
      }
    }
    this.entries = entries;
  }

  /** The indexes of the tables that hold the hash, in rising order. */
  tablesWith(hash: number): number[] {
    const { entries, firsts } = this;
    const sought = hash || 1;
    const found: number[] = [];
    for (let at = firsts[homeOf(firsts, sought)]!; at !== 0; at = entries[at + 2]!) {
      if (entries[at] === sought) found.push(entries[at + 1]!);
    }
    return found;
  }
}
