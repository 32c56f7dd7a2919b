// The calls and assignments with which a script ends its own activity.
import { receiverOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import { isOwnObject } from '../../unity/lookups.js';
import { constantOf, destroyCallOf, lastNameOf } from '../null-flow/index.js';

const unschedulers = ['StopCoroutine', 'StopAllCoroutines', 'CancelInvoke', 'RemoveListener', 'RemoveAllListeners'];

/** `own`: it destroys, deactivates or disables the script's own object. `other`: it ends something else that runs code. */
function stopOf(model: Model, node: Node): 'own' | 'other' | undefined {
  if (node.kind === 'assignment') {
    if (node.operator === '-=') return model.symbolOf(node.right)?.kind === 'method' ? 'other' : undefined;
    if (lastNameOf(node.left) !== 'enabled' || constantOf(node.right) !== false) return undefined;
    return isOwnObject(model, receiverOf(node.left)) ? 'own' : 'other';
  }
  if (node.kind !== 'invocation') return undefined;
  const name = calleeName(node) ?? '';
  if (name === 'SetActive' && node.args[0] && constantOf(node.args[0].expression) === false)
    return isOwnObject(model, receiverOf(node)) ? 'own' : 'other';
  const target = destroyCallOf(model, node)?.target;
  if (target) return isOwnObject(model, target) ? 'own' : undefined;
  return unschedulers.includes(name) || name === 'LoadScene' || name === 'LoadSceneAsync' ? 'other' : undefined;
}

/** Where the code stops something, so that other methods may never run again. */
export function stopIn(model: Model, code: Node, only?: 'own'): Node | undefined {
  return [...descendants(code, 'invocation'), ...descendants(code, 'assignment')].find((node) => {
    const stop = stopOf(model, node);
    return stop && stop === (only ?? stop);
  });
}
