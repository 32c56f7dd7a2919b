// What each step of a body does to one subject. Only the steps that can touch it are ever bound.
import {
  type Body,
  type ForwardAnalysis,
  isOutside,
  isSuspension,
  type LiveRange,
  neverReturns,
  type Step,
  thisPath,
  type Write,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { calleeName, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import { assertedBy, promisedBy } from './asserts.js';
import { afterCall } from './call-effects.js';
import { callsIn } from './callee-paths.js';
import { endsWithOwner, testsOwnLifetime } from './cancellation.js';
import { conditionAwaitedBy } from './conditions.js';
import { dereferenceOf, isEngineUseOf } from './dereference.js';
import { destroyCallOf, reachesPath, unloadsScenes } from './destroy.js';
import { factsOf, type NullFact, patternFacts, predicateIn } from './facts.js';
import { lastNameOf, mentionsIn } from './mentions.js';
import { belongsToScene } from './persistence.js';
import { afterUnseenCode, holdsWhatIsWritten, isShared, withoutNulls } from './side-effects.js';
import {
  ALIVE,
  ENTRY,
  isDoomed,
  joinStates,
  provenNotNull,
  sameState,
  type State,
  UNKNOWN,
  weakened,
} from './state.js';
import { changesInputOf, namesOf, refersTo, type Subject, writeTo } from './subjects.js';
import { stateOfCopy } from './values.js';
import { afterFact, declaresNonNull } from './verdicts.js';

export class Transfer implements ForwardAnalysis<State> {
  readonly join = joinStates;
  readonly same = sameState;
  private readonly calls: ReadonlyMap<Node, Expression>;
  private readonly names: readonly string[];

  constructor(
    private readonly model: Model,
    private readonly body: Body,
    private readonly path: Subject,
    readonly initial: State,
    private readonly range: LiveRange | undefined,
  ) {
    this.calls = callsIn(model, body);
    this.names = namesOf(model, path);
  }

  transfer(step: Step, state: State): State | undefined {
    if (step.kind === 'join') return state;
    if (isOutside(this.range, step)) return undefined;
    const next = this.after(step, state);
    if (!next || next === ENTRY || (next.isSet >= state.isSet && next.isChecked >= state.isChecked)) return next;
    return { ...next, isSet: next.isSet || state.isSet, isChecked: next.isChecked || state.isChecked };
  }

  shortcut(step: Step, { status }: State): Step | undefined {
    // Of several waits, only the last one matters to a value that is already stale.
    return this.range?.shortcuts?.from(step, status === 'stale' ? 'last' : 'each');
  }

  private after(step: Exclude<Step, { kind: 'join' }>, state: State): State | undefined {
    switch (step.kind) {
      case 'evaluate':
        return this.evaluate(step.node, state);
      case 'condition':
        return this.condition(step.node, step.outcome, state);
      case 'match':
        return this.assume(patternFacts(step.node, step.pattern, step.outcome), step.pattern, state);
      case 'nullTest':
        if (step.isNull && state.guard) return state;
        return this.assume([{ operand: step.node, isNull: step.isNull, form: 'reference' }], step.node, state);
    }
  }

  private evaluate(node: Node, state: State): State | undefined {
    const { model, path } = this;
    if (this.isIrrelevant(node, state)) return state;
    if (isSuspension(node)) return this.resume(node, this.suspend(node, state));
    // Code that did not parse may hold any guard.
    if (node.kind === 'unknownStatement' || node.kind === 'unknownExpression') return { ...ALIVE, cause: node };
    const write = writeTo(model, node, path);
    if (write) return path.parent && declaresGivenObject(node) ? ENTRY : this.written(write);
    if (path.term && changesInputOf(path.term, node)) return ENTRY;

    // A use that would have thrown proves as much as a check, so only the first one is reported.
    const isUnproven = state.status !== 'destroyPending' && state.status !== 'alive';
    if (isUnproven && isEngineUseOf(model, node, path)) return { ...ALIVE, cause: node };
    if (this.isUnguardedUse(node, state)) return provenNotNull({ ...state, mayBeDestroyed: false }, node);
    if (node.kind === 'invocation') return this.call(node, state);
    const accessor = this.calls.get(node);
    const isOther = accessor && !refersTo(model, accessor, path);
    return (isOther && afterCall(model, accessor, path, state, this.initial)) || this.afterUnseenCode(node, state);
  }

  /** Most steps read some other variable, while nothing is claimed that unseen code could undo. */
  private isIrrelevant(node: Node, state: State): boolean {
    if (node.kind === 'literal' || node.kind === 'binary') return true;
    if ((node.kind !== 'name' && node.kind !== 'member') || this.names.includes(node.name) || this.calls.has(node))
      return false;
    if (this.path === thisPath) return state.status === 'alive';
    const isOnSubject = node.kind === 'member' && this.names.includes(lastNameOf(node.target) ?? '');
    return (
      !isOnSubject &&
      (state.status === 'unchecked' || state.status === 'alive' || state.status === 'stale') &&
      state.values.length === 0
    );
  }

  private isUnguardedUse(node: Node, { guard, status, values }: State): boolean {
    if (guard && status !== 'null' && values.length === 0) return false;
    const isValue = node.kind === 'name' || node.kind === 'member' || node.kind === this.path.term?.kind;
    return (
      isValue && refersTo(this.model, node as Expression, this.path) && !!dereferenceOf(this.model, node as Expression)
    );
  }

  private written({ at, value }: Write): State {
    // `TryGetValue(key, out x);` as a statement leaves in `x` whatever the call found.
    const values = at.kind === 'invocation' && at.parent?.kind === 'expressionStatement' ? [at] : [];
    if (!value) return { ...UNKNOWN, cause: at, values, isSet: true };
    const copy = stateOfCopy(this.model, value);
    const state = { ...copy, isSet: copy.status !== 'null' };
    // A setter may do anything with the value.
    const isDirect = at.kind !== 'assignment' || !this.calls.has(at);
    if (state.status === 'null' && !(isDirect && holdsWhatIsWritten(this.model, this.path)))
      return { ...state, status: 'unchecked', cause: at };
    // A copy of an object that is gone keeps the reason why.
    return isDoomed(state) || state.status === 'stale' ? state : { ...state, cause: at };
  }

  private suspend(node: Node, before: State): State {
    const isOpenToOthers = isShared(this.model, this.path, this.body);
    const state = { ...(isOpenToOthers ? withoutNulls(before) : before), guard: weakened(before.guard) };
    if (isDoomed(state)) {
      const isFixedStep = descendants(node, 'namedType').some(({ name }) => name === 'WaitForFixedUpdate');
      if (state.status === 'destroyPending' && (isFixedStep || mentionsIn(node).has('WaitForFixedUpdate')))
        return UNKNOWN;
      return { ...state, status: 'destroyed', suspension: state.suspension ?? node };
    }
    if (state.status === 'null' && !isOpenToOthers) return before;
    if (node.kind === 'await' && endsWithOwner(this.model, node)) {
      if (state.status === 'null') return UNKNOWN;
      return this.path === thisPath ? { ...ALIVE, cause: node } : { ...state, guard: before.guard };
    }
    return { ...state, status: 'stale', cause: node, mayBeDestroyed: false };
  }

  private resume(node: Node, state: State): State {
    const { test, outcome } = conditionAwaitedBy(node) ?? {};
    if (!test || this.path === thisPath || !this.isMentionedIn(test)) return state;
    const facts = outcome === undefined ? [] : factsOf(test, outcome).filter(({ isNull }) => !isNull);
    return { ...this.assume(facts, test, state), isChecked: true };
  }

  private call(node: Invocation, state: State): State | undefined {
    const { model, path } = this;
    const destroy = destroyCallOf(model, node);
    if (destroy) {
      if (destroy.delayed || !reachesPath(model, destroy.target, path)) return state;
      const status = destroy.immediate || state.status === 'destroyed' ? 'destroyed' : 'destroyPending';
      const guard = destroy.immediate ? weakened(state.guard) : state.guard;
      return { ...state, status, cause: node, guard, mayBeDestroyed: false, suspension: undefined };
    }
    if (unloadsScenes(model, node) && !path.term && belongsToScene(model, path, node)) {
      return isDoomed(state) ? state : { ...state, status: 'destroyPending', cause: node, mayBeDestroyed: false };
    }
    if (calleeName(node) === 'ThrowIfCancellationRequested' && state.status === 'stale')
      return { ...ALIVE, cause: node };
    if (this.endsBranch(node, state) && neverReturns(model, node)) return undefined;

    const asserted = this.isMentionedIn(node) ? this.assume(assertedBy(model, node), node, state) : state;
    if (asserted !== state) return asserted;
    return afterCall(model, node, path, state, this.initial) ?? this.afterUnseenCode(node, state);
  }

  /** A call that never returns matters only as the last statement of a branch, or while the value is null. */
  private endsBranch({ parent }: Invocation, state: State): boolean {
    if (parent?.kind !== 'expressionStatement') return false;
    const list = parent.parent;
    if (state.status === 'null' || list?.kind !== 'block') return true;
    return list.statements.at(-1) === parent && list.parent !== this.body;
  }

  private condition(node: Expression, outcome: boolean, state: State): State {
    const { model, path } = this;
    const promised = node.kind === 'invocation' && this.isMentionedIn(node) ? promisedBy(model, node, outcome) : [];
    const tested = this.assume([...factsOf(node, outcome), ...promised], node, state);
    if (path === thisPath && tested === state && state.status === 'stale' && testsOwnLifetime(model, node)) {
      return { ...ALIVE, cause: node };
    }
    if (node.kind === 'is' && declaresNonNull(node, path)) return provenNotNull(UNKNOWN, node);
    if (tested !== state && promised.length === 0) return tested;

    const [call, result] = predicateIn(node, outcome);
    if (!call) return tested;
    const isGiven = call.kind === 'invocation' && this.isGiven(call);
    if (isGiven && !model.callOf(call)) return { ...ALIVE, cause: node };
    const after = afterCall(model, call, path, tested, this.initial, result) ?? tested;
    // A predicate that is given the value may vouch for it in a way that we cannot see.
    const isAsked = isGiven && call.args.some(({ expression }) => refersTo(model, expression, path));
    return isAsked ? { ...after, isChecked: true, values: [], foundNullAt: undefined } : after;
  }

  private assume(facts: readonly NullFact[], check: Node, state: State): State {
    return facts.reduce((before, fact) => afterFact(this.model, this.path, fact, check, before), state);
  }

  private afterUnseenCode(node: Node, state: State): State {
    return afterUnseenCode(this.model, this.body, this.path, node, state);
  }

  /** By syntax: whether the subject is named in the arguments of a call, or in a condition. */
  private isMentionedIn(node: Expression): boolean {
    const { text } = node.file;
    const part = text.slice(node.kind === 'invocation' ? node.callee.end : node.start, node.end);
    return this.names.some((name) => part.includes(name));
  }

  private isGiven({ callee, args }: Invocation): boolean {
    const values = [...args.map(({ expression }) => expression), ...(callee.kind === 'member' ? [callee.target] : [])];
    return values.some((value) => refersTo(this.model, unwrap(value), this.path));
  }
}

/** Whether the node declares a local with an object that this code did not make, whose members may hold anything. */
function declaresGivenObject(node: Node): boolean {
  return node.kind === 'declaration' || (node.kind === 'variable' && node.initializer?.kind !== 'new');
}
