import { type Model, perModel } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom } from '../../semantics/types.js';
import { selfType } from '../../semantics/generics.js';
import { groupBy } from '../../source/group.js';
import { clipEventsOf } from './clips.js';
import { allEventCalls, targetClassOf } from './events.js';
import { returnsNothing } from './methods.js';

const callsByMethod = perModel((model) => groupBy(allEventCalls(model), ({ method }) => method));

/**
 * Whether a `UnityEvent` or an animation event calls the method, or sets the property: it is then an entry point, and
 * has callers that the code does not show. For a member that an asset could name it reads all assets, so ask it last.
 */
export function isCalledByAssets(model: Model, member: MemberSymbol): boolean {
  if ((member.kind !== 'method' && member.kind !== 'property') || member.isStatic) return false;
  const { container } = member;
  if (model.isUnityObject(selfType(container)) === false) return false;
  const name = member.kind === 'property' ? `set_${member.name}` : member.name;
  const fitsClip =
    member.kind === 'method' && member.parameters.length <= 1 && derivesFrom(container, 'UnityEngine.Component');
  if (fitsClip && clipEventsOf(model, name).length > 0) return true;
  // The Inspector offers only public members.
  if (member.accessibility !== 'public' || !returnsNothing(member)) return false;
  return (callsByMethod(model).get(name) ?? []).some((call) => {
    const target = targetClassOf(model, call);
    return target !== undefined && baseChain(target).includes(container);
  });
}
