import { createRequire } from 'node:module';

export type PathTest = (path: string) => boolean;

// Loaded on first use: most projects have no pattern to match.
const picomatch = (): typeof import('picomatch') => createRequire(import.meta.url)('picomatch');

/** Each `*` is a point to backtrack to, so many of them could stall a review. */
const mostWildcards = 8;

export function isValidPattern(pattern: string): boolean {
  return pattern.length <= 500 && (pattern.match(/\*+/g)?.length ?? 0) <= mostWildcards;
}

/** A pattern as in `.gitattributes` and `.editorconfig`: without a slash, it matches a file's name at any depth. */
export function filePattern(pattern: string): PathTest {
  const anchored = pattern.includes('/') ? pattern.replace(/^\.?\//, '') : `**/${pattern}`;
  if (anchored === '' || !isValidPattern(pattern)) return () => false;
  // Parentheses are plain characters in a path, but a group to picomatch.
  const glob = anchored.replace(/(?<!\\)[()|]/g, '\\$&').replace(/(^|\/)\*\*(?=[^/*])/g, '$1**/*');
  try {
    const matches = picomatch()(glob, { dot: true, nonegate: true, noextglob: true, posix: true, windows: false });
    return (path) => matches(path);
  } catch {
    return () => false;
  }
}

/** Patterns as in `.gitignore`: a folder stands for all below it, `!` takes paths out again, and the last one wins. */
export function pathPatterns(patterns: readonly string[]): PathTest {
  const tests = patterns.map((written) => {
    const pattern = withSlashes(written).replace(/^!/, '').replace(/\/+$/, '');
    const itself = filePattern(pattern);
    const below = filePattern(`${pattern.includes('/') ? '' : '**/'}${pattern}/**`);
    return { selects: !written.startsWith('!'), matches: (path: string) => itself(path) || below(path) };
  });
  return (path) => tests.findLast(({ matches }) => matches(path))?.selects ?? false;
}

/** A backslash parts folders, as on Windows, unless it escapes a bracket, a `?`, a space or an opening `!` or `#`. */
function withSlashes(pattern: string): string {
  return pattern.replace(/(?!^\\[!#])\\(?![[\](){}? ])/g, '/');
}
