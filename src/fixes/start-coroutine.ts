import { scriptAround } from '../analysis/lifetime/index.js';
import type { ProposedFix } from '../diagnostics/report.js';
import { isCoroutine } from '../semantics/flow/index.js';
import type { Model } from '../semantics/model.js';
import { derivesFrom, isNamed } from '../semantics/types.js';
import { textOf } from '../syntax/expressions.js';
import type { Invocation } from '../syntax/tree.js';
import { ancestor, enclosingFunction } from '../syntax/walk.js';
import { messageAround } from '../unity/lifecycle/index.js';
import { insertAfter, insertBefore } from './edits.js';

/** Runs the enumerator that the call makes: as a part of the coroutine around it, or as one of the script's. */
export function startFix(model: Model, call: Invocation): ProposedFix | undefined {
  const owner = enclosingFunction(call);
  if (!owner || !isNamed(model.typeOf(call), 'System.Collections.IEnumerator') || textOf(call.callee).includes('?'))
    return undefined;
  if (isCoroutine(owner) && /\byield\s/.test(textOf(owner)) && !ancestor(call, 'try')) {
    return { safety: 'review', description: 'Wait for it', edits: [insertBefore(call, 'yield return ')] };
  }
  // An object that is being torn down cannot host a coroutine.
  const phase = messageAround(model, call)?.phase;
  if (!derivesFrom(scriptAround(model, call), 'UnityEngine.MonoBehaviour') || phase === 'teardown') return undefined;
  const edits = [insertBefore(call, 'StartCoroutine('), insertAfter(call, ')')];
  return { safety: 'review', description: 'Start it', edits };
}
