// Hidden markers hold all state: `<!-- ghostref:v1 KIND FINGERPRINT… [also FINGERPRINT…] -->`, on the first line.
// Lists of the same form, `<!-- ghostref:v1 NAME WORD… -->`, can follow it directly or stand alone, one to a line.
import { digest } from '../../review/fingerprints.js';
import { levels } from '../../review/levels.js';
import type { Level } from '../../rules/rule.js';

type Kind = 'comment' | 'review' | 'check';
type ListName = 'answer' | 'causes' | 'files' | 'fixes' | 'ledger' | 'levels' | 'rules';
type Named = readonly { readonly fingerprint: string }[];

export interface Marked {
  /** All that it names. */
  readonly fingerprints: readonly string[];
  /** Those before `also`. A comment explains these, and only mentions the others. */
  readonly explained: readonly string[];
}

/** So many fit in a review's body beside its text. */
export const mostTracked = 2000;

/** GitHub's limit on a comment, a review's body and each text of a check run. */
export const longestBody = 65_535;

export function fileId(path: string): string {
  return digest(path).slice(0, 8);
}

export function marker(
  kind: Kind,
  findings: Named,
  repeats: Named = [],
  lists: Partial<Record<ListName, readonly string[]>> = {},
): string {
  const words = (named: Named): string[] => named.slice(0, mostTracked).map((finding) => finding.fingerprint);
  const also = repeats.length > 0 ? ['also', ...words(repeats)] : [];
  const further = Object.entries(lists).flatMap(([name, items]) =>
    items.length > 0 ? list(name as ListName, items) : [],
  );
  return [list(kind, [...words(findings), ...also]), ...further].join('\n');
}

export function list(name: Kind | ListName, words: readonly string[]): string {
  return `<!-- ghostref:v1 ${[name, ...words].join(' ')} -->`;
}

/** The word of a `levels` list: the first letter of each finding's level, in the order of the marker. */
export function levelsWord(...groups: (readonly { readonly level: Level }[])[]): string {
  return groups.flatMap((findings) => findings.slice(0, mostTracked).map(({ level }) => level[0])).join('');
}

export function readLevels(body: string): Level[] {
  const [word = ''] = readList('levels', body);
  return [...word].map((letter) => levels.find((level) => level.startsWith(letter)) ?? 'error');
}

export function hasMarker(body: string): boolean {
  return body.startsWith('<!-- ghostref:');
}

/** Only the start of a body counts, since the rest can quote the code under review. The caller checks the author. */
export function readMarker(kind: Kind, body: string | null | undefined): Marked | undefined {
  const match = /^<!-- ghostref:v1 (\w+) ([0-9a-z ]*)-->/.exec(body ?? '');
  if (match?.[1] !== kind) return undefined;
  const [explained = [], repeats = []] = match[2]!.split('also').map((part) => part.split(' ').filter(Boolean));
  return { explained, fingerprints: [...explained, ...repeats] };
}

export function readList(name: ListName, body: string | null | undefined): string[] {
  const lines = (body ?? '').matchAll(/<!-- ghostref:v1 (\w+) ([\w :-]*?) ?-->(?:\r?\n|$)/gy);
  return [...lines].find((line) => line[1] === name)?.[2]!.split(' ') ?? [];
}
