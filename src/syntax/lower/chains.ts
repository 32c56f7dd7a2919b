// Member accesses, calls, indexers and postfix operators. Chains can be very long, so they are lowered in a loop.
import type { RawNode } from '../raw-tree.js';
import type { Argument, Expression, Postfix } from '../tree.js';
import { between, none, type Lowering } from './context.js';
import { lowerExpression } from './expressions.js';
import { identifierOf, typeArgumentsOf } from './types.js';

const linkTypes = new Set([
  'member_access_expression',
  'qualified_name',
  'invocation_expression',
  'element_access_expression',
  'postfix_unary_expression',
]);

export function isLink(raw: RawNode): boolean {
  return linkTypes.has(raw.type);
}

/** What a chain starts with: `a` in `a.b().c`. */
export function headOf(raw: RawNode): RawNode {
  let head = raw;
  while (isLink(head)) head = head.child(0);
  return head;
}

/** The grammar binds `*` and `&` tighter than `.`, so it buries them in the chain that they stand before. */
export function buriedPrefixes(raw: RawNode): RawNode[] {
  const tokens: RawNode[] = [];
  for (let at = raw; isLink(at) || isPrefixed(at); at = at.child(isLink(at) ? 0 : 1)) {
    if (isPrefixed(at)) tokens.push(at.child(0));
  }
  return tokens;
}

function isPrefixed(raw: RawNode): boolean {
  return raw.type === 'prefix_unary_expression';
}

function withoutPrefixes(raw: RawNode): RawNode {
  let operand = raw;
  while (isPrefixed(operand)) operand = operand.child(1);
  return operand;
}

/** Leaves out the chain's `buriedPrefixes`. */
export function lowerChain(raw: RawNode, context: Lowering, lowerHead = lowerExpression): Expression {
  const links: RawNode[] = [];
  let head = raw;
  for (; isLink(head); head = withoutPrefixes(head.child(0))) links.push(head);
  return links.reduceRight((target, link) => lowerLink(link, target, context), lowerHead(head, context));
}

function lowerLink(raw: RawNode, target: Expression, context: Lowering): Expression {
  const span = between(target, raw);
  const last = raw.child(-1);
  if (raw.type === 'invocation_expression') {
    return context.make('invocation', span, { callee: target, args: lowerArguments(last, context) });
  }
  if (raw.type === 'postfix_unary_expression') {
    return context.make('postfix', span, { operand: target, operator: last.type as Postfix['operator'] });
  }
  if (raw.type === 'element_access_expression')
    return elementAccess(target, last, lowerArguments(last, context), context);

  const mark = context.questionMarkAfter(target);
  const { name, nameSpan } = context.named(identifierOf(last));
  return context.make('member', span, {
    target,
    name,
    nameSpan,
    conditional: mark !== undefined,
    operatorStart: mark ?? raw.child(1).start,
    typeArguments: typeArgumentsOf(last, context),
  });
}

export function elementAccess(
  target: Expression,
  brackets: RawNode,
  args: readonly Argument[],
  context: Lowering,
): Expression {
  const mark = context.questionMarkAfter(target);
  const properties = { target, args, conditional: mark !== undefined, operatorStart: mark ?? brackets.start };
  return context.make('element', between(target, brackets), properties);
}

export function lowerArguments(list: RawNode | undefined, context: Lowering): readonly Argument[] {
  const raws = list?.parts ?? none;
  if (!raws.some(isTwoComparisons)) return context.list(raws, lowerArgument);
  return raws.flatMap((raw) => (isTwoComparisons(raw) ? twoComparisons(raw, context) : lowerArgument(raw, context)));
}

export function lowerArgument(raw: RawNode, context: Lowering): Argument {
  const [first, second] = raw.children;
  const keyword = raw.children.at(-2)?.type;
  return context.make('argument', raw, {
    name: second?.type === ':' || second?.type === '=' ? context.identifier(first!) : undefined,
    modifier: keyword === 'ref' || keyword === 'out' || keyword === 'in' ? keyword : undefined,
    expression: lowerExpression(raw.child(-1), context),
  });
}

export function plainArgument(expression: Expression, context: Lowering): Argument {
  return context.make('argument', expression, { name: undefined, modifier: undefined, expression });
}

/** The grammar reads the arguments of `F(a < b, c > d)` as the declaration of a `d` of type `a<b, c>`. */
function isTwoComparisons(argument: RawNode): boolean {
  const declaration = argument.child(0);
  if (declaration.type !== 'declaration_expression') return false;
  const type = declaration.child(0);
  return type.type === 'generic_name' && type.child(1).parts.length === 2;
}

function twoComparisons(argument: RawNode, context: Lowering): Argument[] {
  const [type, last] = argument.child(0).children as [RawNode, RawNode];
  const list = type.child(1);
  const compare = (left: RawNode, token: RawNode, right: RawNode): Argument => {
    const comparison = context.make('binary', between(left, right), {
      left: lowerExpression(left, context),
      operator: token.type as '<' | '>',
      operatorStart: token.start,
      right: lowerExpression(right, context),
    });
    return plainArgument(comparison, context);
  };
  return [compare(type.child(0), list.child(0), list.part(0)), compare(list.part(1), list.child(-1), last)];
}
