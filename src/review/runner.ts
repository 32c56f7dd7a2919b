import type { Change, Level, Report, Rule, RuleContext } from '../rules/rule.js';
import type { Model } from '../semantics/model.js';
import { endsWithAny } from '../source/paths.js';
import type { FileChange } from '../source/snapshot.js';
import { enclosingMember } from './anchors.js';
import { isDeferred, isKnownToHold, Weighing } from './conditions.js';
import { fingerprintsOf } from './fingerprints.js';
import { audienceConditions, restsOnOtherBuilds } from './harm.js';
import { type ConfirmedHit, type Hit, inReportOrder, type PlacedReport, placeReport } from './hit.js';
import { levelOfGrade, levelRank } from './levels.js';
import type { Policy } from './policy.js';
import { dependsOnReach, reachOf } from './reach.js';
import { stepOf, type Steps } from './steps.js';
import { scriptPlacesOf } from './suppressions/cited.js';
import { Suppressions } from './suppressions/suppressions.js';
import { unreadAssets } from './unread-files.js';
import { visitFile } from './visit.js';

/** Runs rules on one snapshot's model. Whatever fails costs only its own step. */
export class Runner {
  readonly suppressions: Suppressions;
  /** The files that no rule saw. */
  readonly unreadPaths = new Set<string>();
  /** Set on the head of a review. */
  change: Change | undefined;
  private readonly failedRules = new Set<string>();

  /** The base is run only to learn what is old, so it keeps doubtful findings and does not list parse errors. */
  constructor(
    readonly model: Model,
    private readonly policy: Policy,
    private readonly steps: Steps,
    private readonly side: 'head' | 'base',
    private readonly tagsConditions = false,
  ) {
    this.suppressions = new Suppressions(model);
  }

  /** Whether some of the rule's findings in the file may be unknown. */
  hasFailed(rule: Rule, path: string): boolean {
    return this.unreadPaths.has(path) || this.failedRules.has(`${rule.id} ${path}`);
  }

  script(path: string, rules: readonly Rule[] = this.policy.rulesAt(path)): Hit[] {
    if (!this.begin(path)) {
      this.unreadPaths.add(path);
      return [];
    }
    try {
      const file = this.model.file(path);
      const visited = file && visitFile(this.model, file, rules);
      const problem = this.model.problemWith(path)?.reason;
      if (problem && !file) this.cannotRead(path, problem);
      else if (problem && this.side === 'head') this.steps.skip(path, problem, true);
      visited?.failures.forEach((error, rule) => this.fail(path, error, rule));
      return this.settle(visited?.reports ?? []);
    } catch (error) {
      this.fail(path, error);
      return [];
    }
  }

  assets(rule: Rule, paths: readonly string[]): Hit[] {
    const { assets } = rule;
    const wanted = assets ? paths.filter((path) => endsWithAny(path, assets.suffixes)) : [];
    if (!assets || wanted.length === 0) return [];
    if (!this.begin(stepOf(rule))) {
      wanted.forEach((path) => this.failedRules.add(`${rule.id} ${path}`));
      return [];
    }
    // Halving finds the file that a rule throws on, and keeps the others in batches.
    const attempt = (batch: readonly string[]): PlacedReport[] => {
      try {
        return this.collect(rule, (context) => assets.check(batch, context));
      } catch (error) {
        const half = batch.length >> 1;
        if (half > 0) return [...attempt(batch.slice(0, half)), ...attempt(batch.slice(half))];
        this.fail(batch[0]!, error, rule);
        return [];
      }
    };
    const reports = attempt(wanted);
    for (const { path, reason, isMalformed } of this.side === 'base' ? unreadAssets(this.model) : []) {
      if (wanted.includes(path)) this.cannotRead(path, reason, isMalformed);
    }
    return this.settle(reports);
  }

  survey(rule: Rule, paths: readonly string[]): Hit[] {
    return rule.survey ? this.once(rule, (context) => rule.survey!(paths, context)) : [];
  }

  compare(rule: Rule, base: Model, changes: readonly FileChange[]): Hit[] {
    return rule.compare ? this.once(rule, (context) => rule.compare!({ ...context, base, changes })) : [];
  }

  private once(rule: Rule, run: (context: RuleContext) => void): Hit[] {
    if (!this.steps.begin(stepOf(rule))) return [];
    try {
      return this.settle(this.collect(rule, run));
    } catch (error) {
      this.fail(stepOf(rule), error, rule);
      return [];
    }
  }

  /** Orders reports, fingerprints them, and applies the settings and suppressions. */
  settle(reports: readonly PlacedReport[]): Hit[] {
    // Like findings are numbered in their fingerprints, and one that is already known to be dropped takes no number.
    const kept = this.tagsConditions ? reports : reports.filter(({ report }) => !isKnownToHold(report.dropIf));
    const distinct = withoutRepeats(kept).sort(inReportOrder);
    const fingerprints = fingerprintsOf(distinct, this.model.snapshot);
    return distinct.flatMap((placed, index) => {
      const weighing = new Weighing(this.tagsConditions);
      const audience = audienceConditions(this.model, placed);
      if (weighing.holds('drop', audience.dropIf)) return [];
      const isLowered = weighing.holds('lower', audience.lowerIf);
      const level = this.policy.levelAt(placed.rule, placed.path, isLowered ? 'notice' : this.knownLevelOf(placed));
      if (!level || this.suppressions.silence(placed)) return [];
      if (this.side === 'head' && isInBrokenMember(placed)) return [];
      return { ...placed, level, fingerprint: fingerprints[index]!, ...weighing.tagged() };
    });
  }

