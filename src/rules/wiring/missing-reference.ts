import { basename } from 'node:path/posix';
import { fileOfScene, referrersOf, scenesListedIn } from '../../analysis/asset-graph/index.js';
import {
  causeOf,
  gainsPackage,
  type Hole,
  type Holes,
  holesLeftBy,
  isOverriddenEverywhere,
  leftoversAmong,
  type Loss,
  lossesIn,
  type Removal,
  removalsIn,
  submoduleInProject,
} from '../../analysis/lost-assets/index.js';
import { isIgnored } from '../../assets/ignored.js';
import { metasOf } from '../../assets/meta.js';
import { classOf } from '../../assets/scene-graph/index.js';
import { guidLineOf } from '../../fixes/guid.js';
import { remember } from '../../semantics/collections.js';
import { groupBy } from '../../source/group.js';
import { maxEvidence, objectLabel } from '../../wording/assets.js';
import { exampleMeta, examplePrefab } from '../../wording/example-assets.js';
import { describeHole, effectOf } from '../../wording/holes.js';
import { type AssetPlace, type Cause, type ChangeContext, code, defineRule, type Report } from '../rule.js';

const ballGuid = '9a8b7c6d5e4f40312233445566778899';
const example = (ball: string): Record<string, string> => ({
  'Ball.prefab.before': examplePrefab('Ball', []),
  'Ball.prefab.meta.before': exampleMeta(ballGuid),
  'Cannon.prefab': examplePrefab('Cannon', [`ball: ${ball}`]),
});

export default defineRule({
  id: 'missing-reference',
  family: 'wiring',
  summary: 'An asset, or an object in a prefab, is deleted or gets a new guid while something still refers to it',
  guidance: {
    why: `Assets know each other only by the guid in a \`.meta\` file. When a file is deleted, or is moved or imported again without its
\`.meta\`, every reference to it turns to "Missing": a placed prefab vanishes, a script's field reads null, a material turns pink.
Nothing fails to compile, and the referring asset is not in the diff. Restore the file with its \`.meta\`, or point the references
at what replaces it in the same change.

It is an error for a placed prefab, a field that a script stores, and what a renderer draws. Other references, and a scene that
the build list still names, are warnings.`,
    bad: example(`{fileID: 1, guid: ${ballGuid}, type: 3}`),
    good: example('{fileID: 0}'),
    silence: `Only what the change takes away counts: a guid that the repository never had may belong to a package. Keys that the
script no longer stores, overrides of objects that are gone, baked lighting and navigation data, and files that git now ignores
are left alone. A material's texture slot may be left from an earlier shader, and is a notice. So are a field that no code reads, a field that the script
replaces or clears as it starts, a list whose loops skip empty entries, a field of a script that is neither in the repository nor Unity's,
a prefab's reference that every instance overrides, and what would be a warning in an asset that nothing refers to. The level is lower where the file
may have moved into a package or a submodule.`,
    links: [{ title: 'Asset metadata', url: 'https://docs.unity3d.com/Manual/AssetMetadata.html' }],
  },
  compare(context) {
    const losses = lossesIn(context, (path) => !isCode(path));
    const removals = removalsIn(context);
    if (losses.length + removals.length > 0) {
      // Scripts are listed so that their fields are known to be dead. `missing-script` reports them.
      const scripts = lossesIn(context, isCode).map(({ guid }) => guid);
      const holes = holesLeftBy<Loss | Removal>(context, [...losses, ...removals], new Set(scripts));
      const holders = [...holes.values()].flatMap((found) => found.holes.map(({ path }) => path));
      const leftovers = leftoversAmong(context.model, holders);
      const causes = new Map<string, Cause>();
      for (const [gone, found] of holes) {
        if ('fate' in gone) {
          if (found.holes.length > 0)
            reportLoss(context, gone, found, leftovers, sharedCauseOf(context, gone, found.holes, causes));
          else reportLoss(context, gone, { ...found, holes: found.harmless }, leftovers, { key: `asset:${gone.guid}` });
        } else reportRemoval(context, gone, found.holes);
      }
    }
    checkBuildLists(context);
  },
});

