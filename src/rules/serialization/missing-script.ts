import { basename } from 'node:path/posix';
import { referrersOf } from '../../analysis/asset-graph/index.js';
import { causeOf, gainsPackage, submoduleInProject } from '../../analysis/lost-assets/index.js';
import { areLeftBehind } from '../../analysis/reachability/index.js';
import { areFieldsKnown, changedPaths } from '../../analysis/stored-data/index.js';
import { assetSuffixes } from '../../assets/formats.js';
import { metasOf, pathsWithGuid } from '../../assets/meta.js';
import { canSee } from '../../assets/roots.js';
import { scriptClassIn, type ScriptFile } from '../../assets/scripts.js';
import { type SceneComponent, type SceneGraph, sceneGraphsOf } from '../../assets/scene-graph/index.js';
import { guidLineOf } from '../../fixes/guid.js';
import { selfType } from '../../semantics/generics.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { endsWithAny } from '../../source/paths.js';
import type { Node } from '../../syntax/tree.js';
import { walkMentions } from '../../syntax/walk.js';
import { countAssets, listAssets, maxEvidence, objectLabel } from '../../wording/assets.js';
import { exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type ChangeContext, code, type Conditions, defineRule } from '../rule.js';

const example = (meta: string): Record<string, string> => ({
  'Lantern.cs': exampleScript('Lantern', '[SerializeField] float radius;'),
  'Lantern.cs.meta.before': exampleMeta(),
  'Lantern.cs.meta': meta,
  'Lantern.prefab': examplePrefab('Lantern', ['radius: 6']),
});

export default defineRule({
  id: 'missing-script',
  family: 'serialization',
  summary: 'A script is deleted, or its guid changes, while assets still refer to it',
  guidance: {
    why: `Assets know a script only by the guid in its \`.meta\` file. When the script is deleted, or is moved or renamed without its
\`.meta\` so that Unity makes a new guid, every object that had it shows "Missing (Mono Script)". Its code no longer runs,
references to it are null, and a prefab that holds it cannot be saved. Keep the \`.meta\` with the script, or remove the component
from the assets in the same change.`,
    bad: example(exampleMeta('9a8b7c6d5e4f40312233445566778899')),
    good: example(exampleMeta()),
    silence: `A script that is moved or renamed with its \`.meta\` is left alone. So is a deleted one that may now come from a package: when
the change adds a submodule or adds or updates a package, or when the remaining code still uses the class. Where \`Assets\` or \`Packages\` holds a
submodule, whose files ghostref does not see, a deleted script is only a notice. So is one that only assets which the build never loads still have,
or only sub-assets that nothing in their file refers to, or only scenes in no build list while the change takes it out of another scene.
A deleted script is also a notice if only scenes have it, and it was disabled there or had only empty methods.`,
    links: [{ title: 'Asset metadata', url: 'https://docs.unity3d.com/Manual/AssetMetadata.html' }],
  },
  compare(context) {
    const scripts = vanishedScripts(context);
    const referrers = [...referrersOf(context.model, new Set(scripts.map(({ guid }) => guid))).keys()];
    const graphs = sceneGraphsOf(
      context.model,
      referrers.filter((path) => endsWithAny(path, assetSuffixes)),
    );
    for (const script of scripts) checkScript(context, script, graphs);
  },
});

const kindByFate = { deleted: 'script-deleted', newGuid: 'new-guid', lostMeta: 'meta-lost' };
const fates = { deleted: 'was deleted', newGuid: 'has a new guid', lostMeta: 'lost its `.meta` file' };

/** The scripts whose guid no script has any longer. */
function vanishedScripts({ base, model, changes }: ChangeContext): ScriptFile[] {
  const touched = changedPaths(changes, 'basePath').map((path) => path.replace(/\.meta$/, ''));
  const suspects = [...new Set(touched)].filter((path) => {
    if (!path.endsWith('.cs') || !base.snapshot.entry(path)) return false;
    return (
      !model.snapshot.entry(path) ||
      base.snapshot.entry(`${path}.meta`)?.id !== model.snapshot.entry(`${path}.meta`)?.id
    );
  });
  return [...metasOf(base.snapshot, suspects)].flatMap(([path, { guid }]) => {
    if (!guid || pathsWithGuid(model, '.cs', guid, path).length > 0) return [];
    const type = scriptClassIn(base, path);
    return type && base.isUnityObject(selfType(type)) !== false ? { type, path, guid } : [];
  });
}

function headPathOf({ model, changes }: ChangeContext, { path }: ScriptFile): string | undefined {
  return model.snapshot.entry(path) ? path : changes.find(({ basePath }) => basePath === path)?.headPath;
}