  /** Drops the hits for which a condition of the engine's holds. */
  without(hits: readonly Hit[], tag: string, holds: (hit: Hit) => boolean): Hit[] {
    return hits.flatMap((hit) => {
      const weighing = new Weighing(this.tagsConditions, hit.conditions);
      return weighing.holds('drop', { [tag]: holds(hit) }) ? [] : { ...hit, ...weighing.tagged() };
    });
  }

  /** Does the costly work that rules put off until a finding is known to be shown. */
  confirmed(hits: readonly Hit[]): ConfirmedHit[] {
    return hits.flatMap((hit) => {
      const { dropIf, lowerIf, evidence = [] } = hit.report;
      const adviceIf = { [hit.kind]: hit.grade === 'advice', ...hit.report.adviceIf };
      const isInDoubt = [dropIf, lowerIf, adviceIf].some(isDeferred) || isKnownToHold(adviceIf);
      const hasWork = isInDoubt || typeof evidence === 'function' || dependsOnReach(this.model, hit);
      // Out of time, a finding that is certain is still shown, though without its evidence.
      if (hasWork && !this.steps.begin(hit.path, 'confirm'))
        return isInDoubt ? [] : { ...hit, evidence: typeof evidence === 'function' ? [] : evidence };
      try {
        const weighing = new Weighing(this.tagsConditions && this.side === 'head', hit.conditions);
        const isOnlyAdvice = weighing.holds('advice', adviceIf);
        if (isOnlyAdvice && !this.policy.wantsAdviceAt(hit.rule, hit.path)) return [];
        if (weighing.holds('drop', dropIf)) return [];
        const isMild = isOnlyAdvice || weighing.holds('lower', lowerIf);
        const cited = typeof evidence === 'function' ? evidence() : evidence;
        if (weighing.holds('drop', { 'other-build': restsOnOtherBuilds(this.model, hit, cited) })) return [];
        const declarations = hit.node ? [] : scriptPlacesOf(this.model, hit, cited);
        if (declarations.some((place) => this.suppressions.silenceAbout(hit.rule, place))) return [];
        const reach = !isMild && dependsOnReach(this.model, hit) ? reachOf(this.model, hit, this.change) : undefined;
        const isLowered = isMild || weighing.holds('lower', reach?.lowerIf);
        const isCapped = levelOfGrade(hit.grade) === 'error' && weighing.holds('cap', reach?.capIf);
        const level =
          isLowered || isCapped
            ? this.policy.levelAt(hit.rule, hit.path, isLowered ? 'notice' : 'warning')!
            : hit.level;
        const shown = [...cited, ...(reach?.evidence ?? [])];
        return { ...hit, level, evidence: shown, ignoreAt: declarations[0], ...weighing.tagged() };
      } catch (error) {
        this.fail(hit.path, error, hit.rule);
        return [];
      }
    });
  }

  private knownLevelOf(placed: PlacedReport): Level {
    return this.tagsConditions ? levelOfGrade(placed.grade) : levelBeforeCostlyTests(placed);
  }

  private collect(rule: Rule, run: (context: RuleContext) => void): PlacedReport[] {
    const reports: PlacedReport[] = [];
    run({
      model: this.model,
      change: this.change,
      report: (report: Report) => void reports.push(placeReport(rule, report)),
    });
    return reports;
  }

  /** The base is asked only about what the head was found to have. */
  private begin(step: string): boolean {
    return this.steps.begin(step, this.side === 'base' ? 'confirm' : 'search');
  }

  private cannotRead(path: string, reason: string, isMalformed = false): void {
    this.unreadPaths.add(path);
    this.steps.skip(path, this.side === 'head' ? reason : `its old version cannot be compared: ${reason}`, isMalformed);
  }

  private fail(path: string, error: unknown, rule?: Rule): void {
    if (rule) this.failedRules.add(`${rule.id} ${path}`);
    else this.unreadPaths.add(path);
    this.steps.fail(path, error, rule);
  }
}

function levelBeforeCostlyTests({ grade, report }: PlacedReport): Level {
  return isKnownToHold(report.lowerIf) || isKnownToHold(report.adviceIf) ? 'notice' : levelOfGrade(grade);
}

function seriousness(placed: PlacedReport): number {
  return isKnownToHold(placed.report.dropIf) ? 0 : levelRank(levelBeforeCostlyTests(placed));
}

/** A member is visited once for each `#if` configuration that reads it differently. The most serious report stays. */
function withoutRepeats(reports: readonly PlacedReport[]): PlacedReport[] {
  const byPlace = new Map<string, PlacedReport>();
  for (const placed of reports) {
    const { rule, path, range, report } = placed;
    const key = [rule.id, path, range.line, range.column, report.symbol, 'key' in report.at && report.at.key].join(
      '\0',
    );
    const known = byPlace.get(key);
    if (!known || seriousness(placed) > seriousness(known))
      byPlace.set(key, placed);
  }
  return [...byPlace.values()];
}

/** The part that did not parse may hold the very guard that makes the code safe. */
function isInBrokenMember({ node }: PlacedReport): boolean {
  const member = node && enclosingMember(node);
  return member?.file.errors.some(({ start, end }) => start <= member.end && member.start <= end) ?? false;
}
