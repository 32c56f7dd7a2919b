// Valid C# that the grammar rejects. It is rare, so it is looked for only in text that did not parse.
import { covered } from './mask.js';
import { islandsOf } from './scanner.js';
import type { Span } from './tree.js';

const patternWordAsName = /\b(?:or|and|not|when)(?=\s*(?:[),;:?\]]|&&|\|\||=>)|\s+(?:in|when)\b)/g;
const assignmentSign = /\s*(?:[-+*/%&|^]|<<|>>>?|\?\?)?=(?![=>])/y;
const calledName = /(?<![\w@])(?!(?:var|else|do|return|in)\b)@?\w+\s*(?:<[\w\s.,<>[\]?]*>\s*)?$/;
const throughPointer = /\*(?<=(?:[;{}):]|=>|\belse)\s{0,99}\*)[^;{}=,]{1,200}?(?=\s*(?:[-+*/%&|^]|<<|>>)?=(?![=>]))/g;
const longestName = 200;

/** Shows the grammar a plain name in place of each such form. Lowering reads the file's own text again. */
export function maskRareForms(text: string): string {
  const code = covered(text, islandsOf(text), ' ');
  const words = spansOf(code, patternWordAsName);
  const pointers = spansOf(code, throughPointer).filter(({ start, end }) => isBalanced(code.slice(start, end)));
  return covered(text, [...words, ...pointers, ...referenceTargets(code)], '_');
}

/** `Slot(i) = x` and `(c ? ref a : ref b) = x`. */
function referenceTargets(code: string): Span[] {
  const targets: Span[] = [];
  const open: number[] = [];
  for (const { 0: bracket, index } of code.matchAll(/[()]/g)) {
    if (bracket === '(') open.push(index);
    const start = bracket === ')' ? open.pop() : undefined;
    assignmentSign.lastIndex = index + 1;
    if (start === undefined || !assignmentSign.test(code)) continue;
    const name = calledName.exec(code.slice(Math.max(0, start - longestName), start))?.[0] ?? '';
    if (name || /\?\s*ref\b/.test(code.slice(start, index)))
      targets.push({ start: start - name.length, end: index + 1 });
  }
  return targets;
}

function isBalanced(code: string): boolean {
  let depth = 0;
  for (const [bracket] of code.matchAll(/[()]/g)) if ((depth += bracket === '(' ? 1 : -1) < 0) return false;
  return depth === 0;
}

function spansOf(code: string, pattern: RegExp): Span[] {
  return Array.from(code.matchAll(pattern), ({ 0: found, index }) => ({ start: index, end: index + found.length }));
}
