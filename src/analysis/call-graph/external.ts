// The calls that the engine, a package or the compiler makes.
import { isExplicitImplementation } from '../../semantics/declarations/source-members.js';
import type { Body } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import { interfacesOf } from '../../semantics/hierarchy.js';
import type { Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { hasUnknownBase } from '../../semantics/types.js';
import { isFunction } from '../../syntax/walk.js';
import { messageOf, messagesNamed, type Phase } from '../../unity/lifecycle/index.js';
import type { ExternalEdge } from './edges.js';
import { baseMembersOf, memberOf } from './members.js';

function byName(names: Partial<Record<Phase, string>>): ReadonlyMap<string, Phase> {
  return new Map(
    Object.entries(names).flatMap(([phase, list]) => list.split(/\s+/).map((name) => [name, phase as Phase])),
  );
}

/** What Netcode, Mirror, Fish-Net, Fusion and Zenject call in place of Unity's messages. */
const phasesOfOverrides = byName({
  startup: `OnNetworkSpawn OnStartServer OnStartClient OnStartLocalPlayer OnStartAuthority OnStartNetwork Spawned
    InstallBindings`,
  frame: 'FixedUpdateNetwork OnStateUpdate',
  teardown: 'OnNetworkDespawn OnStopServer OnStopClient OnStopNetwork Despawned',
});

const phasesOfAttributes = byName({
  startup: 'RuntimeInitializeOnLoadMethod Inject',
  editor: 'ContextMenu MenuItem InitializeOnLoadMethod DidReloadScripts',
});

/** Any other attribute may have a framework call the method, as `[Command]` does. */
const inertAttributes = /^(?:Obsolete|Conditional|MethodImpl|SuppressMessage|Pure|SerializeField|Tooltip|Header)$/;

/** The language calls these by their names, as `foreach` does `GetEnumerator`. */
const patternNames =
  /^(?:Main|this\[\]|Add|Current|MoveNext|Dispose(?:Async)?|Deconstruct|GetResult|IsCompleted|Get(?:Async)?Enumerator|GetAwaiter)$/;

export function externalCallOf(model: Model, callee: Body): ExternalEdge | undefined {
  const edge = (kind: ExternalEdge['kind'], phase?: Phase): ExternalEdge => ({ kind, site: callee, callee, phase });
  if (!isFunction(callee)) return edge('implicit', 'startup');
  if (callee.kind === 'lambda' || callee.kind === 'localFunction') return undefined;
  const member = memberOf(model, callee);
  if (!member) return edge('implicit');

  const message = member.kind === 'method' ? messageOf(model, member) : undefined;
  if (message) return { ...edge('message', message.phase), message };
  if (member.kind === 'method' && member.form === 'constructor') {
    const isMadeByUnity = member.isStatic || model.isUnityObject(selfType(member.container));
    return edge('implicit', isMadeByUnity ? 'startup' : undefined);
  }
  if ((member.kind === 'method' && member.form !== 'method') || patternNames.test(member.name)) return edge('implicit');

  const attribute = member.attributes.find(({ name, target }) => target !== 'field' && !inertAttributes.test(name));
  if (attribute) return edge('framework', phasesOfAttributes.get(attribute.name));
  // A class whose base comes from a package is most likely a script.
  const [likely] = hasUnknownBase(member.container) ? messagesNamed(member.name) : [];
  if (likely?.name === member.name) return edge('framework', likely.phase);
  return mayImplementExternal(model, member) ? edge('framework', phasesOfOverrides.get(member.name)) : undefined;
}

function mayImplementExternal(model: Model, member: MemberSymbol): boolean {
  const bases = baseMembersOf(model, member);
  if (bases.some(({ declaration }) => !declaration)) return true;
  if (member.modifiers.includes('override') && bases.every(({ modifiers }) => modifiers.includes('override')))
    return true;
  if (member.isStatic || (member.accessibility !== 'public' && !isExplicitImplementation(member))) return false;
  return !interfacesOf(selfType(member.container)).isComplete;
}
