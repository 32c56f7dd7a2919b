// Decides what to say about the open findings, and which threads to resolve or reopen.
import type { Finding } from '../../review/finding.js';
import { type FailOn, levelRank, reaches } from '../../review/levels.js';
import { groupBy } from '../../source/group.js';
import { namesOf } from '../marks/ledger.js';
import { type Marked, mostTracked } from '../marks/marker.js';
import type { Assessment, Past } from './assessment.js';
import { dismissedThreadOf } from './dismissals.js';
import type { Thread } from './history.js';
import type { Tracked } from './tracking.js';

export interface Progress {
  /** Hazards that no review has named yet, the most serious first. */
  readonly unsaid: readonly Finding[];
  /** Hazards that block the merge and were only listed so far. Their turn comes when no thread blocks it. */
  readonly waiting: readonly Finding[];
  /** The open hazards that a comment spells out. */
  readonly explained: ReadonlySet<Finding>;
  readonly toResolve: readonly Thread[];
  readonly toReopen: readonly Thread[];
}

/** A finding is named once as it is found, and once more as it gets its comment. GitHub may refuse that for ever. */
const mostMentions = 2;

/** Errors and warnings, the most serious first, and otherwise in the order of the files. */
export function hazardsOf(findings: readonly Finding[]): Finding[] {
  return findings.filter(({ level }) => level !== 'notice').sort((a, b) => levelRank(b.level) - levelRank(a.level));
}

export function progressOf(assessment: Assessment, { history, allowed }: Past, failOn: FailOn): Progress {
  const { tracked, dismissals } = assessment;
  const dismissed = new Set(dismissals.flatMap(({ findings }) => findings));
  const byName = groupBy(
    tracked.flatMap((entry) => namesOf(entry).map((name) => ({ name, entry }))),
    ({ name }) => name,
  );
  const named = (names: readonly string[]): Tracked[] =>
    names.flatMap((name) => byName.get(name)?.map(({ entry }) => entry) ?? []);

  // A thread that is dismissed speaks for its own findings alone. Any other also speaks for new places of their causes.
  const closed = new Set(history.commands.filter(({ author }) => allowed.has(author)).map(dismissedThreadOf));
  const isDismissed = (thread: Thread): boolean => {
    const own = named(thread.fingerprints);
    return closed.has(thread) || (own.length > 0 && own.every((entry) => dismissed.has(entry)));
  };
  const live = new Set(history.threads.filter((thread) => !isDismissed(thread)));
  // A rename changes some causes, so those that its findings have now count too.
  const causesOf = (thread: Thread): string[] =>
    live.has(thread) ? [...thread.causes, ...named(thread.fingerprints).map(causeOf)].filter(Boolean) : [];
  const discussed = new Set(history.threads.flatMap(causesOf));

  const hazardCauses = new Set(tracked.filter(({ level }) => level !== 'notice').map(causeOf));
  const isPresent = (thread: Thread): boolean =>
    named(thread.fingerprints).length > 0 || causesOf(thread).some((cause) => hazardCauses.has(cause));
  const mayMissSome = tracked.some(({ count }) => count !== undefined);

  const mentions = groupBy(named(history.reviews.flatMap(({ fingerprints }) => fingerprints)), findingOf);
  const findingsIn = (threads: Iterable<Thread>, list: keyof Marked): Set<Finding> =>
    new Set([...threads].flatMap((thread) => named(thread[list]).flatMap((entry) => entry.finding ?? [])));
  // An open finding of a dismissed thread has become more serious than what was dismissed.
  const raised = findingsIn(history.threads.filter(isDismissed), 'fingerprints');
  const undiscussed = hazardsOf(assessment.analysis.findings)
    .slice(0, mostTracked)
    .filter((finding) => !discussed.has(finding.cause) && (mentions.get(finding)?.length ?? 0) < mostMentions);
  const isUnsaid = (finding: Finding): boolean => !mentions.has(finding) || raised.has(finding);
  const blocks = (entry: Pick<Finding, 'level'>): boolean => reaches([entry], failOn);
  const hasBlockingThread = tracked.some(
    (entry) => !dismissed.has(entry) && blocks(entry) && discussed.has(causeOf(entry)),
  );

  return {
    unsaid: undiscussed.filter(isUnsaid),
    waiting: hasBlockingThread ? [] : undiscussed.filter((finding) => !isUnsaid(finding) && blocks(finding)),
    explained: findingsIn(live, 'explained'),
    toResolve: history.threads.filter((thread) => !thread.resolvedBy && !isPresent(thread) && !mayMissSome),
    toReopen: history.threads.filter((thread) => thread.resolvedBy === 'us' && isPresent(thread)),
  };
}

function causeOf({ details }: Tracked): string {
  return details?.cause ?? '';
}

function findingOf({ finding }: Tracked): Finding | undefined {
  return finding;
}
