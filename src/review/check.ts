import { familyOf, ruleIds } from '../rules/registry.js';
import type { Snapshot } from '../source/snapshot.js';
import { withCrashes } from './crashes.js';
import type { Analysis, SuppressionNote } from './finding.js';
import { Inspection } from './inspection.js';
import type { AnalysisOptions } from './options.js';

export interface CheckOptions extends AnalysisOptions {
  readonly snapshot: Snapshot;
}

/** Every finding in a snapshot. */
export async function check(options: CheckOptions): Promise<Analysis> {
  const { snapshot } = options;
  const inspection = await Inspection.start(snapshot, snapshot, options);
  const paths = snapshot.list('.cs', ...inspection.assetSuffixes()).map(({ path }) => path);

  const withIgnoreComments: string[] = [];
  const noteIgnoreComments = (path: string): void => {
    if (inspection.head.model.file(path)?.text.includes('ghostref-ignore')) withIgnoreComments.push(path);
  };
  const scriptHits = inspection.checkScripts(inspection.scope.scriptsAmong(paths), noteIgnoreComments, {
    readAhead: true,
  });
  const { hits, ...dryRun } = withCrashes(
    [...scriptHits, ...inspection.checkAssets(paths), ...inspection.survey()],
    inspection,
    options.paths !== undefined,
  );

  // Findings in assets meet their suppressions only here.
  const analysis = inspection.finish(hits);
  const ranAll = options.rules === undefined || options.rules === 'all';
  const unusedSuppressions = withIgnoreComments.flatMap((path) => unusedIn(path, inspection, ranAll));
  return { ...analysis, ...dryRun, addedSuppressions: [], unusedSuppressions };
}

function unusedIn(path: string, { head, policy }: Inspection, ranAll: boolean): SuppressionNote[] {
  // What a rule says only in a review cannot be known here.
  const judged = policy.rulesAt(path).filter((rule) => !rule.compare && !head.hasFailed(rule, path));
  const didRun = (name: string | undefined): boolean => {
    if (name === undefined) return ranAll;
    if (judged.some(({ id }) => id === name)) return true;
    const meant = ruleIds().filter((id) => id === name || familyOf(id) === name);
    return meant.length === 0 ? ranAll : meant.every((id) => judged.some((rule) => rule.id === id));
  };
  return head.suppressions.unusedIn(head.model.file(path)!, didRun);
}
