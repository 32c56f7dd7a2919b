// The report for people: the most serious first, short enough to read, and ending with what to do next.
import picocolors from 'picocolors';
import type { Analysis, Finding, Fix, SuppressionNote } from '../review/finding.js';
import { levels } from '../review/levels.js';
import { isStep } from '../review/steps.js';
import { LineMap } from '../syntax/lines.js';
import { causeBlock, type Layout } from './cause-block.js';
import { comparedSentence } from './compared.js';
import { byCause, conciseLine, conciseLines, statisticsLines } from './outline.js';
import { counted, printable, withoutLogCommands } from './plain.js';
import { wrap } from './wrap.js';

export interface TextOptions {
  readonly colour: boolean;
  readonly width: number;
  readonly fixCommand?: string | undefined;
  /** The findings to print. The others are only counted. */
  readonly shown: readonly Finding[];
  /** `brief` is `full` within a few screens. */
  readonly style: 'full' | 'brief' | 'concise' | 'statistics';
}

const briefLimits = { blockLines: 220, oneLiners: 80, places: 5, listItems: 12 };
const noLimits = { blockLines: Infinity, oneLiners: 0, places: Infinity, listItems: Infinity };
const manyCauses = 10;

export function textReport(analysis: Analysis, options: TextOptions): string {
  const { colour, width, shown, style } = options;
  const colours = picocolors.createColors(colour);
  const layout = { colours, width };
  const limits = style === 'brief' || style === 'statistics' ? briefLimits : noLimits;
  const list = (heading: string, items: readonly string[]): string[] =>
    listBlock(heading, items, limits.listItems, layout);
  const lineStyles = { concise: conciseLines, statistics: statisticsLines };
  const blocks = [
    ...(style === 'concise' || style === 'statistics'
      ? [lineStyles[style](shown)]
      : causeBlocks(analysis, shown, limits, layout)),
    list('Suppressions that the change adds', analysis.addedSuppressions.map(suppressionLine)),
    list('Unused suppressions', analysis.unusedSuppressions.map(suppressionLine)),
    list(
      'Not checked, because it looks like third-party code. If it is yours, add it to `include` in .github/ghostref.yml',
      (analysis.imported ?? []).map(({ path, reason }) => `${path}: ${reason}`),
    ),
    list(
      'Skipped, in whole or in part',
      analysis.skipped.map(
        ({ path, reason }) => `${isStep(path) ? `${path.slice(1, -1)} (whole project)` : path}: ${reason}`,
      ),
    ),
    analysis.compared ? wrap(colours.dim(printable(comparedSentence(analysis.compared))), width) : [],
    [...wrap(colours.bold(totalOf(analysis)), width), ...(style === 'concise' ? [] : nextSteps(analysis, options))],
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.map(withoutLogCommands).join('\n')}\n`)
    .join('\n');
}

function causeBlocks(
  { sources }: Analysis,
  shown: readonly Finding[],
  limits: typeof briefLimits,
  layout: Layout,
): string[][] {
  const lineMaps = new Map(Object.entries(sources).map(([path, text]) => [path, new LineMap(text)]));
  const causes = byCause(shown);
  const blocks: string[][] = [];
  for (let lines = 0; blocks.length < causes.length && lines < limits.blockLines; lines += blocks.at(-1)!.length + 1) {
    const findings = causes[blocks.length]!;
    blocks.push(causeBlock(findings, lineMaps.get(findings[0]!.path), layout, limits.places));
  }
  const rest = causes.slice(blocks.length);
  if (rest.length === 0) return blocks;
  const oneLiners = rest.map(
    ([first, ...others]) => conciseLine(first!) + (others.length > 0 ? ` and ${others.length} more` : ''),
  );
  const heading = `${counted(rest.length, 'more problem')}; "--level ${shown.some(isNotice) ? 'notice' : 'warning'}" shows the details`;
  return [...blocks, listBlock(heading, oneLiners, limits.oneLiners, layout)];
}

const isNotice = ({ level }: Finding): boolean => level === 'notice';

function suppressionLine({ path, line, rules, reason }: SuppressionNote): string {
  return `${path}:${line}: ${rules.join(', ') || 'all rules'}${reason ? ` (${reason})` : ''}`;
}

function listBlock(heading: string, items: readonly string[], most: number, { colours, width }: Layout): string[] {
  if (items.length === 0) return [];
  const more = items.length > most ? [`and ${items.length - most} more, which "--format concise" lists`] : [];
  const rows = [...items.slice(0, most), ...more].flatMap((item) => wrap(printable(item), width, '  ', '    '));
  return [...wrap(colours.bold(`${heading}:`), width), ...rows];
}

function totalOf({ findings, analysedFiles, skipped }: Analysis): string {
  const counts = levels.flatMap((level) => {
    const { length } = findings.filter((finding) => finding.level === level);
    return length > 0 ? counted(length, level) : [];
  });
  const skippedFiles = new Set(skipped.map(({ path }) => path)).size;
  const caveat = skippedFiles > 0 ? `; ${skippedFiles} not analysed in full` : '';
  return `${counts.join(', ') || 'No findings'} in ${counted(analysedFiles, 'file')}${caveat}.`;
}

function nextSteps({ findings, compared }: Analysis, { shown, width, fixCommand }: TextOptions): string[] {
  const fix = fixCommand ? `${fixCommand} --fix` : '--fix';
  const causes = byCause(shown);
  const withFix = (safety: Fix['safety']): number =>
    findings.filter((finding) => finding.fix?.safety === safety).length;
  const hidden = findings.length - shown.length;
  const steps: (false | [string, string])[] = [
    causes.length > 0 && [`ghostref explain ${causes[0]![0]!.rule}`, 'says why this fails'],
    withFix('safe') > 0 && [fix, `applies ${counted(withFix('safe'), 'safe fix', 'safe fixes')}`],
    withFix('review') > 0 && [
      `${fix}-all`,
      `${withFix('safe') > 0 ? 'also ' : ''}applies ${counted(withFix('review'), 'fix', 'fixes')} that you should review`,
    ],
    hidden > 0 && ['--level notice', `shows ${counted(hidden, 'more finding')}`],
    !compared &&
      causes.length > manyCauses && [
        '--baseline FILE --write-baseline',
        'records these findings, so that only new ones fail',
      ],
  ];
  const offered = steps.filter((step) => step !== false);
  const column = Math.max(0, ...offered.map(([command]) => command.length));
  return offered.flatMap(([command, effect]) =>
    wrap(effect, width, `  ${command.padEnd(column)}  `, ' '.repeat(column + 4)),
  );
}
