// Does this call only make an enumerator, and does anything run it?
export { iteratorCalledBy, unstartedEnumeratorIn } from './iterators.js';
export { newIteratorsIn } from './new-iterators.js';
