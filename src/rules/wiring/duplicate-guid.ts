import { createHash } from 'node:crypto';
import { basename } from 'node:path/posix';
import { allMetas, ownersOf } from '../../analysis/asset-graph/index.js';
import { describedAmong, metasOf } from '../../assets/meta.js';
import { hasFolder, homeOf, isHidden } from '../../assets/roots.js';
import { guidLineOf } from '../../fixes/guid.js';
import type { Model } from '../../semantics/model.js';
import { maxEvidence } from '../../wording/assets.js';
import { exampleMeta, examplePrefab } from '../../wording/example-assets.js';
import { code, defineRule, type RuleContext } from '../rule.js';

const example = (guid: string): Record<string, string> => ({
  'Assets/Barrel.prefab': examplePrefab('Barrel', []),
  'Assets/Barrel.prefab.meta': exampleMeta('9a8b7c6d5e4f40312233445566778899'),
  'Assets/Crate.prefab': examplePrefab('Crate', []),
  'Assets/Crate.prefab.meta': exampleMeta(guid),
});

export default defineRule({
  id: 'duplicate-guid',
  family: 'wiring',
  summary: 'Two files of one project have the same guid',
  guidance: {
    why: `A guid names one file. When two \`.meta\` files hold the same one, Unity keeps it for the file that it knew first and gives the
other a new one. Which that is differs between machines, so references lead to one file for the author and to the other in a fresh
clone. It comes from copying a file with its \`.meta\` outside Unity, or from a merge that keeps both ends of a move. Delete the
stale copy, or give the new file a guid of its own.`,
    bad: example('9a8b7c6d5e4f40312233445566778899'),
    good: example('1b2c3d4e5f6040718293a4b5c6d7e8f9'),
    silence: `Files of different projects or of separate packages, files that Unity does not import, leftovers such as \`.meta.orig\`, and a
\`.meta\` without its file are left alone. Two folders with one guid are a notice.`,
    links: [{ title: 'Asset metadata', url: 'https://docs.unity3d.com/Manual/AssetMetadata.html' }],
  },
  survey(paths, context) {
    for (const path of describedAmong(paths)) {
      const twins = twinsOf(context.model, path, allMetas(context.model).get(path)?.guid);
      if (twins[0] !== undefined && twins[0] < path) reportCopy(context, path, twins, false);
    }
  },
  compare(context) {
    const { base, model, changes } = context;
    const basePaths = new Map(changes.map(({ basePath, headPath }) => [headPath, basePath]));
    const touched = describedAmong(changes.flatMap(({ headPath }) => headPath ?? []));
    const oldPathOf = (path: string): string => basePaths.get(`${path}.meta`)?.slice(0, -'.meta'.length) ?? path;
    const oldMetas = metasOf(base.snapshot, touched.map(oldPathOf));
    const metas = metasOf(model.snapshot, touched);
    const isNew = (path: string): boolean =>
      metas.has(path) && oldMetas.get(oldPathOf(path))?.guid !== metas.get(path)!.guid;
    for (const path of touched.filter(isNew)) {
      const twins = twinsOf(model, path, metas.get(path)!.guid);
      const hasOlder = twins.some((twin) => !isNew(twin));
      if (hasOlder || (twins[0] !== undefined && twins[0] < path)) reportCopy(context, path, twins, hasOlder);
    }
  },
});

/** The other files that Unity imports beside this one and that have its guid. */
function twinsOf(model: Model, path: string, guid: string | undefined): string[] {
  const owners = guid ? ownersOf(model, guid, path) : [];
  if (owners.length < 2) return [];
  const unitOf = (one: string): string | undefined => homeOf(model, one).project ?? homeOf(model, one).package;
  const isImported = (one: string): boolean =>
    (model.snapshot.entry(one) !== undefined || hasFolder(model, one)) &&
    !isHidden(model, one) &&
    !allMetas(model).get(one)!.hasConflict;
  return isImported(path)
    ? owners.filter((one) => one !== path && unitOf(one) === unitOf(path) && isImported(one)).sort()
    : [];
}

function reportCopy({ model, report }: RuleContext, path: string, twins: readonly string[], isTheNewer: boolean): void {
  const meta = guidLineOf(model, `${path}.meta`);
  if (!meta) return;
  const twin = twins[0]!;
  // With the same name it is rather a move that left its source behind, and one of the two should go.
  const isNamesake = basename(twin) === basename(path);
  // Where the file system ignores case, `Music` and `music` are one file, whose `.meta` can have only one guid.
  const isSameFile = twins.some((other) => other.toLowerCase() === path.toLowerCase());
  const fresh = createHash('sha256').update(`${meta.guid} ${path}`).digest('hex').slice(0, meta.guid.length);
  report({
    at: meta.place,
    kind: !model.snapshot.entry(path) ? 'folders' : isNamesake ? 'files-of-one-name' : 'files-of-different-names',
    title: `${code(basename(path))} has the same guid as ${code(isNamesake ? twin : basename(twin))}`,
    message:
      `${code(path)} and ${code(twin)} have one guid. Unity gives one of them a new one, and not the same one on every machine, ` +
      'so references can lead to the wrong file.',
    symbol: basename(path),
    evidence: twins.slice(0, maxEvidence).map((other) => {
      return {
        path: `${other}.meta`,
        line: guidLineOf(model, `${other}.meta`)?.place.line ?? 1,
        note: `${code(basename(other))} has this guid`,
      };
    }),
    about: [path, ...twins],
    cause: { key: `guid-copied:${sourceFolderOf(path, twin) ?? meta.guid}` },
    fix: isTheNewer && !isNamesake && !isSameFile ? meta.replaceWith(fresh, 'Give it a guid of its own') : undefined,
  });
}

/** For two paths that end alike, the folders of which one is a copy of the other. */
function sourceFolderOf(path: string, twin: string): string | undefined {
  const [own, other] = [path.split('/'), twin.split('/')];
  if (own.at(-1) !== other.at(-1)) return undefined;
  while (own.length > 0 && own.at(-1) === other.at(-1)) [own, other].forEach((parts) => parts.pop());
  return [own.join('/'), other.join('/')].sort().join(' ');
}
