// Which methods do assets call, through a `UnityEvent` or an animation event, and do those calls still work?
export {
  animatorsPlaying,
  controllersOf,
  controllersPlaying,
  hasUnknownController,
  parametersIn,
} from './animators.js';
export { isCalledByAssets } from './called.js';
export { clipEventsIn, clipEventsOf, clipSuffixes, type ClipEvent } from './clips.js';
export { allEventCalls, areFieldsKnown, eventCallsIn, holderNameOf, type EventCall } from './events.js';
export { lostMembers, type LostMember } from './lost-members.js';
export { bindingOf, isDeclaredAnywhere, parametersOf, returnsNothing, type Binding, type Callable } from './methods.js';
