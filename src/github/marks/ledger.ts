// The ledger says what was open after a review. The App keeps it in each check run, and token mode in its first review.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { z } from 'zod';
import { digest } from '../../review/fingerprints.js';
import { levelRank, levels } from '../../review/levels.js';
import { list, readList } from './marker.js';

const detailsSchema = z.object({
  title: z.string(),
  path: z.string(),
  line: z.number(),
  cause: z.string(),
  /** The `fileId`s of its own file, its cause's and its evidence's. */
  files: z.array(z.string()),
  citesAssets: z.boolean(),
  /** The `gapId`s of the review that last found it. It was found without these, so it does not depend on them. */
  gaps: z.array(z.string()),
});

const entrySchema = z.object({
  fingerprint: z.string(),
  level: z.enum(levels),
  /** Empty where a marker of 0.1 does not say. */
  rule: z.string(),
  /** The `shortSha` of the head that first had it. */
  since: z.string(),
  isDismissed: z.boolean().optional(),
  /** The fingerprints that it had before it was moved. */
  formerly: z.array(z.string()).optional(),
  /** It was recorded without a look at earlier reviews, so it may be an earlier entry that has moved. */
  isUnlinked: z.boolean().optional(),
  /** Set where it stands for this many findings, for which there was no room. */
  count: z.number().optional(),
  details: detailsSchema.optional(),
});

const ledgerSchema = z.object({
  /** The `shortSha` of the reviewed commit. */
  head: z.string(),
  /** The open ones first, by level. */
  entries: z.array(entrySchema),
  /** How many findings this head has fixed. */
  fixed: z.number(),
  /** How many threads we had opened. Later ones can name findings that are not here. */
  threads: z.number(),
  /** The `commandId`s of the commands that were accepted. */
  commands: z.array(z.string()),
  /** Earlier reviews could not be read, so it only adds to their ledger. */
  isSupplement: z.boolean().optional(),
});

export type Entry = Readonly<z.infer<typeof entrySchema>>;
export type Ledger = Readonly<z.infer<typeof ledgerSchema>>;

export const emptyLedger: Ledger = { head: '', entries: [], fixed: 0, threads: 0, commands: [] };

export function shortSha(sha: string): string {
  return sha.slice(0, 8);
}

/** The fingerprints by which threads and commands may know it. */
export function namesOf({ fingerprint, formerly = [] }: Entry): string[] {
  return [fingerprint, ...formerly];
}

/** A list for a marker. To fit in `bytes`, the last entries lose their details, and then are only counted. */
export function writeLedger(ledger: Ledger, bytes: number): string {
  let detailed = ledger.entries.length;
  let named = ledger.entries.length;
  for (;;) {
    const entries = ledger.entries
      .slice(0, named)
      .map((entry, index) => (index < detailed ? entry : { ...entry, details: undefined }));
    const json = JSON.stringify({ ...ledger, entries: [...entries, ...summaryOf(ledger.entries.slice(named))] });
    const line = list('ledger', [deflateRawSync(json).toString('base64url')]);
    if (line.length <= bytes || named === 0) return line;
    if (detailed > 0) detailed >>= 1;
    else named = Math.floor(named * Math.min(0.95, bytes / line.length));
  }
}

/** One entry in place of the open ones among these. */
function summaryOf(entries: readonly Entry[]): Entry[] {
  const open = entries.filter(({ isDismissed }) => !isDismissed);
  if (open.length === 0) return [];
  const { level, since } = open.reduce((a, b) => (levelRank(b.level) > levelRank(a.level) ? b : a));
  const count = open.reduce((sum, entry) => sum + (entry.count ?? 1), 0);
  return [{ fingerprint: digest(open.map(({ fingerprint }) => fingerprint)), level, rule: '', since, count }];
}

/** Undefined if the body has none, or someone has edited it. The caller checks the author. */
export function readLedger(body: string | null | undefined): Ledger | undefined {
  const [packed] = readList('ledger', body);
  if (packed === undefined) return undefined;
  try {
    const json = inflateRawSync(Buffer.from(packed, 'base64url'), { maxOutputLength: 2 ** 24 }).toString();
    return ledgerSchema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
