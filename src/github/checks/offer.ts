// The fixes that the button commits. The check's summary shows each, and its marker names them.
import { fence } from '../../report/markdown.js';
import type { Analysis, Finding } from '../../review/finding.js';
import { fixId } from '../../review/fixes.js';
import { fixDiff } from '../comments/fix-diff.js';
import type { Links } from '../comments/links.js';

export interface Offer {
  readonly ids: readonly string[];
  /** Markdown: the place and the diff of each. */
  readonly shown: readonly string[];
  /** The safe fixes for which there was no room. */
  readonly unshown: number;
}

const offerBytes = 12_000;

export function offerOf(hazards: readonly Finding[], analysis: Analysis, links: Links): Offer {
  const fixable = hazards.filter(({ fix }) => fix?.safety === 'safe');
  const ids: string[] = [];
  const shown: string[] = [];
  let left = offerBytes;
  for (const finding of fixable) {
    const text = `${links.place(finding)}\n${fence(fixDiff(finding, analysis) ?? '', 'diff')}`;
    const bytes = Buffer.byteLength(text) + 2;
    if (bytes > left) continue;
    left -= bytes;
    ids.push(fixId(finding));
    shown.push(text);
  }
  return { ids, shown, unshown: fixable.length - ids.length };
}
