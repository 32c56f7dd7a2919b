import { loadSettings, settingsPath, settingsPaths } from '../../review/settings/load.js';
import type { SettingsProblem } from '../../review/settings/settings.js';
import { decode } from '../../syntax/decode.js';
import type { AnalysisResult } from '../service.js';
import type { Client } from './client.js';

/** Reads the settings from the default branch, so that a pull request cannot switch off its own review. */
export async function readSettingsText(client: Client): Promise<string | undefined> {
  for (const path of settingsPaths) {
    const file = await client.find((rest, target) => rest.repos.getContent({ ...target, path }));
    if (!file || Array.isArray(file) || file.type !== 'file') continue;
    if (file.encoding !== 'base64') throw new Error(`${path} is larger than 1 MB.`);
    return decode(Buffer.from(file.content, 'base64')).text;
  }
  return undefined;
}

export interface SettingsProblems {
  /** In the default branch's settings. */
  readonly current: readonly SettingsProblem[];
  /** In the version that the change proposes. */
  readonly proposed: readonly SettingsProblem[];
  readonly proposedPath: string;
}

export async function settingsProblems(
  current: string | undefined,
  proposed: AnalysisResult['changedSettings'],
): Promise<SettingsProblems> {
  return {
    current: (await loadSettings(current)).problems,
    proposed: (await loadSettings(proposed?.text)).problems,
    proposedPath: proposed?.path ?? settingsPath,
  };
}
