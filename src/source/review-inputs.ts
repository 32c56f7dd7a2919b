// Which blobs a review is going to read, so that git can be asked once.
import type { Snapshot } from './snapshot.js';

const conventions = ['.editorconfig', '.gitattributes'];

/** The endings of the files that nearly every review reads. */
export const ALWAYS_READ = [
  '.cs',
  '.asmdef',
  '.asmdef.meta',
  '.asmref',
  '.csproj',
  '.props',
  'package.json',
  'ProjectVersion.txt',
  'ghostref.yml',
  'ghostref.yaml',
  ...conventions,
];

/** What a review reads although its caches are warm: both versions of the changed scripts, and the conventions. */
export function warmInputs(base: Snapshot, head: Snapshot): string[] {
  const changedIn = (one: Snapshot, other: Snapshot): string[] =>
    one.list('.cs').flatMap(({ path, id }) => (other.entry(path)?.id === id ? [] : id));
  const scripts = [...changedIn(head, base), ...changedIn(base, head)];
  return scripts.length === 0 ? [] : [...scripts, ...base.list(...conventions).map(({ id }) => id)];
}

/** What a review reads when it has to build the index too. */
export function coldInputs(base: Snapshot, head: Snapshot): string[] {
  const warm = warmInputs(base, head);
  return warm.length === 0 ? [] : [...new Set([...warm, ...head.list(...ALWAYS_READ).map(({ id }) => id)])];
}
