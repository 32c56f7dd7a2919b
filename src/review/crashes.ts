// Joins the dry run to the rules. A crash becomes the evidence of the finding that covers it, or else a finding of its own.
import {
  affectedScenes,
  type Crash,
  depths,
  DryRun,
  newCrashes,
  reachableScenes,
  type SceneResult,
  scenesUsing,
} from '../analysis/dry-run/index.js';
import { kindsByRule } from '../rules/levels.js';
import type { Change, Report, Rule } from '../rules/rule.js';
import { groupBy } from '../source/group.js';
import { textOf } from '../syntax/expressions.js';
import type { Node } from '../syntax/tree.js';
import { contains } from '../syntax/walk.js';
import { describeCrashes, kindOfCrash } from '../wording/crashes.js';
import type { SceneNote } from './finding.js';
import { type Hit, placeOfNode, placeReport } from './hit.js';
import type { Inspection } from './inspection.js';
import { levelOfGrade, levelRank } from './levels.js';
import { stepOf } from './steps.js';

const ruleId = 'scene-crash';
/** After this many steps in all, no other scene is begun, or in a check none is followed past its start. */
const maxSteps = { review: 15_000, events: 200_000, check: 800_000 };

/** The rules that can report each cause of a crash. */
const coveringRules: Readonly<Record<Crash['cause']['kind'], readonly string[]>> = {
  stored: ['unassigned-serialized-field'],
  lookup: ['missing-component', 'unchecked-find', 'unchecked-get-component', 'null-dereference'],
  unset: ['init-order', 'never-assigned-field', 'maybe-null-member', 'null-dereference'],
  null: ['null-dereference', 'maybe-null-result', 'maybe-null-member', 'maybe-null-element', 'teardown-access'],
  destroyed: ['teardown-access', 'stale-scene-reference', 'use-after-destroy'],
  other: [],
};
/** The rules that warn of a null which the dry run can show never to be one. */
const clearedRules = ['unchecked-find', 'unchecked-get-component', 'init-order'];

const gradeOf = (crash: Crash): Hit['grade'] => kindsByRule[ruleId]![kindOfCrash(crash)]!;
const rankOf = (crash: Crash): number => levelRank(levelOfGrade(gradeOf(crash)));

function scenesToRun({ head: { model, change }, scope }: Inspection, isPartial: boolean): string[] {
  if (change) return affectedScenes(model, change).filter((path) => scope.covers(path));
  if (!isPartial) return reachableScenes(model).filter((path) => scope.covers(path));
  const named = model.snapshot
    .list('.cs', '.unity', '.prefab', '.asset')
    .map(({ path }) => path)
    .filter((path) => scope.covers(path));
  const reachable = new Set(reachableScenes(model));
  return scenesUsing(model, named).filter((path) => reachable.has(path));
}

/** `isPartial` says that only some files are checked, and so only the scenes that use them are run. */
export function withCrashes(
  hits: readonly Hit[],
  inspection: Inspection,
  isPartial = false,
): { hits: Hit[]; scenes?: SceneNote[] } {
  const { head, policy, steps, scope } = inspection;
  const { change } = head;
  const rule = policy.rules.find(({ id }) => id === ruleId);
  if (!rule || !policy.runsAtAll(rule) || head.model.snapshot.list('.unity').length === 0) return { hits: [...hits] };
  const step = stepOf(rule);
  try {
    if (!steps.begin(step)) return { hits: [...hits] };
    const isClearable = ({ rule: { id }, node }: Hit): boolean => clearedRules.includes(id) && node !== undefined;
    const run = new DryRun(
      head.model,
      change ? depths.start : depths.full,
      hits.filter(isClearable).map(({ node }) => node!),
    );
    const paths = scenesToRun(inspection, isPartial).filter((path) => !steps.isExcluded(path));
    const results = paths.flatMap((path) => {
      if (run.steps >= (change ? maxSteps.review : maxSteps.check) || !steps.begin(step)) return [];
      return run.scene(path, change || run.steps >= maxSteps.events ? depths.start : depths.full);
    });
    const isOwn = ({ node: { file } }: Crash['stack'][number]): boolean =>
      scope.covers(file.path) && !scope.provesImported(file.path);
    let crashes = results.flatMap((result) => result.crashes).filter(({ stack }) => stack.some(isOwn));
    if (change && crashes.length > 0)
      crashes = steps.begin(step, 'confirm')
        ? newCrashes(
            crashes,
            change,
            new DryRun(change.base, depths.base),
            (crash, old) => rankOf(old) === levelRank('notice') && rankOf(crash) > rankOf(old),
          )
        : [];

    let all = head.without(hits, 'dry-run-finds-it-set', (hit) => isClearable(hit) && run.isAlwaysSet(hit.node!));
    for (const group of groupBy(crashes, ({ key }) => key).values()) {
      const ranked = group.toSorted((a, b) => rankOf(b) - rankOf(a)) as [Crash, ...Crash[]];
      const own = ranked[0].stack.filter(isOwn).map(({ node }) => node);
      const at = own.find(({ file }) => change?.changes.some(({ headPath }) => headPath === file.path)) ?? own[0]!;
      all = withCrash(all, ranked, at, rule, inspection, change);
    }
    const notRun = paths.filter((path) => !results.some((result) => result.path === path));
    return {
      hits: all,
      scenes: [...results.map(noteOf), ...notRun.map((path): SceneNote => ({ path, outcome: 'left-out' }))],
    };
  } catch (error) {
    steps.fail(step, error, rule);
    return { hits: [...hits] };
  }
}

function noteOf({ path, unreadable, cutShort }: SceneResult): SceneNote {
  return { path, outcome: unreadable !== undefined ? 'unreadable' : cutShort.length > 0 ? 'cut-short' : 'run' };
}

