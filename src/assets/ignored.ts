// What git ignores may lie on every teammate's disk, though the repository lacks it.
import { createRequire } from 'node:module';
import type { Ignore } from 'ignore';
import { memoized, type Model } from '../semantics/model.js';
import { foldersAbove } from '../source/paths.js';
import { decode } from '../syntax/decode.js';

/** Each `*` is a point to backtrack to, so many of them could stall a review. */
const mostWildcards = 4;

const rulesIn = memoized(({ snapshot }, folder: string): Ignore | undefined => {
  const bytes = snapshot.entry(`${folder}.gitignore`) && snapshot.read(`${folder}.gitignore`);
  if (!bytes) return undefined;
  // Loaded on first use: few reviews ask.
  const ignore = createRequire(import.meta.url)('ignore') as (options: object) => Ignore;
  const rules = ignore({ allowRelativePaths: true });
  for (const line of decode(bytes).text.split(/[\r\n]+/)) {
    try {
      if ((line.match(/\*+/g)?.length ?? 0) <= mostWildcards) rules.add(line);
    } catch {
      // Git also passes over a pattern that makes no sense.
    }
  }
  return rules;
});

export function isIgnored(model: Model, path: string): boolean {
  const verdicts = foldersAbove(path).flatMap(
    (folder) => rulesIn(model, folder)?.test(path.slice(folder.length)) ?? [],
  );
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}
