// What does Unity store for this code, where, and what does a change do to it?
export {
  changedPaths,
  changedTypes,
  declarationOf,
  typesWithChangedFields,
  unmigrated,
  type TypeChange,
} from './changes.js';
export { byteWidthOf, enumMembersOf, enumNumbersOf, storedNumbersOf } from './enums.js';
export { movedTypes, sitesOfMove, type TypeMove } from './managed-types.js';
export { meaningAcross } from './meaning.js';
export {
  areFieldsKnown,
  formerNamesOf,
  hasFieldAttribute,
  isFixed,
  isSerialized,
  keysOf,
  memberWithKey,
  ownStoredMembersOf,
  storedMembersOf,
  storedNameOf,
  type StoredMember,
} from './members.js';
export { isOverriddenWhereUsed, mayBeLoaded } from './overridden.js';
export { keptMembers, renamedMembers, wordsOf, type MemberChange } from './renames.js';
export { isLostBetween } from './retyping.js';
export { membersHolding, routesTo, type Route } from './routes.js';
export { holdsDefault, isBlank, isMigrated, losesValue, sitesOf, type Site } from './sites.js';
export { storageOf, storedElementOf, type Obstacle } from './types.js';
export { linesWith } from './uses.js';
