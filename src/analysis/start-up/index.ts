// What does a script set up as it starts?
export { mayBePreset, setUpOf } from './set-up.js';
