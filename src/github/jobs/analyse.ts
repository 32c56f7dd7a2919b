import type { AnalysisResult, Job } from '../service.js';
import type { JobContext } from './context.js';

interface Change {
  readonly baseSha: string;
  readonly headSha: string;
  readonly settingsText: string | undefined;
  readonly applyFixes?: readonly string[];
}

export async function analyse(job: Job, context: JobContext, change: Change): Promise<AnalysisResult> {
  const { analyser, token, signal } = context;
  const { repository, installationId } = job;
  const result = await analyser.analyse({ repository, installationId, token, signal, applyFixes: [], ...change });
  signal.throwIfAborted();
  return result;
}
