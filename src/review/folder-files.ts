import { foldersAbove } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';
import { decode } from '../syntax/decode.js';

/**
 * Finds the files with a name such as `.editorconfig` in the folders above a path, the outermost first, and parses
 * each once. Each comes with the path as seen from its folder.
 */
export function folderFiles<Parsed>(
  snapshot: Snapshot,
  name: string,
  parse: (lines: string[]) => Parsed,
): (path: string) => { parsed: Parsed; relativePath: string }[] {
  const parsedByFolder = new Map<string, Parsed>();
  const parsedIn = (folder: string): Parsed => {
    if (!parsedByFolder.has(folder)) {
      const { text } = decode(snapshot.read(folder + name) ?? new Uint8Array());
      parsedByFolder.set(folder, parse(text.split(/[\r\n]+/).map((line) => line.trim())));
    }
    return parsedByFolder.get(folder)!;
  };
  return (path) =>
    foldersAbove(path)
      .filter((folder) => snapshot.entry(folder + name))
      .map((folder) => ({ parsed: parsedIn(folder), relativePath: path.slice(folder.length) }));
}