const isCode = (path: string): boolean => /\.(?:cs|dll|asmdef)$/.test(path);
const effects: readonly Hole['effect'][] = ['certain', 'likely', 'doubtful'];
const worstFirst = (holes: readonly Hole[]): Hole[] =>
  holes.toSorted((a, b) => effects.indexOf(a.effect) - effects.indexOf(b.effect));
const byAsset = (holes: readonly Hole[]): Hole[][] => [...groupBy(worstFirst(holes), ({ path }) => path).values()];

function placeOf({ path, line, text, guid, document, keys }: Hole): AssetPlace {
  return { path, line, text, key: `${document} ${keys.join('.')} ${guid}` };
}

function evidenceOf(holes: readonly Hole[], unparsed: readonly string[] = []): NonNullable<Report['evidence']> {
  return [
    ...holes.slice(0, maxEvidence).map((hole) => ({ path: hole.path, line: hole.line, note: describeHole(hole) })),
    ...unparsed
      .slice(0, maxEvidence)
      .map((path) => ({ path, line: 1, note: `${code(basename(path))} mentions it too` })),
  ];
}

function othersAmong(assets: number): string {
  return assets < 2 ? '' : assets === 2 ? ' One more asset refers to it.' : ` ${assets - 1} more assets refer to it.`;
}

/** Deleted files that the same assets refer to are mended together, so they take the cause of the first. */
function sharedCauseOf(context: ChangeContext, loss: Loss, holes: readonly Hole[], known: Map<string, Cause>): Cause {
  const own = `asset:${loss.guid}`;
  const cause = causeOf(context, loss, own);
  if (loss.fate !== 'deleted' || cause.key !== own) return cause;
  return remember(known, [...new Set(holes.map(({ path }) => path))].sort().join('\n'), () => cause);
}

function reportLoss(
  context: ChangeContext,
  loss: Loss,
  { holes, others }: Holes,
  leftovers: ReadonlySet<string>,
  cause: Cause,
): void {
  const { model, report } = context;
  const file = code(basename(loss.path));
  const assets = byAsset(holes);
  const doubt = loss.fate === 'deleted' ? doubtIn(context) : undefined;
  const say = (
    happened: string,
    [first]: readonly Hole[],
  ): Pick<Report, 'kind' | 'dropIf' | 'message' | 'symbol' | 'cause'> => ({
    kind: (first!.effect === 'certain' ? doubt?.kind : undefined) ?? first!.kind,
    dropIf: { 'baked-or-editor-data': first!.kind === 'baked-or-editor-data' },
    message: `${file} ${happened}, but ${describeHole(first!)}. ${effectOf(first!)}${othersAmong(assets.length + others.length)}${doubt?.words ?? ''}`,
    symbol: basename(loss.path),
    cause,
  });

  const meta = loss.fate === 'newGuid' ? guidLineOf(model, `${loss.headPath}.meta`) : undefined;
  if (meta) {
    const worst = worstFirst(holes);
    // Going back would break the assets that already know the new guid.
    const isAdopted = referrersOf(model, new Set([meta.guid])).size > 0;
    return report({
      ...say('has a new guid', worst),
      at: meta.place,
      title: `${file} has a new guid, which breaks the references to it`,
      evidence: evidenceOf(worst, others),
      about: [...worst.filter(({ effect }) => effect !== 'doubtful').map(({ path }) => path), ...others],
      fix: isAdopted ? undefined : meta.replaceWith(loss.guid, 'Restore the old guid'),
    });
  }
  const happened = loss.fate === 'deleted' ? 'is deleted' : 'has lost its `.meta` file';
  for (const inAsset of assets) {
    report({
      ...say(loss.fate === 'deleted' ? happened : `${happened} and will get a new guid`, inAsset),
      at: placeOf(inAsset[0]!),
      lowerIf: {
        'gains-foreign-package': doubt?.isForeignPackage,
        'in-unreferenced-asset': () => inAsset[0]!.effect !== 'certain' && leftovers.has(inAsset[0]!.path),
        'overridden-by-every-instance': () =>
          inAsset[0]!.effect !== 'doubtful' &&
          inAsset.every((hole) => hole.effect === 'doubtful' || isOverriddenEverywhere(context, hole)),
      },
      title: `${file} ${happened}, but ${code(basename(inAsset[0]!.path))} still uses it`,
      evidence: evidenceOf(inAsset.slice(1), inAsset === assets[0] ? others : []),
    });
  }
}

