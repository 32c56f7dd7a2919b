// The judge's report as text.
import { groupBy } from '../../src/source/group.js';
import { describeMismatch, type Comparison, type Mismatch, type Tally } from './verdict.js';

function share(part: number, whole: number): string {
  return whole === 0 ? 'none' : `${part} of ${whole} (${((100 * part) / whole).toFixed(3)}%)`;
}

function tallyLines(title: string, tally: Tally): string[] {
  return [
    title,
    `  same operands as Roslyn    ${share(tally.sameUses, tally.uses)}`,
    `  resolved                   ${share(tally.resolved, tally.operands)}`,
    `  another type               ${share(tally.wrong, tally.operands)}`,
    `  Unity objects resolved     ${share(tally.unityResolved, tally.unityObjects)}`,
    `  disagree on Unity object   ${share(tally.unityWrong, tally.operands)}`,
  ];
}

export function comparisonLines({ files, parsed, inactiveUses, nullTests, all }: Comparison): string[] {
  return [
    `Files parsed cleanly         ${share(parsed, files)}`,
    `Uses switched off by #if     ${inactiveUses}, not compared`,
    ...tallyLines('?. ?? ??= is == !=', nullTests),
    ...tallyLines('All receivers and operands', all),
  ];
}

/** By kind, with those that concern a null test first. */
export function mismatchLines(mismatches: readonly Mismatch[], limit: number): string[] {
  return [...groupBy(mismatches, ({ kind }) => kind)].flatMap(([kind, alike]) => {
    const shown = alike
      .toSorted((a, b) => Number(b.isNullTest ?? false) - Number(a.isNullTest ?? false))
      .slice(0, limit);
    return [`${kind} (${alike.length})`, ...shown.map((mismatch) => `  ${describeMismatch(mismatch)}`), ''];
  });
}
