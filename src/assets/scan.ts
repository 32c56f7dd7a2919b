// Reduces the bytes of a text asset to its summary. Only objects, scripts and prefab instances are decoded whole.
import { addTo } from '../semantics/collections.js';
import { DamageFinder } from './damage.js';
import { type AssetDocument, documentsOf, lineCounter } from './documents.js';
import { referenceAfter, referenceAt, textAfter, unquote } from './scalars.js';
import { HierarchyScanner } from './scan-hierarchy.js';
import { scanInstance } from './scan-instance.js';
import { SummaryBuilder } from './summary-builder.js';
import type { Component, Script, Summary } from './summary.js';

const classIds = { gameObject: 1, transform: 4, script: 114, rectTransform: 224, instance: 1001, roots: 1660057539 };
const decodedWhole = new Set(Object.values(classIds));
/** A component names its GameObject, and says whether it is enabled, within its first lines. */
const headBytes = 768;
/** The id that `m_Script` has for a `.cs` file. Any other names a class in a DLL. */
const sourceScriptId = 11500000n;
const longestName = 120;

const engineKeys = new Set([
  'm_ObjectHideFlags',
  'm_CorrespondingSourceObject',
  'm_PrefabInstance',
  'm_PrefabAsset',
  'm_PrefabParentObject',
  'm_PrefabInternal',
  'm_GameObject',
  'm_Enabled',
  'm_EditorHideFlags',
  'm_Name',
  'm_EditorClassIdentifier',
]);

export function scanAsset(bytes: Buffer, documents: Iterable<AssetDocument> = documentsOf(bytes)): Summary {
  const summary = new SummaryBuilder(bytes.length);
  const hierarchy = new HierarchyScanner(summary);
  const ids = new DamageFinder();
  for (const document of documents) {
    const { classId, start } = document;
    const end = decodedWhole.has(classId) ? document.end : Math.min(document.end, start + headBytes);
    const text = bytes.toString('utf8', start, end);
    summary.weight++;
    ids.declare(document);
    if (classId === classIds.gameObject) ids.nameListed(document, 'component', text);
    if (document.isStripped) scanStandIn(summary, document, text);
    else if (classId === classIds.gameObject) scanObject(summary, document, text);
    else if (classId !== classIds.instance || !scanInstance(summary, document, text))
      scanComponent(summary, document, text, ids);
    if (!document.isStripped && decodedWhole.has(classId) && classId !== classIds.script)
      hierarchy.note(document, text);
  }
  hierarchy.finish();
  summary.damage = ids.found;
  return summary;
}

function scanStandIn(summary: SummaryBuilder, { id, line, start, end }: AssetDocument, text: string): void {
  const source =
    referenceAfter(text, '\n  m_CorrespondingSourceObject:') ?? referenceAfter(text, '\n  m_PrefabParentObject:');
  const instance = referenceAfter(text, '\n  m_PrefabInstance:') ?? referenceAfter(text, '\n  m_PrefabInternal:');
  if (source && instance)
    summary.addStandIn(id, {
      id,
      line,
      start,
      end,
      className: classNameIn(summary, text),
      source: source.id,
      instance: instance.id,
    });
}

