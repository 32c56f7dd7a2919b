// The project's functions that can see a path, and what they call it.
import { remember } from '../../semantics/collections.js';
import {
  type AccessPath,
  assignmentsTo,
  bodiesOf,
  type Body,
  type Callee,
  calleesAt,
  isPath,
  isWritten,
  neverReturns,
  pathOfSymbol,
  prefixesOf,
  rebase,
  receiverOf,
  thisPath,
} from '../../semantics/flow/index.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import type { Expression, FunctionNode, Node } from '../../syntax/tree.js';
import { descendants, walkOwnCode } from '../../syntax/walk.js';
import { isOnThis } from '../call-graph/index.js';
import { nullCheckOf, statementsOf } from './checks.js';
import { lastNameOf, memberAround, mentionsIn } from './mentions.js';
import { namesOf, type Subject } from './subjects.js';

/** A body, and a path in its own terms. Each pair exists once, so it can be the key of a cache. */
export interface PathInBody<Code extends Body = FunctionNode> {
  readonly body: Code;
  readonly path: Subject;
}

const pairsOf = memoized((_model, _body: Body) => new Map<Subject, PathInBody<Body>>());

export function pathInBody<Code extends Body>(model: Model, body: Code, path: Subject): PathInBody<Code> {
  return remember(pairsOf(model, body), path, () => ({ body, path })) as PathInBody<Code>;
}

const computedNamesOf = memoized((_model, type: TypeSymbol): ReadonlySet<string> => {
  const members = baseChain(type).flatMap((base) => (base.declarations.length > 0 ? base.members : []));
  const hasCode = members.filter(
    (member) => member.kind === 'property' && (bodiesOf(member)[0] ?? bodiesOf(member, 'set')[0]),
  );
  return new Set(hasCode.map(({ name }) => name));
});

/** The calls of a body and its uses of its own type's accessors, by the node at which each runs. */
export const callsIn = memoized((model, body: Body): ReadonlyMap<Node, Expression> => {
  const type = model.enclosingType(body);
  const computed = type && computedNamesOf(model, type);
  const calls = new Map<Node, Expression>();
  walkOwnCode(body, (node) => {
    if (node.kind === 'invocation') calls.set(node, node);
    else if ((node.kind === 'name' || node.kind === 'member') && computed?.has(node.name) && isOnThis(node))
      calls.set(isWritten(node) ? node.parent! : node, node);
    return node.kind !== 'attribute';
  });
  return calls;
});

/** Overrides count, so a base class sees what its subclasses do. */
export const targetsOf = memoized((model, call: Expression): readonly Callee[] =>
  calleesAt(model, call).filter(({ via }) => via !== 'delegate'),
);

/** Follows a path into each method or accessor that the expression may run, if that can see it. */
export function pathsInCallees(model: Model, call: Expression, path: Subject): PathInBody[] {
  if (path.term || !mayBeVisible(model, call, path)) return [];
  return targetsOf(model, call).flatMap((callee) => {
    const inner = throughArgument(model, callee, path) ?? throughReceiver(model, callee, path);
    return inner ? pathInBody(model, callee.body, inner) : [];
  });
}

export const hasLocalFunctions = memoized((_model, member: Node) => descendants(member, 'localFunction').length > 0);

/** Spares the binding of calls that are not given the value. */
function mayBeVisible(model: Model, call: Expression, path: AccessPath): boolean {
  const prefixes = prefixesOf(path);
  const root = prefixes.at(-1)!.symbol;
  const receiver = receiverOf(call);
  if (root && 'container' in root && root.declaration && (!receiver || lastNameOf(receiver) === root.container.name))
    return true;
  if (!receiver && (!root || hasLocalFunctions(model, memberAround(call)))) return true;
  const passed = call.kind === 'invocation' ? call.args.map(({ expression }) => expression) : [];
  return [receiver, ...passed].some((value) => value && prefixes.some((prefix) => isPath(model, value, prefix)));
}

