// Who runs a piece of code.
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { textOf } from '../../syntax/expressions.js';
import type { Attribute, Node } from '../../syntax/tree.js';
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

function dropsCallsInPlayer(attribute: Attribute): boolean {
  return /\bConditional(Attribute)?\s*\(\s*"UNITY_EDITOR"/.test(textOf(attribute));
}

function isBehindEditorTest(node: Node): boolean {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (parent.kind !== 'if' || parent.then !== inner) continue;
    if (/^(UnityEngine\.)?Application\.isEditor(\s*&&[^|]*)?$/.test(textOf(parent.condition))) return true;
  }
  return false;
}
