// GitLab's Code Quality report: https://docs.gitlab.com/ci/testing/code_quality/#code-quality-report-format
import type { Finding } from '../review/finding.js';
import { digest } from '../review/fingerprints.js';
import type { Level } from '../rules/rule.js';
import { inertJson } from './json.js';
import { printable } from './plain.js';

const severities: Record<Level, string> = { error: 'critical', warning: 'major', notice: 'info' };

/** `pathPrefix` leads from the repository's root to the folder that was analysed. */
export function gitlabReport(findings: readonly Finding[], pathPrefix = ''): string {
  const seen = new Set<string>();
  const issues = findings.map(({ rule, level, path, line, title, message, fingerprint }) => {
    // Copies of a file share their fingerprints, and GitLab shows only one entry for each.
    const unique = seen.has(fingerprint) ? digest(fingerprint, path) : fingerprint;
    seen.add(fingerprint);
    return {
      description: printable(`${title}. ${message}`),
      check_name: rule,
      fingerprint: unique,
      severity: severities[level],
      location: { path: pathPrefix + path, lines: { begin: line } },
    };
  });
  return `${inertJson(issues)}\n`;
}
