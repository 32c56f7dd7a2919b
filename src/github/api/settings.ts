import { loadSettings, settingsPath } from '../../review/settings/load.js';
import type { SettingsProblem } from '../../review/settings/settings.js';
import { decode } from '../../syntax/decode.js';
import type { Client } from './client.js';
import { statusOf } from './errors.js';

/** Reads the settings from the default branch, so that a pull request cannot switch off its own review. */
export async function readSettingsText(client: Client): Promise<string | undefined> {
  const file = await client
    .rest((rest, target) => rest.repos.getContent({ ...target, path: settingsPath }))
    .catch((error: unknown) => (statusOf(error) === 404 ? undefined : Promise.reject(error)));
  if (!file || Array.isArray(file) || file.type !== 'file') return undefined;
  if (file.encoding !== 'base64') throw new Error(`${settingsPath} is larger than 1 MB.`);
  return decode(Buffer.from(file.content, 'base64')).text;
}

export interface SettingsProblems {
  /** In the default branch's settings. */
  readonly current: readonly SettingsProblem[];
  /** In the version that the change proposes. */
  readonly proposed: readonly SettingsProblem[];
}

export async function settingsProblems(
  current: string | undefined,
  proposed: string | undefined,
): Promise<SettingsProblems> {
  return { current: (await loadSettings(current)).problems, proposed: (await loadSettings(proposed)).problems };
}
