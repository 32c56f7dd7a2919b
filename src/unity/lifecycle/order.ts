import { metaOf } from '../../assets/meta.js';
import { scriptFilesOf } from '../../assets/scripts.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Expression } from '../../syntax/tree.js';

/**
 * The script's place in the execution order; lower runs first, and the default is 0. The `.meta` file beats
 * `[DefaultExecutionOrder]`, which is inherited. NaN when the attribute's argument cannot be worked out.
 */
export const executionOrderOf = memoized((model, type: TypeSymbol): number => {
  const configured = orderInMetaFile(model, type);
  if (configured !== undefined) return configured;
  const attribute = baseChain(type)
    .flatMap(({ attributes }) => attributes)
    .find(({ name }) => name === 'DefaultExecutionOrder');
  const argument = attribute?.node?.args[0];
  return argument ? integerValueOf(model, argument.expression, 8) : 0;
});

/** A script's place in the project's Script Execution Order, from its `.meta`. Undefined when it has none. */
function orderInMetaFile(model: Model, type: TypeSymbol): number | undefined {
  const orders = scriptFilesOf(model, [type]).map(({ path }) => metaOf(model, path)?.executionOrder);
  return orders.find((order) => order !== undefined && order !== 0);
}

const limits = new Map([
  ['MinValue', -(2 ** 31)],
  ['MaxValue', 2 ** 31 - 1],
]);

function integerValueOf(model: Model, expression: Expression, depth: number): number {
  if (depth === 0) return NaN;
  const valueOf = (part: Expression): number => integerValueOf(model, part, depth - 1);
  const node = unwrap(expression);
  switch (node.kind) {
    case 'literal':
      return Number(node.value.replaceAll('_', ''));
    case 'cast':
      return valueOf(node.operand);
    case 'unary':
      return node.operator === '-' ? -valueOf(node.operand) : NaN;
    case 'binary':
      if (node.operator === '+') return valueOf(node.left) + valueOf(node.right);
      return node.operator === '-' ? valueOf(node.left) - valueOf(node.right) : NaN;
    case 'name':
    case 'member': {
      const symbol = model.symbolOf(node);
      if (symbol?.kind !== 'field') return NaN;
      const { declaration } = symbol;
      if (!declaration) return limits.get(symbol.name) ?? NaN;
      const value = declaration.kind === 'variable' ? declaration.initializer : declaration.value;
      return value ? valueOf(value) : NaN;
    }
    default:
      return NaN;
  }
}
