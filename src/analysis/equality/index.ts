// What do the equality members of a type do?
export { isNewArray, isPlainCollection } from './collections.js';
export { instanceEquals, isEqualityTest, isShortcut, operandsOf } from './comparisons.js';
export { hashTableOf, laterWriteOf } from './mutation.js';
export {
  hasValueEquality,
  isByIdentity,
  isInEqualityMember,
  isSelf,
  isWritten,
  partOf,
  profileAround,
  profileOf,
  type Profile,
  type WrittenMethod,
} from './profile.js';
export { readOnlyBy, stateOf, type State, type StateMember } from './state.js';
export { explore, isAboutMember, type Path } from './trial/path.js';
export { acceptingRuns, provenEndings, requiredMembers, runAll, runOnce } from './trial/trial.js';
export { FIRST, FOREIGN, NULL, SECOND, term, type ComparedMember, type Value } from './trial/values.js';
export { typeArgumentsOf } from './type-arguments.js';
