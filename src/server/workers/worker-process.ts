import { fork, type ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { isolatedEnvironment } from '../../source/remote/remote.js';
import { PROGRESS_FD, type Progress, type Reply, type Task } from './protocol.js';

export interface WorkerOptions {
  readonly program: URL;
  readonly memoryMb: number;
  /** How long one file may take. */
  readonly fileMs: number;
}

export type LossCause = 'time' | 'memory' | 'crash' | 'stopped';

/** The worker ended in mid-task. */
export interface Loss {
  readonly cause: LossCause;
  /** The file that it was analysing, if any. */
  readonly path: string | undefined;
  /** It held the memory of earlier tasks, which a new worker would not. */
  readonly wasWarm: boolean;
  /** What it printed before it got to any source, such as a module that it could not load. */
  readonly startUpOutput: string;
}

export type WorkerRun = ({ readonly reply: Reply } | { readonly loss: Loss }) & { readonly fetchSeconds: number };

/** One analysis process, which runs one task at a time. A thread would not do: its memory cannot be bounded. */
export class WorkerProcess {
  /** As of its last task. */
  memoryBytes = 0;
  alive = true;
  readonly closed: Promise<void>;
  private readonly child: ChildProcess;
  private cause: LossCause | undefined;
  private startUpOutput = '';
  private hasSeenSource = false;
  private onProgress: ((progress: Progress) => void) | undefined;

  constructor(private readonly options: WorkerOptions) {
    this.child = fork(options.program, [String(options.memoryMb * 2 ** 20)], {
      // It reads untrusted text, so it gets none of the App's secrets.
      env: isolatedEnvironment(),
      // V8 collects harder as it nears its limit. The rest of the budget is for buffers and the parser.
      execArgv: [`--max-old-space-size=${Math.floor(options.memoryMb * 0.75)}`],
      // In a process group of its own, it can be ended together with its git processes.
      detached: process.platform !== 'win32',
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc', 'pipe'],
    });
    this.child.stderr?.on('data', (text: Buffer) => {
      if (text.includes('out of memory')) this.cause ??= 'memory';
      // What a later crash prints can quote source, which must not reach the log.
      if (!this.hasSeenSource) this.startUpOutput = (this.startUpOutput + text.toString()).slice(0, 2000);
    });
    this.readProgress(this.child.stdio[PROGRESS_FD] as Readable);
    this.child.on('error', () => this.end('crash'));
    this.child.once('exit', () => this.killGroup());
    this.closed = new Promise((resolve) => this.child.once('close', () => resolve()));
  }

  run(task: Task): Promise<WorkerRun> {
    const { fileMs } = this.options;
    const wasWarm = this.memoryBytes > 0;
    let path: string | undefined;
    let fetchingSince: number | undefined;
    let fetchSeconds = 0;
    let timer: NodeJS.Timeout | undefined;

    const allow = (ms: number): void => {
      clearTimeout(timer);
      timer = setTimeout(() => this.end('time'), ms);
    };
    const restOfJob = (): number => Math.max(0, task.deadline.at - Date.now()) + fileMs;

    this.onProgress = (progress) => {
      if (progress.kind === 'file') path = progress.path;
      if (fetchingSince !== undefined) fetchSeconds += (Date.now() - fetchingSince) / 1000;
      fetchingSince = progress.kind === 'fetching' ? Date.now() : undefined;
      allow(path === undefined || fetchingSince !== undefined ? restOfJob() : fileMs);
    };

    return new Promise((resolve) => {
      const finish = (ending: { reply: Reply } | { loss: Loss }): void => {
        clearTimeout(timer);
        this.onProgress = undefined;
        this.child.off('message', onReply).off('close', onClose);
        resolve({ ...ending, fetchSeconds });
      };
      const onReply = (reply: Reply): void => {
        this.memoryBytes = reply.memoryBytes;
        finish({ reply });
      };
      const onClose = (): void => {
        const startUpOutput = this.hasSeenSource ? '' : this.startUpOutput;
        finish({ loss: { cause: this.cause ?? 'crash', path, wasWarm, startUpOutput } });
      };

      this.child.on('message', onReply).on('close', onClose);
      allow(restOfJob());
      this.child.send(task);
    });
  }

  end(cause: LossCause = 'stopped'): void {
    this.cause ??= cause;
    this.killGroup();
  }

  private killGroup(): void {
    if (!this.alive) return;
    this.alive = false;
    try {
      if (this.child.pid !== undefined) process.kill(-this.child.pid, 'SIGKILL');
    } catch {
      // The group is gone already, or this system has no process groups.
      this.child.kill('SIGKILL');
    }
  }

  private readProgress(pipe: Readable): void {
    const lines = createInterface({ input: pipe });
    lines.on('error', () => this.end('crash'));
    lines.on('line', (line) => {
      this.hasSeenSource = true;
      const progress = parseProgress(line);
      if (progress?.kind === 'out-of-memory') this.cause ??= 'memory';
      else if (progress) this.onProgress?.(progress);
    });
  }
}

function parseProgress(line: string): Progress | undefined {
  try {
    return JSON.parse(line) as Progress;
  } catch {
    // A kill can cut the last line short.
    return undefined;
  }
}
