import { distance } from 'fastest-levenshtein';

/** The valid name that is most like a mistyped one. */
export function nearestName(name: string, valid: readonly string[]): string | undefined {
  const typed = name.slice(0, 100).toLowerCase();
  const cost = (candidate: string): number => distance(typed, candidate) / (candidate.includes(typed) ? 4 : 1);
  return valid.toSorted((a, b) => cost(a) - cost(b))[0];
}
