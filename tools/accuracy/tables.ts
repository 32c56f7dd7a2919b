// The benchmark's data: files of tab-separated facts. docs/accuracy.md describes the columns.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';

const commit = z.string().regex(/^[0-9a-f]{12,40}$/);
const repo = z.string().regex(/^[\w.-]+\/[\w.-]+$/);
const line = z.coerce.number().int().positive();
const place = { repo, commit, rule: z.string(), kind: z.string(), path: z.string(), line, cause: z.string() };

export const verdict = z.object({
  label: z.enum(['A', 'B', 'C']),
  suggestion: z.enum(['yes', 'ugly', 'wrong', '']),
  fate: z.enum(['fixed', 'kept', 'unknown']),
  reason: z.string().min(1),
  /** For a B or a C: the general fact that would have kept the review quiet. */
  quieter: z.string(),
});

/** `shown` is how the labelled build showed it, and `fix` is a digest of the suggestion that was judged. */
const label = z.object({
  ...place,
  shown: z.enum(['comment', 'notice', 'dropped']),
  fix: z.string(),
  ...verdict.shape,
});

export const crash = z.object({
  repo,
  fix: commit,
  drawn: z.enum(['message', 'code', 'asset']),
  /** Where it throws, in the fix's parent. */
  path: z.string(),
  line,
  /** The name of what is null, destroyed or out of range. */
  symbol: z.string().min(1),
  category: z.string(),
  when: z.enum(['start', 'frame', 'event', 'teardown', 'reload', 'editor']),
  introduced: commit.or(z.literal('')),
  reason: z.string().min(1),
});

/** What some build reported: its comments, and those of its notices that have a label. */
const reported = z.object({ ...place, level: z.enum(['error', 'warning', 'notice']) });

const schemas = {
  games: z.object({ repo, head: commit }),
  reviews: z.object({ repo, commit, type: z.enum(['pull', 'commit']) }),
  labels: label,
  'second-labels': label,
  released: reported,
  accepted: reported,
  crashes: crash,
};

export type TableName = keyof typeof schemas;
export type Row<Name extends TableName> = z.infer<(typeof schemas)[Name]>;

export class Tables {
  constructor(private readonly folder: string) {}

  read<Name extends TableName>(name: Name): Row<Name>[] {
    const file = join(this.folder, `${name}.tsv`);
    if (!existsSync(file)) return [];
    const [header = '', ...lines] = readFileSync(file, 'utf8').split(/\r?\n/);
    const columns = header.split('\t');
    return lines.flatMap((text, index) => {
      if (text === '') return [];
      const cells = text.split('\t');
      const row = Object.fromEntries(columns.map((column, at) => [column, cells[at] ?? '']));
      return [parsed(schemas[name], row, `${file}:${index + 2}`) as Row<Name>];
    });
  }

  write<Name extends TableName>(name: Name, rows: readonly Row<Name>[]): void {
    const columns = Object.keys(schemas[name].shape) as (keyof Row<Name>)[];
    const cells = rows.map((row) => columns.map((column) => String(row[column]).replace(/[\t\r\n]+/g, ' ')));
    writeFileSync(join(this.folder, `${name}.tsv`), [columns, ...cells].map((row) => `${row.join('\t')}\n`).join(''));
  }
}

export function parsed<Schema extends z.ZodType>(schema: Schema, value: unknown, where: string): z.infer<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues as [z.core.$ZodIssue];
  throw new Error(`${where}: ${path.join('.')}: ${message}`);
}

/** Twelve digits tell the commits of a game apart, and keep the tables small. */
export const short = (sha: string): string => sha.slice(0, 12);
