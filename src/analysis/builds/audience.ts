// Who runs a piece of code.
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Attribute, Expression, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { messageAround } from '../../unity/lifecycle/index.js';
import { isEditorOnly } from './compilation.js';

/** `players` stands for the users of any program. The team runs their code too. */
export type Audience = 'players' | 'editor' | 'tests';

export function audienceOf(model: Model, node: Node): Audience {
  if (isTestCode(model, node)) return 'tests';
  const isForEditor =
    isEditorOnly(model, node) ||
    messageAround(model, node)?.phase === 'editor' ||
    ancestor(node, 'method')?.attributes.some(dropsCallsInPlayer) ||
    isBehindEditorTest(node);
  return isForEditor ? 'editor' : 'players';
}

/** `[Conditional("UNITY_EDITOR")]` */
function dropsCallsInPlayer({ type, args: [first] }: Attribute): boolean {
  const symbol = first?.expression;
  const isConditional = type.kind === 'namedType' && /^Conditional(?:Attribute)?$/.test(type.name);
  return isConditional && symbol?.kind === 'literal' && symbol.value === 'UNITY_EDITOR';
}

function isBehindEditorTest(node: Node): boolean {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (parent.kind === 'if' && parent.then === inner && needsEditor(parent.condition)) return true;
  }
  return false;
}

function needsEditor(condition: Expression): boolean {
  const test = unwrap(condition);
  if (test.kind === 'binary') return test.operator === '&&' && [test.left, test.right].some(needsEditor);
  return (
    test.kind === 'member' && test.name === 'isEditor' && 'name' in test.target && test.target.name === 'Application'
  );
}
