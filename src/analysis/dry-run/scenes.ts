// Which scenes to run, and which of their crashes a change brings.
import { basename } from 'node:path/posix';
import { metasOf } from '../../assets/meta.js';
import { homeOf, isHidden } from '../../assets/roots.js';
import { sceneGraphOf } from '../../assets/scene-graph/index.js';
import type { Change } from '../../diagnostics/context.js';
import type { Model } from '../../semantics/model.js';
import type { FileChange } from '../../source/snapshot.js';
import { textOf } from '../../syntax/expressions.js';
import { buildOrderOf, reachabilityOf, workedOn } from '../reachability/index.js';
import { type Crash, keyOfCode } from './crashes.js';
import type { DryRun } from './dry-run.js';
import { withReferrers } from './engine/holders.js';

function scenesIn(model: Model): string[] {
  const paths = model.snapshot.list('.unity').map(({ path }) => path);
  return paths.filter((path) => !isHidden(model, path) && homeOf(model, path).package === undefined);
}

function inBuildOrder(model: Model, scenes: readonly string[]): string[] {
  const indexOf = (scene: string): number =>
    buildOrderOf(model, homeOf(model, scene).project ?? '').find(({ path }) => path === scene)?.index ??
    Number.MAX_SAFE_INTEGER;
  return scenes.toSorted((a, b) => indexOf(a) - indexOf(b));
}

/** The scenes that a player can get to, in the order of the build. */
export function reachableScenes(model: Model): string[] {
  const reachability = reachabilityOf(model);
  return inBuildOrder(
    model,
    scenesIn(model).filter((path) => reachability.ofAsset(path).isReachable),
  );
}

/** The scenes that hold, or refer to, one of the files. The nearest come first. */
export function scenesUsing(model: Model, files: readonly string[]): string[] {
  const scenes = new Set(scenesIn(model));
  const scripts = files.filter(
    (path) => path.endsWith('.cs') && model.snapshot.entry(path) && !model.assemblyOf(path).isEditor,
  );
  const assets = files.filter((path) => /\.(unity|prefab|asset)$/.test(path) && !path.includes('ProjectSettings/'));
  const scenesOf = (paths: readonly string[]): string[] =>
    withReferrers(model, paths).filter((path) => scenes.has(path));
  const holders = scenesOf([...assets, ...scripts]);
  // A script that no scene holds, such as a base class or a static helper, acts through those that name it.
  return holders.length > 0
    ? holders
    : scenesOf(scripts.flatMap((path) => model.pathsMentioning(basename(path, '.cs'))));
}

/** Whether a script has only been moved, reformatted or given other comments. */
function keepsCode(model: Model, base: Model, { basePath, headPath }: FileChange): boolean {
  if (!basePath?.endsWith('.cs') || !headPath?.endsWith('.cs')) return false;
  const [before, after] = [base.file(basePath), model.file(headPath)].map((file) => {
    const parts = file?.comments.map(({ end }, index) => file.text.slice(end, file.comments[index + 1]?.start));
    return file && (file.text.slice(0, file.comments[0]?.start) + parts!.join('')).replace(/\s+/g, '');
  });
  return before !== undefined && before === after;
}

/** Assets refer to a file by its guid, so they do not notice that it has moved with its `.meta`. */
function isOnlyMoved({ snapshot }: Model, base: Model, { basePath, headPath }: FileChange): boolean {
  if (basePath === undefined || headPath === undefined) return false;
  return ['', '.meta'].every(
    (suffix) => base.snapshot.entry(basePath + suffix)?.id === snapshot.entry(headPath + suffix)?.id,
  );
}

/** The built or edited scenes that use what the change edits. */
export function affectedScenes(model: Model, change: Change): string[] {
  const changed = change.changes
    .filter((each) => !isOnlyMoved(model, change.base, each) && !keepsCode(model, change.base, each))
    .map(({ basePath, headPath }) => (headPath ?? basePath!).replace(/(?<=\.cs)\.meta$/, ''));
  const edited = workedOn(model, change);
  return scenesUsing(model, changed).filter((path) => {
    const built = buildOrderOf(model, homeOf(model, path).project ?? '');
    return edited.has(path) || built.length === 0 || built.some((scene) => scene.path === path);
  });
}

/** A crash is known by its cause or by the code that throws, so that renaming either leaves it the same. */
function isSameCrash(a: Crash, b: Crash): boolean {
  const [one, other] = [a.stack[0]!, b.stack[0]!];
  if (a.key === b.key) return true;
  if (a.exception !== b.exception || a.cause.kind !== b.cause.kind) return false;
  const isSameCode = textOf(one.node).replace(/\s+/g, '') === textOf(other.node).replace(/\s+/g, '');
  if ('field' in a.cause && 'field' in b.cause) return a.cause.field.name === b.cause.field.name && isSameCode;
  return (
    keyOfCode(one.node) === keyOfCode(other.node) ||
    (isSameCode && one.member.split('.')[1] === other.member.split('.')[1])
  );
}

/** The crashes of a scene that the base does not have. `isWorse` tells whether an old crash still leaves one to report. */
export function newCrashes(
  crashes: readonly Crash[],
  { base, changes }: Change,
  baseRun: DryRun,
  isWorse: (crash: Crash, old: Crash) => boolean,
): Crash[] {
  return crashes.filter((crash) => {
    const change = changes.find(({ headPath }) => headPath === crash.scene);
    const oldPath = change ? change.basePath : crash.scene;
    // A new level that repeats a fault of the code, or of an old prefab, adds nothing to it.
    const isOwnFault = crash.cause.kind === 'stored' && crash.cause.place.path === crash.scene;
    const compared =
      oldPath !== undefined ? [oldPath] : isOwnFault ? [] : scenesWithScript(base, crash.stack.at(-1)!.node.file.path);
    return compared.every((path) => {
      const old = baseRun.scene(path);
      // Where the old version could not be run, nothing is proven new.
      if (old.unreadable !== undefined || old.cutShort.length > 0) return oldPath === undefined;
      return !old.crashes.some((each) => isSameCrash(crash, each) && !isWorse(crash, each));
    });
  });
}

function scenesWithScript(model: Model, script: string): string[] {
  const guid = model.snapshot.entry(script) && metasOf(model.snapshot, [script]).get(script)?.guid;
  return guid
    ? reachableScenes(model)
        .filter((path) => sceneGraphOf(model, path)?.scriptGuids.has(guid))
        .slice(0, 2)
    : [];
}
