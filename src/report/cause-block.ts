import type picocolors from 'picocolors';
import { applyEdits } from '../review/edits.js';
import type { Finding, Fix } from '../review/finding.js';
import type { LineMap } from '../syntax/lines.js';
import { sourceLine, underlined } from './code-frame.js';
import { counted, printable } from './plain.js';

export type Colours = ReturnType<typeof picocolors.createColors>;

const levelColours = { error: 'red', warning: 'yellow', notice: 'cyan' } as const;
const mostEvidence = 8;
const mostPreviewLines = 12;

/** A cause: its first finding in full, and the other places. */
export function causeBlock(
  findings: readonly Finding[],
  lines: LineMap | undefined,
  colours: Colours,
  mostPlaces: number,
): string[] {
  const [finding, ...others] = findings as [Finding, ...Finding[]];
  const { path, line, column, level, evidence, fix } = finding;
  const { bold, dim } = colours;
  const paint = colours[levelColours[level]];
  const margin = ' '.repeat(String(line).length + 2);
  const block = [
    `${printable(path)}:${line}:${column}: ${paint(bold(level))}: ${bold(printable(finding.title))} ${dim(`[${finding.rule}]`)}`,
  ];
  if (lines) {
    const { text, indent, marks } = underlined(lines, finding);
    block.push(`${dim(`  ${line} |`)} ${text}`, `${dim(`${margin} |`)} ${indent}${paint(marks)}`);
  }
  block.push(`  ${printable(finding.message)}`);
  for (const place of evidence.slice(0, mostEvidence)) {
    block.push(`  ${dim(`at ${printable(place.path)}:${place.line}:`)} ${printable(place.note)}`);
  }
  if (evidence.length > mostEvidence) block.push(dim(`  and ${counted(evidence.length - mostEvidence, 'more place')}`));
  if (fix) {
    block.push(`  ${colours.green(`fix (${fix.safety}):`)} ${printable(fix.description)}`);
    if (lines) block.push(...previewOf(fix, lines).map((text) => `${dim(`${margin} +`)} ${colours.green(text)}`));
  }
  for (const other of others.slice(0, mostPlaces)) {
    block.push(`  ${dim(`also ${printable(other.path)}:${other.line}:${other.column}:`)} ${printable(other.title)}`);
  }
  if (others.length > mostPlaces) block.push(dim(`  and ${others.length - mostPlaces} more with this cause`));
  return [...block, dim(`  ${finding.guidance}`)];
}

/** The lines that a fix writes. */
function previewOf({ edits }: Fix, lines: LineMap): string[] {
  const first = Math.min(...edits.map(({ line }) => line));
  const last = Math.max(...edits.map(({ endLine }) => endLine));
  const before = Array.from({ length: last - first + 1 }, (_, index) => lines.lineText(first + index));
  const shifted = edits.map((edit) => ({ ...edit, line: edit.line - first + 1, endLine: edit.endLine - first + 1 }));
  const written = applyEdits(before.join('\n'), shifted)
    .split('\n')
    .filter((line) => !before.includes(line))
    .map((line) => sourceLine(line).text);
  return written.length > mostPreviewLines ? [...written.slice(0, mostPreviewLines), '…'] : written;
}
