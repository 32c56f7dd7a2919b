import { basename } from 'node:path/posix';
import { referrersOf } from '../../analysis/asset-graph/index.js';
import {
  awaitedAmong,
  type Awaiting,
  commitsMetas,
  importRootOf,
  inAnyCase,
  lacksMeta,
  leavesMetasOut,
  mayBeReferredTo,
} from '../../analysis/file-health/index.js';
import { holesLeftBy, lossesIn, metasLeftOut } from '../../analysis/lost-assets/index.js';
import { hasFolder, homeOf } from '../../assets/roots.js';
import { addTo } from '../../semantics/collections.js';
import type { Model } from '../../semantics/model.js';
import { foldersAbove } from '../../source/paths.js';
import { maxEvidence } from '../../wording/assets.js';
import { exampleMeta, examplePrefab } from '../../wording/example-assets.js';
import { type ChangeContext, code, defineRule, type RuleContext } from '../rule.js';

const bad = {
  'Assets/Barrel.prefab': examplePrefab('Barrel', []),
  'Assets/Barrel.prefab.meta': exampleMeta('9a8b7c6d5e4f40312233445566778899'),
  'Assets/Crate.prefab': examplePrefab('Crate', []),
};

export default defineRule({
  id: 'missing-meta',
  family: 'wiring',
  summary: 'A file is committed without its `.meta` file',
  guidance: {
    why: `A file's guid and import settings live in its \`.meta\` file. Without one, Unity makes a new guid on every teammate's machine,
so a reference that one of them saves is "Missing" for all the others. In a package that is installed, Unity ignores the file.
Commit the \`.meta\` that Unity made beside the file, and move the two together.

It is an error when an asset already needs the guid, and for code in a package. It is a notice where nothing is found by guid:
for a folder, a plain class, \`StreamingAssets\` and files such as \`link.xml\`. In a review it is one too if ten files, and a tenth
of the project, lacked theirs before.`,
    bad,
    good: { ...bad, 'Assets/Crate.prefab.meta': exampleMeta('1b2c3d4e5f6040718293a4b5c6d7e8f9') },
    silence: `A project that commits no \`.meta\` files, those that git ignores, submodules, and what Unity does not import (names that start
with a dot or end in \`~\`, and the insides of plug-in bundles) are left alone.`,
    links: [{ title: 'Asset metadata', url: 'https://docs.unity3d.com/Manual/AssetMetadata.html' }],
  },
  survey(paths, context) {
    const { model } = context;
    const lacks = (path: string): boolean => lacksMeta(model, path) && commitsMetas(model, importRootOf(model, path)!);
    const files = paths.filter(lacks);
    reportFiles(context, files, new Map());
    reportFolders(context, paths, files, lacks);
  },
  compare(context) {
    const { base, model, changes } = context;
    const basePaths = new Map(changes.map(({ basePath, headPath }) => [headPath, basePath]));
    const lacks = (path: string): boolean => {
      const before = basePaths.get(path) ?? path;
      const wasWithout = (base.snapshot.entry(before) ?? hasFolder(base, before)) && lacksMeta(base, before);
      if (!lacksMeta(model, path) || wasWithout) return false;
      const root = importRootOf(model, path)!;
      return commitsMetas(model, root) || commitsMetas(base, root);
    };
    const paths = changes.flatMap(({ basePath, headPath }) =>
      [headPath ?? [], basePath?.replace(/\.meta$/, '') ?? []].flat(),
    );
    const present = [...new Set(paths)].filter((path) => model.snapshot.entry(path));
    const files = present.filter(lacks);
    reportFiles(context, files, files.length === 0 ? new Map() : needsOf(context, files), base);
    reportFolders(context, present, files, lacks);
  },
});

