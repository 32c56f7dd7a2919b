import type { Finding } from '../../review/finding.js';
import type { Connection } from '../api/client.js';
import { HeadMoved, isTemporary } from '../api/errors.js';
import type { WritePacer } from '../api/write-pacer.js';
import type { Ending } from '../history/endings.js';
import type { Analyser, JobQueue } from '../service.js';

export interface AppIdentity {
  readonly id: number;
  readonly slug: string;
}

export interface JobLog {
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

export interface JobContext {
  /** Authenticated as the installation, with its own retries and throttling switched off. */
  readonly octokit: Connection['octokit'];
  /** The installation's. */
  readonly pacer?: WritePacer;
  readonly analyser: Analyser;
  /** For jobs that only find further work. */
  readonly queue: JobQueue;
  /** The installation's token. With `refresh`, it also renews the one that `octokit` uses. */
  readonly token: (options?: { refresh: boolean }) => Promise<string>;
  readonly app: AppIdentity;
  readonly log: JobLog;
  /** Aborted when a newer push supersedes the job, or the process must stop. */
  readonly signal: AbortSignal;
  /** Where the App's own rule pages are served. */
  readonly publicUrl: string | undefined;
  /** The repository's git URL. */
  readonly gitUrl?: string;
  /** Whether the job is given up if it rejects now. */
  readonly isLastAttempt?: boolean;
  /** The first pause before a failed request is sent again. */
  readonly retryDelayMs?: number;
}

export interface JobOutcome {
  readonly status: 'reviewed' | 'failed' | 'skipped' | 'superseded' | 'fixed' | 'refused';
  readonly findings: readonly Finding[];
  readonly endings?: readonly Ending[];
}

/** Whether an error ends the job's run, rather than being told in its check: it is superseded, or will be run again. */
export function endsRun(error: unknown, { signal, isLastAttempt }: JobContext): boolean {
  return error instanceof HeadMoved || signal.aborted || (isTemporary(error) && !isLastAttempt);
}

export function outcome(status: JobOutcome['status'], findings: readonly Finding[] = []): JobOutcome {
  return { status, findings };
}
