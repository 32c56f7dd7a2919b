// Does the member, resource, tag, layer, scene or animator parameter that a string names exist?
export { namesBrokenBy, type NameUse } from './uses.js';
export { type MemberFault, memberFaultsAt, pathsNamingLostMembers } from './members.js';
export { changedNameSources, type NameKind, type ProjectNameFault, projectNameFaultsAt } from './project-names.js';
export { removedResources, type ResourceFault, resourceFaultsAt, resourceKeyOf } from './resources.js';
