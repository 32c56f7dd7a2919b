// Writes an `if` the way the file does.
import type { TextEdit } from '../diagnostics/report.js';
import { memoized, type Model } from '../semantics/model.js';
import { precedesElse } from '../semantics/statements.js';
import { indentAt } from '../syntax/lines.js';
import type { SourceFile, Statement } from '../syntax/tree.js';
import { indentUnit, insertAfter, insertBefore, startsLine } from './edits.js';

/** Where the body of an `if` begins, and whether it has braces. */
type Layout = 'sameLine' | 'nextLine' | 'braceOnSameLine' | 'braceOnNextLine';

/** The layout of most of the file's `if` statements. An early exit is often written more tersely, and does not count. */
const layoutOf = memoized((_model: Model, { text }: SourceFile): Layout => {
  const counts: Record<Layout, number> = { sameLine: 0, nextLine: 0, braceOnSameLine: 0, braceOnNextLine: 0 };
  for (const [, line, next] of text.matchAll(/^[ \t]*if ?(\(.*)(?=\r?\n[ \t]*(.*))/gm)) {
    const head = line!.trimEnd();
    if (head.endsWith('{')) counts.braceOnSameLine++;
    else if (head.endsWith(')') && next!.startsWith('{')) counts.braceOnNextLine++;
    else if (/\b(return|continue|break)\b/.test(head.endsWith(')') ? next! : head)) continue;
    else if (head.endsWith(';')) counts.sameLine++;
    else if (head.endsWith(')')) counts.nextLine++;
  }
  return (Object.keys(counts) as Layout[]).reduce((best, each) => (counts[each] > counts[best] ? each : best));
});

/**
 * Makes the statement depend on a condition, which has no operator looser than `&&`. `opening` rewrites the start of
 * the statement. Undefined where the new `if` would take over an `else`.
 */
export function underIf(
  model: Model,
  statement: Statement,
  condition: string,
  opening: TextEdit,
): TextEdit[] | undefined {
  const { file, parent } = statement;
  if (precedesElse(statement)) return undefined;
  if (parent?.kind === 'if' && parent.then === statement) {
    const outer = parent.condition;
    const isLoose =
      outer.kind === 'binary' ? ['||', '??'].includes(outer.operator) : /conditional|assignment/.test(outer.kind);
    const closing = insertAfter(outer, `${isLoose ? ')' : ''} && ${condition}`);
    return [...(isLoose ? [insertBefore(outer, '(')] : []), closing, opening];
  }
  const lineEnd = /[^\r\n]*/y;
  lineEnd.lastIndex = statement.start;
  const fillsLine =
    startsLine(statement) && lineEnd.exec(file.text)![0].trimEnd().length === statement.end - statement.start;
  const outer = `\n${indentAt(file, statement.start)}`;
  const inner = outer + indentUnit(file);
  const layout = fillsLine ? layoutOf(model, file) : 'sameLine';
  const gap = { sameLine: ' ', nextLine: inner, braceOnSameLine: ` {${inner}`, braceOnNextLine: `${outer}{${inner}` }[
    layout
  ];
  const first = { ...opening, text: `if (${condition})${gap}${opening.text}` };
  return gap.includes('{') ? [first, insertAfter(statement, `${outer}}`)] : [first];
}
