import type { Model } from '../semantics/model.js';
import type { Skipped } from '../source/snapshot.js';
import { isNamedAsBaked, kindOf, type Unreadable } from './formats.js';
import { storeOf } from './store.js';

/**
 * The assets that a rule needed and could not read. Asking reads nothing. Binary files are a project's standing
 * choice, so given the paths that a change touches, only those among them are listed.
 */
export function assetProblems(model: Model, touched?: ReadonlySet<string>): readonly Skipped[] {
  return [...storeOf(model).unreadable]
    .filter(([path, { cause }]) => !isBakedData(path, cause))
    .filter(([path, { cause }]) => !touched || touched.has(path) || cause !== 'binary')
    .map(([path, { reason }]) => ({ path, reason }));
}

/** Unity saves lighting, terrain and navigation data in binary whatever the settings say. They hold no scripts. */
function isBakedData(path: string, cause: Unreadable['cause']): boolean {
  return kindOf(path) === 'data' && (cause === 'binary' || isNamedAsBaked(path));
}
