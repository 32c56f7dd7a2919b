import { groupBy } from '../source/group.js';
import type { Hit } from './hit.js';
import { levelRank } from './levels.js';

/** Shows the hits that share a group as one, with the others among its evidence. */
export function collapseGroups(hits: readonly Hit[]): Hit[] {
  const rankOf = ({ report }: Hit): number => report.group?.rank ?? 0;
  return Array.from(groupBy(hits, (hit) => hit.report.group?.key ?? hit).values(), (group) => {
    const [first, ...others] = group.sort((a, b) => levelRank(b.level) - levelRank(a.level) || rankOf(a) - rankOf(b));
    const { report } = first!;
    const also = others.map((hit) => ({ path: hit.path, line: hit.range.line, note: `Also: ${hit.report.title}` }));
    return { ...first!, report: { ...report, evidence: [...(report.evidence ?? []), ...also] } };
  });
}
