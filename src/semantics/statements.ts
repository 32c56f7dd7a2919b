import type { Node, Statement } from '../syntax/tree.js';
import { ancestor } from '../syntax/walk.js';
import type { Model } from './model.js';

/** Whether an `if` put in place of the statement would take over an `else` that follows. */
export function precedesElse(statement: Statement): boolean {
  for (let inner: Node = statement; inner.parent; inner = inner.parent) {
    const parent: Node = inner.parent;
    if (parent.kind === 'if' && parent.then === inner && parent.else) return true;
    if (parent.end !== inner.end || parent.kind === 'switchSection') return false;
  }
  return false;
}

/** Whether `is var x` or `out var x` compiles here. An expression tree takes none, nor did initializers and queries at first. */
export function canDeclareAt(model: Model, node: Node): boolean {
  if (model.assemblyOf(node.file.path).languageVersion < 7) return false;
  const host = ancestor(node, 'lambda', 'query', 'block', 'method', 'accessor', 'field', 'property');
  if (host?.kind === 'lambda') {
    const target = model.targetTypeOf(host);
    return target.kind === 'named' && target.symbol.keyword === 'delegate';
  }
  if (host?.kind === 'method') return !!host.body && host.body.start <= node.start;
  return host?.kind === 'block' || host?.kind === 'accessor';
}

/** Whether the expression is a statement, or the whole of a method's `=>` body. */
export function isWholeStatement({ parent }: Node): boolean {
  return parent?.kind === 'expressionStatement' || parent?.kind === 'method';
}