/** A reason why a deleted file may still be there. */
function doubtIn(context: ChangeContext): { kind?: string; isForeignPackage?: boolean; words: string } | undefined {
  const gained = gainsPackage(context);
  const words = ' All is well if it has moved into a package that this change adds or updates.';
  if (gained)
    return gained === 'unity' ? { kind: 'may-be-in-unity-package', words } : { isForeignPackage: true, words };
  const submodule = submoduleInProject(context.model);
  return submodule
    ? { kind: 'may-be-in-submodule', words: ` All is well if it has moved into ${code(submodule)}.` }
    : undefined;
}

function reportRemoval({ report }: ChangeContext, { guid, path, objects }: Removal, holes: readonly Hole[]): void {
  const prefab = code(basename(path));
  const assets = byAsset(holes);
  for (const [first, ...rest] of assets) {
    const node = objects.get(first!.id!)!;
    const { className, name } = node;
    const type = classOf(node)?.name ?? className;
    const object = className === 'GameObject' ? objectLabel(name) : `the ${code(type)} on ${objectLabel(name)}`;
    report({
      at: placeOf(first!),
      kind: first!.kind,
      title: `${code(basename(first!.path))} refers to an object that ${prefab} no longer has`,
      message:
        `This change removes ${object} from ${prefab}, or makes it anew under another id, but ${describeHole(first!)}. ` +
        effectOf(first!),
      symbol: basename(path),
      evidence: evidenceOf(rest),
      cause: { key: `objects:${guid}`, at: { path } },
    });
  }
}

function checkBuildLists(context: ChangeContext): void {
  const { base, model, changes, report } = context;
  const listName = 'ProjectSettings/EditorBuildSettings.asset';
  const isAtStake = changes.some(({ basePath, headPath }) => {
    return headPath?.endsWith(listName) || (basePath !== headPath && basePath?.endsWith('.unity'));
  });
  for (const { path: list } of isAtStake ? model.snapshot.list(listName) : []) {
    const project = list.slice(0, -listName.length);
    const brokenIn = (side: typeof model) =>
      scenesListedIn(side, list).filter((scene) => scene.isEnabled && scene.path && !fileOfScene(side, project, scene));
    const broken = brokenIn(model).filter(
      ({ path }) => path.startsWith('Assets/') && !isIgnored(model, project + path),
    );
    const old = new Set(broken.length === 0 ? [] : brokenIn(base).map(({ path }) => path));
    for (const { path, line } of broken.filter((scene) => !old.has(scene.path))) {
      const [file, scene] = [project + path, code(basename(path))];
      const guid = metasOf(base.snapshot, [file]).get(file)?.guid;
      const wasThere = base.snapshot.entry(file) !== undefined;
      report({
        at: { path: list, line, text: `    path: ${path}`, key: path },
        kind: 'scene-in-build-list',
        title: `The build list names ${scene}, which ${wasThere ? 'is gone' : 'is not in the repository'}`,
        message:
          `${code(path)} ${wasThere ? 'is no longer there' : 'is not committed'}, but is enabled in the build list. It cannot be loaded, ` +
          'and a build script that passes the list to Unity fails.',
        symbol: basename(path),
        cause: wasThere
          ? causeOf(
              context,
              { guid: guid ?? '', path: file, fate: 'deleted', headPath: undefined },
              `asset:${guid ?? file}`,
            )
          : { key: `build-list:${list}` },
      });
    }
  }
}
