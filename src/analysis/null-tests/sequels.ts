// What the code behind a null test does to an object, should that be a destroyed one.
import {
  type AccessPath,
  type Callee,
  calleesAt,
  isDeferred,
  isWritten,
  pathOf,
  pathOfSymbol,
  thisPath,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isWholeStatement } from '../../semantics/statements.js';
import type { MethodSymbol } from '../../semantics/symbols.js';
import { findMembers, isNamed, isValueType } from '../../semantics/types.js';
import { calleeName, withWrappers } from '../../syntax/expressions.js';
import type { Assignment, Expression, FunctionNode, Invocation, MemberAccess, Node } from '../../syntax/tree.js';
import { descendants, enclosingFunction, walk, walkOwnCode } from '../../syntax/walk.js';
import { runsAtTheEnd } from '../lifetime/index.js';
import {
  engineUseBehind,
  isLogging,
  isNullChecked,
  isNullValue,
  spellingOf,
  stateOfPath,
  throwsWhenDestroyed,
  useWhenGone,
} from '../null-flow/index.js';

export interface Sequel {
  /**
   * `harmless`: it reads plain state, or cleans up in a way that works on a destroyed object. `acts`: it takes the
   * object for a live one. `notifies`: it does so too, but in a call whose effects on others may be wanted.
   */
  readonly kind: 'harmless' | 'acts' | 'notifies' | 'throws';
  /** The engine call that throws. */
  readonly at?: Node;
  /** Whether it calls the project's own code, which is shown to run on a destroyed object without throwing. */
  readonly isManaged?: boolean;
}

const harmless: Sequel = { kind: 'harmless' };
const acts: Sequel = { kind: 'acts' };
const gravity: readonly Sequel['kind'][] = ['harmless', 'acts', 'notifies', 'throws'];

function gravest(sequels: readonly Sequel[]): Sequel {
  return sequels.reduce((a, b) => (gravity.indexOf(b.kind) > gravity.indexOf(a.kind) ? b : a), harmless);
}

const takesAnyObject = /^(Destroy(Immediate)?|Remove|Contains(Key)?|IndexOf|Log(Warning|Error)?)$/;

/** What is done with the value where it stands. */
export function sequelOfUse(model: Model, value: Expression): Sequel {
  const outer = withWrappers(value);
  const { parent } = outer;
  if (parent?.kind === 'member') return sequelOfAccess(model, parent);
  if (parent?.kind === 'cast') return sequelOfUse(model, parent);
  const call = parent?.kind === 'argument' ? parent.parent : undefined;
  const isAccepted =
    call?.kind === 'invocation' &&
    takesAnyObject.test(calleeName(call) ?? '') &&
    !model.callOf(call)?.method.declaration;
  return isAccepted ? harmless : acts;
}

function sequelOfAccess(model: Model, access: MemberAccess): Sequel {
  const member = model.symbolOf(access);
  if (!member || !('isStatic' in member)) return acts;
  if (throwsWhenDestroyed(member)) return { kind: 'throws', at: access };
  const call = access.parent?.kind === 'invocation' ? access.parent : undefined;
  if (member.kind === 'method') return call ? sequelOfCall(model, call, member) : acts;
  const thrown = throwIn(model, calleesAt(model, access));
  if (thrown) return thrown;
  if (isWritten(access)) return member.kind === 'event' ? harmless : acts;
  // The parts of an object are mostly destroyed with it. Behind a `?.` of its own, a part is judged by itself.
  const next = withWrappers(access).parent;
  const usesPart = next?.kind === 'member' && !next.conditional && model.isUnityObject(model.typeOf(access)) === true;
  return usesPart && sequelOfAccess(model, next).kind !== 'harmless' ? acts : harmless;
}

