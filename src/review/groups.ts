// Rules can find several faults in one thing, such as a type's equality. These are one finding, unlike a cause's places.
import { groupBy } from '../source/group.js';
import type { Finding } from './finding.js';
import type { ConfirmedHit } from './hit.js';
import { levelRank } from './levels.js';

/** Each group with its leader first. A hit without a group is one by itself. */
export function inGroups(hits: readonly ConfirmedHit[]): ConfirmedHit[][] {
  const rankOf = ({ report }: ConfirmedHit): number => report.group?.rank ?? 0;
  return Array.from(groupBy(hits, (hit) => hit.report.group?.key ?? hit).values(), (group) =>
    group.sort((a, b) => levelRank(b.level) - levelRank(a.level) || rankOf(a) - rankOf(b)),
  );
}

/** The first, with the others among its evidence. */
export function asOne([first, ...others]: readonly Finding[]): Finding {
  const also = others.map(({ path, line, title }) => ({ path, line, note: `Also: ${title}` }));
  return others.length === 0 ? first! : { ...first!, evidence: [...first!.evidence, ...also] };
}
