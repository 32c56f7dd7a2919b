// `/ghostref ignore REASON`, as a reply in one of our threads. The reply itself is the record.
import type { Finding } from '../../review/finding.js';
import type { Client } from '../api/client.js';
import { mayPush } from '../api/commits.js';
import { ignoreReason } from '../marks/command.js';
import type { Thread } from './history.js';
import { causesIn } from './progress.js';

export interface Dismissal {
  readonly by: string;
  readonly reason: string;
  /** What the head still has of the thread's causes. */
  readonly findings: readonly Finding[];
}

export async function dismissalsIn(
  threads: readonly Thread[],
  findings: readonly Finding[],
  client: Client,
): Promise<Dismissal[]> {
  const allowed = new Map<string, boolean>();
  const dismissals: Dismissal[] = [];
  const taken = new Set<Finding>();
  for (const thread of threads) {
    for (const { author, body } of thread.replies) {
      const reason = ignoreReason(body);
      if (reason === undefined) continue;
      const causes = causesIn([thread], findings);
      const own = findings.filter((finding) => causes.has(finding.cause) && !taken.has(finding));
      if (own.length === 0) break;
      if (!allowed.has(author)) allowed.set(author, await mayPush(client, author));
      if (!allowed.get(author)) continue;
      own.forEach((finding) => taken.add(finding));
      dismissals.push({ by: author, reason, findings: own });
    }
  }
  return dismissals;
}

export function withoutDismissed<T extends { readonly findings: readonly Finding[] }>(
  analysis: T,
  dismissals: readonly Dismissal[],
): T {
  const dismissed = new Set(dismissals.flatMap(({ findings }) => findings));
  return { ...analysis, findings: analysis.findings.filter((finding) => !dismissed.has(finding)) };
}