function scanObject(summary: SummaryBuilder, { id, line, start, end }: AssetDocument, text: string): void {
  summary.objects.set(id, {
    id,
    line,
    start,
    end,
    parent: 0n,
    order: line,
    name: nameIn(summary, text),
    tag: summary.keep(textAfter(text, '\n  m_TagString:') ?? 'Untagged'),
    layer: Number(textAfter(text, '\n  m_Layer:')) || 0,
    isActive: textAfter(text, '\n  m_IsActive:') !== '0',
    componentCount: text.match(/\n {2}- \w{1,12}: \{fileID: /g)?.length ?? 0,
  });
}

function scanComponent(summary: SummaryBuilder, document: AssetDocument, text: string, ids: DamageFinder): void {
  const { id, line, start, end, classId } = document;
  const owner = referenceAfter(text, '\n  m_GameObject:')?.id ?? 0n;
  ids.name(document, 'GameObject', owner);

  const className = classNameIn(summary, text);
  const isEnabled = textAfter(text, '\n  m_Enabled:') !== '0';
  const hasCalls = classId === classIds.script && text.includes(' m_MethodName:');
  const plain: Component = { id, line, start, end, className, owner, isEnabled, hasCalls };
  const script = classId === classIds.script ? scanScript(summary, text, plain) : undefined;
  summary.components.set(id, script ?? plain);
  if (script) addTo(summary.scriptsByGuid, script.guid, script);
  if (owner !== 0n) addTo(summary.componentsByOwner, owner, script ?? plain);
  if (classId === classIds.transform || classId === classIds.rectTransform) {
    const parent = referenceAfter(text, '\n  m_Father:')?.id ?? 0n;
    ids.name(document, 'parent', parent);
    ids.nameListed(document, 'child', text);
  }
}

function scanScript(
  summary: SummaryBuilder,
  text: string,
  { id, line, start, end, className, owner, isEnabled, hasCalls }: Component,
): Script | undefined {
  const lineAt = lineCounter(text, line);
  const keys: string[] = [];
  const emptyReferences: { key: string; line: number }[] = [];
  const keysWithEmptyEntries: string[] = [];
  let source: { guid: string; line: number } | undefined;

  for (const match of text.matchAll(/\n {2}([^\s:-][^\s:]{0,300}):/g)) {
    const key = unquote(match[1]!);
    if (engineKeys.has(key)) continue;
    const valueStart = match.index + match[0].length;
    if (key === 'm_Script') {
      const script = referenceAt(text, valueStart);
      if (script?.guid && script.id === sourceScriptId) source = { guid: script.guid, line: lineAt(valueStart) };
      continue;
    }
    keys.push(key);
    if (text.startsWith(' {fileID: 0}', valueStart)) {
      emptyReferences.push({ key: summary.keep(key), line: lineAt(valueStart) });
    } else if (holdsEmptyEntry(text, valueStart)) {
      keysWithEmptyEntries.push(key);
    }
  }
  for (const [, guid] of text.matchAll(/guid: ([0-9a-f]{32})/g)) summary.referencedGuids.add(summary.keep(guid!));
  const fields = text.slice(Math.max(0, text.indexOf('\n  m_Script:')));
  for (const [, target] of fields.matchAll(/\{fileID: (-?[1-9]\d{0,19})\}/g)) {
    const held = BigInt(target!);
    if (held !== id && held !== owner) summary.referencedIds.add(held);
  }
  if (!source) return undefined;

  summary.weight += 1 + emptyReferences.length;
  return {
    id,
    className,
    owner,
    line,
    guid: summary.keep(source.guid),
    scriptLine: source.line,
    name: nameIn(summary, text),
    isEnabled,
    hasCalls,
    keys: summary.keepKeys(keys),
    // An array that was pushed to has room for many more.
    emptyReferences: emptyReferences.slice(),
    keysWithEmptyEntries: summary.keepKeys(keysWithEmptyEntries),
    start,
    end,
  };
}

const nextKey = /\n {2}[^\s-]/g;

function holdsEmptyEntry(text: string, valueStart: number): boolean {
  if (text[valueStart] === ' ') return false;
  nextKey.lastIndex = valueStart;
  return text.slice(valueStart, nextKey.exec(text)?.index).includes('{fileID: 0}');
}

function classNameIn(summary: SummaryBuilder, text: string): string {
  return summary.keep(/\n(\w{1,80}):/.exec(text)?.[1] ?? '');
}

function nameIn(summary: SummaryBuilder, text: string): string {
  return summary.keep(textAfter(text, '\n  m_Name:')?.slice(0, longestName) ?? '');
}
