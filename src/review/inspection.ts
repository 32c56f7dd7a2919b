import { workedOn } from '../analysis/reachability/index.js';
import { createModel } from '../semantics/create-model.js';
import { SourceCache } from '../semantics/source-cache.js';
import { endsWithAny } from '../source/paths.js';
import type { FileChange, Snapshot } from '../source/snapshot.js';
import { initParser } from '../syntax/parse.js';
import type { Analysis } from './finding.js';
import { inGroups } from './groups.js';
import type { Hit } from './hit.js';
import type { AnalysisOptions } from './options.js';
import { Policy } from './policy.js';
import { Runner } from './runner.js';
import { Scope } from './scope.js';
import { defaultSettings } from './settings/settings.js';
import { unmatchedPatterns } from './settings/unmatched.js';
import { Steps } from './steps.js';
import { toFindings } from './to-findings.js';
import { unreadAssets, unreadFiles } from './unread-files.js';

/** What `check` and `review` share: the rules, the scope, and a run over some files of one snapshot. */
export class Inspection {
  readonly steps: Steps;
  readonly scope: Scope;
  readonly head: Runner;
  private readonly cache: SourceCache;
  private readonly assets = new Set<string>();

  private constructor(
    snapshot: Snapshot,
    conventions: Snapshot,
    readonly policy: Policy,
    private readonly options: AnalysisOptions,
  ) {
    this.steps = new Steps(options);
    this.cache = options.cache ?? new SourceCache();
    this.head = this.runnerFor(snapshot, 'head');
    this.scope = new Scope(this.head.model.snapshot, conventions, options.settings ?? defaultSettings, options.paths);
  }

  /** `conventions` holds the `.editorconfig` and `.gitattributes` files that count. */
  static async start(snapshot: Snapshot, conventions: Snapshot, options: AnalysisOptions): Promise<Inspection> {
    const loading = Policy.load(options.settings ?? defaultSettings, options.rules, conventions);
    const [policy] = await Promise.all([loading, initParser()]);
    return new Inspection(snapshot, conventions, policy, options);
  }

  runnerFor(snapshot: Snapshot, side: 'head' | 'base'): Runner {
    const { unityTypes, neverDestroyed, requiredAttributes } = this.options.settings ?? defaultSettings;
    const project = { unityTypes, neverDestroyed, requiredAttributes };
    const model = createModel(this.steps.withoutExcluded(snapshot), project, this.cache);
    return new Runner(model, this.policy, this.steps, side, this.options.tagConditions);
  }

  /** The suffixes of the assets that some rule checks. */
  assetSuffixes(): string[] {
    return [...new Set(this.policy.rules.flatMap((rule) => rule.assets?.suffixes ?? []))];
  }

  /** A review does not read ahead: it seldom has many files, and the App runs several at once. */
  checkScripts(
    scripts: readonly string[],
    afterEach: (path: string, hits: readonly Hit[]) => void,
    { readAhead = false }: { readAhead?: boolean } = {},
  ): Hit[] {
    this.steps.total += scripts.length;
    return Array.from(readAhead ? this.head.model.readAhead(scripts) : scripts, (path) => {
      const hits = this.head.script(path);
      try {
        if (!this.head.unreadPaths.has(path)) afterEach(path, hits);
      } catch (error) {
        this.steps.fail(path, error);
      }
      this.steps.done++;
      return hits;
    }).flat();
  }

  checkAssets(paths: readonly string[]): Hit[] {
    const suffixes = this.assetSuffixes();
    const assets = paths.filter(
      (path) => endsWithAny(path, suffixes) && this.scope.covers(path) && !this.steps.isExcluded(path),
    );
    return this.policy.rules.flatMap((rule) => {
      const wanted = assets.filter(
        (path) => endsWithAny(path, rule.assets?.suffixes ?? []) && this.policy.runsAt(rule, path),
      );
      wanted.forEach((path) => this.assets.add(path));
      return this.head.assets(rule, wanted);
    });
  }

  survey(): Hit[] {
    const rules = this.policy.rules.filter((rule) => rule.survey && this.policy.runsAtAll(rule));
    const files = rules.length === 0 ? [] : this.head.model.snapshot.list('');
    const paths = files.map(({ path }) => path).filter((path) => this.scope.covers(path));
    return rules.flatMap((rule) => this.head.survey(rule, paths));
  }

  /** The wiring rules judge every changed file that has a guid, a deleted one too. */
  countWired(changes: readonly FileChange[]): void {
    if (!this.policy.rules.some(({ family }) => family === 'wiring')) return;
    const { snapshot } = this.head.model;
    const paths = new Set(changes.map(({ basePath, headPath }) => headPath ?? basePath!));
    for (const path of paths) {
      const file = path.replace(/\.meta$/, '');
      const isCounted = path === file ? file.endsWith('.cs') : paths.has(file) && snapshot.entry(file) !== undefined;
      const hasGuid = path !== file || snapshot.entry(`${path}.meta`) !== undefined;
      if (hasGuid && !isCounted && this.scope.covers(path)) this.assets.add(path);
    }
  }

  finish(hits: readonly Hit[]): Omit<Analysis, 'addedSuppressions' | 'unusedSuppressions'> {
    const { model, change } = this.head;
    const imported = new Set(
      [...new Set(hits.map(({ path }) => path))].filter((path) => this.scope.provesImported(path)),
    );
    const own = this.head.without(hits, 'imported', ({ path, rule }) => imported.has(path) && !rule.breaksBuild);
    const shown = toFindings(inGroups(this.head.confirmed(own)), model);
    const touched = change && workedOn(model, change);
    const unread = unreadFiles(model.snapshot, touched).filter(({ path }) => this.scope.covers(path));
    // What a change does to stored data depends on the assets that it leaves alone.
    const restsOnAssets = own.some(({ rule }) => rule.compare);
    for (const { path, reason, isMalformed } of [
      ...unreadAssets(model, restsOnAssets ? undefined : touched),
      ...unread,
    ]) {
      if (!this.steps.isExcluded(path)) this.steps.skip(path, reason, isMalformed);
    }
    const analysedFiles = this.steps.total + [...this.assets].filter((path) => !path.endsWith('.cs')).length;
    const notes = unmatchedPatterns(this.options.settings ?? defaultSettings, model.snapshot);
    return {
      ...shown,
      skipped: this.steps.skipped,
      unfinished: this.steps.unfinished,
      analysedFiles,
      imported: this.scope.imported(),
      ...(notes.length > 0 && { notes }),
    };
  }
}
