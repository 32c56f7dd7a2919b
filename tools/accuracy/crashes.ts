// Would the build have foreseen a crash that the team went on to fix?
import { wordsIn } from '../../src/review/anchors.js';
import type { Finding } from '../../src/review/finding.js';
import { levelRank } from '../../src/review/levels.js';
import type { GitSnapshot } from '../../src/source/git-snapshot.js';
import type { Build } from '../replay/build.js';
import { type Place, placeOf } from '../replay/comment.js';
import type { Row } from './tables.js';

export interface CrashResult {
  readonly crash: Row<'crashes'>;
  /** The most serious finding about it. */
  readonly found?: Place;
}

/** The others are about speed, size and text, and would match only by accident. */
const families = new Set(['lifetime', 'nullness', 'startup', 'serialization', 'wiring']);
const nearLines = 2;

/** Checks the whole project as it was before each fix, since the finding may be in a scene or in another script. */
export async function checkCrashes(
  build: Build,
  clone: string,
  crashes: readonly Row<'crashes'>[],
  only: readonly string[] | undefined,
): Promise<CrashResult[]> {
  if (crashes.length === 0) return [];
  const loaded = await build.loadRules(only ?? build.ruleIds());
  // Rules that are given as objects are not asked for their style advice, as they would be by name.
  const rules = loaded.filter(({ family, offByDefault }) => families.has(family) && !offByDefault);
  const cache = new build.SourceCache();
  const results: CrashResult[] = [];
  let snapshot: GitSnapshot | undefined;
  for (const crash of crashes) {
    snapshot = snapshot?.at(`${crash.fix}^`) ?? build.gitSnapshot(clone, `${crash.fix}^`);
    const { findings } = await build.check({ snapshot, rules, cache });
    const [best] = findings
      .filter((each) => foresees(each, crash))
      .sort((a, b) => levelRank(b.level) - levelRank(a.level));
    results.push({ crash, ...(best && { found: placeOf(best) }) });
  }
  return results;
}

/** It is at the crash or cites it, and it names the value that is to blame. */
export function foresees(finding: Finding, { path, line, symbol }: Row<'crashes'>): boolean {
  const isNear = [finding, ...finding.evidence].some((at) => at.path === path && Math.abs(at.line - line) <= nearLines);
  const said = [finding.symbol, finding.title, finding.message, ...finding.evidence.map(({ note }) => note)];
  const words = new Set(said.flatMap(wordsIn));
  return isNear && symbol.split(' ').some((name) => words.has(name));
}
