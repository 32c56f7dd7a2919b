import type { Expression, FunctionNode } from '../syntax/tree.js';
import { walkOwnCode } from '../syntax/walk.js';
import type { Model } from './model.js';
import type { Type } from './symbols.js';
import { isNamed } from './types.js';

/** Whether the function's `return` statements take a value; undefined when that cannot be told. */
export function returnsValue(model: Model, owner: FunctionNode): boolean | undefined {
  if (owner.kind === 'accessor') return owner.keyword === 'get';
  if (owner.kind === 'method' && !owner.returnType) return false;
  const type = returnTypeOf(model, owner);
  if (type === undefined) return undefined;
  if (!owner.modifiers.includes('async')) return !isNamed(type, 'System.Void');
  return type.kind === 'named' ? type.args.length > 0 : undefined;
}

function returnTypeOf(model: Model, owner: Exclude<FunctionNode, { kind: 'accessor' }>): Type | undefined {
  if (owner.kind !== 'lambda') return owner.returnType && model.resolveType(owner.returnType);
  const target = model.targetTypeOf(owner);
  if (target.kind !== 'named' || target.symbol.keyword !== 'delegate') return undefined;
  const declared = target.symbol.membersNamed('Invoke')[0]?.type;
  return declared?.kind === 'typeParameter' ? target.args[target.symbol.typeParameters.indexOf(declared)] : declared;
}

/** Each expression whose value the function returns. */
export function returnedExpressions({ body }: FunctionNode): Expression[] {
  if (body?.kind !== 'block') return body ? [body] : [];
  const returned: Expression[] = [];
  walkOwnCode(body, (node) => {
    if (node.kind === 'return' && node.expression) returned.push(node.expression);
  });
  return returned;
}
