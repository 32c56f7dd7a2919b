// Turns events into jobs. Nothing here calls GitHub, so every delivery is answered at once.
import type { Probot } from 'probot';
import { digest } from '../review/fingerprints.js';
import { fixButton } from './checks/check-run.js';
import { commandId, parseCommand } from './marks/command.js';
import { queuedPullOf, subjectOf } from './marks/external-id.js';
import type { Job, JobQueue } from './service.js';

interface Delivery {
  readonly id: string;
  readonly payload: {
    readonly installation?: { readonly id: number };
    readonly repository?: {
      readonly id: number;
      readonly name: string;
      readonly owner: { readonly login: string } | null;
    };
  };
}

interface EventPull {
  readonly number: number;
  readonly head: { readonly sha: string };
  readonly updated_at: string;
}

interface CommentEvent {
  readonly action: string;
  readonly comment: {
    readonly node_id: string;
    readonly body: string;
    readonly user: { readonly login: string; readonly type?: string } | null;
  };
  readonly changes?: { readonly body?: { readonly from: string } };
}

type Work<Kind = Job> = Kind extends Job ? Omit<Kind, 'installationId' | 'repository' | 'deliveryId'> : never;

export function registerWebhooks(app: Pick<Probot, 'on'>, queue: JobQueue): void {
  async function enqueue({ id, payload: { installation, repository } }: Delivery, work: Work): Promise<void> {
    if (!installation || !repository?.owner) return;
    const ref = { id: repository.id, owner: repository.owner.login, name: repository.name };
    await queue.add({ ...work, installationId: installation.id, repository: ref, deliveryId: id });
  }

  function review(delivery: Delivery, pull: EventPull, force: boolean): Promise<void> {
    return enqueue(delivery, {
      kind: 'review',
      pull: pull.number,
      headSha: pull.head.sha,
      updatedAt: pull.updated_at,
      force,
      isDelivery: true,
    });
  }

  async function command(delivery: Delivery, pull: number, { action, comment, changes }: CommentEvent): Promise<void> {
    const given = parseCommand(comment.body);
    if (!comment.user || comment.user.type === 'Bot' || !(given ?? parseCommand(changes?.body?.from))) return;
    const event = { id: commandId(comment.node_id), digest: given && action !== 'deleted' ? digest(given) : undefined };
    await enqueue(delivery, { kind: 'reply', pull, author: comment.user.login, event });
  }

  app.on(['pull_request.opened', 'pull_request.reopened', 'pull_request.synchronize'], (delivery) =>
    review(delivery, delivery.payload.pull_request, false),
  );

  app.on('pull_request.ready_for_review', (delivery) => review(delivery, delivery.payload.pull_request, true));

  app.on('pull_request.edited', async (delivery) => {
    if (delivery.payload.changes.base) await review(delivery, delivery.payload.pull_request, true);
  });

  app.on('pull_request.closed', async (delivery) => {
    const { number, head, merged } = delivery.payload.pull_request;
    if (merged) await enqueue(delivery, { kind: 'merged', pull: number, headSha: head.sha });
  });

  app.on('pull_request_review_comment', (delivery) =>
    command(delivery, delivery.payload.pull_request.number, delivery.payload),
  );

  app.on('issue_comment', async (delivery) => {
    const { issue } = delivery.payload;
    if (issue.pull_request) await command(delivery, issue.number, delivery.payload);
  });

  app.on('check_run.rerequested', async (delivery) => {
    const { external_id, head_sha: headSha } = delivery.payload.check_run;
    const { pull, mergeGroupBase: baseSha, queuedPull } = subjectOf(external_id);
    if (pull) await enqueue(delivery, { kind: 'review', pull, headSha, force: true });
    else if (baseSha) await enqueue(delivery, { kind: 'merge-group', headSha, baseSha, queuedPull, force: true });
  });

  app.on('check_run.requested_action', async (delivery) => {
    const { check_run: run, requested_action: action, sender } = delivery.payload;
    const { pull } = subjectOf(run.external_id);
    if (!pull || action?.identifier !== fixButton.identifier) return;
    await enqueue(delivery, { kind: 'fix', pull, headSha: run.head_sha, checkRunId: run.id, sender: sender.login });
  });

  app.on('check_suite.rerequested', (delivery) =>
    enqueue(delivery, { kind: 'rerun-suite', headSha: delivery.payload.check_suite.head_sha }),
  );

  app.on('merge_group.checks_requested', (delivery) => {
    const { head_sha: headSha, base_sha: baseSha, head_ref: ref } = delivery.payload.merge_group;
    return enqueue(delivery, { kind: 'merge-group', headSha, baseSha, queuedPull: queuedPullOf(ref) });
  });
}
