// A thread in each worker process. It runs while the analysis blocks the main thread.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { PROGRESS_FD, type Progress } from './protocol.js';

const { maxBytes, parentId } = workerData as { maxBytes: number; parentId: number };

/** The whole process group goes, so that no git is left running. */
function endWorker(): void {
  process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
}

setInterval(() => {
  if (process.ppid !== parentId) endWorker();
  // V8's heap limit would not count buffers or the parser's WebAssembly memory.
  if (process.memoryUsage.rss() > maxBytes) {
    writeSync(PROGRESS_FD, `${JSON.stringify({ kind: 'out-of-memory' } satisfies Progress)}\n`);
    endWorker();
  }
}, 100);
