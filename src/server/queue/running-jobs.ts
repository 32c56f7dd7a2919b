import type { Job } from '../../github/service.js';
import type { Consumer } from './queue.js';

/** How long an aborted job gets to conclude its check. */
const CLEAN_UP_MS = 4000;

/** The jobs that this process has in hand. */
export class RunningJobs {
  private readonly controllers = new Set<AbortController>();

  async run(consumer: Consumer, job: Job, failures: number, outer?: AbortSignal): Promise<void> {
    const controller = new AbortController();
    const abort = (): void => controller.abort(outer?.reason);
    outer?.throwIfAborted();
    outer?.addEventListener('abort', abort);
    this.controllers.add(controller);
    try {
      await consumer.run(job, controller.signal, failures);
    } finally {
      this.controllers.delete(controller);
      outer?.removeEventListener('abort', abort);
    }
  }

  abortAll(reason: string): void {
    for (const controller of this.controllers) controller.abort(new Error(reason));
  }

  /** Waits for `finished`. After the grace it aborts the jobs, and waits only a little longer. */
  async finish(finished: Promise<unknown>, graceMs: number, beforeAbort?: () => void): Promise<void> {
    if (await settlesWithin(finished, graceMs)) return;
    beforeAbort?.();
    this.abortAll('The server is stopping.');
    await settlesWithin(finished, CLEAN_UP_MS);
  }
}

export function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(false), ms);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settled, settled);
  });
}
