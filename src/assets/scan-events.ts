// The calls that `UnityEvent` fields store, in a script's document or as the overrides of a prefab instance.
import { remember } from '../semantics/collections.js';
import { type AssetDocument, lineCounter } from './documents.js';
import { type Reference, referenceAfter, referenceAt, textAfter, unquote } from './scalars.js';
import type { SummaryBuilder } from './summary-builder.js';
import type { StoredCall, StoredEvent } from './summary.js';
import { fieldAt, parseValues, type StoredValue } from './values.js';

const maxDepth = 32;
const overriddenPart = /^(.+)\.m_PersistentCalls\.m_Calls\.Array\.(?:size|data\[(\d{1,6})\]\.(?:m_Arguments\.)?(\w+))$/;

export function scanEvents(summary: SummaryBuilder, { id, line }: AssetDocument, text: string): void {
  if (!text.includes(' m_MethodName:')) return;
  const visit = (value: StoredValue, path: string, depth: number): void => {
    const items = fieldAt(value, 'm_PersistentCalls', 'm_Calls')?.items;
    if (items) {
      const calls = new Map(items.map((item, index) => [index, callIn(summary, item)]));
      summary.events.push({ instance: 0n, holder: id, path: summary.keep(path), size: items.length, calls });
    } else if (depth < maxDepth) {
      value.fields?.forEach((field, key) => visit(field, path ? `${path}.${key}` : key, depth + 1));
      value.items?.forEach((item, index) => visit(item, `${path}.Array.data[${index}]`, depth + 1));
    }
  };
  const script = fieldAt(parseValues(text, line), 'MonoBehaviour');
  if (script) visit(script, '', 0);
}

function callIn(summary: SummaryBuilder, item: StoredValue): StoredCall {
  const call = { line: item.line };
  for (const [key, { text, line }] of [...(item.fields ?? []), ...(fieldAt(item, 'm_Arguments')?.fields ?? [])]) {
    setPart(summary, call, { key, text: unquote(text), reference: referenceAt(text), line });
  }
  return call;
}

export function scanEventOverrides(summary: SummaryBuilder, { id, line }: AssetDocument, text: string): void {
  if (!text.includes('.m_PersistentCalls.')) return;
  const events = new Map<string, StoredEvent>();
  const lineAt = lineCounter(text, line);
  for (const { 0: entry, index } of text.matchAll(/\n {4}- target:[^\n]*(?:\n {6}[^\n]*)*/g)) {
    const [, path, position, key] = overriddenPart.exec(textAfter(entry, '\n      propertyPath:') ?? '') ?? [];
    const holder = path && referenceAfter(entry, '- target:')?.id;
    if (!path || !holder) continue;
    const event = remember(events, `${holder} ${path}`, () => {
      return { instance: id, holder, path: summary.keep(path), size: undefined, calls: new Map() };
    });
    const value = textAfter(entry, '\n      value:') ?? '';
    if (key === undefined) event.size = Number(value);
    else {
      const reference = referenceAfter(entry, '\n      objectReference:');
      const part = { key, text: value, reference, line: lineAt(index + entry.indexOf('propertyPath:')) };
      setPart(
        summary,
        remember(event.calls, Number(position), () => ({ line: part.line })),
        part,
      );
    }
  }
  for (const event of events.values()) summary.events.push(event);
}

function setPart(
  summary: SummaryBuilder,
  call: StoredCall,
  { key, text, reference, line }: { key: string; text: string; reference: Reference | undefined; line: number },
): void {
  const typeName = (): string => summary.keep(text.split(',')[0]!);
  if (key === 'm_Target' && reference)
    call.target = { ...reference, guid: reference.guid && summary.keep(reference.guid) };
  else if (key === 'm_MethodName') Object.assign(call, { method: summary.keep(text), line });
  else if (key === 'm_TargetAssemblyTypeName') call.targetType = typeName();
  else if (key === 'm_ObjectArgumentAssemblyTypeName') call.argumentType = typeName();
  else if (key === 'm_Mode') call.mode = Number(text);
  else if (key === 'm_CallState') call.state = Number(text);
  else return;
  summary.weight++;
}
