// When and where a script uses a reference that an object leaves empty.
import { isReachableFromCode } from '../../assets/catalogue.js';
import { componentsOfScript, copiesOf, type SceneComponent } from '../../assets/scene-graph/index.js';
import type { Model } from '../../semantics/model.js';
import { reachabilityOf } from '../reachability/index.js';
import type { Shortfall } from './needs.js';
import { isCalledByInspector, isCalledInItsScene, isInUnbuiltScene, startsSwitchedOff } from './obstacles.js';
import type { ReferenceNeed } from './references.js';

/** The strongest evidence first. */
export const emptyUses = [
  'marked-required',
  'used-at-start',
  'used-every-frame',
  'marked-required-never-saved',
  'field-of-data-asset',
  'entry-of-data-asset',
  'new-use-once-enabled',
  'new-conditional-use',
  'never-saved',
  'spawned-without-overrides',
  'used-by-inspector-event',
  'called-in-its-scene',
  'conditional-use-at-start',
  'conditional-use-every-frame',
  'used-after-event',
  'used-when-called',
  'read-by-another-script',
  'used-on-one-branch',
  'in-prefab-that-no-code-holds',
  'starts-disabled',
  'in-unbuilt-scene',
  'later-use-in-unbuilt-scene',
] as const;

type EmptyUse = (typeof emptyUses)[number];
type EmptyField = Shortfall<ReferenceNeed>;

/** `isNewNeed`: a change to the script adds the use, and leaves the asset as it was. */
export function emptyUseAt(
  model: Model,
  shortfall: EmptyField,
  component: SceneComponent,
  isNewNeed: boolean,
): EmptyUse {
  const { need, demand } = shortfall;
  const { graph } = component;
  const isUnbuilt = isInUnbuiltScene(component);
  const ifBuilt = (use: EmptyUse): EmptyUse => (isUnbuilt ? 'in-unbuilt-scene' : use);
  const isSaved = !!need.referenceAt(component);
  if (demand.kind === 'required') return isSaved ? ifBuilt('marked-required') : 'marked-required-never-saved';

  if (copiesOf(component).some((copy) => need.isUnmetAt(copy) === false)) return 'spawned-without-overrides';

  const timing = demand.phase === 'startup' ? 'at-start' : demand.phase === 'frame' ? 'every-frame' : undefined;
  // A prefab that no field holds may be a template to fill in.
  const isTemplate = graph.kind === 'prefab' && !isReachableFromCode(model, graph.asset);
  const isCertain = demand.kind === 'certain';
  if (timing && !isUnbuilt && startsSwitchedOff(component, demand)) return 'starts-disabled';
  if (isCertain && isSaved && !isTemplate) return ifBuilt(`used-${timing!}`);
  if (graph.kind === 'data') return need.name === need.member.name ? 'field-of-data-asset' : 'entry-of-data-asset';
  if (isUnbuilt) return isCertain ? 'in-unbuilt-scene' : 'later-use-in-unbuilt-scene';
  // Whoever saves a scene or a prefab has seen the empty field, and whoever edits the script has not.
  if (isNewNeed && timing) return isCertain ? 'new-use-once-enabled' : 'new-conditional-use';
  if (isTemplate) return 'in-prefab-that-no-code-holds';
  if (isCertain) return 'never-saved';
  if (demand.kind === 'possible') return timing ? `conditional-use-${timing}` : 'used-after-event';
  if (isCalledByInspector(component, demand)) return 'used-by-inspector-event';
  if (isCalledInItsScene(component, demand)) return 'called-in-its-scene';
  if (demand.isInOtherScript) return 'read-by-another-script';
  return demand.phase ? 'used-on-one-branch' : 'used-when-called';
}

/** A prefab that is saved from a scene object loses the references that point into the scene. */
export function isSavedFromScene(model: Model, { script, need }: EmptyField, { graph, name }: SceneComponent): boolean {
  if (graph.kind !== 'prefab' || name === '' || reachabilityOf(model).isHeldByCode(graph.path)) return false;
  return componentsOfScript(model, script).some(
    (other) => other.graph.kind === 'scene' && other.name === name && need.isUnmetAt(other) === false,
  );
}

/** A use that waits for an event or a condition may be meant only for the objects that have the field. */
export function isFilledElsewhere(model: Model, { script, need }: EmptyField, use: EmptyUse): boolean {
  const isLater = use === 'used-after-event' || use.startsWith('conditional-use');
  return (
    isLater &&
    need.name === need.member.name &&
    componentsOfScript(model, script).some((other) => need.isUnmetAt(other) === false)
  );
}
