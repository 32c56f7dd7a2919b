// Reads what came before a review. GitHub's replicas lag, so it asks again while the answer looks out of date.
import { digest } from '../../review/fingerprints.js';
import type { Skipped } from '../../source/snapshot.js';
import { isStep } from '../../review/steps.js';
import type { Client } from '../api/client.js';
import { DiffUnavailable, isOutage, isRefusal } from '../api/errors.js';
import { filesOf, getPull } from '../api/pulls.js';
import type { CommandEvent } from '../service.js';
import type { Past } from './assessment.js';
import { allowedAuthors } from './dismissals.js';
import { type History, type Identity, readHistory } from './history.js';
import { lastLedger } from './last-ledger.js';
import { joinChecks, type PastCheck } from './past-checks.js';

export interface HistoryRequest {
  readonly client: Client;
  readonly app: Identity;
  readonly number: number;
  /** The head that the pull request is known to have had. */
  readonly headSha?: string | undefined;
  /** The change to a command that led to this job. */
  readonly event?: CommandEvent | undefined;
  /** Checks that were read through REST, which is seldom behind. */
  readonly checks?: readonly PastCheck[];
}

/** A command that has vanished was more likely deleted, so it is not waited for as long. */
const readsForMissingCommand = 3;

export async function readPast(request: HistoryRequest, skipped: readonly Skipped[]): Promise<Past> {
  const { client } = request;
  const history = await readCurrentHistory(request);
  const ledger = lastLedger(history);
  const paths = ledger.entries.length > 0 ? skipped.map(({ path }) => path).filter((path) => !isStep(path)) : [];
  return {
    history,
    ledger,
    allowed: await allowedAuthors(client, history),
    formerNames: await formerNamesOf(request, paths),
  };
}

export function readCurrentHistory(request: HistoryRequest): Promise<History> {
  const { client, app, number, headSha, event, checks = [] } = request;
  let reads = 0;
  const read = async (): Promise<History> => {
    reads++;
    const history = await readHistory(client, number, app);
    return { ...history, checks: joinChecks(history.checks, checks) };
  };
  return client.untilCurrent(read, async (history) => {
    const commands = new Map(history.commands.map(({ id, command }) => [id, digest(command)]));
    if (event && commands.get(event.id) !== event.digest) return true;
    const isMissing = (id: string): boolean => !commands.has(id) && id !== event?.id;
    if (reads < readsForMissingCommand && lastLedger(history).commands.some(isMissing)) return true;
    // Another head is believed only once REST shows one too.
    if (headSha === undefined || history.headSha === headSha) return false;
    return (await getPull(client, number)).head.sha === headSha;
  });
}

/** A ledger has the name that a file had at the time. If GitHub cannot list the files, only that name counts. */
async function formerNamesOf(
  { client, number }: HistoryRequest,
  paths: readonly string[],
): Promise<Map<string, string>> {
  const files = await filesOf(client, number, paths).catch((error: unknown) =>
    error instanceof DiffUnavailable || isRefusal(error) || isOutage(error) ? [] : Promise.reject(error),
  );
  return new Map(files.map((file) => [file.filename, file.previous_filename ?? file.filename]));
}
