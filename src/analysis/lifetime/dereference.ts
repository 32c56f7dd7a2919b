import { isPath, isWritten, thisPath, isInitializedMember, type AccessPath } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { isValueType, nullableUnderlying } from '../../semantics/types.js';
import { isInNameof, withWrappers } from '../../syntax/expressions.js';
import type { Expression, MemberAccess, NameExpression, Node } from '../../syntax/tree.js';
import { setterThrowsWhenDestroyed, throwsWhenDestroyed } from './engine-members.js';

/** The access, call, loop, `lock` or `await` that throws if the expression is null. */
export function dereferenceOf(model: Model, expression: Expression): Node | undefined {
  const outer = withWrappers(expression);
  const use = outer.parent;
  switch (use?.kind) {
    case 'member':
      return !use.conditional && !isInNameof(use) && needsInstance(model, use) ? use : undefined;
    case 'element':
      return use.target === outer && !use.conditional ? use : undefined;
    case 'invocation':
      return use.callee === outer && model.symbolOf(expression)?.kind !== 'method' ? use : undefined;
    case 'foreach':
      return use.collection === outer ? use : undefined;
    case 'scoped':
      return use.keyword === 'lock' ? use : undefined;
    case 'await':
      return use;
    default:
      return undefined;
  }
}

/** An extension method accepts null, and so might a call that does not resolve. */
function needsInstance(model: Model, access: MemberAccess): boolean {
  const type = model.typeOf(access.target);
  if (nullableUnderlying(type)) return access.name === 'Value';
  if (isValueType(type)) return false;
  const symbol = model.symbolOf(access);
  if (symbol) return 'isStatic' in symbol && !symbol.isStatic && !(symbol.kind === 'method' && symbol.isExtension);
  return !(access.parent?.kind === 'invocation' && access.parent.callee === access);
}

/** The member that the access uses, if that throws when its object is destroyed. */
export function engineMemberOf(model: Model, access: NameExpression | MemberAccess): MemberSymbol | undefined {
  const symbol = model.symbolOf(access);
  if (symbol?.kind !== 'method' && symbol?.kind !== 'property') return undefined;
  if (isInNameof(access) || isInitializedMember(access)) return undefined;
  // A method group is only turned into a delegate.
  if (symbol.kind === 'method' && access.parent?.kind !== 'invocation') return undefined;
  const throws = throwsWhenDestroyed(symbol) || (setterThrowsWhenDestroyed(symbol) && isWritten(access));
  return throws ? symbol : undefined;
}

/** Whether the node uses an engine member of the object at this path. A bare `transform` uses `this`. */
export function isEngineUseOf(model: Model, node: Node, path: AccessPath): node is NameExpression | MemberAccess {
  if (node.kind === 'name') return path === thisPath && engineMemberOf(model, node) !== undefined;
  return node.kind === 'member' && isPath(model, node.target, path) && engineMemberOf(model, node) !== undefined;
}
