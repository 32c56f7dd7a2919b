// How findings speak of the crashes of a dry run.
import { basename } from 'node:path/posix';
import { type Crash, memberNameAt } from '../analysis/dry-run/index.js';
import { code } from '../diagnostics/quote.js';
import type { ReportedEvidence } from '../diagnostics/report.js';
import { derivesFrom, elementTypeOf } from '../semantics/types.js';
import { textOf } from '../syntax/expressions.js';
import type { Node } from '../syntax/tree.js';

const maxFrames = 6;
const maxScenes = 3;

export interface CrashWording {
  readonly title: string;
  readonly message: string;
  /** The stack, innermost frame first, and then the cause. */
  readonly evidence: readonly ReportedEvidence[];
}

/** The sort of evidence that the dry run has. */
export function kindOfCrash({ stage, onlyIn, dependsOnRoute, cause, runsBefore }: Crash): string {
  // If nothing is seen to come too late, the other order may only have hidden the crash, or may be the one that counts.
  const isLate =
    cause.kind === 'unset' ? cause.setter !== undefined : cause.kind !== 'stored' && runsBefore !== undefined;
  const isExplained =
    isLate || cause.kind === 'lookup' || cause.kind === 'destroyed' || (stage === 'teardown' && cause.kind === 'null');
  if (onlyIn && !isExplained) return 'crash-in-unexplained-order';
  if (stage === 'start')
    return onlyIn ? 'crash-in-one-order' : dependsOnRoute ? 'crash-on-entering-scene' : 'crash-on-start';
  if (stage === 'teardown') return onlyIn ? 'crash-on-teardown-in-one-order' : 'crash-on-teardown';
  return stage === 'spawn'
    ? 'crash-when-spawned'
    : stage === 'activation'
      ? 'crash-when-activated'
      : `crash-after-${stage}`;
}

export const sceneName = (path: string): string => basename(path, '.unity');

function whenOf({ stage, subject = '' }: Crash, scene: string): string {
  return {
    start: `when ${scene} starts`,
    teardown: `when ${scene} is unloaded`,
    spawn: `when ${code(subject)} is spawned in ${scene}`,
    activation: `when ${code(subject)} is activated in ${scene}`,
    click: `when the button ${code(subject)} is clicked in ${scene}`,
    input: `when the player presses ${code(subject)} in ${scene}`,
    collision: `when ${subject === '' ? 'something' : code(subject)} touches it in ${scene}`,
    delay: `after a wait in ${scene}`,
    reload: `when ${scene} is loaded after another scene, or again`,
  }[stage];
}

function scenesOf(crashes: readonly Crash[]): string {
  const names = [...new Set(crashes.map(({ scene }) => scene))].map((scene) => code(sceneName(scene)));
  const more = names.length - maxScenes;
  const listed = more > 0 ? [...names.slice(0, maxScenes), `${more} more scene${more === 1 ? '' : 's'}`] : names;
  return listed.length === 1 ? listed[0]! : `${listed.slice(0, -1).join(', ')} or ${listed.at(-1)}`;
}

const shortText = (node: Node): string => code(textOf(node));

