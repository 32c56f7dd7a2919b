import {
  bindingOf,
  type Breakage,
  callsBrokenBy,
  type ClipEvent,
  clipEventsIn,
  clipSuffixes,
  countHooks,
  emptiedCalls,
  type EventCall,
  eventCallsIn,
  isDeclaredAnywhere,
  isNeverRaised,
  isOverridden,
  lacksReceiver,
  returnsNothing,
  targetIdOf,
} from '../../analysis/inspector-calls/index.js';
import { type Reachability, reachabilityOf } from '../../analysis/reachability/index.js';
import { sceneGraphsOf } from '../../assets/scene-graph/index.js';
import { keepOldSignature } from '../../fixes/old-signature.js';
import { remember } from '../../semantics/collections.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { endsWithAny } from '../../source/paths.js';
import { linesOf } from '../../syntax/lines.js';
import type { Node, SourceFile } from '../../syntax/tree.js';
import { maxEvidence } from '../../wording/assets.js';
import { argumentsOf, calledName, callerOf, capitalized, clipLabel, signatureOf } from '../../wording/event-calls.js';
import { exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type AssetPlace, type Cause, code, type Conditions, defineRule, type Report } from '../rule.js';

const button = `--- !u!114 &3
MonoBehaviour:
  m_GameObject: {fileID: 1}
  m_OnClick:
    m_PersistentCalls:
      m_Calls:
      - m_Target: {fileID: 2}
        m_MethodName: Resume
        m_Mode: 1
        m_CallState: 2
`;
const resume = 'public void Resume() => Time.timeScale = 1;';
const example = (members: string): Record<string, string> => ({
  'PauseMenu.cs.before': exampleScript('PauseMenu', resume),
  'PauseMenu.cs': exampleScript('PauseMenu', members),
  'PauseMenu.cs.meta': exampleMeta(),
  'Pause.prefab': examplePrefab('Continue', [], button),
});
const withSpeed = 'public void Resume(float speed = 1) => Time.timeScale = speed;';
const skipped = 'Unity skips the call and logs nothing.';

export default defineRule({
  id: 'broken-event-call',
  family: 'wiring',
  summary: 'A `UnityEvent` or an animation event calls a method that is gone or has other parameters',
  guidance: {
    why: `A button, or any other \`UnityEvent\` that is wired in the Inspector, stores its method's name and the kind of its argument. No compiler
sees that, and an IDE shows the method as unused. Once the method is renamed or deleted, or gains a parameter, even an optional one, Unity skips the
call and logs nothing: the button just does nothing. The same happens when the object that it called is deleted from the scene. An animation event
finds its method by name too.

Choose the method again in the Inspector, in the same change, or keep a method with the old signature.`,
    bad: example(withSpeed),
    good: example(`${withSpeed}\n\npublic void Resume() => Resume(1);`),
    silence: `It is an error when the change to a script breaks a call that worked. A call that is found broken in an asset, an emptied target and an
animation event are warnings, and in assets that no build loads they are notices. So is a call whose method the code now hooks up itself, with
\`AddListener\` or \`+=\`, a prefab's call that every instance overrides, and a call of a button that can never be clicked. Left alone are calls that are switched off, a stale type name
beside a live target, overrides past the end of the list, an empty target in a prefab, and a class whose base is outside the repository, unless the
change itself removed the method.`,
    links: [
      { title: 'UnityEvent', url: 'https://docs.unity3d.com/ScriptReference/Events.UnityEvent.html' },
      { title: 'Animation events', url: 'https://docs.unity3d.com/Manual/script-AnimationWindowEvent.html' },
    ],
  },
  assets: {
    suffixes: ['.unity', '.prefab', '.asset', ...clipSuffixes],
    check(paths, { model, change, report }) {
      const reachability = reachabilityOf(model, change);
      const isClip = (path: string): boolean => endsWithAny(path, clipSuffixes);
      for (const graph of sceneGraphsOf(
        model,
        paths.filter((path) => !isClip(path)),
      )) {
        for (const found of eventCallsIn(model, graph).flatMap((call) => reportOnCall(model, reachability, call) ?? []))
          report(found);
      }
      for (const event of clipEventsIn(model, paths.filter(isClip))) {
        if (event.needsReceiver && !isDeclaredAnywhere(model, event.method)) report(reportOnClip(model, event));
      }
    },
  },
  compare(context) {
    const { base, model, changes, report } = context;
    const saved = new Set(changes.map(({ headPath }) => headPath));
    const causes = new Map<TypeSymbol, Cause | undefined>();
    const reachability = reachabilityOf(model, context);
    for (const breakage of callsBrokenBy(context)) {
      const { member, owner, successor, clips } = breakage;
      const live = breakage.calls.filter(
        (call) => !isOverridden(reachability, call) && !isNeverRaised(reachability, call),
      );
      const isHarmless = live.length + clips.length === 0;
      const calls = isHarmless ? breakage.calls : live;
      const found = reportOnMember(model, { ...breakage, calls });
      // A call in a saved asset can be reported there too, under its method's cause.
      const standsAlone = [...calls, ...clips].some(({ path }) => saved.has(path));
      report({
        ...found,
        cause: standsAlone ? found.cause : remember(causes, owner, () => found.cause),
        lowerIf: {
          ...(isHarmless && harmlessIf(reachability, calls[0]!)),
          'now-hooked-by-code': () =>
            !!successor && clips.length === 0 && countHooks(model, successor) > countHooks(base, member),
        },
      });
    }
    for (const { call, before } of emptiedCalls(context)) {
      report({
        at: placeOf(call),
        kind: 'target-emptied',
        title: `The call to ${calledName(call.method)} has lost its target`,
        message: `${capitalized(callerOf(call))} still lists ${calledName(call.method)}, but no longer has an object to call it on. ${skipped}`,
        symbol: call.method,
        cause: { key: `target:${call.path} ${targetIdOf(before)}` },
        lowerIf: harmlessIf(reachability, call),
      });
    }
  },
});

