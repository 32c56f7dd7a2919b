/** `''` for a file or folder at the root. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function joinPath(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** The folder itself, then each one above it, down to the root. */
export function foldersFrom(folder: string): string[] {
  const folders = [folder];
  while (folders.at(-1) !== '') folders.push(folderOf(folders.at(-1)!));
  return folders;
}

/** How many folders, from the root, two paths have in common. */
export function sharedDepth(a: string, b: string): number {
  const others = b.split('/');
  const firstDifference = a.split('/').findIndex((segment, index) => segment !== others[index]);
  return firstDifference < 0 ? others.length : firstDifference;
}