/** Why it throws, and what to do. */
function explanationOf({ cause, detail, stack, onlyIn, stage, runsBefore }: Crash): [why: string, advice?: string] {
  const [thrower, entry] = [stack[0]!, stack.at(-1)!];
  const race =
    runsBefore && cause.kind !== 'unset'
      ? ` This happens if ${code(entry.member)} runs before ${code(runsBefore)}.`
      : '';
  const order = onlyIn
    ? `${race} Unity does not define the order of these scripts, so it can work in the editor and fail in a build.`
    : '';
  switch (cause.kind) {
    case 'stored': {
      const what = elementTypeOf(cause.field.type) ? 'An element of the Inspector list' : 'The Inspector field';
      const where = `${code(cause.object)} in ${code(basename(cause.place.path))}`;
      return [
        `${what} ${code(cause.field.name)} is empty on ${where}.`,
        'Assign it, or check it for null if it is optional.',
      ];
    }
    case 'unset': {
      const { container, name, type, isStatic } = cause.field;
      const field = code(`${container.name}.${name}`);
      if (derivesFrom(type, 'System.Delegate'))
        return [
          `${field} is null, because nothing has subscribed to it by then.${order}`,
          'Call it with `?.Invoke()`.',
        ];
      if (!cause.setter) {
        const isSingleton = isStatic && derivesFrom(type, 'UnityEngine.Component');
        const advice = isSingleton
          ? 'Make sure that the object which sets it is in the scene and active'
          : 'Assign it before this use';
        return [`${field} is null, because nothing has assigned it by then.`, `${advice}, or check it for null.`];
      }
      const [reader, setter] = [code(entry.member), code(memberNameAt(cause.setter))];
      const timing = onlyIn
        ? ` if ${reader} runs before ${setter}, which assigns it`
        : `, because ${setter} assigns it only later`;
      return [
        `${field} is still null${timing}.${order}`,
        'Assign it in `Awake` and use it from `Start`, or set the Script Execution Order.',
      ];
    }
    case 'lookup': {
      const lookup = `${shortText(cause.node)} returns null`;
      if (cause.object !== undefined)
        return [`${lookup} on ${code(cause.object)}.${order}`, 'Add what it looks for, or check the result for null.'];
      const [, how = 'the component', what = cause.sought] = /^(the \w+) "(.*)"$/s.exec(cause.sought) ?? [];
      const advice =
        stage === 'teardown'
          ? 'Check the result for null.'
          : 'Add or activate that object, or check the result for null.';
      return [`${lookup}, because no active object has ${how} ${code(what)} at that moment.${order}`, advice];
    }
    case 'destroyed': {
      const object = code(cause.object);
      if (stage === 'teardown')
        return [
          `${object} is already destroyed: a scene's objects are destroyed in no defined order.`,
          'Check it with `!= null` first.',
        ];
      const how =
        cause.scene === undefined
          ? 'has been destroyed'
          : `was destroyed with the scene ${code(sceneName(cause.scene))}`;
      return [
        `${object} ${how}, but the code still refers to it.`,
        'Remove the reference when it is destroyed, or check it with `!= null`.',
      ];
    }
    case 'null':
      return [
        `${shortText(thrower.node)} is the null that ${code(memberNameAt(cause.node))} gives.${order}`,
        'Check it for null, or give it a value first.',
      ];
    case 'other': {
      if (detail === undefined) return [`The code reaches the \`throw\` in ${code(thrower.member)}.${order}`];
      const stored = cause.place ? ` Its elements are set in ${code(basename(cause.place.path))}.` : '';
      return [`At ${shortText(thrower.node)}, ${detail.replace(/".*"/s, code)}.${stored}${order}`];
    }
  }
}

function causeEvidence({ cause, scene }: Crash): ReportedEvidence[] {
  switch (cause.kind) {
    case 'stored':
      return [{ ...placeOf(cause.place), note: `${code(cause.field.name)} is empty on ${code(cause.object)}` }];
    case 'unset':
      return cause.setter ? [{ node: cause.setter, note: 'It is assigned here, too late' }] : [];
    case 'lookup':
      return [
        { node: cause.node, note: `This returns null in ${code(sceneName(scene))}` },
        ...(cause.component ? [{ ...cause.component, note: 'The script is on this object' }] : []),
      ];
    case 'destroyed':
      return cause.node ? [{ node: cause.node, note: 'It is destroyed here' }] : [];
    case 'null':
      return [{ node: cause.node, note: 'The null comes from here' }];
    case 'other':
      return cause.place ? [{ ...placeOf(cause.place), note: 'The stored list' }] : [];
  }
}

const placeOf = ({ path, line }: { path: string; line: number }): { path: string; line: number } => ({ path, line });

/** The crashes have one cause, and the first is the one to show. */
export function describeCrashes(crashes: readonly [Crash, ...Crash[]]): CrashWording {
  const [crash] = crashes;
  const { stack, exception, object, onlyIn, site, stage } = crash;
  const entry = stack.at(-1)!;
  const fails =
    exception === undefined ? 'logs an error' : `throws ${exception.includes(' ') ? exception : code(exception)}`;
  const alike = crashes.filter((other) => other.stage === stage && other.subject === crash.subject);
  const isEachFrame = /\.(Fixed|Late)?Update$/.test(entry.member) && stage !== 'input';
  const frames = stack.length > maxFrames ? [...stack.slice(0, maxFrames - 1), entry] : stack;
  const others = crashes.slice(1).filter(({ cause }) => cause.kind === 'stored');
  const causes = [crash, ...others].flatMap(causeEvidence);
  const places = new Map(causes.map((each) => ['node' in each ? each.node : `${each.path}:${each.line}`, each]));
  const effect =
    exception === undefined
      ? ''
      : `The exception stops the rest of ${code(entry.member)}${isEachFrame ? ', frame after frame' : ''}. `;
  const [why, advice = ''] = explanationOf(crash);
  return {
    title: `${code(entry.member)} ${onlyIn ? `can ${fails.replace(/s /, ' ')}` : fails} ${whenOf(crash, scenesOf(alike))}`,
    message: `${why} ${effect}${advice}`.trim(),
    evidence: [
      ...frames.map(({ node, member }, index) => ({
        node,
        note: `${index === 0 ? (exception === undefined ? 'Logged in' : 'Thrown in') : 'Called from'} ${code(member)}${node === entry.node && object ? `, on ${code(object)}` : ''}`,
      })),
      ...(site ? [{ node: site, note: stage === 'spawn' ? 'It is spawned here' : 'It is activated here' }] : []),
      ...[...places.values()].slice(0, maxFrames),
    ],
  };
}
