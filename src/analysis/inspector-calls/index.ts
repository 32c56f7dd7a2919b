// Which methods do assets call, through a `UnityEvent` or an animation event, and do those calls still work?
export { controllersOf, parametersIn, runsOnKnownControllers } from './animators.js';
export { type Breakage, callsBrokenBy, emptiedCalls, lacksReceiver } from './broken.js';
export { type ClipEvent, clipEventsIn, clipSuffixes } from './clips.js';
export { type EventCall, eventCallsIn, isNeverRaised, isOverridden, targetIdOf } from './events.js';
export { bindingOf, type Callable, isDeclaredAnywhere, parametersOf, returnsNothing } from './methods.js';
export { countHooks } from './hooks.js';
