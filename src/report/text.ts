import picocolors from 'picocolors';
import { applyEdits } from '../review/edits.js';
import type { Analysis, Finding, Fix, SuppressionNote } from '../review/finding.js';
import { levels } from '../review/levels.js';
import { LineMap } from '../syntax/lines.js';
import { sourceLine, underlined } from './code-frame.js';
import { comparedSentence } from './compared.js';
import { counted, printable, withoutLogCommands } from './plain.js';

type Colours = ReturnType<typeof picocolors.createColors>;

const levelColours = { error: 'red', warning: 'yellow', notice: 'cyan' } as const;
const mostEvidence = 8;
const mostPreviewLines = 12;

export function textReport(analysis: Analysis, colour: boolean): string {
  const colours = picocolors.createColors(colour);
  const lineMaps = new Map(Object.entries(analysis.sources).map(([path, text]) => [path, new LineMap(text)]));
  const skipped = analysis.skipped.map(({ path, reason }) => `${path}: ${reason}`);
  const blocks = [
    ...analysis.findings.map((finding) => findingBlock(finding, lineMaps.get(finding.path), colours)),
    listBlock('Suppressions that the change adds', analysis.addedSuppressions.map(suppressionLine), colours),
    listBlock('Unused suppressions', analysis.unusedSuppressions.map(suppressionLine), colours),
    listBlock('Skipped, in whole or in part', skipped, colours),
    analysis.compared ? [colours.dim(printable(comparedSentence(analysis.compared)))] : [],
    summaryBlock(analysis, colours),
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.map(withoutLogCommands).join('\n')}\n`)
    .join('\n');
}

function findingBlock(finding: Finding, lines: LineMap | undefined, colours: Colours): string[] {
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

function suppressionLine({ path, line, rules, reason }: SuppressionNote): string {
  return `${path}:${line}: ${rules.join(', ') || 'all rules'}${reason ? ` (${reason})` : ''}`;
}

function listBlock(heading: string, items: readonly string[], { bold }: Colours): string[] {
  return items.length === 0 ? [] : [bold(`${heading}:`), ...items.map((item) => `  ${printable(item)}`)];
}

function summaryBlock({ findings, analysedFiles, skipped }: Analysis, { bold }: Colours): string[] {
  const counts = levels.flatMap((level) => {
    const { length } = findings.filter((finding) => finding.level === level);
    return length > 0 ? counted(length, level) : [];
  });
  const skippedFiles = new Set(skipped.map(({ path }) => path)).size;
  const caveat = skippedFiles > 0 ? `; ${skippedFiles} not analysed in full` : '';
  const withFix = (safety: Fix['safety']): number => findings.filter(({ fix }) => fix?.safety === safety).length;
  const hints = [];
  if (withFix('safe') > 0) hints.push(`--fix applies ${counted(withFix('safe'), 'safe fix', 'safe fixes')}.`);
  if (withFix('review') > 0) hints.push(`--fix-all adds ${withFix('review')} that you should review.`);
  const total = bold(`${counts.join(', ') || 'No findings'} in ${counted(analysedFiles, 'file')}${caveat}.`);
  return [[total, ...hints].join(' ')];
}
