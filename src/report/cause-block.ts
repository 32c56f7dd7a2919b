import type picocolors from 'picocolors';
import type { Finding, Fix } from '../review/finding.js';
import type { LineMap } from '../syntax/lines.js';
import { changedLines, underlined } from './code-frame.js';
import { counted, printable } from './plain.js';
import { wrap } from './wrap.js';

export interface Layout {
  readonly colours: ReturnType<typeof picocolors.createColors>;
  /** Longer lines are wrapped. */
  readonly width: number;
}

const levelColours = { error: 'red', warning: 'yellow', notice: 'cyan' } as const;
const maxEvidence = 8;
const maxPreviewLines = 16;

/** A cause: its first finding in full, and the other places. */
export function causeBlock(
  findings: readonly Finding[],
  lines: LineMap | undefined,
  layout: Layout,
  maxPlaces: number,
): string[] {
  const [finding, ...others] = findings as [Finding, ...Finding[]];
  const { path, line, column, level, evidence, fix } = finding;
  const { colours, width } = layout;
  const { bold, dim } = colours;
  const paint = colours[levelColours[level]];
  const margin = ' '.repeat(String(line).length + 2);
  const item = (label: string, text: string): string[] => wrap(`${label} ${printable(text)}`, width, '  ', '    ');

  const title = `${paint(bold(level))}: ${bold(printable(finding.title))} ${dim(`[${finding.rule}]`)}`;
  const block = wrap(`${printable(path)}:${line}:${column}: ${title}`, width, '', '    ');
  if (lines) {
    const { text, indent, marks } = underlined(lines, finding, width - margin.length - 3);
    block.push(`${dim(`  ${line} |`)} ${text}`, `${dim(`${margin} |`)} ${indent}${paint(marks)}`);
  }
  block.push(...wrap(printable(finding.message), width, '  '));
  for (const place of evidence.slice(0, maxEvidence)) {
    block.push(...item(dim(`at ${printable(place.path)}:${place.line}:`), place.note));
  }
  if (evidence.length > maxEvidence) block.push(dim(`  and ${counted(evidence.length - maxEvidence, 'more place')}`));
  if (fix) {
    block.push(...item(colours.green(`fix (${fix.safety}):`), fix.description));
    if (lines) block.push(...previewOf(fix, lines, margin, layout));
  }
  for (const other of others.slice(0, maxPlaces)) {
    block.push(...item(dim(`also ${printable(other.path)}:${other.line}:${other.column}:`), other.title));
  }
  if (others.length > maxPlaces) block.push(dim(`  and ${others.length - maxPlaces} more with this cause`));
  return [...block, dim(`  ${finding.guidance}`)];
}

function previewOf(fix: Fix, lines: LineMap, margin: string, { colours, width }: Layout): string[] {
  const changed = changedLines(fix, lines);
  const preview = changed.slice(0, maxPreviewLines).flatMap(({ sign, text }) => {
    const code = text.trimStart();
    const indent = ' '.repeat(Math.min(text.length - code.length, width / 3));
    const wrapped = wrap(code, width, `${margin} ${sign} ${indent}`, `${margin}   ${indent}    `);
    return wrapped.map((line) => (sign === '+' ? colours.green : colours.red)(line.trimEnd()));
  });
  const rest = changed.length - maxPreviewLines;
  return rest > 0 ? [...preview, colours.dim(`${margin} and ${counted(rest, 'more line')}`)] : preview;
}
