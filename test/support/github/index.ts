// A strict stand-in for GitHub on loopback: real git, and an API that refuses what GitHub refuses.
export { appPermissions, type Permissions } from './auth.js';
export type { Fault } from './faults.js';
export type { Files } from './git.js';
export type { MergeGroup, Pull, PullOptions } from './pull.js';
export type { CheckRun, Review, ReviewComment } from './records.js';
export type { Repository } from './repository.js';
export { type StandIn, type StandInOptions, startGitHub } from './stand-in.js';
export { until } from './until.js';
export type { Delivery } from './webhooks.js';
