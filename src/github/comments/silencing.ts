import { codeSpan, fence } from '../../report/markdown.js';
import type { Finding } from '../../review/finding.js';
import { settingsPath } from '../../review/settings/load.js';
import type { Links } from './links.js';
import { paragraphs } from './wording.js';

/** The ways to silence this very finding. */
export function silencingAdvice(finding: Finding, links: Links): string {
  const { rule, path, ignoreAt } = finding;
  const reply = 'To dismiss it in this pull request, reply `/ghostref ignore REASON`. That takes the right to push.';
  const place = ignoreAt ?? (path.endsWith('.cs') ? finding : undefined);
  if (place) {
    const comment = codeSpan(`// ghostref-ignore ${rule}: REASON`);
    return `${reply} To silence it for good, put ${comment} above ${links.place(place)}.`;
  }
  // A pattern's own signs can stand in a file's name.
  const pattern = JSON.stringify(`/${path.replace(/[\\*?[\]{}!]/g, '?')}`);
  return paragraphs(
    `${reply} To silence it for good, add this to ${codeSpan(settingsPath)}, where it counts once it is on the default branch:`,
    fence(`overrides:\n  - paths: [${pattern}]\n    rules: { ${rule}: off }`, 'yaml'),
  );
}
