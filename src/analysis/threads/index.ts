// Which code needs the main thread, and which runs on another?
export { departureBefore, mayLeaveMainThread } from './departures.js';
export {
  initializersOf,
  mainThreadUsesIn,
  mainThreadUsesOn,
  staticInitializerUsesIn,
  type MainThreadUse,
} from './main-thread.js';
export { handOversAt } from './starters.js';
