import type { BackgroundOutput } from './background-output.js';
import { GitError, type Git } from './git.js';
import type { ReadOptions } from './snapshot.js';

const batchCommand = ['cat-file', '--batch', '--buffer'];
const batchBytes = 24 * 2 ** 20;
const batchesAtOnce = 3;
const largestKept = 4 * 2 ** 20;
const largestKeptOfFew = 16 * 2 ** 20;
const largestKeptOfFleeting = 64 * 1024;
const mostReadUnmeasured = 256;
/** Above this, a file is quicker than a pipe. */
const mostPipedBytes = 2 ** 20;
const keptBytes = 64 * 2 ** 20;

interface Batch {
  /** Those that are at hand. */
  readonly blobs: Map<string | undefined, Uint8Array>;
  readonly wanted: readonly string[];
  readonly end: number;
  readonly running: BackgroundOutput | undefined;
}

/** Measures and reads the blobs that a repository holds, many to a process, and keeps the small ones. */
export class GitBlobs {
  private readonly sizes = new Map<string, number>();
  private readonly kept = new Map<string, Uint8Array>();
  private keptTotal = 0;
  private isPartial: boolean | undefined;

  constructor(private readonly git: Git) {}

  /** In a partial clone, git dies on an absent id instead of saying that it is missing, so pass none. */
  get isPartialClone(): boolean {
    const promisorKeys = '^(remote\\..*\\.(promisor|partialclonefilter)|extensions\\.partialclone)$';
    return (this.isPartial ??= this.git.tryText(['config', '--get-regexp', promisorKeys]) !== undefined);
  }

  /** Known only after `measure`. */
  sizeOf(id: string): number | undefined {
    return this.sizes.get(id);
  }

  keptBlob(id: string): Uint8Array | undefined {
    return this.kept.get(id);
  }

  measure(ids: readonly string[]): void {
    const unknown = ids.filter((id) => !this.sizes.has(id));
    if (unknown.length === 0) return;
    const listing = this.git.text(['cat-file', '--batch-check', '--buffer'], `${unknown.join('\n')}\n`);
    for (const [, id, size] of listing.matchAll(/^(\w+) blob (\d+)$/gm)) this.sizes.set(id!, Number(size));
  }

  /** Measures blobs that are about to be read. A few usually fit in one batch, and reading them saves a process. */
  prepare(ids: readonly string[]): void {
    if (ids.length > mostReadUnmeasured) return this.measure(ids);
    try {
      for (const [id, bytes] of this.readBatch(ids, largestKeptOfFew)) {
        this.sizes.set(id, bytes.length);
        this.keep(id, bytes);
      }
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      this.measure(ids);
    }
  }

  /** Reads and keeps blobs while the caller does other work. Those that this fails for are read as usual, later. */
  async preload(ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    const output = await this.git
      .bytesInBackground(batchCommand, `${ids.join('\n')}\n`, keptBytes)
      .catch(() => undefined);
    for (const [id, bytes] of output ? blobsIn(output, ids) : []) {
      this.sizes.set(id, bytes.length);
      this.keep(id, bytes);
    }
  }

  /** Gives one result for each id, in order. An id that is undefined or was never measured gives undefined. */
  *read(
    ids: readonly (string | undefined)[],
    { isFleeting = false }: ReadOptions = {},
  ): Generator<Uint8Array | undefined> {
    // Git unpacks the next batches on other cores, while the caller works on this one.
    const queue = [this.batchFrom(ids, 0)];
    // A few large files are mostly read again soon, and a stream of them is not.
    const isStream = queue[0]!.end < ids.length;
    const allocate = isStream && isFleeting ? oneBuffer() : undefined;
    const largest = allocate ? largestKeptOfFleeting : isStream ? largestKept : largestKeptOfFew;
    try {
      for (let start = 0; start < ids.length;) {
        while (queue.length < batchesAtOnce && (queue.at(-1)?.end ?? start) < ids.length)
          queue.push(this.batchFrom(ids, queue.at(-1)?.end ?? start));
        const { blobs, wanted, end, running } = queue.shift()!;
        const output = running?.take(this.outputLengthOf(wanted), allocate);
        const read = [...(output ? blobsIn(output, wanted) : this.readBatch(wanted))];
        // A view holds its whole batch in memory, which is a waste unless all of it is kept.
        const isAllKept = !allocate && read.every(([, bytes]) => bytes.length <= largest);
        for (const [id, bytes] of read) {
          const lasting = bytes.length > largest ? undefined : isAllKept ? bytes : Buffer.from(bytes);
          blobs.set(id, lasting ?? bytes);
          if (lasting) this.keep(id, lasting);
        }
        for (; start < end; start++) yield blobs.get(ids[start]);
      }
    } finally {
      for (const { running } of queue) running?.close();
    }
  }

  private batchFrom(ids: readonly (string | undefined)[], start: number): Batch {
    const blobs = new Map<string | undefined, Uint8Array>();
    const unread = new Set<string>();
    let end = start;
    for (let total = 0; end < ids.length && total < batchBytes; end++) {
      const id = ids[end];
      if (id === undefined || !this.sizes.has(id)) continue;
      const kept = this.kept.get(id);
      if (kept) blobs.set(id, kept);
      else unread.add(id);
      total += this.sizes.get(id)!;
    }
    const wanted = [...unread];
    const isLarge = this.outputLengthOf(wanted) > mostPipedBytes;
    return {
      blobs,
      wanted,
      end,
      running: isLarge ? this.git.start(batchCommand, `${wanted.join('\n')}\n`) : undefined,
    };
  }

  private outputLengthOf(ids: readonly string[]): number {
    return ids.reduce((sum, id) => sum + `${id} blob ${this.sizes.get(id)}\n\n`.length + this.sizes.get(id)!, 0);
  }

  private readBatch(ids: readonly string[], maxBytes?: number): Iterable<[id: string, bytes: Uint8Array]> {
    return ids.length === 0 ? [] : blobsIn(this.git.bytes(batchCommand, `${ids.join('\n')}\n`, maxBytes), ids);
  }

  private keep(id: string, bytes: Uint8Array): void {
    if (this.kept.has(id)) return;
    this.kept.set(id, bytes);
    this.keptTotal += bytes.length;
    if (this.keptTotal <= keptBytes) return;
    // Going through a map from its start is slow once much was deleted there, so room is made for many at once.
    for (const [oldestId, oldest] of this.kept) {
      if (this.keptTotal <= keptBytes - largestKept) break;
      this.kept.delete(oldestId);
      this.keptTotal -= oldest.length;
    }
  }
}

/** Fresh memory for each batch would cost page faults and full collections, and slow the start of each git process. */
function oneBuffer(): (length: number) => Buffer {
  let buffer = Buffer.alloc(0);
  return (length) => {
    if (buffer.length < length) buffer = Buffer.allocUnsafeSlow(length + batchBytes);
    return buffer.subarray(0, length);
  };
}

function* blobsIn(output: Buffer, ids: readonly string[]): Generator<[id: string, bytes: Uint8Array]> {
  let offset = 0;
  for (const id of ids) {
    const start = output.indexOf('\n', offset) + 1;
    const size = output.toString('latin1', offset, start - 1).split(' ')[2];
    offset = size === undefined ? start : start + Number(size) + 1;
    if (size !== undefined) yield [id, output.subarray(start, offset - 1)];
  }
}
