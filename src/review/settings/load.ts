import { defaultSettings, type LoadedSettings } from './settings.js';

export { settingsPath, settingsPaths } from './settings.js';

/** Reads the text of a settings file. The YAML and schema libraries are loaded only if there is one. */
export async function loadSettings(text: string | undefined): Promise<LoadedSettings> {
  if (text === undefined) return { settings: defaultSettings, problems: [] };
  const { parseSettings } = await import('./parse.js');
  return parseSettings(text);
}
