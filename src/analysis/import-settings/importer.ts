// What both import rules do with `.meta` files.
import { fieldAt, parseValues, type StoredValue } from '../../assets/values.js';
import type { AssetPlace, TextEdit } from '../../diagnostics/report.js';
import type { Model } from '../../semantics/model.js';
import { decode } from '../../syntax/decode.js';
import { LineMap } from '../../syntax/lines.js';

export const megabyte = 1024 * 1024;

export interface Importer {
  readonly metaPath: string;
  readonly lines: LineMap;
  readonly settings: StoredValue;
}

export function metaSuffixes(...extensions: string[]): string[] {
  return extensions.flatMap((extension) => [`.${extension}.meta`, `.${extension.toUpperCase()}.meta`]);
}

/** Nothing in these folders reaches a player: Unity leaves them out of builds, or never imports them. */
const unshippedFolder = /(?:^|\/)(?:Editor|Editor Default Resources|Gizmos|StreamingAssets|[^/]*~)\//;

/** The import settings of the files that can ship, by the file's path. Only texts that match `sign` are parsed. */
export function importersOf(
  model: Model,
  metaPaths: readonly string[],
  name: 'AudioImporter' | 'TextureImporter',
  sign: RegExp,
): Map<string, Importer> {
  const importers = new Map<string, Importer>();
  const shipped = metaPaths.filter((path) => !unshippedFolder.test(path));
  for (const [metaPath, bytes] of shipped.length > 0 ? model.snapshot.readMany(shipped) : []) {
    const text = bytes ? decode(bytes).text : '';
    const settings = sign.test(text) ? fieldAt(parseValues(text), name) : undefined;
    if (settings) importers.set(metaPath.slice(0, -'.meta'.length), { metaPath, lines: new LineMap(text), settings });
  }
  return importers;
}

export function placeOf({ metaPath, lines }: Importer, { line }: StoredValue, key: string): AssetPlace {
  return { path: metaPath, line, text: lines.lineText(line), key };
}

export function setValue({ lines }: Importer, { line, text }: StoredValue, value: number): TextEdit {
  const start = lines.offsetAt({ line, column: 1 }) + lines.lineText(line).lastIndexOf(text);
  return { start, end: start + text.length, text: String(value) };
}

export function megabytes(bytes: number): string {
  const count = bytes / megabyte;
  return `${count < 10 ? Number(count.toFixed(1)) : Math.round(count)} MB`;
}