function throughArgument(model: Model, { at, symbol }: Callee, path: AccessPath): AccessPath | undefined {
  const call = at.kind === 'invocation' && symbol.kind === 'method' ? model.callOf(at) : undefined;
  for (const { expression, parameter: declared } of call?.args ?? []) {
    const prefix = prefixesOf(path).find((candidate) => isPath(model, expression, candidate));
    const parameter = prefix && 'parameters' in symbol && symbol.parameters[call!.method.parameters.indexOf(declared)];
    if (!parameter || parameter.modifier === 'params') continue;
    // What the callee learns of a parameter that it has reassigned says nothing of the argument.
    const isShared = parameter.modifier === 'ref' || parameter.modifier === 'out';
    if (isShared || assignmentsTo(model, parameter).length === 0) return rebase(path, prefix, pathOfSymbol(parameter));
  }
  return undefined;
}

function throughReceiver(model: Model, { at, symbol, body }: Callee, path: AccessPath): AccessPath | undefined {
  if (body.kind === 'localFunction') return path;
  const prefixes = prefixesOf(path);
  const receiver = receiverOf(at);
  const prefix = prefixes.find((one) => (receiver ? isPath(model, receiver, one) : one === thisPath));
  if (prefix && !symbol.isStatic) return rebase(path, prefix, thisPath);
  // All code can see a static, but it is followed only into its own class and the caller's.
  const root = prefixes.at(-1)!.symbol;
  return root && 'container' in root && (!receiver || symbol.container === root.container) ? path : undefined;
}

/** A test of whether a function, or any that it calls, does something with a path. */
function anyCallee(does: (model: Model, pair: PathInBody) => boolean): (model: Model, start: PathInBody) => boolean {
  const answersOf = perModel(() => new Map<PathInBody, boolean>());
  return (model, start) => {
    const answers = answersOf(model);
    const known = answers.get(start);
    if (known !== undefined) return known;
    const callers = new Map<PathInBody, PathInBody | undefined>([[start, undefined]]);
    for (const pair of callers.keys()) {
      const answer = answers.get(pair);
      if (answer ?? does(model, pair)) {
        for (let link: PathInBody | undefined = pair; link; link = callers.get(link)) answers.set(link, true);
        return true;
      }
      for (const call of answer === false ? [] : callsIn(model, pair.body).values()) {
        for (const next of pathsInCallees(model, call, pair.path)) if (!callers.has(next)) callers.set(next, pair);
      }
    }
    for (const pair of callers.keys()) answers.set(pair, false);
    return false;
  };
}

/** Whether it names the path at all. */
export const mayTouch = anyCallee(
  (model, { body, path }) => path === thisPath || namesOf(model, path).some((name) => mentionsIn(body).has(name)),
);

/** Whether it may write or destroy the path, or refuse to go on without it. A function that only reads it needs no data flow. */
export const mayAffect = anyCallee((model, { body, path }) => {
  const mentions = mentionsIn(body);
  const destroys = mentions.has('Destroy') || mentions.has('DestroyImmediate');
  if (path === thisPath) return destroys || mentions.has('LoadScene');
  if (!path.parent && path.symbol?.kind === 'parameter') return mentions.has(path.symbol.name);
  const named = (prefix: AccessPath): Expression[] =>
    namesOf(model, prefix).flatMap((name) => mentions.get(name) ?? []);
  const own = named(path);
  if (own.length > 0 && (destroys || (own.some(nullCheckOf) && mayFail(model, body)))) return true;
  return prefixesOf(path).flatMap(named).some(isWritten) || (mentions.has('Assert') && own.length > 0);
});

const mayFail = memoized((model, body: FunctionNode): boolean => {
  const throws = descendants(body, 'throw').length + descendants(body, 'throwExpression').length > 0;
  return (
    throws ||
    descendants(body, 'if').some(({ then }) => {
      const last = statementsOf(then).at(-1);
      return (
        last?.kind === 'expressionStatement' &&
        last.expression.kind === 'invocation' &&
        neverReturns(model, last.expression)
      );
    })
  );
});
