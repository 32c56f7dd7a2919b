import type { ProposedFix } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import type { Expression } from '../syntax/tree.js';
import { isOwnObject } from '../unity/lookups.js';
import { insertAfter, replace } from './edits.js';

/** Names the GameObject in place of its `Transform`. */
export function gameObjectFix(model: Model, transform: Expression): ProposedFix | undefined {
  const fix = { safety: 'review', description: 'Destroy its GameObject' } as const;
  if (
    transform.kind === 'name' &&
    isOwnObject(model, transform) &&
    model.lookup('gameObject', transform)?.kind === 'property'
  )
    return { ...fix, edits: [replace(transform, 'gameObject')] };
  const takesAccess = ['name', 'member', 'element', 'invocation'].includes(transform.kind);
  return takesAccess ? { ...fix, edits: [insertAfter(transform, '.gameObject')] } : undefined;
}
