// Which code needs the main thread?
export { initializersOf, mainThreadUsesIn } from './main-thread.js';
