import { changesBetween } from '../source/changes.js';
import type { FileChange, Snapshot } from '../source/snapshot.js';
import { withAssetChanges } from './asset-changes.js';
import { withCrashes } from './crashes.js';
import { effectsOf } from './effects.js';
import type { Analysis, SuppressionNote } from './finding.js';
import type { Hit } from './hit.js';
import { Inspection } from './inspection.js';
import { Comparison } from './introduced.js';
import { withoutOldCauses } from './old-causes.js';
import type { AnalysisOptions } from './options.js';
import { addedSuppressions } from './suppressions/added.js';

export interface ReviewOptions extends AnalysisOptions {
  /** The merge base. */
  readonly base: Snapshot;
  readonly head: Snapshot;
  /** Whether to give `assetChanges` too, unless the settings switch that off. */
  readonly tellsAssets?: boolean | undefined;
}

/** The findings that the change from `base` to `head` introduces. */
export async function review(options: ReviewOptions): Promise<Analysis> {
  const { base, head } = options;
  // `.editorconfig` and `.gitattributes` come from the base, so that a change cannot switch off its own review.
  const inspection = await Inspection.start(head, base, options);
  const { scope, policy } = inspection;
  const changes = changesBetween(base, head);
  const comparison = new Comparison(inspection.runnerFor(base, 'base'), inspection.head, changes);
  inspection.head.change = { base: comparison.base.model, changes };

  const isEdited = ({ basePath, headPath }: FileChange): boolean =>
    basePath === undefined || basePath === headPath || base.entry(basePath)!.id !== head.entry(headPath!)!.id;
  const edited = changes.flatMap((change) =>
    change.headPath !== undefined && isEdited(change) ? change.headPath : [],
  );
  const scripts = scope.scriptsAmong(edited);
  comparison.prefetchOldVersions(scripts);
  const effects: Hit[] = [];
  const added: SuppressionNote[] = [];
  const scriptHits = inspection.checkScripts(scripts, (path, hits) => {
    comparison.analyseOldVersion(path, hits);
    effects.push(...effectsOf(path, comparison, inspection));
    added.push(...addedSuppressions(path, comparison, policy.rules));
  });

  const introduced = [...comparison.introducedAmong([...scriptHits, ...inspection.checkAssets(edited)]), ...effects];
  const compared = changes.length === 0 ? [] : comparedHits(comparison, inspection, introduced);
  inspection.countWired(changes);
  const { hits, ...dryRun } = withCrashes(
    [...withoutOldCauses(introduced, comparison, scope), ...compared],
    inspection,
  );
  const found = inspection.finish(hits);
  const causePaths = new Set(found.findings.flatMap(({ causeAt }) => causeAt?.path ?? []));
  const analysis = {
    ...found,
    ...dryRun,
    deleted: [...causePaths].filter((path) => comparison.headPathOf(path) === undefined),
    addedSuppressions: added,
    unusedSuppressions: [],
  };
  if (!options.tellsAssets || options.settings?.assetChanges === false) return analysis;
  return withAssetChanges(analysis, { base: comparison.base.model, model: comparison.head.model, changes }, options);
}

/** What the rules that compare both sides report, unless their other checks have said it already. */
function comparedHits({ base, head, changes }: Comparison, inspection: Inspection, known: readonly Hit[]): Hit[] {
  const { policy, scope } = inspection;
  const keyOf = ({ fingerprint, path }: Hit): string => fingerprint + path;
  const said = new Set(known.map(keyOf));
  const hits = policy.rules
    .filter((rule) => policy.runsAtAll(rule))
    .flatMap((rule) => head.compare(rule, base.model, changes));
  const scripts = new Set(scope.scriptsAmong([...new Set(hits.map(({ path }) => path))]));
  const isInScope = (path: string): boolean => (path.endsWith('.cs') ? scripts.has(path) : scope.covers(path));
  const counts = ({ rule, report, path }: Hit): boolean =>
    isInScope(path) || (!!(rule.breaksBuild ?? report.isOwnDoing) && scope.leavesOutAsImported(path));
  return hits.filter((hit) => counts(hit) && !said.has(keyOf(hit)));
}
