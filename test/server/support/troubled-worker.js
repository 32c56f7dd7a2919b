// The real worker, except that files with certain names hang it, use up its time or its memory, or crash it.
import { runTask } from '../../../dist/server/workers/run-task.js';
import { serveTasks } from '../../../dist/server/workers/serve-tasks.js';

const hoard = [];
const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** Stops at 1 GB, so that a broken budget fails the test and not the machine. */
function allocate(make) {
  while (process.memoryUsage.rss() < 2 ** 30) {
    hoard.push(make());
    sleep(2);
  }
}

function misbehave(path, task) {
  if (path.endsWith('/Hangs.cs')) sleep(Infinity);
  if (path.endsWith('/Dawdles.cs')) task.deadline.at = 0;
  if (path.endsWith('/FillsBuffers.cs')) allocate(() => Buffer.alloc(2 ** 22, 1));
  if (path.endsWith('/FillsHeap.cs')) allocate(() => new Array(2 ** 19).fill(0.5));
  if (path.endsWith('/Crashes.cs')) process.kill(process.pid, 'SIGKILL');
}

serveTasks((task, report) =>
  runTask(task, (progress) => {
    report(progress);
    if (progress.kind === 'file') misbehave(progress.path, task);
  }),
);
