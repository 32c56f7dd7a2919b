import { WARM_REPOSITORIES, type Task } from './protocol.js';
import { WorkerProcess, type WorkerOptions, type WorkerRun } from './worker-process.js';

/** The built worker. The path is the same from src/ and dist/, so that tests can run the source of all else. */
export const workerProgram = new URL('../../../dist/server/workers/worker-main.js', import.meta.url);

/** An aborted task that ends within this time leaves its worker warm and its clone whole. */
const ABORT_GRACE_MS = 2000;

/** The right to run tasks on one worker, until it is released. */
export class Seat {
  /** The repositories for which the worker has scans and trees, the latest first. */
  repositories: number[] = [];
  private worker: WorkerProcess | undefined;

  constructor(private readonly options: WorkerOptions) {}

  get memoryBytes(): number {
    return this.worker?.alive ? this.worker.memoryBytes : 0;
  }

  start(): WorkerProcess {
    if (!this.worker?.alive) {
      this.worker = new WorkerProcess(this.options);
      this.repositories = [];
    }
    return this.worker;
  }

  async run(task: Task, signal: AbortSignal): Promise<WorkerRun> {
    signal.throwIfAborted();
    const worker = this.start();
    this.repositories = [...new Set([task.repositoryId, ...this.repositories])].slice(0, WARM_REPOSITORIES);

    let grace: NodeJS.Timeout | undefined;
    const onAbort = (): void => {
      grace = setTimeout(() => worker.end(), ABORT_GRACE_MS);
    };
    signal.addEventListener('abort', onAbort);
    const run = await worker.run(task);
    signal.removeEventListener('abort', onAbort);
    clearTimeout(grace);

    // WebAssembly memory never shrinks, and the next job must find room.
    if (worker.memoryBytes > (this.options.memoryMb * 2 ** 20) / 2) worker.end();
    return run;
  }

  async stop(): Promise<void> {
    this.repositories = [];
    this.worker?.end();
    await this.worker?.closed;
  }
}

/** Hands out workers in order of asking, to each repository the one that is warm for it if that one is free. */
export class WorkerPool {
  private readonly seats: readonly Seat[];
  private readonly free: Seat[];
  private readonly waiting: ((seat: Seat) => void)[] = [];

  constructor(size: number, options: WorkerOptions) {
    this.seats = Array.from({ length: size }, () => new Seat(options));
    this.free = [...this.seats];
    // The others start when jobs first overlap.
    this.seats[0]?.start();
  }

  get memoryBytes(): number {
    return this.seats.reduce((sum, seat) => sum + seat.memoryBytes, 0);
  }

  async withSeat<T>(repositoryId: number, signal: AbortSignal, work: (seat: Seat) => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    const seat = this.takeFree(repositoryId) ?? (await this.nextFree(signal));
    try {
      return await work(seat);
    } finally {
      const next = this.waiting.shift();
      if (next) next(seat);
      else this.free.unshift(seat);
    }
  }

  /** Ends the workers that hold a repository's source in memory. A job on one of them starts over. */
  async forget(repositoryId: number): Promise<void> {
    await Promise.all(this.seats.filter((seat) => seat.repositories.includes(repositoryId)).map((seat) => seat.stop()));
  }

  async close(): Promise<void> {
    await Promise.all(this.seats.map((seat) => seat.stop()));
  }

  private takeFree(repositoryId: number): Seat | undefined {
    const warm = this.free.findIndex((seat) => seat.repositories.includes(repositoryId));
    return this.free.splice(Math.max(warm, 0), 1)[0];
  }

  private nextFree(signal: AbortSignal): Promise<Seat> {
    return new Promise((resolve, reject) => {
      const take = (seat: Seat): void => {
        signal.removeEventListener('abort', giveUp);
        resolve(seat);
      };
      const giveUp = (): void => {
        this.waiting.splice(this.waiting.indexOf(take), 1);
        reject(signal.reason);
      };
      signal.addEventListener('abort', giveUp, { once: true });
      this.waiting.push(take);
    });
  }
}
