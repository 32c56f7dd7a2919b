// A rule's examples as Markdown. Whatever has two versions is shown as their difference.
import { structuredPatch } from 'diff';
import type { Guidance } from '../rules/rule.js';
import { codeSpan, fence } from './markdown.js';

type Example = Guidance['bad'];
type Files = Readonly<Record<string, string>>;

const beforeSuffix = '.before';
const contextLines = 3;

export function reportedExample(bad: Example): string[] {
  const files = filesOf(bad);
  return pathsIn(files).flatMap((path) => {
    const [before, after] = [files[path + beforeSuffix], files[path]];
    if (before === undefined) return [...captioned(path, ''), fence(after!.trim(), languageOf(path))];
    const verb = before === '' ? 'adds' : after === undefined ? 'deletes' : 'edits';
    return [`The change ${verb} ${codeSpan(path)}:`, differenceOf(before, after ?? '')];
  });
}

export function fixedExample(bad: Example, good: Example): string[] {
  const [reported, fixed] = [filesOf(bad), filesOf(good)];
  return pathsIn({ ...reported, ...fixed }).flatMap((path) => {
    const [from, to] = [reported[path], fixed[path]];
    if (from?.trim() === to?.trim()) return [];
    if (to === undefined) return path === '' ? [] : `Without ${codeSpan(path)}.`;
    return [...captioned(path, from === undefined ? 'With ' : ''), differenceOf(from ?? '', to)];
  });
}

/** A lone script has no name. */
function filesOf(example: Example): Files {
  return typeof example === 'string' ? { '': example } : example;
}

function pathsIn(files: Files): string[] {
  const withoutSuffix = (name: string): string =>
    name.endsWith(beforeSuffix) ? name.slice(0, -beforeSuffix.length) : name;
  return [...new Set(Object.keys(files).map(withoutSuffix))];
}

function captioned(path: string, opening: string): string[] {
  return path === '' ? [] : [`${opening}${codeSpan(path)}:`];
}

function languageOf(path: string): string {
  if (path === '' || path.endsWith('.cs')) return 'csharp';
  return /\.(json|asmdef)$/.test(path) ? 'json' : 'yaml';
}

function differenceOf(from: string, to: string): string {
  const whole = (text: string): string => text.trim() && `${text.trim()}\n`;
  const { hunks } = structuredPatch('', '', whole(from), whole(to), '', '', { context: contextLines });
  const withoutBlankEdges = (lines: string[]): string => lines.join('\n').replace(/^( \n)+|(\n )+$/g, '');
  return fence(hunks.map(({ lines }) => withoutBlankEdges(lines)).join('\n …\n'), 'diff');
}
