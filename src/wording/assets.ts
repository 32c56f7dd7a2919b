// How findings speak of assets.
import { basename } from 'node:path/posix';
import type { Site } from '../analysis/stored-data/index.js';
import { kindOf } from '../assets/formats.js';
import type { SceneComponent, SceneValue } from '../assets/scene-graph/index.js';
import { isPacked } from '../assets/values.js';
import { code } from '../diagnostics/quote.js';
import type { AssetPlace, ReportedEvidence } from '../diagnostics/report.js';

export const maxEvidence = 10;
const maxNamed = 3;

export function pathsOf(entries: readonly { readonly path: string }[]): string[] {
  return [...new Set(entries.map(({ path }) => path))];
}

/** Such as `12 prefabs` or `1 scene`, with the verb in the right number. */
export function countAssets(entries: readonly { readonly path: string }[], singular: string, plural: string): string {
  const distinct = pathsOf(entries);
  const [kind, otherKind] = new Set(distinct.map(kindOf));
  const noun = otherKind || kind === 'data' ? 'asset' : kind;
  return distinct.length === 1 ? `1 ${noun} ${singular}` : `${distinct.length} ${noun}s ${plural}`;
}

/** The first few assets by name, each with a remark on its first entry. */
export function listAssets<Entry extends { readonly path: string }>(
  entries: readonly Entry[],
  remarkOn?: (entry: Entry) => string,
): string {
  const firsts = new Map<string, Entry>();
  for (const entry of entries) if (!firsts.has(entry.path)) firsts.set(entry.path, entry);
  const named = [...firsts.values()].slice(0, maxNamed).map((entry) => {
    return code(basename(entry.path)) + (remarkOn ? ` (${remarkOn(entry)})` : '');
  });
  return named.join(', ') + (firsts.size > maxNamed ? ` and ${firsts.size - maxNamed} more` : '');
}

export function objectLabel(name: string): string {
  return name === '' ? 'an unnamed object' : code(name);
}

/** For a list of assets, where the value of one part would be taken for the whole. */
export function valueLabel(site: Site): string {
  return site.override && !site.override.endsWith(site.key) ? 'an override' : describe(site);
}

function describe({ value }: Site): string {
  if (value.kind === 'reference') return value.id === 0n ? 'none' : 'a reference';
  if (value.kind === 'list') return value.items.length === 1 ? '1 element' : `${value.items.length} elements`;
  if (value.kind === 'scalar' && (value.text === '' || isPacked(value.text)))
    return value.text === '' ? 'empty' : 'a list';
  const textOf = (part: SceneValue): string => (part.kind === 'scalar' ? part.text : '…');
  const words =
    value.kind === 'map'
      ? `{${Array.from(value.fields, ([key, field]) => `${key}: ${textOf(field)}`).join(', ')}}`
      : textOf(value);
  return /[0-9a-f]{16}/.test(words) ? 'a value' : code(words);
}

export function siteEvidence(sites: readonly Site[], remarkOn = (_site: Site): string => ''): ReportedEvidence[] {
  return sites.slice(0, maxEvidence).map((site) => ({
    path: site.path,
    line: site.value.line,
    note: `${objectLabel(site.component.name)} ${site.override ? 'overrides' : 'stores'} ${code(site.override ?? site.key)}: ${describe(site)}${remarkOn(site)}`,
  }));
}

/** The first line of the script's document, or of the prefab instance that brings it in. */
export function placeOf({ graph, instance, id, line }: SceneComponent, subject: string): AssetPlace {
  const text = instance ? `--- !u!1001 &${instance.document.id}` : `--- !u!114 &${id}`;
  return { path: graph.path, line, text, key: `${id} ${subject}` };
}
