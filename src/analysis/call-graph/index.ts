// Who calls this function, what does it call, and when does it run?
export { allArgumentsOf, allCallsOf, boundCallsOf, callsOf, isCheapToTrace } from './arguments.js';
export { calleesOf } from './callees.js';
export { areCallersKnown, assetCallersOf, callersOf, callSitesOf, codeCallersOf } from './callers.js';
export { callsByName, callTaking, isFrameEvent } from './delegates.js';
export { type AssetEdge, type CodeEdge, type Edge, type ExternalEdge, isCodeEdge } from './edges.js';
export { bodyOf, type EntryPoint, entryPointIn, entryPointsOf, phasesOf, runsOnlyIn } from './entry-points.js';
export { externalCallOf } from './external.js';
export { baseMembersOf, isOnThis, mayMean, memberOf } from './members.js';
export { literalsOf } from './names.js';
