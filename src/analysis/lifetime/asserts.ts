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
import type { Expression, FunctionNode, Invocation } from '../../syntax/tree.js';
import { claimsOf, type Claim } from './claims.js';

const assertsNotNull = /^(IsNotNull|NotNull|ThrowIfNull(Or\w+)?)$/;
const assertsTrue = /^(Assert|AssertFormat|IsTrue|True|That|Assume|Requires)$/;
const assertsFalse = /^(IsFalse|False)$/;

/** The claims that hold after an assert of any framework, or after a helper that throws unless they do. */
export function assertedBy(model: Model, call: Invocation): Claim[] {
  const name = calleeName(call) ?? '';
  const [first, second] = call.args.map(({ expression }) => expression);
  if (!first) return [];
  if (assertsNotNull.test(name)) return [{ operand: first, isNull: false, form: 'operator' }];
  if (name === 'That' && second && /^Is\.Not\.Null\b/.test(textOf(second))) {
    return [{ operand: first, isNull: false, form: 'reference' }];
  }
  if (assertsTrue.test(name) || assertsFalse.test(name)) return claimsOf(first, assertsTrue.test(name));

  const bound = model.callOf(call);
  return (bound?.args ?? []).flatMap(({ expression, parameter }): Claim[] => {
    if (hasAttribute(parameter, 'NotNull', 'ValidatedNotNull') && bound?.method.declaration) {
      return [{ operand: expression, isNull: false, form: 'reference' }];
    }
    const outcome = requiredValuesOf(model, bound!.method).get(parameter);
    return outcome === undefined ? [] : claimsOf(expression, outcome);
  });
}

/** The claims that hold when a call gives this result: `[NotNullWhen]`, and the `out` value of a `Try` method. */
export function promisedBy(model: Model, call: Invocation, outcome: boolean): Claim[] {
  const outs = call.args.filter(({ modifier }) => modifier === 'out').map(({ expression }) => expression);
  const claim = (operand: Expression, form: Claim['form']): Claim => ({ operand, isNull: false, form });
  if (calleeName(call) === 'TryGetComponent') {
    return outs.map((operand) => ({ operand, isNull: !outcome, form: 'operator' }));
  }
  const annotated = (model.callOf(call)?.args ?? []).filter(
    ({ parameter }) => flagOf(parameter, 'NotNullWhen') === outcome,
  );
  return [...annotated.map(({ expression }) => expression), ...(outcome ? outs : [])].map((operand) =>
    claim(operand, 'reference'),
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
  const contradicts = ({ operand, isNull, form }: Claim): boolean =>
    form === 'bool' && isNull === value && isPath(model, operand, path);
  const fails = (call: Invocation): boolean =>
    assertsTrue.test(calleeName(call) ?? '') && call.args[0]
      ? claimsOf(call.args[0].expression, true).some(contradicts)
      : neverReturns(model, call);

  const graph = graphOf(body);
  const reached = solveForward(graph, {
    initial: true,
    transfer(step) {
      if (step.kind === 'condition' && claimsOf(step.node, step.outcome).some(contradicts)) return undefined;
      return step.kind === 'evaluate' && step.node.kind === 'invocation' && fails(step.node) ? undefined : true;
    },
    join: () => true,
    same: () => true,
  });
  return reached.has(graph.exit);
}
