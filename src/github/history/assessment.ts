// Weighs an analysis against what was found and said before: what is open now, and what was dismissed.
import type { Analysis, Finding } from '../../review/finding.js';
import { levelRank } from '../../review/levels.js';
import type { Settings } from '../../review/settings/settings.js';
import { unfinishedId } from '../marks/command.js';
import { emptyLedger, type Entry, type Ledger, shortSha } from '../marks/ledger.js';
import { type Dismissal, dismissalsBy } from './dismissals.js';
import { Gaps } from './gaps.js';
import type { CommandComment, History } from './history.js';
import { track, type Tracked } from './tracking.js';

export interface Counts {
  readonly fresh: number;
  readonly stillOpen: number;
  readonly fixed: number;
}

/** What came before this review. */
export interface Past {
  readonly history: History;
  readonly ledger: Ledger;
  /** Who may push, among the people who gave a command. */
  readonly allowed: ReadonlySet<string>;
  /** The names that skipped files had before the change. */
  readonly formerNames: ReadonlyMap<string, string>;
}

export interface Assessment {
  /** The analysis, without the findings that are dismissed or that give way to one in `carried`. */
  readonly analysis: Analysis;
  /** Everything that is open or dismissed, notices included. */
  readonly tracked: readonly Tracked[];
  /** What an earlier review found, this one could not check, and nobody has dismissed. */
  readonly carried: readonly Entry[];
  readonly dismissals: readonly Dismissal[];
  /** The id that lets this commit through if its review could not finish, and who has used it. */
  readonly waiver: { readonly id: string; readonly given: Omit<Dismissal, 'findings'> | undefined };
  /** Undefined when the past could not be read. */
  readonly counts: Counts | undefined;
  /** What the next review needs to know. */
  readonly ledger: Ledger;
}

/** `headSha` is the reviewed commit. In a merge queue, the history's own head is another. */
export function assess(
  analysis: Analysis,
  headSha: string,
  failOn: Settings['failOn'],
  past: Past | undefined,
): Assessment {
  const head = shortSha(headSha);
  const last = past?.ledger ?? emptyLedger;
  const tracking = track(analysis.findings, last, new Gaps(analysis, past?.formerNames ?? new Map()), head);
  const commands = past?.history.commands.filter(({ author }) => past.allowed.has(author)) ?? [];
  const matters = ({ level }: Entry): boolean => level !== 'notice' || failOn === 'notice';
  const dismissals = dismissalsBy(commands, tracking.tracked.filter(matters));
  const dismissed = new Set(dismissals.flatMap(({ findings }) => findings));
  const open = tracking.tracked.filter((entry) => !dismissed.has(entry));

  const hazards = open.filter(({ level }) => level !== 'notice');
  const fresh = hazards.filter(({ since }) => since === head);
  const fixed = tracking.fixed + (last.head === head ? last.fixed : 0);
  const byLevel = open.filter(matters).sort((a, b) => levelRank(b.level) - levelRank(a.level));
  const recorded = (entry: Tracked): Entry & { finding: undefined } => ({
    ...entry,
    finding: undefined,
    isDismissed: dismissed.has(entry) || undefined,
  });
  return {
    analysis: { ...analysis, findings: open.flatMap(({ finding }): Finding | [] => finding ?? []) },
    tracked: tracking.tracked,
    carried: byLevel.filter(({ finding }) => !finding),
    dismissals,
    waiver: waiverOf(commands, past?.history.headSha ?? headSha),
    counts: past && { fresh: countOf(fresh), stillOpen: countOf(hazards) - countOf(fresh), fixed },
    ledger: {
      head,
      entries: [...byLevel, ...dismissed].map(recorded),
      fixed,
      threads: past?.history.threads.length ?? 0,
      commands: commands.filter(({ command }) => command.kind === 'ignore').map(({ id }) => id),
      isSupplement: past ? undefined : true,
    },
  };
}

/** How many findings these stand for. */
export function countOf(entries: readonly Pick<Entry, 'count' | 'level'>[]): number {
  return entries.reduce((sum, { count = 1 }) => sum + count, 0);
}

function waiverOf(commands: readonly CommandComment[], headSha: string): Assessment['waiver'] {
  const id = unfinishedId(headSha);
  const [given] = commands.flatMap(({ author, command }) =>
    command.kind === 'ignore' && command.ids.includes(id) ? { by: author, reason: command.reason } : [],
  );
  return { id, given };
}
