import { groupBy } from '../../src/source/group.js';
import type { Place } from '../replay/comment.js';
import { fixDigestOf, type Item } from './items.js';
import type { Row } from './tables.js';

type Label = Row<'labels'>;
type Located = Pick<Place, 'rule' | 'cause' | 'path' | 'line'>;

export const reviewKey = ({ repo, commit }: Pick<Label, 'repo' | 'commit'>): string => `${repo} ${commit}`;

/** A rule may move a finding within its cause, or give the place another cause, and it is still the same claim. */
export function isSameClaim(a: Located, b: Located): boolean {
  return a.rule === b.rule && (a.cause === b.cause || (a.path === b.path && a.line === b.line));
}

export class Labels {
  private readonly byReview: Map<string, Label[]>;

  constructor(readonly rows: readonly Label[]) {
    this.byReview = groupBy(rows, reviewKey);
  }

  /** The first label stands, so that judging a new suggestion cannot change the verdict on the comment. */
  of(item: Item): Label | undefined {
    return this.all(item)[0];
  }

  ofRow(row: Row<'accepted'>): Label | undefined {
    return this.byReview.get(reviewKey(row))?.find((label) => isSameClaim(label, row));
  }

  /** Undefined if there is no suggestion, or if this very one has not been judged. */
  suggestionOf(item: Item): Label['suggestion'] | undefined {
    return this.all(item).find(({ fix, suggestion }) => suggestion && fix === fixDigestOf(item))?.suggestion;
  }

  needsReader(item: Item): boolean {
    return !this.of(item) || (item.shown === 'comment' && fixDigestOf(item) !== '' && !this.suggestionOf(item));
  }

  private all(item: Item): Label[] {
    const labels = this.byReview.get(reviewKey(item)) ?? [];
    return labels.filter((label) => item.places.some((place) => isSameClaim(label, place)));
  }
}

/** How often two readers gave the same label, and the same answer to "A or not", with Cohen's kappa for the latter. */
export function agreementOf(first: Labels, second: readonly Label[]): Record<'pairs' | 'same' | 'sameA' | 'kappa', number> {
  const pairs = second.flatMap((row) => {
    const other = first.ofRow({ ...row, level: 'warning' });
    return other ? [[other.label, row.label] as const] : [];
  });
  const count = (test: (a: string, b: string) => boolean): number => pairs.filter(([a, b]) => test(a, b)).length;
  const sameA = count((a, b) => (a === 'A') === (b === 'A'));
  const [p, q] = [count((a) => a === 'A') / pairs.length, count((_, b) => b === 'A') / pairs.length];
  const byChance = p * q + (1 - p) * (1 - q);
  const kappa = (sameA / pairs.length - byChance) / (1 - byChance);
  return { pairs: pairs.length, same: count((a, b) => a === b), sameA, kappa };
}
