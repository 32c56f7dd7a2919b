// Where a name is written. This is syntax alone, so it can choose what is worth binding.
import { addTo, remember } from '../../semantics/collections.js';
import type { Use as Mention } from '../../semantics/references.js';
import { unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, walk } from '../../syntax/walk.js';

export type { Mention };

const indexes = new WeakMap<Node, Map<string, Mention[]>>();

/** The names and member accesses below the node, by name, in source order. */
export function mentionsIn(root: Node): ReadonlyMap<string, readonly Mention[]> {
  return remember(indexes, root, () => {
    const index = new Map<string, Mention[]>();
    walk(root, (node) => {
      if (node.kind === 'name' || node.kind === 'member') addTo(index, node.name, node);
    });
    return index;
  });
}

/** The mentions of a name in the member that holds the node. */
export function mentionsBeside(node: Node, name: string | undefined): readonly Mention[] {
  return mentionsIn(memberAround(node)).get(name ?? '') ?? [];
}

/** The method or accessor that holds the node, through any lambdas. */
export function memberAround(node: Node): Node {
  return ancestor(node, 'method', 'accessor', 'field', 'property', 'unit') ?? node;
}

/** The name of a method, or of the property of an accessor. */
export function nameOfMember(member: Node | undefined): string {
  const named = member?.kind === 'accessor' ? member.parent : member;
  return named && 'name' in named ? (named.name ?? '') : '';
}

/** `b` for `a.b`, `a.b()`, `a.b[0]` and `a.b as T`. */
export function lastNameOf(expression: Expression): string | undefined {
  const node = unwrap(expression);
  if (node.kind === 'invocation') return lastNameOf(node.callee);
  if (node.kind === 'element' || node.kind === 'as') return lastNameOf(node.kind === 'as' ? node.operand : node.target);
  return node.kind === 'name' || node.kind === 'member' ? node.name : undefined;
}

/** The value that a mention yields: the call, for the name of a method. */
export function valueAt(mention: Expression): Expression {
  const { parent } = mention;
  return parent?.kind === 'invocation' && parent.callee === mention ? parent : mention;
}

/** The value with the casts around it. */
export function withCasts(value: Expression): Expression {
  const outer = withWrappers(value);
  return outer.parent?.kind === 'cast' || outer.parent?.kind === 'as' ? withCasts(outer.parent) : outer;
}
