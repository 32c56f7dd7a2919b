// A value in a few words.
import { basename } from 'node:path/posix';
import { asBuffer } from '../../assets/documents.js';
import { homeOf } from '../../assets/roots.js';
import { fieldAt, isPacked, parseValues } from '../../assets/values.js';
import { memoized } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { hasAttribute, keywordOf } from '../../semantics/types.js';
import { enumNumbersOf } from '../stored-data/index.js';
import { argumentKeys, type SceneGraph } from '../../assets/scene-graph/index.js';
import { isBookkeeping } from './engine.js';
import { engineEnumName, engineSwitch } from './inspector-names.js';
import { classNameOf, fieldNameOf, nodeReferredTo, objectNameOf, pathWithGuid, referenceName } from './names.js';
import { at, type Fields, isBlank, type Text, textAt, type Value } from './values.js';

export interface Setting {
  readonly graph: SceneGraph;
  readonly className: string;
  /** The key that holds the value. */
  readonly key: string;
  /** Set when the short form reads the same on both sides. */
  readonly inFull: boolean;
}

const maxListed = 3;
const longestValue = 100;

export function describe(value: Value | undefined, setting: Setting, depth = 0): string {
  if (!value) return 'inherited';
  if (value.kind === 'link') return referenceName(value.graph, value.reference, setting.inFull);
  if (value.kind === 'text') return describeText(value, setting, depth);
  if (value.kind === 'fields') return describeFields(value, setting, depth);
  const { length } = value.items;
  if (length === 0) return 'empty';
  if (depth > 0 || length > maxListed) return length === 1 ? '1 entry' : `${length} entries`;
  return `[${Array.from(value.items, (item) => describe(item, setting, depth + 1)).join(', ')}]`;
}

function describeFields(value: Fields, setting: Setting, depth: number): string {
  if (isEvent(value)) return callsOf(value, setting).join(', ') || 'none';
  if (value.fields.has('m_Bits')) return layersIn(Number(textAt(value, 'm_Bits')), setting.graph);
  const colour = hexColourOf(value, setting);
  if (colour) return colour;
  const inner = (key: string, field: Value): string => describe(field, { ...setting, key }, depth + 1);
  const all = [...value.fields].filter(([key]) => !isBookkeeping(key));
  if (value.isInline) return `(${all.map(([key, field]) => inner(key, field)).join(', ')})`;
  const set = all.filter(
    ([, field]) => !isBlank(field) || (field.type?.kind === 'named' && field.type.symbol.keyword === 'enum'),
  );
  if (set.length === 0) return 'empty';
  if (depth > 1) return '{…}';
  const shown = set
    .slice(0, maxListed)
    .map(([key, field]) => `${field.member?.name ?? fieldNameOf(key)}: ${inner(key, field)}`);
  return `{${[...shown, ...(set.length > maxListed ? ['…'] : [])].join(', ')}}`;
}

/** An HDR colour has no hex form. A material keeps its vectors among its colours, nearly always with 0 as the last part. */
function hexColourOf(value: Fields, { className, key, inFull }: Setting): string | undefined {
  const packed = Number(textAt(value, 'rgba'));
  const parts = [...'rgba'].map((part, index) =>
    packed >= 0 ? ((packed >>> (8 * index)) & 255) / 255 : Number(textAt(value, part)),
  );
  const isVector = className === 'Material' && (/^Vector\d_/.test(key) || (parts[3] === 0 && !/colou?r/i.test(key)));
  if (inFull || isVector || !parts.every((part) => part >= 0 && part <= 1)) return undefined;
  const digits = parts.map((part) =>
    Math.round(part * 255)
      .toString(16)
      .padStart(2, '0'),
  );
  return `#${digits.join('').toUpperCase().replace(/FF$/, '')}`;
}

function describeText({ text, type, member }: Text, { graph, className, key, inFull }: Setting, depth: number): string {
  const keyword = type && keywordOf(type);
  if (/^[0-9a-f]{32}$/.test(text)) return basename(pathWithGuid(graph, text) ?? 'an id');
  if (keyword === 'string') return `"${text}"`;
  if (isPacked(text)) return 'packed data';
  const number = text === '' ? NaN : Number(text);
  if (Number.isNaN(number)) return /^(?:null|a shared object)$/.test(text) || key === '(type)' ? text : `"${text}"`;

  if (type?.kind === 'named' && type.symbol.keyword === 'enum') return enumName(type.symbol, number) ?? text;
  const isSwitch = keyword === 'bool' || (!member && !type && engineSwitch.test(key));
  if (isSwitch && (number === 0 || number === 1)) return number === 1 ? 'on' : 'off';
  if (key === 'm_Layer' && className === 'GameObject') return tagManagerOf(graph).layers[number] || text;
  if (key === 'm_SortingLayerID' && !member) return tagManagerOf(graph).sortingLayers.get(number >>> 0) ?? text;
  const named = member ? undefined : engineEnumName(className, key, number);
  return named ?? (depth > 0 && !inFull && text.includes('.') ? `${Number(number.toPrecision(4))}` : text);
}

