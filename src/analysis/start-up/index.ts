// What does a script set up as it starts?
export { setUpOf } from './set-up.js';
