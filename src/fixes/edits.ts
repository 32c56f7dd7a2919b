// Building blocks for fixes. Multi-line text is given without the indentation of its place.
import type { TextEdit } from '../diagnostics/report.js';
import { returnsValue } from '../semantics/functions.js';
import type { Model } from '../semantics/model.js';
import { indentAt, linesOf } from '../syntax/lines.js';
import { skipTrivia } from '../syntax/scanner.js';
import type { FunctionNode, Member, Node, SourceFile, Span, Statement, TypeDeclaration } from '../syntax/tree.js';

export { freshName } from './names.js';
export { isRepeatable } from './repeatable.js';

export function replace({ start, end }: Span, text: string): TextEdit {
  return { start, end, text };
}

export function insertBefore({ start }: Span, text: string): TextEdit {
  return { start, end: start, text };
}

export function insertAfter({ end }: Span, text: string): TextEdit {
  return { start: end, end, text };
}

/** The edits of several places as one fix. Undefined if a place has none, or two change the same text. */
export function together(parts: readonly (readonly TextEdit[] | undefined)[]): TextEdit[] | undefined {
  if (!parts.every((edits) => edits !== undefined)) return undefined;
  const all = parts.flat();
  const inOrder = all.toSorted((a, b) => a.start - b.start || a.end - b.end);
  return inOrder.some((edit, index) => index > 0 && edit.start < inOrder[index - 1]!.end) ? undefined : all;
}

/** Whether replacing the span (by default the node) would lose a comment or a directive. */
export function hasComment(node: Node, span: Span = node): boolean {
  const within = ({ start, end }: Span): boolean => start < span.end && span.start < end;
  return node.file.directives.some(within) || node.file.comments.some(within);
}

/** One level of indentation, as the file has it. */
export function indentUnit({ text }: SourceFile): string {
  return /^([ \t]*)(?:\S.*)?\{[ \t]*[\r\n]+\1([ \t]+)\S/m.exec(text)?.[2] ?? '    ';
}

export function startsLine(node: Node): boolean {
  return linesOf(node.file).positionAt(node.start).column === indentAt(node.file, node.start).length + 1;
}

function indented(text: string, indent: string): string {
  return text.replace(/\n(?=.)/g, `\n${indent}`);
}

/** Whether more statements can stand beside this one without new braces. */
export function isInStatementList({ parent }: Statement): boolean {
  return parent?.kind === 'block' || parent?.kind === 'switchSection';
}

/** Puts statements before another, adding braces where it is the bare body of an `if` or a loop. */
export function insertStatementBefore(statement: Statement, text: string): TextEdit[] {
  if (!isInStatementList(statement)) return [insertBefore(statement, `{ ${text} `), insertAfter(statement, ' }')];
  const indent = indentAt(statement.file, statement.start);
  return [insertBefore(statement, indented(text, indent) + (startsLine(statement) ? `\n${indent}` : ' '))];
}

/** Makes `text` the first statement of a function. Undefined when its body cannot take one. */
export function insertFirstStatement(model: Model, owner: FunctionNode, text: string): TextEdit[] | undefined {
  const { body } = owner;
  if (!body) return undefined;
  if (body.kind !== 'block') {
    const returns = body.kind !== 'throwExpression' && returnsValue(model, owner);
    return returns === undefined ? undefined : asBlockBody(owner, `${text} ${returns ? 'return ' : ''}`);
  }
  const [first] = body.statements;
  if (first) return insertStatementBefore(first, text);
  const opening = { start: body.start, end: body.start + 1 };
  if (!/[\r\n]/.test(body.file.text.slice(body.start, body.end))) return [insertAfter(opening, ` ${text}`)];
  return [insertAfter(opening, indented(`\n${text}`, indentAt(body.file, body.start) + indentUnit(body.file)))];
}

/** Turns `=> x` into `{ PREFIX x; }`. The edits leave `x` itself alone. */
export function asBlockBody(owner: FunctionNode, prefix: string): TextEdit[] | undefined {
  const { body, file } = owner;
  if (!body || body.kind === 'block') return undefined;
  if (owner.kind === 'lambda') return [insertBefore(body, `{ ${prefix}`), insertAfter(body, '; }')];

  const arrow = { start: file.text.lastIndexOf('=>', body.start), end: body.start };
  const semicolon = skipTrivia(file.text, body.end);
  if (hasComment(owner, arrow) || file.text[semicolon] !== ';') return undefined;
  const isWholeProperty = owner.kind === 'accessor' && owner.start === arrow.start;
  return [
    replace(arrow, `${isWholeProperty ? '{ get ' : ''}{ ${prefix}`),
    insertAfter({ start: semicolon, end: semicolon + 1 }, isWholeProperty ? ' } }' : ' }'),
  ];
}

/** Adds a member after `after`, by default the type's last. Lines of `text` are indented by four spaces a level. */
export function addMember(
  type: TypeDeclaration,
  text: string,
  after: Member | TypeDeclaration | undefined = type.members.at(-1),
): TextEdit | undefined {
  const { file } = type;
  if (file.text[type.end - 1] !== '}' && after === undefined) return undefined;
  const unit = indentUnit(file);
  const outer = indentAt(file, type.nameSpan.start);
  const indent = after && startsLine(after) ? indentAt(file, after.start) : outer + unit;
  const member = indented(`\n${text.replace(/^(?: {4})+/gm, (spaces) => unit.repeat(spaces.length / 4))}`, indent);

  // After a member inside `#if`, the new one would exist only under that condition.
  const isConditional =
    after && file.branches.some(({ start, end }) => type.start < start && start < after.end && after.end <= end);
  if (after && !isConditional) {
    const rest = /^[ \t]*(\/\/.*)?(?=[\r\n])/.exec(file.text.slice(after.end))?.[0] ?? '';
    return insertAfter({ start: after.end, end: after.end + rest.length }, `\n${member}`);
  }
  const close = file.text.lastIndexOf('}', type.end);
  const contentEnd = file.text.slice(0, close).trimEnd().length;
  return replace({ start: contentEnd, end: close }, `${after ? '\n' : ''}${member}\n${outer}`);
}

/** Adds `[text]` to a declaration, on a line of its own where the declaration has one. */
export function addAttribute(declaration: Member | TypeDeclaration, text: string): TextEdit {
  const { file, start } = declaration;
  return insertBefore(declaration, startsLine(declaration) ? `[${text}]\n${indentAt(file, start)}` : `[${text}] `);
}

/** The same, but below a heading or a comment that stands between the first attribute and the line of `name`. */
export function addAttributeBeside(declaration: Member, name: Node, text: string): TextEdit {
  const { file, start } = declaration;
  const end = name.kind === 'property' ? name.nameSpan.start : name.start;
  const lead = /^([^]*(?:\[(?:Header|Space)\b|\/\/|\*\/)[^\n]*\n\s*)[[\w]/.exec(file.text.slice(start, end))?.[1];
  if (lead === undefined) return addAttribute(declaration, text);
  const at = start + lead.length;
  return { start: at, end: at, text: `[${text}]\n${indentAt(file, at)}` };
}
