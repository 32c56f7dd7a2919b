// What a reader is given, and how the answers become labels. A sheet quotes the games, so it is never committed.
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { digest } from '../../src/review/fingerprints.js';
import { groupBy } from '../../src/source/group.js';
import { factsOf, fixDigestOf, type Item } from './items.js';
import { parsed, type Row, verdict } from './tables.js';

const perSheet = 40;
const mostPlaces = 6;

export function shuffled(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => digest(a.id).localeCompare(digest(b.id)));
}

/**
 * A sample of notices and dropped findings. Each reason for hiding gets a part that grows with the square root of its size, so
 * that rare ones are seen too, and within it the games take turns.
 */
export function sampleHidden(items: readonly Item[], count: number): Item[] {
  const strata = groupBy(shuffled(items), ({ finding, hiddenBy }) => `${finding.rule} ${hiddenBy[0] ?? finding.kind}`);
  const ranked = [...strata.values()].flatMap((stratum) => {
    const games = [...groupBy(stratum, ({ repo }) => repo).values()];
    const inTurns = games.flatMap((ofGame) => ofGame.map((item, turn) => ({ item, turn }))).sort((a, b) => a.turn - b.turn);
    return inTurns.map(({ item }, index) => ({ item, rank: (index + 1) / Math.sqrt(stratum.length) }));
  });
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, count)
    .map(({ item }) => item);
}

/** Comments and hidden findings look alike, with neither level nor rule, and one game's items stand together. */
export function sheetsOf(items: readonly Item[]): string[] {
  const ordered = shuffled(items).sort((a, b) => (a.repo + a.commit).localeCompare(b.repo + b.commit));
  const count = Math.ceil(ordered.length / perSheet);
  const size = Math.ceil(ordered.length / count);
  return Array.from({ length: count }, (_, index) =>
    ordered
      .slice(index * size, (index + 1) * size)
      .map(describe)
      .join('\n'),
  );
}

function describe({ id, repo, commit, finding, places }: Item): string {
  const { path, line, title, message, evidence, excerpt, fix } = finding;
  const others = places.filter((place) => place.path !== path || place.line !== line);
  return [
    `## ${id}  ${repo}  commit ${commit} (reviewed against its first parent)`,
    `${path}:${line}`,
    ...(path.endsWith('.cs') ? excerpt : []),
    `${title}. ${message}`,
    ...evidence.slice(0, 2 * mostPlaces).map((each) => `- ${each.path}:${each.line} ${each.note}`),
    ...others.slice(0, mostPlaces).map((each) => `- also at ${each.path}:${each.line} ${each.title}`),
    ...(fix?.diff ? [`Suggested change: ${fix.description}`, fix.diff] : []),
    '',
  ].join('\n');
}

/** Each line of the files is one answer, as JSON. */
export function answersIn<Schema extends z.ZodType>(files: readonly string[], schema: Schema): z.infer<Schema>[] {
  return files.flatMap((file) =>
    readFileSync(file, 'utf8')
      .split('\n')
      .flatMap((text, index) => (text.trim() ? [parsed(schema, jsonOr(text), `${file}:${index + 1}`)] : [])),
  );
}

function jsonOr(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function labelsFrom(files: readonly string[], items: readonly Item[]): Row<'labels'>[] {
  const byId = new Map(items.map((item) => [item.id, item]));
  return answersIn(files, verdict.extend({ id: z.string() })).map(({ id, ...answer }) => {
    const item = byId.get(id);
    if (!item) throw new Error(`The run has no item ${id}. Give the run that the sheets were made from.`);
    const fix = fixDigestOf(item);
    return { ...factsOf(item), shown: item.shown, fix, ...answer, suggestion: fix ? answer.suggestion : '' };
  });
}
