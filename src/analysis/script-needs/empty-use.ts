// When and where a script uses a reference that an object leaves empty.
import { ancestryOf } from '../../assets/ancestry.js';
import { isReachableFromCode } from '../../assets/catalogue.js';
import { nameOf } from '../../assets/names.js';
import { type Placement, placementsOf, startsEnabled } from '../../assets/placements.js';
import type { Model } from '../../semantics/model.js';
import { reachabilityOf } from '../reachability/index.js';
import { memberNameAround } from './certainty.js';
import type { Shortfall } from './needs.js';
import type { ReferenceNeed } from './references.js';

/** The strongest evidence first. */
export const emptyUses = [
  'marked-required',
  'used-at-start',
  'used-every-frame',
  'used-by-helper-once-enabled',
  'in-unbuilt-scene',
  'marked-required-never-saved',
  'field-of-data-asset',
  'entry-of-data-asset',
  'new-use-once-enabled',
  'new-conditional-use',
  'never-saved',
  'in-prefab-that-no-code-holds',
  'starts-disabled',
  'conditional-use-at-start',
  'conditional-use-every-frame',
  'used-after-event',
  'used-when-called',
] as const;

type EmptyUse = (typeof emptyUses)[number];
type EmptyField = Shortfall<ReferenceNeed>;

function timingOf({ demand }: EmptyField): 'at-start' | 'every-frame' | undefined {
  const name = memberNameAround(demand.node);
  if (/^(?:Awake|OnEnable|Start)$/.test(name)) return 'at-start';
  return /^(?:Fixed|Late)?Update$/.test(name) ? 'every-frame' : undefined;
}

/** `isNewNeed`: a change to the script adds the use, and leaves the asset as it was. */
export function emptyUseAt(model: Model, shortfall: EmptyField, placement: Placement, isNewNeed: boolean): EmptyUse {
  const { need, demand } = shortfall;
  const { asset } = placement;
  const ifBuilt = (use: EmptyUse): EmptyUse => (isUnbuiltScene(model, asset.path) ? 'in-unbuilt-scene' : use);
  const isSaved = !!need.slotAt(placement);
  if (demand.kind === 'required') return isSaved ? ifBuilt('marked-required') : 'marked-required-never-saved';

  const timing = timingOf(shortfall);
  const isCertain = demand.kind === 'certain';
  const obstacle = !isCertain ? undefined : isSaved ? obstacleAt(model, placement) : 'never-saved';
  if (isCertain && !obstacle) return ifBuilt(timing ? `used-${timing}` : 'used-by-helper-once-enabled');
  if (asset.kind === 'data') return need.name === need.member.name ? 'field-of-data-asset' : 'entry-of-data-asset';
  // Whoever saves a scene or a prefab has seen the empty field, and whoever edits the script has not.
  if (obstacle) return isNewNeed ? 'new-use-once-enabled' : obstacle;
  if (timing) return isNewNeed ? 'new-conditional-use' : `conditional-use-${timing}`;
  return demand.kind === 'possible' ? 'used-after-event' : 'used-when-called';
}

/** Why code that runs once the object is enabled may not run here. */
function obstacleAt(model: Model, placement: Placement): EmptyUse | undefined {
  // A prefab that nothing spawns may be a template to fill in.
  if (placement.asset.kind === 'prefab' && !isReachableFromCode(model, placement.asset))
    return 'in-prefab-that-no-code-holds';
  const starts = startsEnabled(placement) && ancestryOf(model, placement).every(({ isActive }) => isActive);
  return starts ? undefined : 'starts-disabled';
}

/** A prefab that is saved from a scene object loses the references that point into the scene. */
export function isSavedFromScene(model: Model, { script, need }: EmptyField, placement: Placement): boolean {
  const name = placement.asset.kind === 'prefab' ? nameOf(model, placement) : undefined;
  return (
    !!name &&
    placementsOf(model, script).some(
      (other) => other.asset.kind === 'scene' && need.isUnmetAt(other) === false && nameOf(model, other) === name,
    )
  );
}

export function isUnbuiltScene(model: Model, path: string): boolean {
  return path.endsWith('.unity') && !reachabilityOf(model).ofAsset(path).isReachable;
}