const causeKey = (method: string): string => `call:${method}`;

function harmlessIf(reachability: Reachability, call: EventCall): Conditions {
  return {
    'overridden-by-every-instance': () => isOverridden(reachability, call),
    'event-never-raised': () => isNeverRaised(reachability, call),
  };
}

function placeOf({ path, line, identity, method }: EventCall): AssetPlace {
  return { path, line, text: `        m_MethodName: ${method}`, key: `${identity} ${method}` };
}

function reportOnCall(model: Model, reachability: Reachability, call: EventCall): Report | undefined {
  const binding = bindingOf(model, call);
  if (binding.verdict !== 'broken') return undefined;
  const [owner, name, [other]] = [code(binding.type.name), calledName(call.method), binding.members];
  const calls = `${capitalized(callerOf(call))} calls ${name}`;
  const cited = other?.declaration ?? binding.type.declarations[0]!;
  return {
    at: placeOf(call),
    kind: other ? 'no-fitting-method' : 'no-such-method',
    title: other
      ? `${name} does not fit the event that calls it`
      : `An event calls ${name}, which ${owner} does not have`,
    message: !other
      ? `${calls}, but ${owner} has no such ${call.method.startsWith('set_') ? 'property' : 'method'}. ${skipped}`
      : returnsNothing(other)
        ? `${calls} with ${argumentsOf(call)}, but ${owner} has only ${signatureOf(other)}. ${skipped}`
        : `${calls}, which returns a value. An event can call only a \`void\` method.`,
    symbol: call.method,
    evidence: [{ node: cited, note: other ? `declares ${signatureOf(other)}` : `${owner} has no ${name}` }],
    dropIf: { 'unknown-base-class': !binding.isCertain },
    lowerIf: {
      ...harmlessIf(reachability, call),
      'hooked-by-code': () => binding.members.some((member) => countHooks(model, member) > 0),
    },
    cause: { key: causeKey(call.method) },
  };
}

