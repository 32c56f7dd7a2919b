// Can this value be null or destroyed here? One data flow answers that for every rule.
export { isAssert, isErrorLog, isLogging } from './asserts.js';
export { callsIn } from './callee-paths.js';
export { type Coverage, coverageByCallers, isGuardedByCallers } from './callers.js';
export { carriesToken } from './cancellation.js';
export { catchOf, conditionAround, isUnityCheckOf, type NullCheck, nullCheckOf, statementsOf } from './checks.js';
export { conditionsAt, leaves } from './conditions.js';
export { dereferenceOf, isSceneObject, throwsWhenDestroyed } from './dereference.js';
export {
  destroyCallOf,
  destroySitesOf,
  onlySceneChangeOf,
  ownersOf,
  sceneChangeOf,
  sceneUnloadOf,
  unloadsScenes,
} from './destroy.js';
export { destroyedPathsIn, invocationsIn, nameOfPath, pathsDestroyedAtOnceIn } from './destroyed-paths.js';
export { constantOf, factsOf, isNullValue } from './facts.js';
export { engineUseBehind, engineUseThrough, type LateUse, lateUsesIn, useWhenGone } from './late-uses.js';
export { whenLibraryGivesNull } from './library.js';
export {
  lastNameOf,
  memberAround,
  type Mention,
  mentionsBeside,
  mentionsIn,
  nameOfMember,
  valueAt,
  withCasts,
} from './mentions.js';
export {
  isNeverDestroyed,
  isPersistent,
  keepingCallOf,
  persistenceOf,
  sceneSearchesFilling,
  sceneSearchOf,
} from './persistence.js';
export { allowsForNull, isEverChecked, isGuarded, isNullChecked, isUnderOwnCheck, stateOfPath } from './queries.js';
export { isTakenOnTrust, type State } from './state.js';
export { aliasesOf, isStore, spellingOf, type Store, storeBehind, writesOf } from './subjects.js';
export { type Summary, summaryOf, type Use, useInCallee, useOf } from './summary.js';
export { checkOf, holderOf, uncheckedUseAmong, uncheckedUseOf } from './uses.js';
export { factories, stateAt, stateOfCopy } from './values.js';
