// How findings speak of the crashes of a dry run.
import { basename } from 'node:path/posix';
import { type Crash, memberNameAt } from '../analysis/dry-run/index.js';
import { code } from '../diagnostics/quote.js';
import type { ReportedEvidence } from '../diagnostics/report.js';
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
export function kindOfCrash({ stage, onlyIn, dependsOnRoute }: Crash): string {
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
function explanationOf(crash: Crash): string {
  const { cause, detail, stack, onlyIn, stage } = crash;
  const [thrower, entry] = [stack[0]!, stack.at(-1)!];
  const order = onlyIn
    ? ' Unity does not define the order of these scripts, so it can work in the editor and fail in a build.'
    : '';
  switch (cause.kind) {
    case 'stored': {
      const file = code(basename(cause.place.path));
      return `The Inspector field ${code(cause.field.name)} is empty on ${code(cause.object)} in ${file}. Assign it, or check it for null if it is optional.`;
    }
    case 'unset': {
      const field = code(`${cause.field.container.name}.${cause.field.name}`);
      if (!cause.setter) {
        const advice = cause.field.isStatic ? 'Add the object that sets it to the scene' : 'Assign it before this use';
        return `${field} is null, because nothing has assigned it by then. ${advice}, or check it for null.`;
      }
      const [reader, setter] = [code(entry.member), code(memberNameAt(cause.setter))];
      const timing = onlyIn
        ? `${field} is still null if ${reader} runs before ${setter}, which assigns it.`
        : `${field} is still null: ${setter} assigns it only after ${reader} has run.`;
      return `${timing}${order} Assign it in \`Awake\` and use it from \`Start\`, or set the Script Execution Order.`;
    }
    case 'lookup': {
      if (cause.object === undefined)
        return `${shortText(cause.node)} returns null, because no active object has ${cause.sought.startsWith('the ') ? code(cause.sought).replace(/^`(the \w+) "(.*)"`$/, '$1 `$2`') : `a ${code(cause.sought)}`} at that moment.${order} Add or activate that object, or check the result for null.`;
      return `${shortText(cause.node)} returns null on ${code(cause.object)}.${order} Add what it looks for, or check the result for null.`;
    }
    case 'destroyed': {
      const object = code(cause.object);
      if (stage === 'teardown')
        return `${object} is already destroyed: a scene's objects are destroyed in no defined order. Check it with \`!= null\` first.`;
      const how =
        cause.scene === undefined
          ? 'has been destroyed'
          : `was destroyed with the scene ${code(sceneName(cause.scene))}`;
      return `${object} ${how}, but the code still refers to it. Remove the reference in its \`OnDestroy\`, or check it with \`!= null\`.`;
    }
    case 'null':
      return `${shortText(thrower.node)} is null here: it comes from ${code(memberNameAt(cause.node))}.${order} Check it for null, or give it a value first.`;
    case 'other': {
      const what =
        detail === undefined
          ? `The \`throw\` in ${code(thrower.member)} is reached`
          : `At ${shortText(thrower.node)}, ${detail.replace(/"(.*)"/s, (_, text) => code(`"${text}"`))}`;
      return `${what}.${order}${cause.place ? ` The list is stored in ${code(basename(cause.place.path))}.` : ''}`;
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
  return {
    title: `${code(entry.member)} ${onlyIn ? `can ${fails.replace(/s /, ' ')}` : fails} ${whenOf(crash, scenesOf(alike))}`,
    message: `${explanationOf(crash)}${exception === undefined ? '' : ` Until then, the rest of ${code(entry.member)} is skipped${isEachFrame ? ' in every frame that gets there' : ''}.`}`,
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
