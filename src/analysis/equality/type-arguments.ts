// What a type parameter can stand for, where the repository shows every use.
import type { Model } from '../../semantics/model.js';
import type { Type, TypeParameter } from '../../semantics/symbols.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { allCallsOf } from '../call-graph/index.js';

const maxDepth = 3;

/** Every argument of a type parameter of the method around `at`. Undefined where others may be given. */
export function typeArgumentsOf(model: Model, parameter: TypeParameter, at: Node, depth = 0): Type[] | undefined {
  const owner = ancestor(at, 'method');
  const method = owner && model.declaredSymbol(owner);
  const index = method?.typeParameters.indexOf(parameter) ?? -1;
  const calls = method && index >= 0 && depth < maxDepth ? allCallsOf(model, method) : undefined;
  const found = calls?.map(({ typeArguments, args: [first] }) => {
    const argument = typeArguments[index];
    if (argument?.kind !== 'typeParameter') return argument && [argument];
    return argument === parameter ? [] : first && typeArgumentsOf(model, argument, first.expression, depth + 1);
  });
  return found?.every((each) => each !== undefined) ? found.flat() : undefined;
}
