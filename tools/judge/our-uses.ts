// Lists each use of an operator in our tree, as compiler/Uses.cs does in Roslyn's.
import type { Node, SourceFile } from '../../src/syntax/tree.js';
import { walk } from '../../src/syntax/walk.js';
import type { Use } from './messages.js';

export function usesIn(file: SourceFile): Use<Node>[] {
  const uses: Use<Node>[] = [];
  walk(file.root, (node) => {
    const use = useAt(node);
    if (use) uses.push(use);
    return !node.kind.endsWith('Pattern');
  });
  return uses;
}

function useAt(node: Node): Use<Node> | undefined {
  const use = (operator: string, anchor: number, ...operands: Node[]) => ({ operator, anchor, operands });
  switch (node.kind) {
    case 'member':
      return use(node.conditional ? '?.' : '.', node.operatorStart, node.target);
    case 'element':
      return use(node.conditional ? '?.' : '[]', node.operatorStart, node.target);
    case 'invocation':
      // To Roslyn, `: base(…)` is no expression.
      if (node.callee.kind === 'base' || node.callee.kind === 'this') return undefined;
      return use('call', node.end, node.callee, ...node.args.map(({ expression }) => expression));
    case 'is':
      return use('is', node.operatorStart, node.operand, node.pattern);
    case 'as':
      return use('as', node.type.start, node.operand);
    case 'binary':
    case 'assignment':
      return use(node.operator, node.operatorStart, node.left, node.right);
    case 'conditional':
      return use('?:', node.whenTrue.start, node.condition, node.whenTrue, node.whenFalse);
    case 'unary':
      return node.operator === 'ref' ? undefined : use(`${node.operator}x`, node.start, node.operand);
    case 'postfix':
      return node.operator === '!' ? undefined : use(`x${node.operator}`, node.end, node.operand);
    case 'cast':
    case 'await':
      return use(node.kind, node.start, node.operand);
    default:
      return undefined;
  }
}
