// The part of a check's summary that tells what the change does to scenes and prefabs.
import { assetMarkdown } from '../../report/asset-markdown.js';
import type { Analysis } from '../../review/finding.js';
import type { Links } from '../comments/links.js';

/** GitHub takes 65,535 bytes. The rest is kept for the heading and a later note. */
const summaryBytes = 62_000;

/** Adds the section in the room that the findings leave. */
export function withAssetSection(summary: string, { assetChanges }: Analysis, links: Links): string {
  if (!assetChanges) return summary;
  const maxBytes = summaryBytes - Buffer.byteLength(summary);
  const section = assetMarkdown(assetChanges, {
    maxBytes,
    urlOf: (side, path, line) => links.fileUrl(side, path, line),
  });
  return `${summary}\n\n### What changes in scenes and prefabs\n\n${section}`;
}
