// What the commands on a pull request dismiss. The comment itself is the record, so deleting it undoes that.
import { levelRank, levels } from '../../review/levels.js';
import type { Client } from '../api/client.js';
import { mayPush } from '../api/commits.js';
import { findingId } from '../marks/command.js';
import { type Entry, namesOf } from '../marks/ledger.js';
import type { CommandComment, History, Thread } from './history.js';
import type { Tracked } from './tracking.js';

export interface Dismissal {
  readonly by: string;
  readonly reason: string;
  /** What the head still has of what the person saw. */
  readonly findings: readonly Tracked[];
}

/** Who may push, among the people who gave a command. */
export async function allowedAuthors(client: Client, { commands }: History): Promise<Set<string>> {
  const allowed = new Set<string>();
  for (const author of new Set(commands.map((comment) => comment.author))) {
    if (await mayPush(client, author)) allowed.add(author);
  }
  return allowed;
}

/** `commands` are those of people who may push. A finding counts for the first that covers it. */
export function dismissalsBy(commands: readonly CommandComment[], tracked: readonly Tracked[]): Dismissal[] {
  const namesAny = commands.some(({ command }) => command.kind === 'ignore' && command.ids.length > 0);
  const open = new Map(tracked.map((entry) => [entry, namesAny ? idsOf(entry) : []]));
  return commands.flatMap((comment) => {
    const { author, command } = comment;
    if (command.kind !== 'ignore') return [];
    const thread = dismissedThreadOf(comment);
    const isInThread = thread ? shownBy(thread) : () => false;
    const findings = [...open].flatMap(([entry, ids]) =>
      isInThread(entry) || ids.some((id) => command.ids.includes(id)) ? entry : [],
    );
    findings.forEach((entry) => open.delete(entry));
    return findings.length > 0 ? { by: author, reason: command.reason, findings } : [];
  });
}

/** The ids that dismiss it: under each name that it has had, at its level or a higher one. */
export function idsOf(entry: Entry): string[] {
  const covering = levels.filter((level) => levelRank(level) >= levelRank(entry.level));
  return namesOf(entry).flatMap((fingerprint) => covering.map((level) => findingId({ fingerprint, level })));
}

/** The thread that a command dismisses as a whole, if it does. */
export function dismissedThreadOf({ command, thread }: CommandComment): Thread | undefined {
  return command.kind === 'ignore' && command.ids.length === 0 ? thread : undefined;
}

/** The comment names the places that it showed. Others that later join their cause were not seen. */
function shownBy({ fingerprints, levels: shownLevels }: Thread): (entry: Entry) => boolean {
  const ranks = new Map(fingerprints.map((name, index) => [name, levelRank(shownLevels[index] ?? 'error')]));
  return (entry) => namesOf(entry).some((name) => (ranks.get(name) ?? 0) >= levelRank(entry.level));
}
