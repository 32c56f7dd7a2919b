// Describes where a node stands without line numbers, white space or comments.
import { chainEnd, textOf } from '../syntax/expressions.js';
import { tokensOf } from '../syntax/tokens.js';
import type { Expression, Node } from '../syntax/tree.js';
import { ancestor, walk } from '../syntax/walk.js';

/** The dotted name of the namespaces, types and member around a node, or of the node if it declares one. */
export function ownerName(node: Node): string {
  const names: string[] = [];
  for (let above: Node | undefined = node; above; above = above.parent) {
    const name = declaredName(above);
    if (name !== undefined) names.unshift(name);
  }
  return names.join('.');
}

function declaredName(node: Node): string | undefined {
  switch (node.kind) {
    case 'namespace':
    case 'type':
    case 'method':
    case 'property':
    case 'enumMember':
      return node.name;
    case 'variable':
      return node.parent?.kind === 'field' ? node.name : undefined;
    default:
      return undefined;
  }
}

export function enclosingMember(node: Node): Node | undefined {
  const isMember = node.kind === 'method' || node.kind === 'property' || node.kind === 'field';
  return isMember ? node : ancestor(node, 'method', 'property', 'field');
}

/** The statement that holds a node; outside any, the node. */
export function enclosingStatement(node: Node): Node {
  for (let above = node; above.parent; above = above.parent) {
    const { parent } = above;
    if (parent.kind === 'block' || parent.kind === 'switchSection') return above;
    if (bodiesOf(parent).includes(above)) return above;
  }
  return node;
}

/** The statements before and after one, where there are any. */
export function neighboursOf(statement: Node): [before: Node | undefined, after: Node | undefined] {
  const { parent } = statement;
  if (!parent || !('statements' in parent)) return [parent, undefined];
  const statements: readonly Node[] = parent.statements;
  const index = statements.indexOf(statement);
  return [statements[index - 1] ?? parent.parent, statements[index + 1]];
}

/** The tokens of a node and of the call chain that it begins. Bodies are left out, and a declaration is its name. */
export function ownTokens(node: Node): string[] {
  const name = declaredName(node);
  if (name !== undefined) return [name];
  if (node.kind === 'field') return node.variables.map((variable) => variable.name);

  const whole = chainEnd(node as Expression);
  const { text } = whole.file;
  const bodies = new Set<Node>();
  let kept = '';
  let offset = whole.start;
  walk(whole, (inner) => {
    if (!bodies.has(inner)) return bodiesOf(inner).forEach((body) => bodies.add(body));
    kept += `${text.slice(offset, inner.start)} `;
    offset = Math.max(offset, inner.end);
    return false;
  });
  return tokensOf(kept + text.slice(offset, whole.end));
}

export function wordsIn(text: string): string[] {
  return text.match(/[\p{L}\p{N}_]+/gu) ?? [];
}

/** Tells overloads apart. */
export function parameterTypesAround(node: Node): string[] {
  const member = enclosingMember(node);
  const parameters = member?.kind === 'method' ? member.parameters : [];
  return parameters.map(({ type }) => (type ? tokensOf(textOf(type)).join('') : ''));
}

function bodiesOf(node: Node): readonly Node[] {
  if (node.kind === 'if') return node.else ? [node.then, node.else] : [node.then];
  if (node.kind === 'switch') return node.sections;
  if (node.kind === 'try') return [node.block, ...node.catches, ...(node.finally ? [node.finally] : [])];
  if ('statements' in node) return node.statements;
  return 'body' in node && node.body ? [node.body] : [];
}