function withCrash(
  hits: Hit[],
  crashes: readonly [Crash, ...Crash[]],
  at: Node,
  rule: Rule,
  inspection: Inspection,
  change: Change | undefined,
): Hit[] {
  const { head, policy } = inspection;
  const [crash] = crashes;
  const others = policy.rules.filter(({ id }) => coveringRules[crash.cause.kind].includes(id));
  const code = [...crash.stack.map(({ node }) => node), ...declarationsOf(crash)].map(placeOfNode);
  if ([rule, ...others].some((each) => code.some((place) => head.suppressions.silenceAbout(each, place)))) return hits;

  const coveredBy = (hit: Hit): Crash[] =>
    others.includes(hit.rule) ? crashes.filter((each) => covers(hit, each)) : [];
  const isCovering = (hit: Hit): boolean => coveredBy(hit).length > 0;
  // A rule may report a prefab's fault at an instance, or the other way round.
  const isAlike = (hit: Hit): boolean =>
    others.includes(hit.rule) && crashes.some((each) => isAboutSameField(hit, each));
  const pick = (found: readonly Hit[]): Hit[] =>
    found.some(isCovering) ? found.filter(isCovering) : found.filter(isAlike).slice(0, 1);
  let covering = pick(hits);
  // The change can bring a crash to a finding that the base has too.
  if (covering.length === 0 && change) covering = pick(hitsAround(crash, others, inspection)).slice(0, 1);
  const about = [...new Set(crashes.map(({ scene }) => scene))];
  const proof = { ...describeCrashes(crashes), kind: kindOfCrash(crash), about };
  if (covering.length === 0) {
    const cause = { key: `crash:${crash.key}`, at: causePlaceOf(crash), isMendedAtEachPlace: true };
    const symbol = 'field' in crash.cause ? crash.cause.field.name : textOf(crash.stack[0]!.node).slice(0, 80);
    return [...hits, ...head.settle([placeReport(rule, { ...proof, at, symbol, cause })])];
  }
  const proven = covering.map((hit): Hit => {
    const own = (isCovering(hit) ? coveredBy(hit) : crashes) as [Crash, ...Crash[]];
    const grade = gradeOf(own[0]);
    // An event that may never come does not lower what the rule has shown by itself.
    if (levelOfGrade(grade) === 'notice' && head.confirmed([hit]).some(({ level }) => level !== 'notice')) return hit;
    const { at: place, span, symbol, cause, fix, group } = hit.report;
    const kind = kindOfCrash(own[0]);
    const report: Report = {
      ...describeCrashes(own),
      kind,
      about,
      at: place,
      ...(span && { span }),
      symbol,
      cause,
      fix,
      group,
    };
    return {
      ...hit,
      report,
      kind,
      grade,
      level: policy.levelAt(hit.rule, hit.path, levelOfGrade(grade))!,
      conditions: [],
    };
  });
  return [...hits.filter((hit) => !covering.includes(hit)), ...proven];
}

function declarationsOf({ cause }: Crash): Node[] {
  const node = 'field' in cause ? cause.field.declaration : cause.kind === 'lookup' ? cause.node : undefined;
  return node ? [node] : [];
}

function causePlaceOf(crash: Crash): NonNullable<Report['cause']>['at'] {
  const { cause } = crash;
  if ('place' in cause && cause.place) return { path: cause.place.path, line: cause.place.line };
  return cause.kind === 'lookup' ? cause.node : undefined;
}

function assetPlacesOf({ cause }: Crash): { path: string; line: number }[] {
  return [
    ...('place' in cause && cause.place ? [cause.place] : []),
    ...('component' in cause && cause.component ? [cause.component] : []),
  ];
}

/** Whether a finding in an asset is about the field, or the missing component, that the crash is about. */
function isAboutSameField({ node, report }: Hit, { cause }: Crash): boolean {
  if (node || (cause.kind !== 'stored' && cause.kind !== 'lookup')) return false;
  const [subject, code] =
    cause.kind === 'stored' ? [cause.field.name, cause.field.declaration] : [cause.sought, cause.node];
  const named = report.cause?.at;
  return report.symbol.split('.').at(-1) === subject && (!named || !('file' in named) || named.file === code?.file);
}

function covers(hit: Hit, crash: Crash): boolean {
  const { node, path, range } = hit;
  const { cause, stack } = crash;
  if (!node)
    return (
      isAboutSameField(hit, crash) &&
      assetPlacesOf(crash).some((place) => place.path === path && place.line === range.line)
    );
  const places = [
    stack[0]!.node,
    ...declarationsOf(crash),
    ...(cause.kind === 'unset' ? stack.map((frame) => frame.node) : []),
  ];
  return places.some(
    (place) =>
      contains(place, node) || (node.kind !== 'variable' && contains(node, place) && node.start === place.start),
  );
}

/** What the rules find in the files of a crash, whether or not the change has touched them. */
function hitsAround(crash: Crash, rules: readonly Rule[], { head, scope, policy }: Inspection): Hit[] {
  const scripts = new Set([crash.stack[0]!.node, ...declarationsOf(crash)].map(({ file }) => file.path));
  const assets = [...new Set(assetPlacesOf(crash).map(({ path }) => path))].filter((path) => scope.covers(path));
  return [
    ...rules.flatMap((rule) =>
      head.assets(
        rule,
        assets.filter((path) => policy.runsAt(rule, path)),
      ),
    ),
    ...scope.scriptsAmong([...scripts]).flatMap((path) =>
      head.script(
        path,
        rules.filter((rule) => rule.visit && policy.runsAt(rule, path)),
      ),
    ),
  ];
}