/** For each file, the assets that know it by the guid that is not committed. */
function needsOf(context: ChangeContext, files: readonly string[]): Map<string, Awaiting[]> {
  const needs = awaitedAmong(context, files);
  const lacking = new Set(files);
  const lost = lossesIn(context, () => true).filter(({ headPath }) => lacking.has(headPath ?? ''));
  const scripts = new Map(lost.flatMap(({ guid, headPath }) => (headPath!.endsWith('.cs') ? [[guid, headPath!]] : [])));
  for (const [path, guids] of referrersOf(context.model, new Set(scripts.keys()))) {
    for (const guid of guids) addTo(needs, scripts.get(guid)!, { path, line: 1 });
  }
  // Not every mention is a need: the build list, for one, also knows a scene by its path.
  const assets = lost.filter(({ guid }) => !scripts.has(guid));
  for (const [{ headPath }, { holes }] of holesLeftBy(context, assets, new Set())) {
    for (const { path, line, effect } of holes) if (effect !== 'doubtful') addTo(needs, headPath!, { path, line });
  }
  return needs;
}

/** Nothing needs these guids yet, so a team that often leaves `.meta` files out may not mind. */
const breaksLater = ['case-differs', 'asset-in-package', 'may-be-referred-to'];

function reportFiles(
  { model, report }: RuleContext,
  files: readonly string[],
  needs: ReadonlyMap<string, Awaiting[]>,
  base?: Model,
): void {
  const others = files.length > 1 ? ` In all, ${files.length} files lack theirs.` : '';
  for (const path of files) {
    const needing = needs.get(path) ?? [];
    const [kind, effect] = harmOf(model, path, needing);
    report({
      at: { path, line: 1, text: '', key: 'meta' },
      kind,
      lowerIf: {
        'project-leaves-metas-out': () =>
          breaksLater.includes(kind) && !!base && leavesMetasOut(base, importRootOf(model, path)!),
      },
      title: `${code(basename(path))} has no \`.meta\` file`,
      message: `${code(`${basename(path)}.meta`)} is not committed. ${effect}${others}`,
      symbol: basename(path),
      evidence: needing
        .slice(0, maxEvidence)
        .map((place) => ({ ...place, note: `Needs the guid of ${code(basename(path))}` })),
      about: needing.map((place) => place.path),
      cause: metasLeftOut,
    });
  }
}

function harmOf(model: Model, path: string, [needing]: readonly Awaiting[]): [kind: string, effect: string] {
  const twin = inAnyCase(model, `${path}.meta`);
  if (twin)
    return ['case-differs', `${code(basename(twin))} differs in case, so on Linux Unity gives the file a new guid.`];
  if (needing) {
    return [
      'guid-needed',
      `Unity gives the file a new guid on every other machine, where ${code(basename(needing.path))} will not find it.`,
    ];
  }
  const home = homeOf(model, path);
  if (home.package !== undefined && home.project === undefined) {
    return [
      /\.(?:cs|asmdef)$/.test(path) ? 'code-in-package' : 'asset-in-package',
      'Where the package is installed, Unity logs that and ignores the file.',
    ];
  }
  if (!mayBeReferredTo(model, path))
    return ['never-referred-to', "Unity makes a different one on each teammate's machine."];
  return [
    'may-be-referred-to',
    "Unity gives the file another guid on each teammate's machine, so a reference that one of them saves breaks for the others.",
  ];
}

/** A folder is no file, so its finding lies at the first file in it. It goes unsaid beside files that lack theirs too. */
function reportFolders(
  { report }: RuleContext,
  paths: readonly string[],
  reported: readonly string[],
  lacks: (path: string) => boolean,
): void {
  const seen = new Set(reported.flatMap(foldersAbove));
  for (const path of paths) {
    for (const above of foldersAbove(path).slice(1)) {
      const folder = above.slice(0, -1);
      if (seen.has(above)) continue;
      seen.add(above);
      if (!lacks(folder)) continue;
      report({
        at: { path, line: 1, text: '', key: `folder ${folder}` },
        kind: 'folder',
        title: `The folder ${code(basename(folder))} has no \`.meta\` file`,
        message: `${code(`${folder}.meta`)} is not committed. Unity makes a different one on each teammate's machine, and they conflict when two are committed.`,
        symbol: basename(folder),
        cause: metasLeftOut,
      });
    }
  }
}
