// Where can a null come from, and which uses does it reach?
export { exposedMembers, exposedResults, type Exposure } from './changes.js';
export { type Contradiction, contradictionsIn, type NullUse, nullUsesIn } from './contradictions.js';
export { elementHazardsIn } from './elements.js';
export type { Hazard, Origin } from './hazard.js';
export { memberHazardsIn } from './members.js';
export { resultHazardsIn } from './results.js';
export { unassignedUsesIn } from './unassigned.js';
