import type { Analysis, Finding } from '../review/finding.js';
import { comparedSentence } from './compared.js';
import { printable, withoutLogCommands } from './plain.js';

type Properties = Readonly<Record<string, string | number | undefined>>;

/**
 * Findings as annotations for a GitHub Actions log, one command to a line. `pathPrefix` leads from the
 * repository's root to the folder that was analysed.
 */
export function workflowCommands(
  { findings, skipped = [], compared }: Pick<Analysis, 'findings'> & Partial<Analysis>,
  pathPrefix = '',
): string {
  return [
    ...findings.map((finding) => annotation(finding, pathPrefix)),
    ...skipped.map(({ path, reason }) =>
      command('warning', { file: pathPrefix + path, title: 'ghostref skipped this' }, [`${path}: ${reason}`]),
    ),
    ...(compared ? [`${withoutLogCommands(printable(comparedSentence(compared)))}\n`] : []),
  ].join('');
}

function annotation(finding: Finding, pathPrefix: string): string {
  const { line, endLine, column, endColumn } = finding;
  // GitHub takes columns only within one line.
  const columns = line === endLine ? { col: column, endColumn } : {};
  const title = `${finding.title} (${finding.rule})`;
  return command(finding.level, { file: pathPrefix + finding.path, line, endLine, ...columns, title }, [
    finding.message,
    ...finding.evidence.map((evidence) => `${evidence.path}:${evidence.line}: ${evidence.note}`),
    ...(finding.fix ? [`Fix: ${finding.fix.description}`] : []),
    finding.guidance,
  ]);
}

function command(name: string, properties: Properties, lines: readonly string[]): string {
  const encode = (text: string, special: RegExp): string =>
    withoutLogCommands(printable(text)).replace(special, encodeURIComponent);
  const pairs = Object.entries(properties).map(([key, value]) => `${key}=${encode(String(value), /[%:,]/g)}`);
  return `::${name} ${pairs.join(',')}::${lines.map((line) => encode(line, /%/g)).join('%0A')}\n`;
}
