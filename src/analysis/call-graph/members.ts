// The member that a function belongs to, and the members through which it can be called.
import { isExplicitImplementation } from '../../semantics/declarations/source-members.js';
import { type Body, receiverOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { allInterfaces, baseChain, findMembers, hasUnknownBase } from '../../semantics/types.js';
import { withWrappers } from '../../syntax/expressions.js';
import type { Expression, MemberAccess, NameExpression } from '../../syntax/tree.js';

/** The method, the property of an accessor, or the field of an initializer. Undefined for a lambda. */
export function memberOf(model: Model, body: Body): MemberSymbol | undefined {
  const isDeclaration = body.kind === 'method' || body.kind === 'localFunction';
  const isPart = body.parent?.kind === 'property' || body.parent?.parent?.kind === 'field';
  const symbol = isDeclaration ? model.declaredSymbol(body) : isPart ? model.declaredSymbol(body.parent) : undefined;
  return symbol && 'isStatic' in symbol ? symbol : undefined;
}

/** The members of base classes and interfaces whose callers may get this one. */
export const baseMembersOf = memoized((model, member: MemberSymbol): readonly MemberSymbol[] => {
  const { container, name, kind, modifiers } = member;
  if (member.isStatic || (member.accessibility === 'private' && !isExplicitImplementation(member))) return [];
  const classes = modifiers.includes('override') ? baseChain(container).slice(1) : [];
  // A subclass can list an interface that it implements with this inherited member.
  const interfaces = [container, ...model.subtypesOf(container)].flatMap(allInterfaces).map(({ symbol }) => symbol);
  const arityOf = (symbol: MemberSymbol): number => ('parameters' in symbol ? symbol.parameters.length : 0);
  return [...new Set([...classes, ...interfaces])]
    .flatMap((type) => type.membersNamed(name))
    .filter((other) => other !== member && other.kind === kind && arityOf(other) === arityOf(member));
});

/** Whether a name, an access or a call means a member of the running object, and not of another instance. */
export function isOnThis(use: Expression): boolean {
  const receiver = receiverOf(use);
  return !receiver || receiver.kind === 'this' || receiver.kind === 'base';
}

/** Whether the use has no symbol and can mean the member, as when the type before the dot is unknown. */
export function mayMean(model: Model, use: NameExpression | MemberAccess, member: MemberSymbol): boolean {
  if (model.symbolOf(use)) return false;
  const { parent } = withWrappers(use);
  const overloads = parent?.kind === 'invocation' ? model.possibleCallsOf(parent) : [];
  if (overloads.length > 0) return overloads.some(({ method }) => method === member);
  const receiver = use.kind === 'member' ? model.typeOf(use.target) : undefined;
  if (receiver?.kind !== 'named' || (member.kind === 'method' && member.isExtension)) return true;
  return hasUnknownBase(receiver) || findMembers(receiver, member.name).includes(member);
}