function checkScript(context: ChangeContext, script: ScriptFile, graphs: readonly SceneGraph[]): void {
  const { model, report } = context;
  const headPath = headPathOf(context, script);
  const hasMeta = headPath !== undefined && model.snapshot.entry(`${headPath}.meta`) !== undefined;
  const meta = hasMeta ? guidLineOf(model, `${headPath}.meta`) : undefined;
  if (hasMeta && !meta) return;

  const users = graphs
    .filter(({ path }) => canSee(model, path, script.path))
    .flatMap((graph) => graph.componentsWithScript(script.guid).filter(({ instance }) => !instance))
    .map((user) => ({
      path: user.graph.path,
      line: user.script!.scriptLine,
      label: objectLabel(user.name),
      component: user,
    }));
  if (!users[0]) return;

  const file = code(basename(script.path));
  const fate = headPath === undefined ? 'deleted' : hasMeta ? 'newGuid' : 'lostMeta';
  const refer = countAssets(users, 'still refers', 'still refer');
  const text = `  m_Script: {fileID: 11500000, guid: ${script.guid}, type: 3}`;
  const submodule = headPath === undefined ? submoduleInProject(model) : undefined;
  report({
    at: meta?.place ?? { path: users[0].path, line: users[0].line, text, key: script.guid },
    kind: kindByFate[fate],
    dropIf: fate === 'deleted' ? signsOfPackage(context, script) : undefined,
    lowerIf: {
      'may-be-in-submodule': !!submodule,
      'only-leftover-sub-assets': users.every(({ component }) => isLeftOver(component)),
      'did-nothing-in-scenes': () =>
        fate === 'deleted' && users.every(({ component }) => didNothing(component, script.type)),
      'left-behind-in-unbuilt-scenes': () =>
        fate === 'deleted' &&
        areLeftBehind(
          context,
          users.map(({ path }) => path),
          () => [...referrersOf(context.base, new Set([script.guid])).keys()],
        ),
    },
    title: `${code(script.type.name)} becomes a missing script`,
    message:
      `${file} ${fates[fate]}, and ${refer} to ${headPath === undefined ? 'it' : 'the old guid'}: ` +
      `${listAssets(users, ({ label }) => label)}. Unity shows "Missing (Mono Script)" there, and the script no longer runs` +
      `${submodule ? `, unless a submodule such as ${code(submodule)} now holds it` : ''}.`,
    symbol: script.type.name,
    evidence: users.slice(0, maxEvidence).map(({ path, line, label }) => {
      return { path, line, note: `${label} has ${code(script.type.name)}` };
    }),
    about: users.map(({ path }) => path),
    cause: causeOf(context, { ...script, headPath, fate }, `script:${script.guid}`),
    // Going back would break the assets that already know the new guid.
    fix:
      meta && referrersOf(model, new Set([meta.guid])).size === 0
        ? meta.replaceWith(script.guid, 'Restore the old guid')
        : undefined,
  });
}

const mainObjectId = 11400000n;

/** A sub-asset that its file no longer lists, as graph editors leave behind. */
function isLeftOver({ graph, id, object, isReferenced }: SceneComponent): boolean {
  return !object && id !== mainObjectId && !isReferenced && graph.find(mainObjectId) !== undefined;
}

/** In a prefab a missing script matters anyway, since Unity refuses to save the prefab. */
function didNothing({ graph, enabled, isReferenced }: SceneComponent, type: TypeSymbol): boolean {
  if (graph.kind !== 'scene' || isReferenced || !areFieldsKnown(type)) return false;
  const members = baseChain(type).flatMap(({ declarations }) => declarations.flatMap((one) => one.members));
  const isEmpty = (member: Node): boolean =>
    member.kind === 'method' && member.body?.kind === 'block' && member.body.statements.length === 0;
  // Unity calls these on a disabled script too.
  const runsAnyway = (member: Node): boolean =>
    member.kind === 'method' && /^(?:Awake|OnDestroy|On(?:Trigger|Collision)\w+)$/.test(member.name);
  return members.every((member) => isEmpty(member) || (!enabled && !runsAnyway(member)));
}

/** A package keeps the guids of the scripts that are moved into it. */
function signsOfPackage(context: ChangeContext, { type }: ScriptFile): Conditions {
  const { model } = context;
  return {
    'gains-foreign-package': gainsPackage(context) === 'foreign',
    'class-still-used': model.pathsMentioning(type.name).some((path) => usesUnknownType(model, path, type.name)),
  };
}

function usesUnknownType(model: Model, path: string, name: string): boolean {
  const root = model.file(path)?.root;
  let isUsed = false;
  if (!root) return false;
  walkMentions(root, name, (node) => {
    isUsed ||= node.kind === 'namedType' && node.name === name && model.resolveType(node).kind === 'unknown';
    return !isUsed;
  });
  return isUsed;
}
