import type { Client } from '../api/client.js';
import type { Annotation } from './annotations.js';
import { checkName, checksAt, checksLike, type FoundCheck } from './find.js';

export interface Verdict {
  readonly conclusion: 'success' | 'neutral' | 'failure' | 'skipped' | 'cancelled';
  readonly title: string;
  readonly summary: string;
  readonly text?: string;
  readonly annotations?: readonly Annotation[];
  readonly offersFixes?: boolean;
  readonly externalId?: string;
}

export interface CheckTarget {
  /** Unknown in token mode. */
  readonly appId: number | undefined;
  readonly headSha: string;
  readonly externalId: string;
}

export const fixButton = {
  label: 'Apply safe fixes',
  description: 'Commit all safe fixes to this branch',
  identifier: 'apply-safe-fixes',
};

const annotationsPerRequest = 50;
const noteMarker = '<!-- ghostref:v1 note -->';

/** Gives the id of a check in progress: one that an interrupted job left, or a new one. */
export async function startCheck(
  client: Client,
  target: CheckTarget,
  existing: readonly FoundCheck[],
): Promise<number> {
  const { appId, headSha, externalId } = target;
  const own = checksLike(externalId, existing);
  // Annotations cannot be taken back, so a check that has some is not used again.
  const isUsable = (check: FoundCheck | undefined): check is FoundCheck =>
    check?.external_id === externalId && check.status !== 'completed' && check.output.annotations_count === 0;
  const reused = isUsable(own[0]) ? own[0] : undefined;
  for (const check of own) {
    if (check !== reused && check.status !== 'completed') await cancelCheck(client, check.id);
  }
  if (reused) return reused.id;

  const run = { name: checkName, head_sha: headSha, external_id: externalId, status: 'in_progress' as const };
  const created = await client.write<{ id: number }>(
    (rest, at) => rest.checks.create({ ...at, ...run }),
    async () => (await checksAt(client, appId, headSha)).find(isUsable),
  );
  return created.id;
}

/** The conclusion goes with the last annotations, so that a concluded check is always complete. */
export async function concludeCheck(client: Client, id: number, verdict: Verdict): Promise<void> {
  const { conclusion, title, summary, text, annotations = [], offersFixes, externalId } = verdict;
  const ending = {
    status: 'completed' as const,
    conclusion,
    actions: offersFixes ? [fixButton] : [],
    external_id: externalId,
  };
  let sent = 0;
  do {
    const batch = annotations.slice(sent, sent + annotationsPerRequest);
    sent += batch.length;
    const update = { output: { title, summary, text, annotations: batch }, ...(sent === annotations.length && ending) };
    await client.write<object>(
      (rest, target) => rest.checks.update({ ...target, check_run_id: id, ...update }),
      async () => (batch.length > 0 ? findWithAnnotations(client, id, sent) : undefined),
    );
  } while (sent < annotations.length);
}

/** An update appends its annotations, so one that was saved must not be repeated. */
async function findWithAnnotations(client: Client, id: number, count: number): Promise<object | undefined> {
  const run = await client.rest((rest, target) => rest.checks.get({ ...target, check_run_id: id }));
  return run.output.annotations_count >= count ? run : undefined;
}

export function cancelCheck(client: Client, id: number, why = 'A newer review takes its place.'): Promise<void> {
  return concludeCheck(client, id, { conclusion: 'cancelled', title: 'The review was stopped', summary: why });
}

/** Puts one paragraph above a concluded check's summary, in place of any earlier one. */
export async function noteOnCheck(client: Client, id: number, note: string, keepsButton: boolean): Promise<void> {
  const { output } = await client.rest((rest, target) => rest.checks.get({ ...target, check_run_id: id }));
  const old = output.summary ?? '';
  const summary = `${noteMarker}\n> ${note}\n\n${old.startsWith(noteMarker) ? old.slice(old.indexOf('\n\n') + 2) : old}`;
  const update = {
    output: { title: output.title ?? checkName, summary, text: output.text ?? undefined },
    actions: keepsButton ? [fixButton] : [],
  };
  await client.update((rest, target) => rest.checks.update({ ...target, check_run_id: id, ...update }));
}
