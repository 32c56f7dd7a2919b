// Follows one path through one body. Only the steps that can touch the path are ever bound.
import {
  bodyAround,
  graphOf,
  isDeferred,
  isOverridable,
  isPath,
  isSuspension,
  liveRangeOf,
  neverReturns,
  pathOf,
  prefixesOf,
  solveForward,
  thisPath,
  writeAt,
  type AccessPath,
  type Body,
  type ForwardAnalysis,
  type LiveRange,
  type Solution,
  type Step,
  type Write,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { assertedBy, promisedBy } from './asserts.js';
import { pathInCallee } from './callee-paths.js';
import { claimsOf, patternClaims, predicateIn, type Claim } from './claims.js';
import { dereferenceOf, isEngineUseOf } from './dereference.js';
import { destroyCallOf, reachesPath, unloadsScenes } from './destroy.js';
import { endsWithOwner, testsOwnLifetime } from './lifetime-guards.js';
import { belongsToScene } from './persistence.js';
import { shortcutFor, type Shortcut } from './shortcuts.js';
import { afterUnseenCode, holdsWhatIsWritten, isAssignedUnderDirective, isShared } from './side-effects.js';
import { ALIVE, isDoomed, joinStates, mayBeGone, sameState, UNCHECKED, weakened, type State } from './state.js';
import { stateOfValue } from './values.js';
import { afterVerdict, declaresNonNull, provenNotNull, verdictOn } from './verdicts.js';

/** How many calls, or copies from one variable to another, a question follows. */
export const DEPTH = 3;

/** The state of the path just before the node, or undefined when no execution gets there. */
export function stateBefore(
  model: Model,
  node: Node,
  path: AccessPath,
  depth = DEPTH,
  entry?: State,
): State | undefined {
  const body = bodyAround(node);
  if (!body) return UNCHECKED;
  const states = solve(
    model,
    body,
    path,
    entry ?? entryState(model, body, path, depth),
    depth,
    rangeAround(model, node, path),
  );
  const reaching = graphOf(body)
    .stepsOf(node)
    .flatMap((step) => states.get(step) ?? []);
  if (reaching.length === 0) return undefined;
  const state = reaching.reduce(joinStates);
  return (state.status === 'null' || isDoomed(state)) && isAssignedUnderDirective(body, node, path) ? UNCHECKED : state;
}

type Range = LiveRange & { readonly shortcut: Shortcut | undefined };

/** For a question within the live range of a local of the same body, that range is all there is to solve. */
function rangeAround(model: Model, node: Node, path: AccessPath): Range | undefined {
  const { symbol } = prefixesOf(path).at(-1)!;
  if (symbol?.kind !== 'local') return undefined;
  const range = liveRangeOf(model, symbol);
  const isWithin = range && range.declaration.end <= node.start && node.end <= range.end;
  if (!isWithin || bodyAround(range.declaration) !== bodyAround(node)) return undefined;
  return { ...range, shortcut: shortcutFor(model, symbol, range, node) };
}

/** A lambda keeps the guard that held where it was made, but may run after the object is destroyed. */
function entryState(model: Model, body: Body, path: AccessPath, depth: number): State {
  if (path === thisPath) return ALIVE;
  const outer = body.kind === 'lambda' && depth > 0 ? stateBefore(model, body, path, depth - 1) : undefined;
  return outer && outer.status !== 'null' ? { ...UNCHECKED, guard: weakened(outer.guard) } : UNCHECKED;
}

const solutionsIn = memoized((_model, _body: Body) => new Map<AccessPath, Map<string, Solution<State>>>());

function solve(
  model: Model,
  body: Body,
  path: AccessPath,
  entry: State,
  depth: number,
  range?: Range,
): Solution<State> {
  const byPath = solutionsIn(model, body);
  if (!byPath.has(path)) byPath.set(path, new Map());
  const solutions = byPath.get(path)!;
  const key = `${entry.status} ${entry.guard} ${depth} ${range !== undefined} ${!range?.shortcut}`;
  if (!solutions.has(key)) {
    const initial = { status: entry.status, guard: entry.guard, cause: undefined };
    const graph = graphOf(body);
    const tracker = new Tracker(model, body, path, depth, initial, range);
    solutions.set(key, solveForward(graph, tracker, range && graph.stepsOf(range.declaration)));
  }
  return solutions.get(key)!;
}

class Tracker implements ForwardAnalysis<State> {
  readonly join = joinStates;
  readonly same = sameState;

  constructor(
    private readonly model: Model,
    private readonly body: Body,
    private readonly path: AccessPath,
    private readonly depth: number,
    readonly initial: State,
    private readonly range: Range | undefined,
  ) {}

  transfer(step: Step, state: State): State | undefined {
    const { range } = this;
    if (range && step.kind !== 'join' && (step.node.end <= range.start || range.end <= step.node.start))
      return undefined;
    switch (step.kind) {
      case 'join':
        return state;
      case 'evaluate':
        return this.evaluate(step.node, state);
      case 'condition':
        return this.condition(step.node, step.outcome, state);
      case 'match':
        return this.assume(patternClaims(step.node, step.pattern, step.outcome), step.pattern, state);
      case 'nullTest':
        if (step.isNull && state.guard) return state;
        return this.assume([{ operand: step.node, isNull: step.isNull, form: 'reference' }], step.node, state);
    }
  }

  shortcut(step: Step, { status }: State): Step | undefined {
    return status === 'alive' || status === 'unchecked' ? this.range?.shortcut?.(step) : undefined;
  }

  private evaluate(node: Node, state: State): State | undefined {
    const { model, path } = this;
    if (isSuspension(node)) return this.suspend(node, state);
    // Code that did not parse may hold any guard.
    if (node.kind === 'unknownStatement' || node.kind === 'unknownExpression') return { ...ALIVE, cause: node };
    const write = writeAt(model, node, path);
    if (write) return this.written(write);
    if (node.kind === 'invocation') return this.call(node, state);
    if (mayBeGone(state) && isEngineUseOf(model, node, path)) return { ...ALIVE, cause: node };

    const isAccess = node.kind === 'name' || node.kind === 'member';
    const isUnproven = !state.guard || state.status === 'null';
    if (isAccess && isUnproven && isPath(model, node, path) && dereferenceOf(model, node)) {
      return provenNotNull({ ...state, mayBeDestroyed: false }, node);
    }
    return this.afterUnseenCode(node, state);
  }

  private written({ at, value }: Write): State {
    if (!value) return { ...UNCHECKED, cause: at };
    const state = stateOfValue(this.model, value, (variable) => {
      const source = this.depth > 0 ? pathOf(this.model, variable) : undefined;
      return source && stateBefore(this.model, variable, source, this.depth - 1);
    });
    if (state.status === 'null' && !holdsWhatIsWritten(this.path)) return { ...UNCHECKED, cause: at };
    // A copy of an object that is gone keeps the reason why.
    return isDoomed(state) || state.status === 'stale' ? state : { ...state, cause: at };
  }

  private suspend(node: Node, state: State): State {
    const guard = weakened(state.guard);
    if (isDoomed(state)) {
      const staysInFrame = state.status === 'destroyPending' && textOf(node).includes('WaitForFixedUpdate');
      return staysInFrame ? UNCHECKED : { ...state, status: 'destroyed', guard, suspension: state.suspension ?? node };
    }
    if (state.status === 'null' && !isShared(this.model, this.path, this.body)) return state;
    if (node.kind === 'await' && endsWithOwner(this.model, node)) {
      if (state.status === 'null') return UNCHECKED;
      return this.path === thisPath ? { ...ALIVE, cause: node } : state;
    }
    return { status: 'stale', cause: node, guard };
  }

  private call(node: Invocation, state: State): State | undefined {
    const { model, path } = this;
    const destroy = destroyCallOf(model, node);
    if (destroy) {
      if (destroy.delayed || !reachesPath(model, destroy.target, path)) return state;
      const status = destroy.immediate || state.status === 'destroyed' ? 'destroyed' : 'destroyPending';
      return { status, cause: node, guard: destroy.immediate ? weakened(state.guard) : state.guard };
    }
    if (unloadsScenes(model, node) && belongsToScene(model, path, node)) {
      return isDoomed(state) ? state : { status: 'destroyPending', cause: node, guard: state.guard };
    }
    if (calleeName(node) === 'ThrowIfCancellationRequested' && state.status === 'stale')
      return { ...ALIVE, cause: node };
    if (this.endsBranch(node, state) && neverReturns(model, node)) return undefined;

    const asserted = this.mentionsPath(node) ? this.assume(assertedBy(model, node), node, state) : state;
    if (asserted !== state) return asserted;
    return this.afterCallee(node, state) ?? this.afterUnseenCode(node, state);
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
    const promised = node.kind === 'invocation' && this.mentionsPath(node) ? promisedBy(model, node, outcome) : [];
    const tested = this.assume([...claimsOf(node, outcome), ...promised], node, state);
    if (path === thisPath && tested === state && state.status === 'stale' && testsOwnLifetime(model, node)) {
      return { ...ALIVE, cause: node };
    }
    if (node.kind === 'is' && declaresNonNull(node, path)) return provenNotNull(UNCHECKED, node);
    if (tested !== state && promised.length === 0) return tested;

    const [call, result] = predicateIn(node, outcome);
    if (!call) return tested;
    if (call.kind === 'invocation' && !model.callOf(call) && this.isGivenPath(call)) return { ...ALIVE, cause: node };
    return this.afterCallee(call, tested, result) ?? tested;
  }

  private assume(claims: readonly Claim[], test: Node, state: State): State {
    return claims.reduce((before, claim) => {
      const verdict = verdictOn(this.model, claim, this.path);
      return verdict ? afterVerdict(before, verdict, test) : before;
    }, state);
  }

  /** The state in which the project's method leaves the path, given its result. Undefined when that is not known. */
  private afterCallee(use: Expression, state: State, result?: boolean): State | undefined {
    const callee = this.depth > 0 ? pathInCallee(this.model, use, this.path) : undefined;
    if (!callee || isDeferred(callee.body)) return undefined;
    const { exit, whenTrue, whenFalse } = graphOf(callee.body);
    const end = result === undefined ? exit : result ? whenTrue : whenFalse;
    const after = end && solve(this.model, callee.body, callee.path, state, this.depth - 1).get(end);
    if (!after) return undefined;

    const symbol = use.kind === 'invocation' ? this.model.callOf(use)?.method : undefined;
    const isClaim = after.status === 'null' || isDoomed(after);
    if (isClaim && (!symbol || isOverridable(symbol))) return undefined;
    if (after.status === state.status && !after.cause) return { ...state, guard: after.guard };
    // A helper's own test, or a write on some of its paths, does not undo what the caller has proven.
    if (after.status !== 'unchecked') return after;
    if (state.status === 'alive') return state;
    return { ...after, guard: after.guard ?? (state.status === 'null' ? undefined : state.guard) };
  }

  private afterUnseenCode(node: Node, state: State): State {
    return afterUnseenCode(this.model, this.body, this.path, node, state);
  }

  private mentionsPath(call: Invocation): boolean {
    const name = this.path.symbol?.name ?? 'this';
    return call.args.some((argument) => textOf(argument).includes(name));
  }

  private isGivenPath({ callee, args }: Invocation): boolean {
    const values = [...args.map(({ expression }) => expression), ...(callee.kind === 'member' ? [callee.target] : [])];
    return values.some((value) => isPath(this.model, value, this.path));
  }
}
