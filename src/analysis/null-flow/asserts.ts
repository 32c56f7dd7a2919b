// What a call promises about its arguments once it has returned.
import {
  bodiesOf,
  graphOf,
  isDeferred,
  isPath,
  neverReturns,
  pathOfSymbol,
  solveForward,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MethodSymbol, ParameterSymbol } from '../../semantics/symbols.js';
import { hasAttribute, isNamed } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Invocation, Node } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import { factsOf, type NullFact } from './facts.js';
import { mentionsIn } from './mentions.js';
import { spellingOf } from './subjects.js';

/** The asserts of Unity, .NET and the test frameworks, by what they promise of their first argument. */
const asserts = new Map<string, boolean | 'notNull'>([
  ...['IsNotNull', 'NotNull', 'ThrowIfNull', 'ThrowIfNullOrEmpty', 'ThrowIfNullOrWhiteSpace'].map(
    (name) => [name, 'notNull'] as const,
  ),
  ...['Assert', 'AssertFormat', 'IsTrue', 'True', 'That', 'Assume', 'Requires'].map((name) => [name, true] as const),
  ...['IsFalse', 'False'].map((name) => [name, false] as const),
]);

/** A method of the project's own is judged by its code, whatever it is called. */
function promiseOf(model: Model, call: Invocation): boolean | 'notNull' | undefined {
  const promise = asserts.get(calleeName(call) ?? '');
  return promise === undefined || model.callOf(call)?.method.declaration ? undefined : promise;
}

export function isAssert(model: Model, call: Invocation): boolean {
  return promiseOf(model, call) !== undefined || assertedBy(model, call).length > 0;
}

const loggers = ['UnityEngine.Debug', 'UnityEngine.ILogger', 'System.Console', 'System.Diagnostics.Debug'];

/** The logging call of Unity or .NET that this is, or that the project's wrapper passes its parameter to. */
function logCallOf(model: Model, call: Invocation, depth = 3): MethodSymbol | undefined {
  const method = model.callOf(call)?.method;
  if (!method?.declaration)
    return isNamed(method?.container, ...loggers) || method?.name === 'print' ? method : undefined;
  const isWrapper =
    depth > 0 &&
    isNamed(method.type, 'System.Void') &&
    method.parameters.some(({ type }) => isNamed(type, 'System.String', 'System.Object', 'System.Exception'));
  const calls = isWrapper ? bodiesOf(method).flatMap((body) => descendants(body, 'invocation')) : [];
  const passesOn = (inner: Invocation): boolean => method.parameters.some(({ name }) => mentionsIn(inner).has(name));
  return calls.length > 3
    ? undefined
    : calls
        .filter(passesOn)
        .map((inner) => logCallOf(model, inner, depth - 1))
        .find(Boolean);
}

export function isLogging(model: Model, node: Node): boolean {
  return node.kind === 'invocation' && logCallOf(model, node) !== undefined;
}

export function isErrorLog(model: Model, call: Invocation): boolean {
  return /^Log(Error|Exception|Assertion)/.test(logCallOf(model, call)?.name ?? '');
}

/** The facts that hold after an assert of any framework, or after a helper that fails unless they do. */
export function assertedBy(model: Model, call: Invocation): NullFact[] {
  const [first, second] = call.args.map(({ expression }) => expression);
  if (!first) return [];
  const promise = promiseOf(model, call);
  if (promise === 'notNull') return [{ operand: first, isNull: false, form: 'operator' }];
  if (promise && second && spellingOf(second).startsWith('Is.Not.Null'))
    return [{ operand: first, isNull: false, form: 'reference' }];
  if (promise !== undefined) return factsOf(first, promise);

  const bound = model.callOf(call);
  return (bound?.args ?? []).flatMap(({ expression, parameter }): NullFact[] => {
    if (hasAttribute(parameter, 'NotNull', 'ValidatedNotNull') && bound?.method.declaration) {
      return [{ operand: expression, isNull: false, form: 'reference' }];
    }
    const outcome = requiredValuesOf(model, bound!.method).get(parameter);
    return outcome === undefined ? [] : factsOf(expression, outcome);
  });
}

/** The facts that hold when a call gives this result: `[NotNullWhen]`, and the `out` value of a `Try` method. */
export function promisedBy(model: Model, call: Invocation, outcome: boolean): NullFact[] {
  const outs = call.args.filter(({ modifier }) => modifier === 'out').map(({ expression }) => expression);
  const fact = (operand: Expression, form: NullFact['form']): NullFact => ({ operand, isNull: false, form });
  if (calleeName(call) === 'TryGetComponent') {
    return outs.map((operand) => ({ operand, isNull: !outcome, form: 'operator' }));
  }
  const annotated = (model.callOf(call)?.args ?? []).filter(
    ({ parameter }) => flagOf(parameter, 'NotNullWhen') === outcome,
  );
  return [...annotated.map(({ expression }) => expression), ...(outcome ? outs : [])].map((operand) =>
    fact(operand, 'reference'),
  );
}

function flagOf(parameter: ParameterSymbol, attribute: string): boolean | undefined {
  const argument = parameter.attributes.find(({ name }) => name === attribute)?.node?.args[0];
  return argument && textOf(argument.expression) === 'true';
}

/** The value that each `bool` parameter must have for the method to return, where only one will do. */
const requiredValuesOf = memoized((model, method: MethodSymbol): ReadonlyMap<ParameterSymbol, boolean> => {
  const required = new Map<ParameterSymbol, boolean>();
  const [body] = bodiesOf(method);
  for (const parameter of method.parameters.filter(({ type }) => isNamed(type, 'System.Boolean'))) {
    const fatal = flagOf(parameter, 'DoesNotReturnIf');
    const values = [true, false].filter(
      (value) => value !== fatal && (!body || isDeferred(body) || returnsGiven(model, body, parameter, value)),
    );
    if (values.length === 1) required.set(parameter, values[0]!);
  }
  return required;
});

function returnsGiven(model: Model, body: FunctionNode, parameter: ParameterSymbol, value: boolean): boolean {
  const path = pathOfSymbol(parameter);
  const contradicts = ({ operand, isNull, form }: NullFact): boolean =>
    form === 'bool' && isNull === value && isPath(model, operand, path);
  const fails = (call: Invocation): boolean =>
    promiseOf(model, call) === undefined
      ? neverReturns(model, call) || isErrorLog(model, call)
      : assertedBy(model, call).some(contradicts);

  const graph = graphOf(body);
  const reached = solveForward(graph, {
    initial: true,
    transfer(step) {
      if (step.kind === 'condition' && factsOf(step.node, step.outcome).some(contradicts)) return undefined;
      return step.kind === 'evaluate' && step.node.kind === 'invocation' && fails(step.node) ? undefined : true;
    },
    join: () => true,
    same: () => true,
  });
  return reached.has(graph.exit);
}
