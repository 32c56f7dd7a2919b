// What a function does with one path, itself or through what it calls: where it dereferences, sets, clears or destroys it.
import {
  type AccessPath,
  assignmentsTo,
  bodiesOf,
  isDeferred,
  isOverridable,
  overridesOf,
  pathOfSymbol,
  recursive,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { ParameterSymbol } from '../../semantics/symbols.js';
import { hasAttribute } from '../../semantics/types.js';
import { isInNameof, withWrappers } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Node } from '../../syntax/tree.js';
import { enclosingFunction } from '../../syntax/walk.js';
import { exitStateOf } from './call-effects.js';
import { callsIn, mayTouch, pathInBody, type PathInBody, pathsInCallees, targetsOf } from './callee-paths.js';
import { catchOf } from './checks.js';
import { conditionsAt } from './conditions.js';
import { dereferenceOf } from './dereference.js';
import { isNullValue } from './facts.js';
import { libraryRejectsNull } from './library.js';
import { mentionsIn } from './mentions.js';
import { stateOfPath } from './queries.js';
import { isDoomed, isTakenOnTrust } from './state.js';
import { namesOf, refersTo } from './subjects.js';

/** How a value throws if it is null. */
export interface Use {
  /** The expression that must not be null, or the call of a function that uses it. */
  readonly value: Expression;
  /** The calls that pass it on, outermost first. */
  readonly calls: readonly Expression[];
  /** What throws. */
  readonly failure: Node;
}

export interface Summary {
  /** Where it throws, under no condition, if the path is null when it is called. */
  readonly dereferences: Use | undefined;
  /** Whether it may give the path a value other than null. */
  readonly sets: boolean;
  /** A `null` that the path can hold when it returns. */
  readonly clears: Expression | undefined;
  /** The call that destroys the object, if every path through the function does. */
  readonly destroys: Node | undefined;
}

/** The path is in the function's own terms: it starts with `this`, a parameter or a static. */
export function summaryOf(model: Model, body: FunctionNode, path: AccessPath): Summary {
  const pair = pathInBody(model, body, path);
  const exit = exitStateOf(model, pair);
  return {
    dereferences: requiredUseIn(model, pair),
    sets: exit?.isSet ?? false,
    clears: exit?.values.find(isNullValue),
    destroys: exit && isDoomed(exit) ? exit.cause : undefined,
  };
}

const requiredUseIn = recursive((model, pair: PathInBody): Use | undefined => {
  const { body, path } = pair;
  if (!mayTouch(model, pair)) return undefined;
  const mentions = namesOf(model, path).flatMap((name) => mentionsIn(body).get(name) ?? []);
  for (const node of [...new Set([...mentions, ...callsIn(model, body).values()])].sort((a, b) => a.end - b.end)) {
    if (enclosingFunction(node) !== body || catchOf(node) || conditionsAt(node).length > 0) continue;
    const use = refersTo(model, node, path) ? useOf(model, node) : useInCallee(model, node, path);
    if (use) return isTakenOnTrust(stateOfPath(model, path, node)) ? use : undefined;
  }
  return undefined;
});

/** How the call throws if the path is null, because each function that it may run uses the path. */
export function useInCallee(model: Model, call: Expression, path: AccessPath): Use | undefined {
  const callees = pathsInCallees(model, call, path).filter(({ body }) => !isDeferred(body));
  const isWhole = callees.length > 0 && callees.length === targetsOf(model, call).length;
  return isWhole
    ? through(
        call,
        call,
        callees.map((callee) => requiredUseIn(model, callee)),
      )
    : undefined;
}

function through(value: Expression, call: Expression, inner: readonly (Use | undefined)[]): Use | undefined {
  const [first] = inner;
  return first && inner.every(Boolean) ? { value, calls: [call, ...first.calls], failure: first.failure } : undefined;
}

/** How the value throws if it is null: where it stands, or in a callee that it is passed to. */
export function useOf(model: Model, value: Expression): Use | undefined {
  // `x!` is the author's word that it is not null.
  if (value.parent?.kind === 'postfix' || isInNameof(value)) return undefined;
  const failure = dereferenceOf(model, value);
  if (failure) return { value, calls: [], failure };

  const outer = withWrappers(value);
  const { parent } = outer;
  const isPassed = parent?.kind === 'argument' ? !parent.modifier : parent?.kind === 'member' && !parent.conditional;
  const call = isPassed ? parent!.parent : undefined;
  if (call?.kind !== 'invocation' && call?.kind !== 'new') return undefined;
  const { method, args } = model.callOf(call) ?? {};
  const parameter = args?.find(({ expression }) => expression === outer)?.parameter;
  if (!method || !parameter || parameter.modifier) return undefined;
  const isRejected = method.declaration
    ? hasAttribute(parameter, 'NotNull', 'DisallowNull')
    : libraryRejectsNull(method, parameter);
  if (isRejected) return { value, calls: [call], failure: call };

  const isAbstract = bodiesOf(method).length === 0 && method.declaration && isOverridable(method);
  const receivers = (isAbstract ? overridesOf(model, method) : [method]).flatMap((callee) =>
    callee.kind === 'method' ? (callee.parameters[method.parameters.indexOf(parameter)] ?? []) : [],
  );
  return through(
    value,
    call,
    receivers.map((receiver) => requiredUseOf(model, receiver)),
  );
}

function requiredUseOf(model: Model, parameter: ParameterSymbol): Use | undefined {
  const owner = parameter.declaration?.parent;
  const isFunction = owner?.kind === 'method' || owner?.kind === 'localFunction';
  if (!isFunction || assignmentsTo(model, parameter).length > 0) return undefined;
  return requiredUseIn(model, pathInBody(model, owner, pathOfSymbol(parameter)));
}
