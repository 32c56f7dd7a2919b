import { basename, extname } from 'node:path/posix';
import { referrersOf } from '../../analysis/asset-graph/index.js';
import { lacksMeta, orphansAmong, typesKeptOutsideGit } from '../../analysis/file-health/index.js';
import { causeOf, lossesIn, metasLeftOut } from '../../analysis/lost-assets/index.js';
import { describedAmong } from '../../assets/meta.js';
import { hasFolder } from '../../assets/roots.js';
import { guidLineOf } from '../../fixes/guid.js';
import { exampleMeta, examplePrefab } from '../../wording/example-assets.js';
import { type Cause, type ChangeContext, code, defineRule, type RuleContext } from '../rule.js';

const bad = { 'Assets/Barrel.prefab.meta': exampleMeta('9a8b7c6d5e4f40312233445566778899') };

export default defineRule({
  id: 'orphan-meta',
  family: 'wiring',
  summary: 'A `.meta` file is left without its file',
  guidance: {
    why: `Unity deletes a \`.meta\` file whose file is not there, so every teammate gets a warning and a change that they did not make.
Often it also shows that the file was forgotten, or was moved outside Unity and has lost its guid. Commit the file, or move or
delete the \`.meta\` with it.`,
    bad,
    good: { ...bad, 'Assets/Barrel.prefab': examplePrefab('Barrel', []) },
    silence: `The \`.meta\` of a folder is left alone, since git keeps no empty folder. So is that of a file that git ignores, such as a DLL
that a build supplies.`,
    links: [{ title: 'Asset metadata', url: 'https://docs.unity3d.com/Manual/AssetMetadata.html' }],
  },
  survey(paths, context) {
    const described = describedAmong(paths);
    for (const path of orphansAmong(context.model, described)) {
      reportOrphan(
        context,
        path,
        'file-absent',
        `${code(basename(path))} is not in the repository, but its \`.meta\` is.`,
      );
    }
  },
  compare(context) {
    const { base, model, changes } = context;
    const headPaths = new Map(changes.map(({ basePath, headPath }) => [basePath, headPath]));
    const basePaths = new Map(changes.map(({ basePath, headPath }) => [headPath, basePath]));
    const touched = changes.flatMap(({ basePath, headPath }) =>
      [basePath ?? [], headPath ?? []].flat().map(describedBy),
    );
    const orphaned = orphansAmong(model, [...new Set(touched)]);
    if (orphaned.length === 0) return;
    const bare = new Set(
      touched.filter((path) => model.snapshot.entry(path) && lacksMeta(model, path)).map((path) => basename(path)),
    );
    // A file and its `.meta` that end up in different folders are one slip.
    const shared = orphaned.some((path) => bare.has(basename(path))) ? metasLeftOut : orphans;
    const deletions = deletionsInUse(context, new Set(orphaned));
    for (const path of orphaned) {
      const before = describedBy(basePaths.get(`${path}.meta`) ?? path);
      const wasOrphan = base.snapshot.entry(`${before}.meta`) && !base.snapshot.entry(before);
      // A file that is left out of the analysis is still among the changes.
      if (wasOrphan || hasFolder(base, path) || basePaths.has(path)) continue;
      const [file, moved] = [code(basename(path)), headPaths.get(path)];
      if (moved !== undefined) {
        const cause = model.snapshot.entry(`${moved}.meta`) ? shared : metasLeftOut;
        reportOrphan(
          context,
          path,
          'file-moved',
          `${file} is moved to ${code(moved)}, but its \`.meta\` stays behind.`,
          cause,
        );
      } else if (base.snapshot.entry(path)) {
        reportOrphan(
          context,
          path,
          'file-deleted',
          `${file} is deleted, but its \`.meta\` stays.`,
          deletions.get(path) ?? { ...shared, at: { path } },
        );
      } else
        reportOrphan(
          context,
          path,
          typesKeptOutsideGit(base).has(extname(path).toLowerCase()) ? 'type-kept-outside-git' : 'file-not-committed',
          `The \`.meta\` of ${file} is committed, but the file is not.`,
          shared,
        );
    }
  },
});

const orphans: Cause = { key: 'metas-left-behind' };
const describedBy = (path: string): string => path.replace(/\.meta$/, '');

/** The causes under which the deleted files that assets still refer to are reported as missing. */
function deletionsInUse(context: ChangeContext, paths: ReadonlySet<string>): Map<string, Cause> {
  const losses = lossesIn(context, (path) => paths.has(path));
  const used = new Set([...referrersOf(context.model, new Set(losses.map(({ guid }) => guid))).values()].flat());
  return new Map(
    losses
      .filter(({ guid }) => used.has(guid))
      .map((loss) => [
        loss.path,
        causeOf(context, loss, `${loss.path.endsWith('.cs') ? 'script' : 'asset'}:${loss.guid}`),
      ]),
  );
}

function reportOrphan({ model, report }: RuleContext, path: string, kind: string, what: string, cause = orphans): void {
  const meta = guidLineOf(model, `${path}.meta`);
  if (!meta) return;
  report({
    at: meta.place,
    kind,
    title: `${code(`${basename(path)}.meta`)} has no file`,
    message: `${what} Unity deletes it on each teammate's machine, which leaves them a change that they did not make.`,
    symbol: basename(path),
    about: [],
    cause,
  });
}
