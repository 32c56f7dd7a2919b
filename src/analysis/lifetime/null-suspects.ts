// Finds by syntax alone the uses that might see null, so that the flow analysis runs on very few bodies.
import { isWritten } from '../../semantics/flow/index.js';
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node, Span, Statement } from '../../syntax/tree.js';
import { forEachChild, walk, walkOwnCode } from '../../syntax/walk.js';
import { type Claim, claimsOf, isNullValue, patternClaims } from './claims.js';

/** Code that runs only while the operand is null, unless it is assigned there. */
interface Suspicion {
  readonly operand: Expression | { readonly kind: 'variable'; readonly name: string };
  readonly region: readonly Node[];
}

const testingHelper = /Null|Valid|Alive|Exist|Missing|Destroyed|^TryGetComponent$/;

export function nullSuspectsIn(root: Node): Set<Expression> {
  const suspects = new Set<Expression>();
  walk(root, (node) => {
    for (const suspicion of suspicionsAt(node)) usesUnder(suspicion).forEach((use) => suspects.add(use));
  });
  return suspects;
}

function suspicionsAt(node: Node): Suspicion[] {
  switch (node.kind) {
    case 'if':
      return [true, false].flatMap((outcome) => {
        const [taken, other] = outcome ? [node.then, node.else] : [node.else, node.then];
        return under(node.condition, outcome, () => [taken, ...(leaves(other) ? statementsAfter(node) : [])]);
      });
    case 'while':
    case 'for':
      if (!node.condition) return [];
      return [
        ...under(node.condition, true, () => [node.body]),
        ...under(node.condition, false, () => statementsAfter(node)),
      ];
    case 'conditional':
      return [
        ...under(node.condition, true, () => [node.whenTrue]),
        ...under(node.condition, false, () => [node.whenFalse]),
      ];
    case 'binary':
      if (node.operator === '??') return [{ operand: node.left, region: [node.right] }];
      return node.operator === '&&' || node.operator === '||'
        ? under(node.left, node.operator === '&&', () => [node.right])
        : [];
    case 'switchLabel':
    case 'switchArm': {
      const owner = node.kind === 'switchArm' ? node.parent : node.parent?.parent;
      if (!node.pattern || (owner?.kind !== 'switch' && owner?.kind !== 'switchExpression')) return [];
      const region = [node.kind === 'switchArm' ? node : node.parent!];
      return nullOperands(patternClaims(owner.operand, node.pattern, true)).map((operand) => ({ operand, region }));
    }
    case 'assignment':
      return isNullValue(node.right) ? [{ operand: node.left, region: statementsAfter(node.parent!) }] : [];
    case 'variable':
      if (!node.initializer || !isNullValue(node.initializer)) return [];
      return [{ operand: node, region: statementsAfter(node.parent!) }];
    default:
      return [];
  }
}

function under(condition: Expression, outcome: boolean, regionOf: () => (Node | undefined)[]): Suspicion[] {
  const operands = [...nullOperands(claimsOf(condition, outcome)), ...helperOperands(condition)];
  if (operands.length === 0) return [];
  const region = regionOf().filter((part) => part !== undefined);
  return operands.map((operand) => ({ operand, region }));
}

function nullOperands(claims: readonly Claim[]): Expression[] {
  return claims.filter(({ isNull }) => isNull).map(({ operand }) => operand);
}

function helperOperands(condition: Expression): Expression[] {
  const node = unwrap(condition);
  const call = node.kind === 'unary' ? unwrap(node.operand) : node;
  const name = call.kind === 'invocation' ? (calleeName(call) ?? '') : '';
  if (call.kind !== 'invocation' || !testingHelper.test(name) || name.startsWith('IsNullOr')) return [];
  return [
    ...call.args.map(({ expression }) => expression),
    ...(call.callee.kind === 'member' ? [call.callee.target] : []),
  ];
}

function leaves(statement: Statement | undefined): boolean {
  const last = statement?.kind === 'block' ? statement.statements.at(-1) : statement;
  return last !== undefined && ['return', 'throw', 'break', 'continue', 'yieldBreak', 'goto'].includes(last.kind);
}

function statementsAfter({ parent, end }: Span & Pick<Node, 'parent'>): Node[] {
  const later: Node[] = [];
  if (parent?.kind === 'block' || parent?.kind === 'switchSection') {
    forEachChild(parent, (child) => child.start >= end && later.push(child));
  }
  return later;
}

function storedIn(operand: Suspicion['operand']): { name: string; text: string } | undefined {
  if (operand.kind === 'variable') return { name: operand.name, text: operand.name };
  const node = unwrap(operand);
  if (node.kind === 'cast') return storedIn(node.operand);
  if (node.kind === 'assignment') return storedIn(node.left);
  if (node.kind === 'declaration' && node.designation.kind === 'variable') return storedIn(node.designation);
  return node.kind === 'name' || node.kind === 'member' ? { name: node.name, text: textOf(node) } : undefined;
}

/** The mentions in the region that look like dereferences, up to the first assignment. */
function usesUnder({ operand, region }: Suspicion): Expression[] {
  const stored = storedIn(operand);
  const uses: Expression[] = [];
  let assignedAt = Infinity;
  for (const part of stored ? region : []) {
    if (part.start > assignedAt) break;
    if (!textOf(part).includes(stored!.name)) continue;
    walkOwnCode(part, (node) => {
      if (node.start > assignedAt) return false;
      if ((node.kind !== 'name' && node.kind !== 'member') || node.name !== stored!.name) return true;
      if (isWritten(node) && textOf(node) === stored!.text) assignedAt = node.parent!.end;
      else if (mayDereference(node)) uses.push(node);
      return true;
    });
  }
  return uses;
}

function mayDereference({ parent }: Expression): boolean {
  return ['member', 'element', 'invocation', 'foreach', 'scoped', 'await', 'parenthesized'].includes(
    parent?.kind ?? '',
  );
}
