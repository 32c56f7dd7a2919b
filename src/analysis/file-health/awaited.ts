// An asset that was saved on the author's machine knows a new file by the guid that was not committed.
import { basename } from 'node:path/posix';
import { assetSuffixes } from '../../assets/formats.js';
import { guidsIn } from '../../assets/guids.js';
import { linksOf } from '../../assets/links.js';
import { asBuffer } from '../../assets/documents.js';
import { mentionsIn } from '../../assets/mentions.js';
import { scriptClassIn } from '../../assets/scripts.js';
import { storeOf } from '../../assets/store.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import { addTo } from '../../semantics/collections.js';
import { endsWithAny } from '../../source/paths.js';
import { ownersOf } from '../asset-graph/index.js';
import { storedMembersOf, storedNameOf } from '../stored-data/index.js';

export interface Awaiting {
  readonly path: string;
  readonly line: number;
}

/** Unity numbers the objects of old prefabs alike in every file, and those of newer ones at random. */
const smallestRandomId = 2n ** 32n;

/**
 * For new scripts and prefabs without a `.meta`, the edited assets that mean them by a guid that no file has: a script by
 * exactly its fields, a prefab by the id of one of its objects.
 */
export function awaitedAmong({ model, changes }: ChangeContext, files: readonly string[]): Map<string, Awaiting[]> {
  const awaited = new Map<string, Awaiting[]>();
  const edited = changes.flatMap(({ headPath }) => (headPath && endsWithAny(headPath, assetSuffixes) ? headPath : []));
  if (edited.length === 0) return awaited;

  const scriptsByFields = new Map<string, string[]>();
  const prefabsById = new Map<bigint, string>();
  for (const path of files) {
    const type = path.endsWith('.cs') ? scriptClassIn(model, path) : undefined;
    const fields = type ? storedMembersOf(model, type).map(storedNameOf) : [];
    if (fields.length > 0) addTo(scriptsByFields, fields.sort().join(), path);
    const summary = path.endsWith('.prefab') ? storeOf(model).get(path)?.summary : undefined;
    for (const id of [...(summary?.objects.keys() ?? []), ...(summary?.components.keys() ?? [])]) {
      if (id >= smallestRandomId) prefabsById.set(id, path);
    }
  }
  if (scriptsByFields.size + prefabsById.size === 0) return awaited;

  for (const asset of storeOf(model).load(edited)) {
    const { path, summary } = asset;
    const listed = linksOf(model.snapshot, [path]).get(path)!.guids;
    const unknown = new Set([...guidsIn(listed)].filter((guid) => ownersOf(model, guid, path).length === 0));
    const note = (file: string | undefined, line: number): void => {
      if (file !== undefined) addTo(awaited, file, { path, line });
    };
    for (const guid of unknown) {
      const [script] = summary.scriptsByGuid.get(guid) ?? [];
      if (!script) continue;
      const alike = scriptsByFields.get(script.keys.toSorted().join()) ?? [];
      // Classes that inherit all their fields look the same, and only the asset's name tells them apart.
      const meant = alike.find((file) => alike.length === 1 || basename(path).includes(basename(file, '.cs')));
      note(meant, script.scriptLine);
    }
    if (prefabsById.size === 0) continue;
    for (const instance of summary.instances.values()) {
      const targets = unknown.has(instance.prefabGuid) ? [...instance.overrides.keys()] : [];
      note(targets.map((id) => prefabsById.get(id)).find(Boolean), instance.line);
    }
    const bytes = model.snapshot.read(path);
    for (const { id, line } of bytes ? mentionsIn(asBuffer(bytes), unknown) : []) note(prefabsById.get(id ?? 0n), line);
  }
  return awaited;
}
