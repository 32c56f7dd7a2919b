// What does Unity store for this code, where, and what does a change do to it?
export {
  changedPaths,
  changedTypes,
  declarationOf,
  linesWith,
  typesWithChangedFields,
  unmigrated,
  type TypeChange,
} from './changes.js';
export { byteWidthOf, enumMembersOf, enumNumbersOf, storedNumbersOf } from './enums.js';
export {
  formerNamesOf,
  hasFieldAttribute,
  isFixed,
  isSerialized,
  keysOf,
  ownStoredMembersOf,
  storedMembersOf,
  storedNameOf,
  type StoredMember,
} from './members.js';
export { keptMembers, renamedMembers, type MemberChange } from './renames.js';
export { isLostBetween } from './retyping.js';
export { membersHolding, routesTo } from './routes.js';
export { isBlank, sitesOf, type Site } from './sites.js';
export { storageOf, storedElementOf, type Obstacle } from './types.js';
