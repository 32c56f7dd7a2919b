/** No snapshot reads a larger file. It is the limit for assets, whose size a remote clone learns only as it reads. */
export const maxReadBytes = 200 * 2 ** 20;

export function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

export function endsWithAny(path: string, suffixes: readonly string[]): boolean {
  return suffixes.some((suffix) => path.endsWith(suffix));
}

/** Whether `path` is `folder` or lies below it. The root is `''`. */
export function isWithin(path: string, folder: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

/** For `a/b/c.cs`: `''`, `a/` and `a/b/`. */
export function foldersAbove(path: string): string[] {
  const folders = [''];
  for (let end = path.indexOf('/') + 1; end > 0; end = path.indexOf('/', end) + 1) folders.push(path.slice(0, end));
  return folders;
}

/** A crafted git tree can hold names such as `..`, which no checkout would accept. */
export function isSafePath(path: string): boolean {
  return !/(^|\/)(\.{0,2}|\.git)(\/|$)/i.test(path);
}

/**
 * How `paths` spell a file or folder, which Windows and macOS let people name in any letter case. Undefined if they
 * hold nothing there.
 */
export function spelledAsIn(paths: readonly string[], named: string): string | undefined {
  if (paths.some((path) => isWithin(path, named))) return named;
  const lowerCase = named.toLowerCase();
  return paths.find((path) => isWithin(path.toLowerCase(), lowerCase))?.slice(0, named.length);
}
