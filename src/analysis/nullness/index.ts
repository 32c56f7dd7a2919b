// Can this value be null where it is used, and what shows that?
export { elementHazardsIn } from './elements.js';
export type { Hazard, Origin } from './hazard.js';
export { contradictionsIn, type Contradiction } from './local-paths.js';
export { memberHazardsIn } from './members.js';
export { memberAround, nameOfMember } from './mentions.js';
export { resultHazardsIn } from './results.js';
export { unassignedUsesIn } from './unassigned.js';
export type { Use } from './uses.js';

export { exposedMembers, exposedResults, type Exposure } from './changes.js';
