// What the scenes show to survive, or not, with an object that is kept across them. Each question reads all assets.
import { asBuffer } from '../../assets/documents.js';
import { overridesOf, type Placement, placementsIn, placementsOf, scriptGuidsIn } from '../../assets/placements.js';
import { rootOfPlacement, rootOfReferenced } from '../../assets/hierarchy.js';
import { scriptClassOf, scriptFamilyOf } from '../../assets/scripts.js';
import type { Asset } from '../../assets/store.js';
import { fieldAt, parseValues } from '../../assets/values.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { FieldSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { textOf } from '../../syntax/expressions.js';
import { onlySceneChangeOf } from './destroy.js';
import { isPersistent, keepingCallOf } from './persistence.js';

/** A reference that a scene stores, from a kept object to one that ends with the scene. */
export interface DoomedSlot {
  readonly path: string;
  readonly line: number;
}

const placementsOfClass = memoized((model, type: TypeSymbol): readonly Placement[] =>
  scriptFamilyOf(model, type).flatMap((file) => placementsOf(model, file)),
);

/** The roots under which a script is kept, or that a script keeps through one of its fields. */
const keptRootsIn = memoized((model, scene: Asset): ReadonlySet<bigint | undefined> => {
  const roots = new Set<bigint | undefined>();
  for (const guid of scriptGuidsIn(model, scene)) {
    const type = scriptClassOf(model, guid, scene.path);
    if (!type) continue;
    const keepsOthers = type.declarations.some(({ file }) => file.text.includes('DontDestroyOnLoad'));
    const keptFields = (keepsOthers ? type.members : []).filter(
      (member) => member.kind === 'field' && keepingCallOf(model, member),
    );
    for (const placement of placementsIn(model, scene, guid)) {
      if (isPersistent(model, type)) roots.add(rootOfPlacement(placement));
      for (const { name } of keptFields) roots.add(slotOf(model, placement, name)?.root);
    }
  }
  roots.delete(undefined);
  return roots;
});

/** Whether scenes hold the script, and each of them under a root that is kept. */
export const isUnderKeptRoot = memoized((model, type: TypeSymbol): boolean => {
  if (model.pathsMentioning('DontDestroyOnLoad').length === 0) return false;
  const inScenes = placementsOfClass(model, type).filter(({ asset }) => asset.kind === 'scene');
  return inScenes.length > 0 && inScenes.every((one) => keptRootsIn(model, one.asset).has(rootOfPlacement(one)));
});

/** Whether the script is only in the scene that the game's one load enters from elsewhere, so that nothing leaves it. */
export function isInLastScene(model: Model, type: TypeSymbol): boolean {
  const load = onlySceneChangeOf(model);
  const name = load?.args[0] && /^"(.+)"$/.exec(textOf(load.args[0].expression))?.[1];
  const loader = load && model.enclosingType(load);
  if (!name || !loader || isPersistent(model, loader)) return false;
  const scenesOf = (script: TypeSymbol): Asset[] =>
    placementsOfClass(model, script).flatMap(({ asset }) => (asset.kind === 'scene' ? asset : []));
  const isEntered = ({ path }: Asset): boolean => path.endsWith(`/${name}.unity`);
  const [own, loaders] = [scenesOf(type), scenesOf(loader)];
  return own.length > 0 && own.every(isEntered) && loaders.length > 0 && !loaders.some(isEntered);
}

/** The scenes in which the field of a kept script refers to an object under a root that is not kept. */
export function doomedSlotsOf(model: Model, script: TypeSymbol, field: FieldSymbol): DoomedSlot[] {
  return placementsOfClass(model, script).flatMap((placement) => {
    const { asset } = placement;
    const slot = asset.kind === 'scene' && isRootItself(placement) ? slotOf(model, placement, field.name) : undefined;
    return slot && !keptRootsIn(model, asset).has(slot.root) ? [{ path: asset.path, line: slot.line }] : [];
  });
}

/** `DontDestroyOnLoad` does nothing to a child. */
function isRootItself(placement: Placement): boolean {
  const { from, owner } = placement;
  return from ? from.instance.parent === 0n && isRootItself(from.source) : rootOfPlacement(placement) === owner;
}

/** The object of the same scene that a field refers to. What a prefab itself stores lies inside that prefab. */
function slotOf(model: Model, placement: Placement, key: string): { root: bigint; line: number } | undefined {
  const { asset, script, from } = placement;
  const at = (id: bigint, line: number): { root: bigint; line: number } | undefined => {
    const root = rootOfReferenced(asset, id);
    return root === undefined ? undefined : { root, line };
  };
  if (from) {
    const override = overridesOf(placement).find(({ path }) => path === key);
    return override && at(override.reference, override.line);
  }
  const value = script.keys.includes(key) ? fieldAt(documentOf(model, placement), 'MonoBehaviour', key) : undefined;
  const id = value && /^\{fileID: (-?\d{1,20})\}$/.exec(value.text)?.[1];
  return id ? at(BigInt(id), value.line) : undefined;
}

const documentOf = memoized((model, { asset, script }: Placement) => {
  const [bytes] = [...model.snapshot.readMany([asset.path])].map(([, content]) => content);
  return bytes && parseValues(asBuffer(bytes).toString('utf8', script.start, script.end), script.line);
});
