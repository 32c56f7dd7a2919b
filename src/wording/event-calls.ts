// How findings speak of the calls that events and clips store.
import { basename } from 'node:path/posix';
import { type Callable, type EventCall, parametersOf } from '../analysis/inspector-calls/index.js';
import { code } from '../diagnostics/quote.js';
import { displayType } from '../semantics/types.js';
import { objectLabel } from './assets.js';

/** Such as "the `Continue` button in `Pause.prefab`". */
export function callerOf(call: EventCall): string {
  const { name } = call.holder;
  const event = call.event.replace(/\.Array\.data/g, '').replace(/^m_/, '');
  const button = /button|btn/i.test(name) ? code(name) : `the ${code(name)} button`;
  const caller = call.event === 'm_OnClick' && name !== '' ? button : `${code(event)} of ${objectLabel(name)}`;
  return `${caller} in ${code(basename(call.path))}`;
}

export function clipLabel(path: string): string {
  return `an animation event in ${code(basename(path, '.meta'))}`;
}

/** A property is stored as its setter. */
export function calledName(method: string): string {
  return code(method.replace(/^set_/, ''));
}

export function signatureOf(member: Callable): string {
  if (member.kind === 'property') return code(`${displayType(member.type)} ${member.name}`);
  return code(`${member.name}(${parametersOf(member).map(displayType).join(', ')})`);
}

const argumentsByMode = [
  "the event's own arguments",
  'no argument',
  'an object',
  'an `int`',
  'a `float`',
  'a `string`',
  'a `bool`',
];

export function argumentsOf({ mode }: EventCall): string {
  return argumentsByMode[mode] ?? 'other arguments';
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