function reportOnClip(model: Model, event: ClipEvent): Report {
  const { path, line, method } = event;
  return {
    at: { path, line, text: `    functionName: ${method}`, key: method },
    kind: 'clip-without-receiver',
    title: `No script takes the animation event ${code(method)}`,
    message: `${capitalized(clipLabel(path))} calls ${code(method)}, which no script has. Unity logs "has no receiver" each time that it plays.`,
    symbol: method,
    dropIf: { 'no-known-animator-plays-it': () => !lacksReceiver(model, event) },
    cause: { key: causeKey(method) },
  };
}

function kindOf({ member, successor, calls }: Breakage): string {
  if (calls.length === 0) return 'clip-method-lost';
  if (!successor) return 'method-removed';
  return successor.name === member.name ? 'signature-changed' : 'method-renamed';
}

function fateOf({ member, successor }: Breakage): string {
  if (!successor) return 'is removed';
  if (successor.name !== member.name) return `is renamed to ${code(successor.name)}`;
  if (successor.kind === 'property') return 'changes its type';
  return returnsNothing(successor) ? `is now ${signatureOf(successor)}` : 'now returns a value';
}

/** For each member of an old type, the nearest one before it in its file, as the new type declares that. */
const neighboursIn = memoized((_model, old: TypeSymbol) => {
  const known = new Map<TypeSymbol, Map<MemberSymbol, Node | undefined>>();
  const declared = old.members.filter(({ declaration }) => declaration);
  const inOrder = declared.toSorted((a, b) => a.declaration!.start - b.declaration!.start);
  return (owner: TypeSymbol) =>
    remember(known, owner, () => {
      const lastByFile = new Map<SourceFile, Node>();
      const neighbours = new Map<MemberSymbol, Node | undefined>();
      for (const member of inOrder) {
        const { file } = member.declaration!;
        neighbours.set(member, lastByFile.get(file));
        const kept = owner.membersNamed(member.name).at(-1)?.declaration;
        if (kept) lastByFile.set(file, kept);
      }
      return neighbours;
    });
});

/** Where a removed member stood: the line after the nearest one before it that is still there. */
function gapOf(model: Model, { member, owner }: Breakage): Cause['at'] {
  const neighbour = neighboursIn(model, member.container)(owner).get(member);
  return neighbour && { path: neighbour.file.path, line: linesOf(neighbour.file).positionAt(neighbour.end).line + 1 };
}

function reportOnMember(model: Model, breakage: Breakage): Report {
  const { member, storedName, owner, successor, calls, clips } = breakage;
  const callers = [
    ...calls.map((call) => ({ ...call, label: callerOf(call) })),
    ...clips.map((clip) => ({ ...clip, label: clipLabel(clip.path) })),
  ];
  const [name, first, others] = [code(member.name), callers[0]!.label, callers.length - 1];
  const still = others === 0 ? `${first} still calls` : `${first} and ${others} more still call`;
  const isReshaped = successor?.name === member.name && calls[0] !== undefined;
  const at: Node = successor?.container === owner ? successor.declaration! : owner.declarations[0]!;
  const outcome = !calls[0]
    ? 'The clip no longer runs that code.'
    : isReshaped && !returnsNothing(successor)
      ? 'An event can call only a `void` method.'
      : skipped;
  const isOptional = isReshaped && successor.parameters.some((parameter) => parameter.isOptional);
  return {
    at,
    kind: kindOf(breakage),
    title: `${name} ${fateOf(breakage)}, but ${calls[0] ? (calls[0].event === 'm_OnClick' ? 'a button' : 'an event') : 'a clip'} still calls ${isReshaped ? 'the old one' : 'it'}`,
    message:
      `${name} ${fateOf(breakage)}, but ${still} ${isReshaped ? signatureOf(member) : successor ? name : 'it'}. ` +
      `${isOptional ? 'An event does not fill in optional parameters. ' : ''}${outcome}`,
    symbol: storedName,
    evidence: callers
      .slice(0, maxEvidence)
      .map(({ path, line, label }) => ({ path, line, note: `${label} calls ${name}` })),
    about: callers.map(({ path }) => path),
    cause: { key: causeKey(storedName), at: successor ? at : (gapOf(model, breakage) ?? at) },
    fix: successor?.container === owner ? keepOldSignature(member, successor) : undefined,
  };
}
