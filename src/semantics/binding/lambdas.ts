// Lambdas and method groups as values of delegate types.
import { unwrap } from '../../syntax/expressions.js';
import type * as syntax from '../../syntax/tree.js';
import { walkOwnCode } from '../../syntax/walk.js';
import type { Binder } from '../binder.js';
import { seenThrough, UNKNOWN } from '../generics.js';
import { allIdentical } from '../hierarchy.js';
import { resolveType } from '../names/type-nodes.js';
import type { Type } from '../symbols.js';
import { isNamed, keywordOf } from '../types.js';
import { resolveGroup } from './calls.js';
import { commonTypeOf } from './common-type.js';
import { Fit, invariant } from './conversions.js';
import type { MethodGroup } from './meanings.js';
import type { Operand } from './operands.js';
import { agreedType, type Resolution } from './resolution.js';
import { targetTypeOf } from './target-types.js';

export interface DelegateSignature {
  readonly parameters: readonly (Operand & { readonly type: Type })[];
  readonly returnType: Type;
}

const STATEMENT_KINDS: readonly syntax.NodeKind[] = [
  'invocation',
  'assignment',
  'new',
  'await',
  'postfix',
  'throwExpression',
];

/** Also sees through `Expression<D>`. */
export function signatureOf(type: Type): DelegateSignature | undefined {
  const isTree = type.kind === 'named' && type.symbol.fullName === 'System.Linq.Expressions.Expression';
  const delegate = isTree ? type.args[0] : type;
  if (delegate?.kind !== 'named' || delegate.symbol.keyword !== 'delegate') return undefined;
  const invoke = delegate.symbol.membersNamed('Invoke')[0];
  if (invoke?.kind !== 'method') return undefined;
  return {
    parameters: invoke.parameters.map((parameter) => ({
      type: seenThrough(delegate, parameter.type),
      modifier: parameter.modifier === 'params' ? undefined : parameter.modifier,
    })),
    returnType: seenThrough(delegate, invoke.type),
  };
}

export function isAsync(lambda: syntax.Lambda): boolean {
  return lambda.modifiers.includes('async');
}

/** What `return` gives in an async function of this type: `T` for `Task<T>` and its likes, undefined for none. */
export function asyncResultOf(returnType: Type): Type | undefined {
  if (returnType.kind === 'unknown') return UNKNOWN;
  return returnType.kind === 'named' && returnType.args.length === 1 ? returnType.args[0] : undefined;
}

export function typeOfLambdaParameter(binder: Binder, parameter: syntax.Parameter): Type {
  if (parameter.type) return resolveType(binder, parameter.type);
  const lambda = parameter.parent as syntax.Lambda;
  const index = lambda.parameters.indexOf(parameter);
  const onTrial = binder.evaluator.typesOnTrial(lambda);
  if (onTrial) return onTrial[index] ?? UNKNOWN;
  return targetTypeOf(binder, lambda, (delegate) => signatureOf(delegate)?.parameters[index]?.type ?? UNKNOWN);
}

/** The `Func` or `Action` that `var` makes of a lambda whose parameters are typed. */
export function inferredDelegateType(binder: Binder, lambda: syntax.Lambda): Type {
  if (isAsync(lambda) || lambda.parameters.some(({ type, modifiers }) => !type || modifiers.length > 0)) return UNKNOWN;
  const parameterTypes = lambda.parameters.map((parameter) => typeOfLambdaParameter(binder, parameter));
  const result = commonTypeOf(binder, resultsOf(lambda).values);
  if (result?.kind === 'unknown') return UNKNOWN;
  const isVoid = !result || keywordOf(result) === 'void';
  return isVoid
    ? binder.known('System.Action', ...parameterTypes)
    : binder.known('System.Func', ...parameterTypes, result);
}

/** The expressions that a lambda returns, and whether it can do without a value. */
function resultsOf(lambda: syntax.Lambda): { values: syntax.Expression[]; canBeVoid: boolean; canHaveValue: boolean } {
  const { body } = lambda;
  if (body.kind !== 'block') {
    const isStep = body.kind === 'unary' && (body.operator === '++' || body.operator === '--');
    return { values: [body], canBeVoid: isStep || STATEMENT_KINDS.includes(body.kind), canHaveValue: true };
  }
  const values: syntax.Expression[] = [];
  walkOwnCode(lambda, (node) => node.kind !== 'return' || (node.expression && values.push(node.expression)));
  const neverEnds = body.statements.at(-1)?.kind === 'throw';
  return { values, canBeVoid: values.length === 0, canHaveValue: values.length > 0 || neverEnds };
}

/** Judges the lambda's shape alone. What it returns is checked only when overloads remain, as that binds its body. */
export function convertLambda(binder: Binder, lambda: syntax.Lambda, to: Type): Fit {
  const signature = signatureOf(to);
  if (!signature) return to.kind === 'unknown' ? Fit.maybe : Fit.no;
  const { parameters, returnType } = signature;
  if (!lambda.omitsParameters && parameters.length !== lambda.parameters.length) return Fit.no;

  const { canBeVoid, canHaveValue } = resultsOf(lambda);
  const needsValue = isAsync(lambda) ? asyncResultOf(returnType) !== undefined : keywordOf(returnType) !== 'void';
  if (returnType.kind !== 'unknown' && !(needsValue ? canHaveValue : canBeVoid)) return Fit.no;
  const fits = lambda.parameters.map(({ type }, index) =>
    type ? invariant(resolveType(binder, type), parameters[index]!.type) : Fit.yes,
  );
  return Math.min(Fit.yes, ...fits);
}

/** What a lambda or a method group gives for these parameters; for an async lambda, its task's result. */
export function resultTypeOf(binder: Binder, operand: Operand, signature: DelegateSignature): Type | undefined {
  const { lambda, group, trials = [] } = operand;
  if (group) {
    const { candidates } = resolveForDelegate(binder, group, signature);
    return candidates.length === 0 ? undefined : agreedType(candidates, ({ returnType }) => returnType);
  }
  if (!lambda) return undefined;
  const parameterTypes = signature.parameters.map(({ type }) => type);
  const isSame = (tried: readonly Type[]): boolean =>
    tried.every((type, index) => type === parameterTypes[index]) || allIdentical(tried, parameterTypes);
  const known = trials.find((trial) => isSame(trial.parameterTypes));
  if (known) return known.result;

  const values = resultsOf(lambda).values.filter((value) => unwrap(value).kind !== 'throwExpression');
  const trial = binder.evaluator.onTrial(lambda, parameterTypes, () => ({ type: commonTypeOf(binder, values) }));
  const result = trial ? trial.type : UNKNOWN;
  trials.push({ parameterTypes, result });
  return result;
}

export function resolveForDelegate(binder: Binder, group: MethodGroup, signature: DelegateSignature): Resolution {
  const resolution = resolveGroup(binder, group, signature.parameters);
  const candidates = resolution.candidates.filter(({ usesDefaults, isExpanded }) => !usesDefaults && !isExpanded);
  return { ...resolution, candidates };
}

export function convertMethodGroup(binder: Binder, group: MethodGroup, to: Type): Fit {
  const signature = signatureOf(to);
  if (!signature) return to.kind === 'unknown' ? Fit.maybe : Fit.no;
  const isVoid = (type: Type): boolean => isNamed(type, 'System.Void');
  const fits = resolveForDelegate(binder, group, signature).candidates.map(({ fit, returnType }) =>
    isVoid(returnType) === isVoid(signature.returnType) ? fit : Fit.no,
  );
  return Math.max(Fit.no, ...fits);
}
