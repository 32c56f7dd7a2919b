import type { SceneNote } from '../review/finding.js';
import { counted } from './plain.js';

/** One line on the scenes of a check or a review. Undefined if there was none to run. */
export function dryRunSentence(scenes: readonly SceneNote[] = []): string | undefined {
  const count = (...outcomes: SceneNote['outcome'][]): number =>
    scenes.filter(({ outcome }) => outcomes.includes(outcome)).length;
  const remarks = [
    count('cut-short') > 0 && `${count('cut-short')} of them cut short by a limit`,
    count('unreadable') > 0 && `${count('unreadable')} could not be read`,
    count('left-out') > 0 && `${count('left-out')} more not run`,
  ].filter((remark) => remark !== false);
  return scenes.length === 0
    ? undefined
    : `Dry run: ${[`${counted(count('run', 'cut-short'), 'scene')} run`, ...remarks].join(', ')}.`;
}
