import { writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { PROGRESS_FD, type Progress, type Reply, type Task, type TaskOutcome } from './protocol.js';

export type RunTask = (task: Task, report: (progress: Progress) => void) => Promise<TaskOutcome>;

/** Makes this process a worker of the pool that forked it. Its one argument is its memory budget in bytes. */
export function serveTasks(runTask: RunTask): void {
  const workerData = { maxBytes: Number(process.argv[2]), parentId: process.ppid };
  new Worker(new URL('./watchdog.js', import.meta.url), { workerData }).unref();

  // A supervisor may signal every process of the service. The pool ends its workers once their jobs are done.
  process.on('SIGTERM', () => {});

  let cpuBefore = 0;
  process.on('message', async (task: Task) => {
    const outcome = await runTask(task, report).catch(threw);
    const { user, system } = process.cpuUsage();
    const cpu = (user + system) / 1e6;
    process.send?.({ outcome, cpuSeconds: cpu - cpuBefore, memoryBytes: process.memoryUsage.rss() } satisfies Reply);
    cpuBefore = cpu;
  });
}

function report(progress: Progress): void {
  writeSync(PROGRESS_FD, `${JSON.stringify(progress)}\n`);
}

function threw(error: unknown): TaskOutcome {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  return { kind: 'threw', message, stack };
}
