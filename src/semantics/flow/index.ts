export {
  bodiesOf,
  calleesAt,
  calleesOf,
  functionsOf,
  isOverridable,
  overridesOf,
  reachedFrom,
  receiverOf,
  valuesOfGetter,
  type Callee,
  type Reached,
} from './calls.js';
export { bodyAround, graphOf, type Body, type FlowGraph } from './graph.js';
export { isOutside, liveRangeOf, type LiveRange } from './live-range.js';
export { neverReturns } from './never-returns.js';
export { alwaysPrecedes, alwaysRuns, canReach, canReachAny } from './order.js';
export { originsOf } from './origins.js';
export {
  isInitializedMember,
  isPath,
  isVariable,
  pathOf,
  pathOfDeclaration,
  pathOfSymbol,
  prefixesOf,
  rebase,
  siblingPath,
  thisPath,
  type AccessPath,
} from './paths.js';
export { recursive } from './recursive.js';
export { solveForward, type ForwardAnalysis, type Solution } from './solve.js';
export type { Step } from './steps.js';
export { isAsync, isCoroutine, isDeferred, isSuspension, suspensionsIn } from './suspension.js';
export { assignmentsTo, isPlainStorage, isWritten, mentionsOf, usesOf, writeAt, type Write } from './variables.js';
