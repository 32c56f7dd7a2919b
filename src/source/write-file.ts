import { randomUUID } from 'node:crypto';
import { chmodSync, lstatSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isSafePath } from './paths.js';

/** Nobody ever sees half of the new content, and a failure leaves the old. */
export function writeAtomically(location: string, content: string | Uint8Array): void {
  // Unity does not import a file whose name starts with a dot.
  const draft = join(dirname(location), `.ghostref-${randomUUID()}.tmp`);
  const old = statSync(location, { throwIfNoEntry: false });
  try {
    writeFileSync(draft, content, { flag: 'wx', flush: true });
    if (old) chmodSync(draft, old.mode);
    renameSync(draft, location);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Replaces a file below `dir`. It throws rather than follow a link, or overwrite an edit made since `before`. */
export function replaceFile(dir: string, file: { path: string; before: Uint8Array; bytes: Uint8Array }): void {
  const location = join(realpathSync(dir), file.path);
  if (!isSafePath(file.path) || realpathSync(location) !== location) throw new Error('it is not inside the project');
  if ((lstatSync(location).mode & 0o222) === 0) throw new Error('it is read-only');
  if (!readFileSync(location).equals(file.before)) throw new Error('it changed while it was being analysed');
  writeAtomically(location, file.bytes);
}