function enumName(type: TypeSymbol, number: number): string | undefined {
  const [declaration] = type.declarations;
  const members = [...((declaration && enumNumbersOf(declaration)) ?? [])];
  const exact = members.find(([, value]) => value === number)?.[0];
  if (exact !== undefined || !hasAttribute(type, 'Flags')) return exact;
  const bits = members.filter(([, value]) => value > 0 && (value & (value - 1)) === 0 && (number & value) !== 0);
  const isWhole = bits.length > 0 && bits.reduce((sum, [, value]) => sum | value, 0) === number;
  return isWhole ? bits.map(([name]) => name).join(' | ') : { 0: 'Nothing', [-1]: 'Everything' }[number];
}

interface TagManager {
  readonly layers: readonly string[];
  /** By their ids, which it stores without a sign. */
  readonly sortingLayers: ReadonlyMap<number, string | undefined>;
}

const tagManagerOfProject = memoized(({ snapshot }, project: string): TagManager => {
  const bytes = snapshot.read(`${project}ProjectSettings/TagManager.asset`);
  const settings = bytes && fieldAt(parseValues(asBuffer(bytes).toString()), 'TagManager');
  const sortingLayers = fieldAt(settings, 'm_SortingLayers')?.items ?? [];
  return {
    layers: fieldAt(settings, 'layers')?.items?.map(({ text }) => text) ?? [],
    sortingLayers: new Map(
      sortingLayers.map((layer) => [Number(fieldAt(layer, 'uniqueID')?.text) >>> 0, fieldAt(layer, 'name')?.text]),
    ),
  };
});

function tagManagerOf({ model, path }: SceneGraph): TagManager {
  return tagManagerOfProject(model, homeOf(model, path).project ?? '');
}

function layersIn(bits: number, graph: SceneGraph): string {
  const all = [...Array(32).keys()];
  const set = all.filter((layer) => (bits >>> layer) & 1);
  const list = (layers: number[]): string =>
    layers.map((layer) => tagManagerOf(graph).layers[layer] || `layer ${layer}`).join(', ');
  if (set.length === 0 || set.length === all.length) return set.length === 0 ? 'Nothing' : 'Everything';
  return set.length > all.length / 2 ? `all but ${list(all.filter((layer) => !set.includes(layer)))}` : list(set);
}

export function isEvent(value: Value | undefined): boolean {
  return at(value, 'm_PersistentCalls') !== undefined;
}

/** Such as `PauseMenu.Resume`, with the argument that is set in the Inspector. */
export function callsOf(event: Value | undefined, setting: Setting): string[] {
  const calls = at(event, 'm_PersistentCalls', 'm_Calls');
  return Array.from(calls?.kind === 'list' ? calls.items : [], (call) => {
    const link = at(call, 'm_Target');
    const target = link?.kind === 'link' ? nodeReferredTo(link.graph, link.reference) : undefined;
    const method = textAt(call, 'm_MethodName');
    const mode = Number(textAt(call, 'm_Mode'));
    const given = at(call, 'm_Arguments', argumentKeys[mode] ?? '');
    const argument =
      mode === 6 ? `${textAt(call, 'm_Arguments', 'm_BoolArgument') === '1'}` : given && describe(given, setting);
    const className = target && classNameOf(target);
    const isVague = !className || className === 'GameObject';
    const object = target && !isVague ? objectNameOf(target) : isBlank(link) ? 'nothing' : describe(link, setting);
    if (!method) return isBlank(link) ? 'No Function' : `No Function on ${object || className}`;
    return [
      `${className ? `${className}.` : ''}${method}${argument === undefined ? '' : `(${argument})`}`,
      (isVague || setting.inFull) && `on ${object}`,
      mode === 0 && setting.inFull && '(dynamic)',
      { 0: '(off)', 1: '(also in the editor)' }[textAt(call, 'm_CallState') ?? ''],
    ]
      .filter(Boolean)
      .join(' ');
  });
}

export function clip(text: string, longest = longestValue): string {
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

/** Long texts start shortly before the place where they part. */
export function aroundDifference(one: string, other: string): [string, string] {
  let shared = 0;
  while (shared < one.length && one[shared] === other[shared]) shared++;
  const start = shared - longestValue / 4;
  return Math.max(one.length, other.length) > longestValue && start > 0
    ? [`…${one.slice(start)}`, `…${other.slice(start)}`]
    : [one, other];
}
