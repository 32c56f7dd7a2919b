// When is this delegate called, and who keeps it?
export { delayOf, type Delay } from './late-callbacks.js';
export { publisherOf, skipsDestroyedListener, weigh, type Publisher } from './leaks.js';
export {
  declarationsOf,
  handlersOf,
  isRemoved,
  sameEvent,
  sameHandler,
  subscriptionsIn,
  type Subscription,
} from './subscriptions.js';