function sequelOfCall(model: Model, call: Invocation, method: MethodSymbol): Sequel {
  if (isNamed(method.container, 'System.Object', 'UnityEngine.Object')) return harmless;
  const callees = calleesAt(model, call);
  const thrown = throwIn(model, callees);
  if (thrown) return thrown;
  if (callees.length === 0 || callees.some(({ body }) => isDeferred(body))) return acts;
  const isQuery = !isNamed(method.type, 'System.Void') && call.parent?.kind !== 'expressionStatement';
  if (isQuery || callees.every(({ body }) => onlyReleases(model, body)) || runsAtTheEnd(model, call)) return harmless;
  const callsOthers = callees.some(({ body }) => descendants(body, 'invocation').length > 0);
  return { kind: callsOthers ? 'notifies' : 'acts', isManaged: true };
}

const releasers = /^(Remove\w*|Clear|Dispose|Cancel|Destroy|Release)$/;

/** Whether the method only takes things out of collections and events, or disposes of them. */
function onlyReleases(model: Model, body: FunctionNode): boolean {
  const calls = descendants(body, 'invocation').filter((call) => isWholeStatement(call) && !isLogging(model, call));
  const writes = descendants(body, 'assignment');
  const releases = (call: Invocation): boolean =>
    !model.callOf(call)?.method.declaration && releasers.test(calleeName(call) ?? '');
  const clears = ({ operator, right }: Assignment): boolean =>
    operator === '-=' ? model.typeOf(right).kind !== 'named' || !isValueType(model.typeOf(right)) : isNullValue(right);
  return (
    (calls.length + writes.length > 0 || (body.kind === 'method' && body.name === 'Dispose')) &&
    calls.every(releases) &&
    writes.every(clears)
  );
}

function throwIn(model: Model, callees: readonly Callee[]): Sequel | undefined {
  for (const { body, symbol } of callees) {
    const self = symbol.kind === 'method' && symbol.isExtension ? pathOfSymbol(symbol.parameters[0]!) : thisPath;
    const at = useWhenGone(model, body, self)?.engineUse;
    if (at) return { kind: 'throws', at };
  }
  return undefined;
}

/** What a property pattern that reads these members does. */
export function sequelOfReads(model: Model, value: Expression, names: readonly string[], pattern: Node): Sequel {
  const members = names.flatMap((name) => findMembers(model.typeOf(value), name).slice(0, 1));
  return members.some(throwsWhenDestroyed) ? { kind: 'throws', at: pattern } : harmless;
}

/**
 * What the rest of the function does with a value that has passed the test, also under the names that a pattern gives
 * it. Undefined where it does not use the value again.
 */
export function sequelOfTest(model: Model, test: Node, values: readonly Expression[]): Sequel | undefined {
  const owner = enclosingFunction(test);
  if (!owner) return undefined;
  const texts = new Set(values.map((value) => spellingOf(value)));
  const sequels: Sequel[] = [];
  walk(owner, (node) => {
    if (node.end <= test.end) return false;
    const isMention = node.kind === 'name' || node.kind === 'member' || node.kind === 'element';
    if (!isMention || node.start < test.end || !texts.has(spellingOf(node))) return true;
    if (node.parent?.kind === 'member' || !isNullChecked(model, node)) sequels.push(sequelOfUse(model, node));
    return false;
  });
  const path = values[0] && pathOf(model, values[0]);
  const at = path && engineUseAfter(model, test, path);
  return at ? { kind: 'throws', at } : sequels.length > 0 ? gravest(sequels) : undefined;
}

/** The first later use that throws if the object was destroyed, be it in a method that is called. */
function engineUseAfter(model: Model, test: Node, path: AccessPath): Node | undefined {
  let first: Node | undefined;
  walkOwnCode(enclosingFunction(test)!, (node) => {
    if (first || node.end <= test.end) return false;
    if ((node.kind !== 'member' && node.kind !== 'invocation') || node.start < test.end) return true;
    if (engineUseBehind(model, node, path) && stateOfPath(model, path, node).guard !== 'unity') first = node;
    return true;
  });
  return first;
}
