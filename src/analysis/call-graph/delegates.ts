// What becomes of a lambda, a method group or a method's name.
import type { Model } from '../../semantics/model.js';
import { calleeName, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Invocation } from '../../syntax/tree.js';
import type { CodeEdge } from './edges.js';

type Use = Pick<CodeEdge, 'kind' | 'phase'>;

/** The engine raises these every frame. */
const frameEvents: Readonly<Record<string, string>> = {
  onBeforeUpdate: 'InputSystem',
  onAfterUpdate: 'InputSystem',
  onBeforeRender: 'Application',
  willRenderCanvases: 'Canvas',
};

/** Their methods call a delegate before they return, or as their result is read. */
const eagerNamespaces = ['System.Linq', 'System.Collections.Generic'];

export function callTaking(value: Expression): Invocation | undefined {
  const { parent } = withWrappers(value);
  return parent?.kind === 'argument' && parent.parent?.kind === 'invocation' ? parent.parent : undefined;
}

/** Undefined after `-=` and in `RemoveListener`, where the delegate is only compared. */
export function useOfDelegate(model: Model, delegate: Expression): Use | undefined {
  const outer = withWrappers(delegate);
  const { parent } = outer;
  // `new Action(F)`
  if (parent?.kind === 'argument' && parent.parent?.kind === 'new') {
    const type = model.typeOf(parent.parent);
    if (type.kind === 'named' && type.symbol.keyword === 'delegate') return useOfDelegate(model, parent.parent);
  }
  if (parent?.kind === 'assignment' && parent.right === outer) {
    if (parent.operator === '-=') return undefined;
    if (parent.operator === '+=') return { kind: 'subscription', phase: isFrameEvent(parent.left) ? 'frame' : 'event' };
  }
  const call = callTaking(delegate);
  const name = call && calleeName(call);
  if (name === 'RemoveListener') return undefined;
  if (name === 'AddListener') return { kind: 'subscription', phase: 'event' };
  const owner = call && model.possibleCallsOf(call)[0]?.method.container;
  const isEager = owner && (eagerNamespaces.includes(owner.namespace) || owner.fullName === 'System.Array');
  // `handlers.Add(F)` only stores it.
  const isStored = /^(?:(?:Try)?Add|Insert|Enqueue|Push)/.test(name ?? '');
  return { kind: 'delegate', phase: isEager && !isStored ? undefined : 'event' };
}

export function isFrameEvent(event: Expression): boolean {
  if (event.kind !== 'member' || !Object.hasOwn(frameEvents, event.name)) return false;
  return 'name' in event.target && event.target.name === frameEvents[event.name];
}

/** The engine's methods that call a method by its name: on which objects, and whether later. */
export const callsByName: ReadonlyMap<string, { readonly isOnReceiver: boolean; readonly phase?: 'event' }> = new Map([
  ['Invoke', { isOnReceiver: true, phase: 'event' }],
  ['InvokeRepeating', { isOnReceiver: true, phase: 'event' }],
  ['StartCoroutine', { isOnReceiver: true }],
  ['SendMessage', { isOnReceiver: false }],
  ['SendMessageUpwards', { isOnReceiver: false }],
  ['BroadcastMessage', { isOnReceiver: false }],
] as const);
