// Whether a piece of a script runs on every object that has the script, on some, or on none that we can tell.
import {
  alwaysRuns,
  assignmentsTo,
  bodiesOf,
  type Callee,
  reachedFrom,
  receiverOf,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { CodeSymbol, MemberSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, findMembers, keywordOf } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
import { isInNameof, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Node } from '../../syntax/tree.js';
import { ancestor, enclosingFunction, walk } from '../../syntax/walk.js';
import { findMessage, messageOf } from '../../unity/lifecycle/index.js';
import { isCalledByAssets } from '../inspector-calls/index.js';
import { dereferenceOf } from '../lifetime/index.js';
import { isSerialized } from '../stored-data/index.js';

/**
 * The surest first. `certain` code runs as soon as the object is enabled. `possible` code can run on any object,
 * whatever the Inspector says. `selective` code runs on the objects that a caller, a `switch` or an `else` picks.
 */
const exposures = ['certain', 'possible', 'selective'] as const;
export type Exposure = (typeof exposures)[number];

export function leastSure(one: Exposure, other: Exposure): Exposure {
  return exposures.indexOf(one) > exposures.indexOf(other) ? one : other;
}

type Subject = readonly CodeSymbol[] | undefined;

const laterMessages = ['OnEnable', 'Start', 'Update', 'LateUpdate', 'FixedUpdate'];
/** `Awake` can keep the later messages from running. */
const selfDisabling = /(?<![.\w])(?:this\.)?(?:enabled\s*=[^=]|gameObject\.SetActive|Destroy\w*\((?:this|gameObject))/;
const maxCallers = 4;

/** `subject` is the list that the node is about, so a loop over it is no choice made in the Inspector. */
export function exposureOf(model: Model, script: TypeSymbol, node: Node, subject?: Subject): Exposure | undefined {
  const body = enclosingFunction(node);
  if (!body || isConditionallyCompiled(node)) return undefined;
  if (alwaysRuns(node) && certainCodeOf(model, script).has(body)) return 'certain';
  return reachOf(model, script, node, maxCallers, subject);
}

/** Whether a name or an access means a member of the running script, and not of another instance. */
export function isOnThis(use: Expression): boolean {
  const receiver = receiverOf(use);
  return !receiver || receiver.kind === 'this' || receiver.kind === 'base';
}

export function isConditionallyCompiled({ file, start, end }: Node): boolean {
  return file.branches.some((branch) => branch.start <= start && end <= branch.end);
}

function isOverriddenIn(script: TypeSymbol, member: MemberSymbol): boolean {
  const [nearest] = findMembers(script, member.name);
  return nearest !== undefined && nearest.container !== member.container && nearest.modifiers.includes('override');
}

const certainCodeOf = memoized((model, script: TypeSymbol): ReadonlySet<FunctionNode> => {
  const switchesOff = baseChain(script).some(({ declarations }) =>
    declarations.some((declaration) => selfDisabling.test(textOf(declaration))),
  );
  const follow = ({ at, symbol, via, onThis }: Callee): boolean =>
    onThis &&
    via === 'direct' &&
    alwaysRuns(at) &&
    (receiverOf(at)?.kind === 'base' || !isOverriddenIn(script, symbol));
  const starts = ['Awake', ...(switchesOff ? [] : laterMessages)].flatMap((name) =>
    bodiesOf(findMessage(model, script, name)),
  );
  return new Set(starts.flatMap((start) => reachedFrom(model, start, { follow }).map(({ body }) => body)));
});

function reachOf(
  model: Model,
  script: TypeSymbol,
  node: Node,
  callers: number,
  subject: Subject,
): Exposure | undefined {
  const declaration = ancestor(node, 'method', 'property');
  const member = declaration && model.declaredSymbol(declaration);
  if (!declaration || (member?.kind !== 'method' && member?.kind !== 'property')) return undefined;
  if (!baseChain(script).includes(member.container) || dependsOnSettings(model, node, declaration, subject))
    return undefined;
  const reach = reachOfMember(model, script, member, callers, subject);
  return reach && (isInOneOfSeveralArms(node) || isBehindCallersFlag(model, node)) ? 'selective' : reach;
}

function isInOneOfSeveralArms(node: Node): boolean {
  for (let inner = node; inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (parent.kind === 'switchSection' || parent.kind === 'switchArm') return true;
    if (parent.kind === 'if' && parent.else && inner !== parent.condition) return true;
  }
  return false;
}

/** Whether the node runs only after another script, an event or a clip has called this object. */
export function waitsForCaller(model: Model, node: Node): boolean {
  return isOnlyCalledFromOutside(model, node, maxCallers) || isBehindCallersFlag(model, node);
}

function isOnlyCalledFromOutside(model: Model, node: Node, callers: number): boolean {
  const declaration = ancestor(node, 'method', 'property');
  const member = declaration && model.declaredSymbol(declaration);
  if (callers === 0 || (member?.kind !== 'method' && member?.kind !== 'property')) return false;
  if (member.modifiers.includes('override') || (member.kind === 'method' && messageOf(model, member))) return false;
  const calls = model.referencesTo(member);
  // A private method without callers may be invoked by its name.
  if (calls.length === 0) return member.modifiers.includes('public');
  return calls.every((call) => !isOnThis(call) || isOnlyCalledFromOutside(model, call, callers - 1));
}

/** As after `if (isStopped) return;`, where the flag starts true and only a call from outside clears it. */
function isBehindCallersFlag(model: Model, node: Node): boolean {
  for (let inner = node; inner.parent && inner.kind !== 'method'; inner = inner.parent) {
    const { parent } = inner;
    if (
      parent.kind === 'if' &&
      inner !== parent.condition &&
      staysUntilCalled(model, parent.condition, inner === parent.else)
    )
      return true;
    const exits = (earlier: Node): boolean =>
      earlier.kind === 'if' &&
      earlier.end <= inner.start &&
      /^\{?\s*return\b/.test(textOf(earlier.then)) &&
      staysUntilCalled(model, earlier.condition, true);
    if (parent.kind === 'block' && parent.statements.some(exits)) return true;
  }
  return false;
}

function staysUntilCalled(model: Model, condition: Expression, value: boolean): boolean {
  const test = unwrap(condition);
  if (test.kind === 'unary' && test.operator === '!') return staysUntilCalled(model, test.operand, !value);
  if (test.kind === 'binary' && test.operator === (value ? '||' : '&&'))
    return [test.left, test.right].some((side) => staysUntilCalled(model, side, value));
  const flag = (test.kind === 'name' || test.kind === 'member') && isOnThis(test) ? model.symbolOf(test) : undefined;
  if (flag?.kind !== 'field' || !flag.declaration || flag.modifiers.includes('static')) return false;
  const initial = initializerOf(flag);
  if ((initial ? textOf(initial) : 'false') !== `${value}` || keywordOf(flag.type) !== 'bool') return false;
  return assignmentsTo(model, flag).every(
    (write) =>
      (write.value && textOf(write.value) === `${value}`) || isOnlyCalledFromOutside(model, write.at, maxCallers),
  );
}

function reachOfMember(
  model: Model,
  script: TypeSymbol,
  member: MemberSymbol,
  callers: number,
  subject: Subject,
): Exposure | undefined {
  const message = member.kind === 'method' ? messageOf(model, member) : undefined;
  if (message && findMessage(model, script, member.name) === member) {
    return message.phase === 'editor' ? undefined : 'possible';
  }
  const isReplaced = isOverriddenIn(script, member);
  // An override or an interface's method is called through its base, where we cannot follow.
  const isEntry = member.kind === 'method' && !isReplaced;
  if (isEntry && member.modifiers.includes('override')) return 'possible';

  const isListed = isEntry && member.container.interfaces.some((listed) => findMembers(listed, member.name).length > 0);
  let reach: Exposure | undefined = isListed ? 'selective' : undefined;
  for (const call of callers > 0 ? model.referencesTo(member) : []) {
    if (isInNameof(call) || isConditionallyCompiled(call) || (isReplaced && receiverOf(call)?.kind !== 'base'))
      continue;
    reach = (isOnThis(call) ? reachOf(model, script, call, callers - 1, subject) : 'selective') ?? reach;
    if (reach === 'possible') break;
  }
  // A button or a clip is wired to some of the objects only.
  return reach ?? (!isReplaced && isCalledByAssets(model, member) ? 'selective' : undefined);
}

/** Whether a test before the node reads what is set in the Inspector, as `if (hasLamp) lamp.Dim()` does. */
function dependsOnSettings(model: Model, node: Node, declaration: Node, subject: Subject): boolean {
  if (enclosingFunction(node) === declaration && alwaysRuns(node)) return false;
  let found = false;
  walk(declaration, (inner) => {
    if (found || inner.start > node.start) return false;
    const test = testIn(inner);
    found =
      test !== undefined && test.end <= node.start && controls(inner, node) && readsSettings(model, test, 2, subject);
  });
  return found;
}

function testIn(node: Node): Node | undefined {
  if (node.kind === 'binary') return ['&&', '||', '??'].includes(node.operator) ? node.left : undefined;
  if (node.kind === 'switch' || node.kind === 'switchExpression') return node.operand;
  if (node.kind === 'foreach') return node.collection;
  return 'condition' in node ? node.condition : undefined;
}

/** Whether the branching holds the node, or can leave before it. */
function controls(branching: Node, node: Node): boolean {
  return node.end <= branching.end || /\b(?:return|continue|break|throw)\b/.test(textOf(branching));
}

function readsSettings(model: Model, test: Node, depth: number, subject: Subject): boolean {
  let found = false;
  walk(test, (node) => {
    if (found || (node.kind !== 'name' && node.kind !== 'member')) return !found;
    const symbol = model.symbolOf(node);
    const definitions = symbol?.kind === 'local' ? [symbol.declaration.initializer] : bodiesOf(symbol);
    found =
      (isSerialized(model, symbol) && !subject?.includes(symbol!)) ||
      (depth > 0 &&
        definitions.some((definition) => definition && readsSettings(model, definition, depth - 1, subject)));
  });
  return found;
}

/** Whether this mention of a reference throws when it is empty. */
export function throwsWhenEmpty(model: Model, mention: Expression): boolean {
  if (dereferenceOf(model, mention)) return true;
  const call = mention.parent?.parent;
  if (call?.kind !== 'invocation' || call.args[0] !== mention.parent) return false;
  const method = textOf(call.callee).includes('Instantiate') ? model.callOf(call)?.method : undefined;
  return method?.name === 'Instantiate' && method.container.fullName === 'UnityEngine.Object';
}

/** The use that is the surest to run. */
export function mostExposed(
  model: Model,
  script: TypeSymbol,
  uses: readonly Expression[],
  subject?: Subject,
): { readonly use: Expression; readonly exposure: Exposure } | undefined {
  const exposed = uses.flatMap((use) => {
    const exposure = exposureOf(model, script, use, subject);
    return exposure ? { use, exposure } : [];
  });
  return exposed.sort((one, other) => exposures.indexOf(one.exposure) - exposures.indexOf(other.exposure))[0];
}

/** The name of the method or property around a node. */
export function memberNameAround(node: Node): string {
  return ancestor(node, 'method', 'property')?.name ?? 'the script';
}
