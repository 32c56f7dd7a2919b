import type { Model } from '../semantics/model.js';
import type { PropertySymbol } from '../semantics/symbols.js';
import { isNamed } from '../semantics/types.js';
import { unwrap } from '../syntax/expressions.js';
import type { Expression } from '../syntax/tree.js';

const maxDepth = 12;

/** Whether a fix may write the expression twice: reading it again gives the same value and does nothing else. */
export function isRepeatable(model: Model, expression: Expression, depth = 0): boolean {
  if (depth > maxDepth) return false;
  const inner = unwrap(expression);
  const repeatable = (part: Expression): boolean => isRepeatable(model, part, depth + 1);
  switch (inner.kind) {
    case 'this':
    case 'base':
    case 'literal':
    case 'predefinedType':
      return true;
    case 'name':
    case 'member': {
      if (inner.kind === 'member' && !repeatable(inner.target)) return false;
      const symbol = model.symbolOf(inner);
      if (symbol?.kind === 'property') return onlyReads(model, symbol, depth + 1);
      return symbol !== undefined && symbol.kind !== 'method';
    }
    case 'element': {
      const container = model.typeOf(inner.target);
      const isPlainStore =
        container.kind === 'array' ||
        isNamed(container, 'System.Collections.Generic.List', 'System.Collections.Generic.Dictionary');
      return isPlainStore && repeatable(inner.target) && inner.args.every((index) => repeatable(index.expression));
    }
    case 'binary':
      return (inner.operator === '+' || inner.operator === '-') && repeatable(inner.left) && repeatable(inner.right);
    default:
      return false;
  }
}

/** The getters of the engine and of .NET are taken at their word. The project's own must be seen to only read. */
function onlyReads(model: Model, { declaration, container }: PropertySymbol, depth: number): boolean {
  if (declaration?.kind !== 'property') return declaration !== undefined || container.declarations.length === 0;
  const body = declaration.accessors.find(({ keyword }) => keyword === 'get')?.body;
  if (body?.kind !== 'block') return !body || isRepeatable(model, body, depth);
  const [only, more] = body.statements;
  return !more && only?.kind === 'return' && !!only.expression && isRepeatable(model, only.expression, depth);
}
