// The calls that `UnityEvent` fields store, after overrides.
import { remember } from '../../semantics/collections.js';
import { writtenFieldsOf } from './fields.js';
import type { SceneComponent } from './nodes.js';
import { type Place, type SceneValue, type Target, targetOf, textAt, topKeyOf, valueAt } from './values.js';

/** Its place is the line that supplied the method's name. */
export interface PersistentCall extends Place {
  readonly holder: SceneComponent;
  /** The event's property path: `m_OnClick`, `steps.Array.data[2].onDone`. */
  readonly event: string;
  readonly index: number;
  /** Such as `Resume` or `set_volume`. Empty for "No Function". */
  readonly method: string;
  /** 0 passes the event's own arguments, 1 nothing, 2 an object, 3 to 6 an int, a float, a string and a bool. */
  readonly mode: number;
  readonly isOff: boolean;
  readonly target: () => Target;
  /** The argument that is set in the Inspector. */
  readonly argument: SceneValue | undefined;
  /** The full names that Unity saved for the target's class and for an object argument's. */
  readonly targetType: string | undefined;
  readonly argumentType: string | undefined;
  /** The whole entry. */
  readonly value: SceneValue;
}

/** By `m_Mode`. */
export const argumentKeys = [
  '',
  '',
  'm_ObjectArgument',
  'm_IntArgument',
  'm_FloatArgument',
  'm_StringArgument',
  'm_BoolArgument',
];

const known = new WeakMap<SceneComponent, readonly PersistentCall[]>();

/** The calls of all its events, at any depth. `SceneGraph.componentsWithCalls` has the components worth asking about. */
export function persistentCallsOf(holder: SceneComponent): readonly PersistentCall[] {
  return remember(known, holder, () =>
    fieldsWithCalls(holder).flatMap((name) => callsBelow(holder, holder.field(name), name)),
  );
}

const knownFields = new WeakMap<SceneComponent, readonly string[]>();

function fieldsWithCalls(component: SceneComponent): readonly string[] {
  return remember(knownFields, component, () => {
    const { graph, document, source, overrides } = component;
    const written = !source && document?.hasCalls ? writtenFieldsOf(graph, document) : undefined;
    const names = [
      ...(source ? fieldsWithCalls(source) : []),
      ...[...(written ?? [])].flatMap(([name, { text }]) => (text.includes(' m_MethodName:') ? name : [])),
      ...overrides.flatMap(({ path }) => (path.includes('.m_PersistentCalls.') ? topKeyOf(path) : [])),
    ];
    return [...new Set(names)];
  });
}

function callsBelow(holder: SceneComponent, value: SceneValue | undefined, path: string): PersistentCall[] {
  const calls = valueAt(value, 'm_PersistentCalls', 'm_Calls');
  if (calls?.kind === 'list') return calls.items.map((entry, index) => callOf(holder, path, index, entry));
  if (value?.kind === 'list')
    return value.items.flatMap((item, index) => callsBelow(holder, item, `${path}.Array.data[${index}]`));
  return value?.kind === 'map'
    ? [...value.fields].flatMap(([key, field]) => callsBelow(holder, field, `${path}.${key}`))
    : [];
}

function callOf(holder: SceneComponent, event: string, index: number, value: SceneValue): PersistentCall {
  const { path, line } = valueAt(value, 'm_MethodName') ?? value;
  const mode = Number(textAt(value, 'm_Mode') ?? 0);
  const target = valueAt(value, 'm_Target');
  return {
    path,
    line,
    holder,
    event,
    index,
    method: textAt(value, 'm_MethodName') ?? '',
    mode,
    isOff: textAt(value, 'm_CallState') === '0',
    target: () => (target ? targetOf(target) : { kind: 'unknown' }),
    argument: argumentKeys[mode] ? valueAt(value, 'm_Arguments', argumentKeys[mode]) : undefined,
    targetType: textAt(value, 'm_TargetAssemblyTypeName')?.split(',')[0],
    argumentType: textAt(value, 'm_Arguments', 'm_ObjectArgumentAssemblyTypeName')?.split(',')[0],
    value,
  };
}
