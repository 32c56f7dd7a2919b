// Whether a piece of a script runs on every object that has the script, on some, or on none that we can tell.
import { alwaysRuns, type Body, receiverOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { CodeSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, findMembers } from '../../semantics/types.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import type { Phase } from '../../unity/lifecycle/index.js';
import {
  assetCallersOf,
  baseMembersOf,
  bodyOf,
  type CodeEdge,
  type EntryPoint,
  entryPointsOf,
  isCodeEdge,
  memberOf,
} from '../call-graph/index.js';
import { stopIn } from '../lifetime/index.js';
import { dependsOnSettings, isBehindCallersFlag, isInOneOfSeveralArms } from './branches.js';

/**
 * The surest first. `certain` code runs as soon as the object is enabled. `possible` code can run on any object,
 * whatever the Inspector says. `selective` code runs on the objects that a caller, a `switch` or an `else` picks.
 */
const exposures = ['certain', 'possible', 'selective'] as const;
export type Exposure = (typeof exposures)[number];

export function leastSure(one: Exposure, other: Exposure): Exposure {
  return exposures.indexOf(one) > exposures.indexOf(other) ? one : other;
}

/** How a node comes to run on an object. */
export interface Exposed {
  readonly node: Node;
  readonly kind: Exposure;
  /** Undefined where it waits for a call from another script or from an asset. */
  readonly phase: Phase | undefined;
  /** The calls that lead there from a message, the outermost first. */
  readonly calls: readonly Expression[];
  /** The script's own methods that lead there. */
  readonly methods: readonly string[];
  /** The other classes whose calls lead there without a choice between arms. */
  readonly callers: readonly TypeSymbol[];
  /** Set where Unity's message starts it. */
  readonly message: string | undefined;
}

/** The lists that the node is about, so that a loop over one is no choice made in the Inspector. */
export type Subject = readonly CodeSymbol[] | undefined;

export function isConditionallyCompiled({ file, start, end }: Node): boolean {
  return file.branches.some((branch) => branch.start <= start && end <= branch.end);
}

/** The surest first. */
export function exposedAmong(model: Model, script: TypeSymbol, nodes: readonly Node[], subject?: Subject): Exposed[] {
  return bySureness(nodes.flatMap((node) => exposureOf(model, script, node, subject) ?? []));
}

export function bySureness(exposed: readonly Exposed[]): Exposed[] {
  return exposed.toSorted((one, other) => exposures.indexOf(one.kind) - exposures.indexOf(other.kind));
}

export function exposureOf(
  model: Model,
  script: TypeSymbol,
  node: Node,
  subject?: Subject,
  underWay: readonly Node[] = [],
): Exposed | undefined {
  const isOpen = (site: Node): boolean =>
    isInScript(model, script, site) && !isConditionallyCompiled(site) && !dependsOnSettings(model, site, subject);
  if (underWay.includes(node) || !isOpen(node)) return undefined;
  const runsHere = ({ callee, site }: CodeEdge): boolean =>
    receiverOf(site)?.kind === 'base' || !isReplaced(model, script, callee);

  const bodies = new Set([bodyOf(node)!]);
  const outside = new Set<TypeSymbol>();
  const found = (kind: Exposure, phase?: Phase, entry?: EntryPoint): Exposed => {
    const { path = [], trigger } = entry ?? {};
    const calls = path.map(({ site }) => site);
    const isPicked = [node, ...calls].some((site) => isInOneOfSeveralArms(site) || isBehindCallersFlag(model, site));
    const methods = [...bodies].flatMap((body) => (body.kind === 'method' ? body.name : []));
    const message = trigger?.kind === 'message' ? trigger.message!.name : undefined;
    const callers = isPicked ? [] : [...outside];
    return { node, kind: isPicked && kind !== 'certain' ? 'selective' : kind, phase, calls, methods, callers, message };
  };

  const isSure = (edge: CodeEdge): boolean =>
    edge.onThis && runsHere(edge) && alwaysRuns(edge.site) && isOpen(edge.site);
  for (const entry of alwaysRuns(node) ? entryPointsOf(model, node, { follow: isSure }) : []) {
    if (runsOnceEnabled(model, script, entry)) return found('certain', phaseOf(model, script, entry), entry);
  }

  const follow = (edge: CodeEdge): boolean => {
    if (!runsHere(edge) || isConditionallyCompiled(edge.site)) return false;
    if (!edge.onThis) outside.add(model.enclosingType(edge.site) ?? script);
    return edge.onThis && isOpen(edge.site) && !!bodies.add(edge.caller!);
  };
  const ways: Exposed[] = [];
  for (const entry of entryPointsOf(model, node, { follow })) {
    const { trigger } = entry;
    const phase = phaseOf(model, script, entry);
    if (phase) ways.push(found('possible', phase, entry));
    // A handler runs on the objects that subscribe.
    if (!trigger || !isCodeEdge(trigger) || trigger.isUnresolved || !follow(trigger)) continue;
    const outer = exposureOf(model, script, trigger.site, subject, [...underWay, node]);
    if (outer) ways.push(found(leastSure(outer.kind, 'possible'), outer.phase && 'event', entry));
  }
  const isCalledByAsset = (body: Body): boolean =>
    !isReplaced(model, script, body) && assetCallersOf(model, body).some(({ kind }) => kind !== 'stored-string');
  return (
    bySureness(ways)[0] ?? (outside.size > 0 || [...bodies].some(isCalledByAsset) ? found('selective') : undefined)
  );
}

function isInScript(model: Model, script: TypeSymbol, node: Node): boolean {
  return !!ancestor(node, 'method', 'accessor') && baseChain(script).includes(model.enclosingType(node)!);
}

/** Whether the script overrides the body, or hides a message with its own. */
function isReplaced(model: Model, script: TypeSymbol, body: Body, isMessage = false): boolean {
  const member = body.kind === 'localFunction' ? undefined : memberOf(model, body);
  const [nearest] = member ? findMembers(script, member.name) : [];
  return !!nearest && nearest.container !== member!.container && (isMessage || nearest.modifiers.includes('override'));
}

/** When the engine or a package calls the entry point on every object of the script. */
function phaseOf(model: Model, script: TypeSymbol, { trigger, body }: EntryPoint): Phase | undefined {
  if (trigger?.kind !== 'message' && trigger?.kind !== 'framework') return undefined;
  if (trigger.phase === 'editor' || isReplaced(model, script, body, trigger.kind === 'message')) return undefined;
  const member = memberOf(model, body)!;
  const isHook = member.modifiers.includes('override') || baseMembersOf(model, member).length > 0;
  return trigger.phase ?? (isHook ? 'event' : undefined);
}

function runsOnceEnabled(model: Model, script: TypeSymbol, entry: EntryPoint): boolean {
  const name = entry.trigger?.kind === 'message' && phaseOf(model, script, entry) ? entry.trigger.message!.name : '';
  if (name === 'Awake') return true;
  return (
    ['OnEnable', 'Start', 'Update', 'LateUpdate', 'FixedUpdate'].includes(name) && !maySwitchItselfOff(model, script)
  );
}

/** `enabled = false`, `gameObject.SetActive(false)` and `Destroy(gameObject)` can keep the later messages from running. */
const maySwitchItselfOff = memoized((model, script: TypeSymbol): boolean =>
  baseChain(script).some(({ declarations }) => declarations.some((part) => stopIn(model, part, 'own'))),
);

/** The name of the method or property around a node. */
export function memberNameAround(node: Node): string {
  return ancestor(node, 'method', 'property')?.name ?? 'the script';
}
