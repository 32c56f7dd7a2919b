// What does happen when a scene starts and ends? It errs towards "unknown".
export { type Cause, type Crash, memberNameAt, type Stage } from './crashes.js';
export { DryRun, type SceneResult } from './dry-run.js';
export { depths } from './scene-run.js';
export { affectedScenes, newCrashes, reachableScenes, scenesUsing } from './scenes.js';
