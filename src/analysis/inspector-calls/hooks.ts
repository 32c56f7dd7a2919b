// Where code hands a method to an event itself, as the Inspector otherwise would.
import type { Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';

/** How often the method, or a lambda that calls it, is given to `AddListener` or added with `+=`. */
export function countHooks(model: Model, method: MemberSymbol): number {
  if (method.kind !== 'method') return 0;
  return model.referencesTo(method).filter((use) => isListener(use) || isListener(ancestor(use, 'lambda'))).length;
}

function isListener(node: Node | undefined): boolean {
  const parent = node?.parent;
  if (parent?.kind === 'assignment') return parent.operator === '+=' && parent.right === node;
  const call = parent?.kind === 'argument' ? parent.parent : undefined;
  return call?.kind === 'invocation' && calleeName(call) === 'AddListener';
}
