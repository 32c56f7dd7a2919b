// Suppressions written as comments and `#pragma` lines.
import { linesOf } from '../../syntax/lines.js';
import { skipTrivia } from '../../syntax/scanner.js';
import type { SourceFile, Span } from '../../syntax/tree.js';
import type { Suppression } from './suppression.js';

/** Switches some ids off or on again from its line onwards. */
interface Switch {
  readonly line: number;
  readonly disables: boolean;
  readonly names: readonly string[];
  readonly reason: string | undefined;
}

const splitNames = (list: string): string[] => list.match(/[^\s,]+/g) ?? [];

function commentText(file: SourceFile, { start, end }: Span): string {
  return file.text
    .slice(start, end)
    .replace(/^\/[/*]+|\*\/$/g, '')
    .trim();
}

function lineOf(file: SourceFile, offset: number): number {
  return linesOf(file).positionAt(offset).line;
}

/** The comment's own line, or the next line of code when it stands alone. */
function coveredLine(file: SourceFile, comment: Span): number {
  const { line, column } = linesOf(file).positionAt(comment.start);
  const followsCode =
    linesOf(file)
      .lineText(line)
      .slice(0, column - 1)
      .trim() !== '';
  return followsCode ? line : lineOf(file, skipTrivia(file.text, comment.end));
}

export function ignoreComments(file: SourceFile): Suppression[] {
  if (!file.text.includes('ghostref-ignore')) return [];
  return file.comments.flatMap((comment) => {
    const match = /(?:^|\/\/\s*)ghostref-ignore(-file)?(?![\w-])([^:]*)(?::([^]*))?/.exec(commentText(file, comment));
    if (!match) return [];
    const [, wholeFile, names, reason] = match;
    const covered = coveredLine(file, comment);
    return {
      source: 'ghostref',
      line: lineOf(file, comment.start),
      names: splitNames(names!),
      reason: reason?.trim() || undefined,
      firstLine: wholeFile ? 1 : covered,
      lastLine: wholeFile ? Infinity : covered,
    };
  });
}

export function resharperComments(file: SourceFile): Suppression[] {
  if (!file.text.includes('ReSharper')) return [];
  const single: Suppression[] = [];
  const switches: Switch[] = [];
  for (const comment of file.comments) {
    const match = /^ReSharper\s+(disable\s+once|disable|restore)\s+([\w.]+(?:\s*,\s*[\w.]+)*)(.*)/.exec(
      commentText(file, comment),
    );
    if (!match) continue;
    const line = lineOf(file, comment.start);
    const names = splitNames(match[2]!).filter((name) => name !== 'All');
    const reason = match[3]!.replace(/^[\s:-]+/, '') || undefined;
    if (match[1]!.endsWith('once')) {
      const covered = coveredLine(file, comment);
      single.push({ source: 'resharper', line, names, reason, firstLine: covered, lastLine: covered });
    } else {
      switches.push({ line, names, reason, disables: match[1] === 'disable' });
    }
  }
  return [...single, ...regionsOf('resharper', switches)];
}

export function pragmas(file: SourceFile): Suppression[] {
  const switches = file.directives.flatMap(({ start, end }) => {
    const match = /#\s*pragma\s+warning\s+(disable|restore)\b([^/]*)(?:\/\/(.*))?/.exec(file.text.slice(start, end));
    if (!match) return [];
    // The compiler reads `660` as `CS0660`.
    const names = splitNames(match[2]!).map((name) => (/^\d+$/.test(name) ? `CS${name.padStart(4, '0')}` : name));
    return {
      line: lineOf(file, start),
      names,
      reason: match[3]?.trim() || undefined,
      disables: match[1] === 'disable',
    };
  });
  return regionsOf('pragma', switches);
}

/** Each id is restored on its own, so each gets a region of its own. */
function regionsOf(source: Suppression['source'], switches: readonly Switch[]): Suppression[] {
  return switches.flatMap(({ line, disables, names, reason }) => {
    if (!disables) return [];
    const endOf = (name: string | undefined): number => {
      const restores = (other: Switch): boolean => other.names.length === 0 || other.names.includes(name ?? '');
      return switches.find((other) => other.line > line && !other.disables && restores(other))?.line ?? Infinity;
    };
    const groups = names.length === 0 ? [[]] : names.map((name) => [name]);
    return groups.map((group) => ({ source, line, names: group, reason, firstLine: line, lastLine: endOf(group[0]) }));
  });
}
