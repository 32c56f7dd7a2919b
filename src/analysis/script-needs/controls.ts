// Code that runs only when a UI control is used, and whether a player can use that control.
import { chainOf, inheritedId, overridesOf, type Placement } from '../../assets/placements.js';
import { referenceAt } from '../../assets/scalars.js';
import { valuesOfScript } from '../../assets/script-values.js';
import type { Asset } from '../../assets/store.js';
import type { Script } from '../../assets/summary.js';
import { fieldAt } from '../../assets/values.js';
import { mentionsOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { calleeName, withWrappers } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { enclosingFunction } from '../../syntax/walk.js';
import { isSerialized, keysOf, type StoredMember } from '../stored-data/index.js';
import { isOnThis } from './certainty.js';

const maxCallers = 3;

/** The script's controls whose listeners are the only way to these nodes. Undefined if there is another way. */
export function controlsLeadingTo(
  model: Model,
  nodes: readonly Node[],
  depth = maxCallers,
): StoredMember[] | undefined {
  const controls: StoredMember[] = [];
  for (const node of nodes) {
    const found = controlListenedToBy(model, node) ?? controlsAround(model, node, depth);
    if (!found) return undefined;
    controls.push(...[found].flat());
  }
  return controls.length > 0 ? controls : undefined;
}

function controlsAround(model: Model, node: Node, depth: number): StoredMember[] | undefined {
  const body = depth > 0 ? enclosingFunction(node) : undefined;
  if (body?.kind === 'lambda') return controlsLeadingTo(model, [body], depth - 1);
  const method = body?.kind === 'method' ? model.declaredSymbol(body) : undefined;
  return method && controlsLeadingTo(model, model.referencesTo(method), depth - 1);
}

/** `control` in `control.onClick.AddListener(handler)`, unless code can make it interactable. */
function controlListenedToBy(model: Model, handler: Node): StoredMember | undefined {
  const call = handler.parent?.kind === 'argument' ? handler.parent.parent : undefined;
  if (call?.kind !== 'invocation' || !/^(?:Add|Remove)Listener$/.test(calleeName(call) ?? '')) return undefined;
  const event = call.callee.kind === 'member' ? call.callee.target : undefined;
  const control = event?.kind === 'member' && isOnThis(event.target) ? model.symbolOf(event.target) : undefined;
  if ((control?.kind !== 'field' && control?.kind !== 'property') || !isSerialized(model, control)) return undefined;
  const isLeftAsSaved = mentionsOf(model, control).every((mention) => {
    const use = withWrappers(mention).parent;
    return use?.kind === 'member' && use.name !== 'interactable';
  });
  return isLeftAsSaved ? control : undefined;
}

/** Whether all the controls are saved with Interactable off. */
export function areSwitchedOff(
  model: Model,
  placement: Placement,
  controls: readonly StoredMember[] | undefined,
): boolean {
  return controls?.every((control) => isSwitchedOff(model, placement, keysOf(control))) ?? false;
}

function isSwitchedOff(model: Model, placement: Placement, keys: readonly string[]): boolean {
  let id: bigint | undefined;
  let interactable: string | undefined;
  for (const link of chainOf(placement).toReversed()) {
    const { asset, from, script } = link;
    const saved = from
      ? undefined
      : keys.map((key) => fieldAt(valuesOfScript(model, asset, script), key)).find(Boolean);
    const chosen = saved
      ? referenceAt(saved.text)?.id
      : overridesOf(link).find(({ path }) => keys.includes(path))?.reference;
    if (chosen !== undefined) {
      id = chosen;
      interactable = interactableIn(model, asset, id);
    } else if (from && id !== undefined) {
      interactable =
        from.instance.overrides.get(id)?.find(({ path }) => path === 'm_Interactable')?.value ?? interactable;
      id = inheritedId(asset, from.instance, id);
    }
  }
  return interactable === '0';
}

const scriptsById = memoized(
  (_model, { summary }: Asset): ReadonlyMap<bigint, Script> =>
    new Map([...summary.scriptsByGuid.values()].flat().map((script) => [script.id, script])),
);

function interactableIn(model: Model, asset: Asset, id: bigint): string | undefined {
  const script = scriptsById(model, asset).get(id);
  if (script) return fieldAt(valuesOfScript(model, asset, script), 'm_Interactable')?.text;
  const standIn = asset.summary.standIns.get(id);
  const overrides = standIn && asset.summary.instances.get(standIn.instance)?.overrides.get(standIn.source);
  return overrides?.find(({ path }) => path === 'm_Interactable')?.value;
}
