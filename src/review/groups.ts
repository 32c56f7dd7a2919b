import { groupBy } from '../source/group.js';
import type { ConfirmedHit } from './hit.js';
import { levelRank } from './levels.js';

/** Shows the hits that share a group as one, with the others among its evidence. */
export function collapseGroups(hits: readonly ConfirmedHit[]): ConfirmedHit[] {
  const rankOf = ({ report }: ConfirmedHit): number => report.group?.rank ?? 0;
  return Array.from(groupBy(hits, (hit) => hit.report.group?.key ?? hit).values(), (group) => {
    const [first, ...others] = group.sort((a, b) => levelRank(b.level) - levelRank(a.level) || rankOf(a) - rankOf(b));
    const also = others.map((hit) => ({ path: hit.path, line: hit.range.line, note: `Also: ${hit.report.title}` }));
    return { ...first!, evidence: [...first!.evidence, ...also] };
  });
}
