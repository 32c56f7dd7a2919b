// Hidden markers hold all state: `<!-- ghostref:v1 KIND FINGERPRINT… [also FINGERPRINT…] -->`, on the first line.
// Lists of the same form, `<!-- ghostref:v1 NAME WORD… -->`, can follow it directly, one to a line.
import { digest } from '../../review/fingerprints.js';

type Kind = 'comment' | 'review' | 'check';
type ListName = 'causes' | 'files' | 'fixes' | 'rules';
type Named = readonly { readonly fingerprint: string }[];

export interface Marked {
  /** All that it names. */
  readonly fingerprints: readonly string[];
  /** Those before `also`. A comment explains these, and only mentions the others. */
  readonly explained: readonly string[];
}

/** So many fit in a review's body beside its text. */
export const mostTracked = 2000;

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
  const further = Object.entries(lists).flatMap(([name, list]) => (list.length > 0 ? [[name, ...list]] : []));
  return [[kind, ...words(findings), ...also], ...further]
    .map((line) => `<!-- ghostref:v1 ${line.join(' ')} -->`)
    .join('\n');
}

/** Only the start of a body counts, since the rest can quote the code under review. The caller checks the author. */
export function readMarker(kind: Kind, body: string | null): Marked | undefined {
  const match = /^<!-- ghostref:v1 (\w+) ([0-9a-z ]*)-->/.exec(body ?? '');
  if (match?.[1] !== kind) return undefined;
  const [explained = [], repeats = []] = match[2]!.split('also').map((part) => part.split(' ').filter(Boolean));
  return { explained, fingerprints: [...explained, ...repeats] };
}

export function readList(name: ListName, body: string | null | undefined): string[] {
  const lines = (body ?? '').matchAll(/<!-- ghostref:v1 (\w+) ([\w :-]*?) ?-->(?:\r?\n|$)/gy);
  return [...lines].find((line) => line[1] === name)?.[2]!.split(' ') ?? [];
}
