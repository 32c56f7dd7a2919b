// Whether a text holds a word: by searching it, or by a table of hashes that answers at once.

/** The sorted 32-bit hashes of a text's words. A collision can only add a file to an answer. */
export type WordTable = Int32Array;

const HASH_SEED = 0x811c9dc5 | 0;
const HASH_PRIME = 0x01000193;
const RECENT_MASK = 0xfff;

const isAsciiWordCode = Uint8Array.from({ length: 128 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));

/** Words are cut at every other character, so a non-ASCII name is looked for by its ASCII pieces. */
function isWordCode(code: number): boolean {
  return code < 128 && isAsciiWordCode[code] === 1;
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

export function wordTableOf(text: string): WordTable {
  const hashes: number[] = [];
  // Drops most repeats far more cheaply than a Set; those that slip through do no harm.
  const recent = new Int32Array(RECENT_MASK + 1);
  let hash = HASH_SEED;
  for (let index = 0; index <= text.length; index++) {
    const code = index < text.length ? text.charCodeAt(index) : 0;
    if (isWordCode(code)) {
      hash = Math.imul(hash ^ code, HASH_PRIME);
    } else if (hash !== HASH_SEED) {
      if (recent[hash & RECENT_MASK] !== hash) hashes.push(hash);
      recent[hash & RECENT_MASK] = hash;
      hash = HASH_SEED;
    }
  }
  return Int32Array.from(hashes).sort();
}

export function holdsHash(table: WordTable, hash: number): boolean {
  let low = 0;
  for (let high = table.length; low < high;) {
    const middle = (low + high) >> 1;
    if (table[middle]! < hash) low = middle + 1;
    else high = middle;
  }
  return table[low] === hash;
}
