// The part of a review that can fail without ending the job: the settings, the source and the analysis.
import { loadSettings } from '../../review/settings/load.js';
import { defaultSettings, type Settings } from '../../review/settings/settings.js';
import type { Client } from '../api/client.js';
import { messageOf, RetryLater } from '../api/errors.js';
import { readSettingsText } from '../api/settings.js';
import { failedAnalysis } from '../checks/gate.js';
import type { AnalysisResult } from '../service.js';
import { endsRun, type JobContext } from './context.js';

export interface ReviewSettings {
  readonly text: string | undefined;
  readonly settings: Settings;
  /** Why they could not be read. */
  readonly fault?: unknown;
}

/** Settings that cannot be read may say `incomplete: fail`, so they are taken to. */
export async function attemptSettings(client: Client, context: JobContext): Promise<ReviewSettings> {
  try {
    const text = await readSettingsText(client);
    return { text, settings: (await loadSettings(text)).settings };
  } catch (fault) {
    if (isRethrown(fault, context)) throw fault;
    return { text: undefined, settings: { ...defaultSettings, incomplete: 'fail' }, fault };
  }
}

export async function attemptAnalysis(
  { fault }: ReviewSettings,
  context: JobContext,
  analyse: () => Promise<AnalysisResult>,
): Promise<AnalysisResult> {
  try {
    if (fault) throw new Error(`The settings could not be read (${messageOf(fault)}).`);
    return await analyse();
  } catch (error) {
    if (isRethrown(error, context)) throw error;
    context.log.error({ reason: messageOf(error) }, 'The review failed');
    return { ...failedAnalysis(messageOf(error)), fixedFiles: [] };
  }
}

/** Under a long rate limit, no request would get through to tell of the failure. */
function isRethrown(error: unknown, context: JobContext): boolean {
  return error instanceof RetryLater || endsRun(error, context);
}
