// Without a build list, the scenes that a change brings up to date show which ones the team still works with.
import type { ChangeContext } from '../../diagnostics/context.js';
import { reachabilityOf } from './reachability.js';

/** Whether the holders are all scenes that the change passes over and no build names, while it saves one of `migrated`. */
export function areLeftBehind(
  { model, changes }: ChangeContext,
  holders: readonly string[],
  migrated: () => readonly string[],
): boolean {
  const saved = new Set(changes.flatMap(({ headPath }) => (headPath?.endsWith('.unity') ? headPath : [])));
  return (
    saved.size > 0 &&
    holders.every((path) => path.endsWith('.unity') && !saved.has(path) && !reachabilityOf(model).ofAsset(path).way) &&
    migrated().some((path) => saved.has(path))
  );
}
