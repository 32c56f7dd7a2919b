import type { AnalysisResult, Job } from '../service.js';
import type { JobContext } from './context.js';

interface Change {
  readonly baseSha: string;
  /** The branch that the change would merge into. */
  readonly baseName?: string;
  readonly headSha: string;
  readonly settingsText: string | undefined;
  readonly applyFixes?: readonly string[];
}

export async function analyse(job: Job, context: JobContext, { baseName, ...change }: Change): Promise<AnalysisResult> {
  const { analyser, token, signal } = context;
  const { repository, installationId } = job;
  const result = await analyser.analyse({ repository, installationId, token, signal, applyFixes: [], ...change });
  signal.throwIfAborted();
  const { baseSha, headSha } = change;
  const base = { name: baseName ?? baseSha, commit: baseSha };
  return { ...result, compared: { base, head: { name: headSha, commit: headSha } } };
}
