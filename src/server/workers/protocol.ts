// What passes between the pool and a worker process.
import type { AnalysisResult } from '../../github/service.js';
import type { SourceFault } from '../../source/remote/errors.js';
import type { Skipped } from '../../source/snapshot.js';

/** A worker is blocked while it analyses, so it writes its progress to this pipe, which needs no event loop. */
export const PROGRESS_FD = 4;

/** For how many repositories a worker keeps scans and trees. */
export const WARM_REPOSITORIES = 4;

export interface Task {
  readonly repositoryId: number;
  readonly cloneDir: string;
  readonly url: string;
  readonly token: string;
  readonly retryDelayMs: number;
  readonly baseSha: string;
  readonly headSha: string;
  readonly settingsText: string | undefined;
  readonly applyFixes: readonly string[];
  /** Files that cost an earlier worker its life. */
  readonly skip: readonly Skipped[];
  /** When the job's time is up, files not yet analysed are skipped for this reason. */
  readonly deadline: {
    readonly at: number;
    /** What was found by then may still be confirmed until this later time. */
    readonly confirmBy: number;
    readonly reason: string;
  };
}

/** One JSON line on the progress pipe. */
export type Progress =
  /** Git is at work, so no file is to blame for the time. */
  | { readonly kind: 'fetching' }
  | { readonly kind: 'fetched' }
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'out-of-memory' };

export interface SourceTrouble {
  readonly fault: SourceFault;
  readonly message: string;
}

export type TaskOutcome =
  /** With `trouble`, some files could not be read, and the result lists them as skipped. */
  | { readonly kind: 'done'; readonly result: AnalysisResult; readonly trouble: SourceTrouble | undefined }
  | { readonly kind: 'no-source'; readonly trouble: SourceTrouble }
  | { readonly kind: 'threw'; readonly message: string; readonly stack: string | undefined };

export interface Reply {
  readonly outcome: TaskOutcome;
  readonly cpuSeconds: number;
  readonly memoryBytes: number;
}
