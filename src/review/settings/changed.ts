import type { Snapshot } from '../../source/snapshot.js';
import { decode } from '../../syntax/decode.js';
import { settingsPaths } from './settings.js';

/** The head's settings file, when a change adds or edits it. */
export function changedSettings(base: Snapshot, head: Snapshot): { path: string; text: string } | undefined {
  const path = settingsPaths.find((candidate) => head.entry(candidate));
  const bytes = path && head.entry(path)!.id !== base.entry(path)?.id ? head.read(path) : undefined;
  return bytes && { path: path!, text: decode(bytes).text };
}
