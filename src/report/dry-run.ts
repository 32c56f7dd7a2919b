// The result of `ghostref dry-run`, as plain data and as text.
import type { Crash, SceneResult } from '../analysis/dry-run/index.js';
import { placeOfNode } from '../review/hit.js';
import type { Evidence } from '../review/finding.js';
import { kindsByRule } from '../rules/levels.js';
import type { Grade } from '../rules/rule.js';
import { groupBy } from '../source/group.js';
import { describeCrashes, kindOfCrash } from '../wording/crashes.js';
import { counted, printable, withoutLogCommands } from './plain.js';

const maxUnknowns = 5;

export interface CrashData {
  readonly kind: string;
  readonly level: Grade;
  readonly exception: string | undefined;
  readonly title: string;
  readonly message: string;
  readonly evidence: readonly Evidence[];
}

export type SceneData = Omit<SceneResult, 'crashes'> & { readonly crashes: readonly CrashData[] };

/** One crash for each cause, by its surest evidence. */
export function sceneData(result: SceneResult): SceneData {
  const levelOf = (crash: Crash): Grade => kindsByRule['scene-crash']![kindOfCrash(crash)]!;
  const rankOf = (crash: Crash): number => ['error', 'warning', 'notice'].indexOf(levelOf(crash));
  const groups = groupBy(
    result.crashes.toSorted((a, b) => rankOf(a) - rankOf(b)),
    ({ key }) => key,
  );
  const crashes = Array.from(groups.values(), (group): CrashData => {
    const crash = group[0]!;
    const { title, message, evidence } = describeCrashes(group as [Crash, ...Crash[]]);
    const places = evidence.map((each) => ('node' in each ? { ...placeOfNode(each.node), note: each.note } : each));
    return {
      kind: kindOfCrash(crash),
      level: levelOf(crash),
      exception: crash.exception,
      title,
      message,
      evidence: places,
    };
  });
  return { ...result, crashes };
}

function linesOfScene({
  path,
  unreadable,
  cutShort,
  crashes,
  isOffRoute,
  scripts,
  methods,
  methodsRun,
  unknowns,
}: SceneData): string[] {
  if (unreadable !== undefined) return [`${path}: not run, because ${unreadable}`];
  const found =
    crashes.length > 0 ? [counted(crashes.length, 'crash', 'crashes')] : cutShort.length > 0 ? [] : ['no crash found'];
  const limits = cutShort.length > 0 ? [`cut short (${cutShort.join(', ')})`] : [];
  const reasons = unknowns.slice(0, maxUnknowns).map(({ reason, places }) => `${reason} (${places})`);
  const skipped = unknowns.reduce((sum, { places }) => sum + places, 0);
  return [
    `${path}: ${[...found, ...limits].join(', ')}`,
    `  Ran ${methodsRun} of ${counted(methods, 'method')} in ${counted(scripts, 'script')}.${isOffRoute ? ' What earlier scenes set was taken as unknown.' : ''}`,
    ...(skipped > 0 ? [`  Skipped code in ${counted(skipped, 'place')}, mostly for: ${reasons.join(', ')}`] : []),
    ...crashes.flatMap(({ level, title, message, evidence }) => [
      '',
      `  ${level}: ${title}`,
      ...evidence.map(({ path: file, line, note }) => `    ${file}:${line}  ${note}`),
      `    ${message}`,
    ]),
  ];
}

export function dryRunText(scenes: readonly SceneData[]): string {
  if (scenes.length === 0) return 'There is no scene to run.';
  return scenes
    .map((scene) =>
      linesOfScene(scene)
        .map((line) => withoutLogCommands(printable(line)))
        .join('\n'),
    )
    .join('\n\n');
}
