// Recognises the expressions that turn a real number or a date into text in the current culture.
import { mentionsOf, originsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { Type } from '../../semantics/symbols.js';
import { elementTypeOf, isNamed, nullableUnderlying } from '../../semantics/types.js';
import { initializerOf, variableOf } from '../../semantics/variables.js';
import { calleeName, isNullLiteral, textOf, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Binary, Expression, InterpolatedString, Invocation, Node } from '../../syntax/tree.js';
import { callsOf } from '../call-graph/index.js';
import { calleeOf, callTaking } from './callees.js';
import {
  constantText,
  type Dependence,
  dependenceOf,
  formatsOfArgument,
  isString,
  type ValueKind,
  valueKindOf,
} from './formats.js';

export interface FormattedValue {
  readonly expression: Expression;
  readonly dependence: Dependence;
}

export type FormatSite = {
  readonly values: readonly FormattedValue[];
  /** The expression from which the text is followed: the result, or the argument that a builder or a writer takes. */
  readonly text: Expression;
} & (
  | { readonly form: 'implicit' | 'elements' | 'interpolation'; readonly node: Expression }
  | { readonly form: 'toString' | 'convert' | 'composite' | 'writeComposite'; readonly node: Invocation }
);

/** The standard format for which each of the named date methods stands. */
export const dateMethods: ReadonlyMap<string, string> = new Map([
  ['ToShortDateString', 'd'],
  ['ToLongDateString', 'D'],
  ['ToShortTimeString', 't'],
  ['ToLongTimeString', 'T'],
]);
const formattingCalls =
  /^(?:ToString|To(?:Short|Long)\w+String|Format|Concat|Join|Append(?:Format|Join)?|Insert|Write(?:Line)?)$/;

/** Whether the node has the shape of a site. It needs no types. */
export function mayFormat(node: Node): node is Expression {
  switch (node.kind) {
    case 'interpolatedString':
      return node.holes.length > 0;
    case 'binary':
      return node.operator === '+' && !(isSum(node.parent) && node.parent.left === node) && !looksArithmetic(node);
    case 'assignment':
      return node.operator === '+=' && node.right.kind !== 'literal';
    case 'invocation':
      return formattingCalls.test(calleeName(node) ?? '');
    default:
      return false;
  }
}

const arithmetic = new Set(['-', '*', '/', '%', '<', '>', '<=', '>=', '<<', '>>', '&']);

function isArithmetic(node: Node | undefined): boolean {
  if (node?.kind === 'literal') return node.literal === 'integer' || node.literal === 'real';
  return node?.kind === 'binary' && arithmetic.has(node.operator);
}

/** Most sums are of numbers, and show it: they have no text in them, and stand in or beside other arithmetic. */
function looksArithmetic(sum: Binary): boolean {
  const operands: Expression[] = [];
  let rest: Expression = sum;
  for (; isSum(rest); rest = rest.left) operands.push(unwrap(rest.right));
  operands.push(unwrap(rest));
  const isText = (operand: Expression): boolean =>
    operand.kind === 'interpolatedString' ||
    operand.kind === 'invocation' ||
    (operand.kind === 'literal' && !isArithmetic(operand));
  return isArithmetic(withWrappers(sum).parent) || (operands.some(isArithmetic) && !operands.some(isText));
}

export function formatSiteOf(model: Model, node: Expression): FormatSite | undefined {
  let site: FormatSite | undefined;
  if (node.kind === 'interpolatedString') site = interpolationSite(model, node);
  else if (node.kind === 'binary') site = implicitSite(model, node, joinedOperands(model, node), node);
  else if (node.kind === 'invocation') site = callSite(model, node);
  else if (node.kind === 'assignment' && isString(model.typeOf(node.left)))
    site = implicitSite(model, node, [node.right], node.right);
  return site?.values.length ? site : undefined;
}

function isSum(node: Node | undefined): node is Binary {
  return node?.kind === 'binary' && node.operator === '+';
}

function formatted(model: Model, expression: Expression, format?: string): FormattedValue[] {
  const type = model.typeOf(expression);
  const kind = valueKindOf(type) ?? (isBox(type) ? boxedKindOf(model, expression) : undefined);
  const dependence = kind && !isWholeNumber(model, expression, format) ? dependenceOf(kind, format) : undefined;
  return dependence ? [{ expression, dependence }] : [];
}

/** Whether the static type hides what the value is. */
export function isBox(type: Type): boolean {
  return type.kind === 'typeParameter' || isNamed(type, 'System.Object');
}

/** A number or a date that a local was given, or that a caller passes. */
function boxedKindOf(model: Model, expression: Expression): ValueKind | undefined {
  if (unwrap(expression).kind !== 'name') return undefined;
  const sources = originsOf(model, expression).flatMap((origin) => {
    const parameter = variableOf(model, origin);
    const owner = parameter?.kind === 'parameter' ? parameter.declaration?.parent : undefined;
    const method = owner?.kind === 'method' ? model.declaredSymbol(owner) : undefined;
    // Code that asks what the value is may deal with numbers elsewhere.
    if (
      !method ||
      !isBox(model.typeOf(origin)) ||
      mentionsOf(model, parameter!).some(({ parent }) => /^(is|as|switch(Expression)?)$/.test(parent!.kind))
    )
      return [origin];
    const args = callsOf(model, method).flatMap((call) => model.callOf(call)?.args ?? []);
    const passed = args.filter((bound) => bound.parameter.name === parameter!.name);
    return [origin, ...passed.map((bound) => bound.expression)];
  });
  return sources.map((source) => valueKindOf(model.typeOf(source))).find(Boolean);
}

/** `1f`, `Math.Round(x)` and their like print no decimal mark. */
function isWholeNumber(model: Model, expression: Expression, format: string | undefined): boolean {
  const call = unwrap(expression);
  if (!format && call.kind === 'literal') return /^\d+(?:\.0+)?[fdm]?$/i.test(call.value);
  if (format || call.kind !== 'invocation' || call.args.length !== 1) return false;
  const { name, owners } = calleeOf(model, call);
  return /^(?:Round|Floor|Ceil|Ceiling|Truncate)$/.test(name) && owners.some((owner) => /^Math[fF]?$/.test(owner));
}

function implicitSite(model: Model, node: Expression, parts: readonly Expression[], text: Expression): FormatSite {
  return { form: 'implicit', node, text, values: parts.flatMap((part) => formatted(model, part)) };
}

/** The operands that `+` joins as text. In `x + y + ","` those are `x + y` and `","`. */
function joinedOperands(model: Model, top: Binary): Expression[] {
  const sums: Binary[] = [];
  for (let sum: Expression = top; isSum(sum); sum = sum.left) sums.push(sum);
  sums.reverse();
  const isText = (operand: Expression): boolean => isString(model.typeOf(operand));
  const first = isText(sums[0]!.left) ? 0 : sums.findIndex(({ right }) => isText(right));
  return first < 0 ? [] : [sums[first]!.left, ...sums.slice(first).map(({ right }) => right)];
}

function interpolationSite(model: Model, node: InterpolatedString): FormatSite | undefined {
  const values = node.holes.flatMap(({ expression, format }) => formatted(model, expression, format));
  return values.length > 0 && !isFormattedLater(model, node)
    ? { form: 'interpolation', node, text: node, values }
    : undefined;
}

/** Whether the interpolated string stays a `FormattableString`, or goes to a handler along with a provider. */
function isFormattedLater(model: Model, node: InterpolatedString): boolean {
  let whole: Expression = node;
  while (isSum(whole.parent) || whole.parent?.kind === 'parenthesized') whole = whole.parent;
  const call = callTaking(whole);
  if (call?.kind === 'invocation') {
    const name = calleeName(call) ?? '';
    const hasProvider = /^(?:Create|Append|AppendLine|TryWrite)$/.test(name) && call.args[0]!.expression !== whole;
    if (hasProvider || name === 'Invariant') return true;
  }
  const target = node.parent?.kind === 'cast' ? model.resolveType(node.parent.type) : model.targetTypeOf(node);
  if (target.kind === 'named' && target.symbol.name.endsWith('Handler')) return true;
  return isNamed(target, 'System.FormattableString', 'System.IFormattable');
}

function callSite(model: Model, call: Invocation): FormatSite | undefined {
  const args = call.args.map(({ expression }) => expression);
  if (!calleeName(call)!.startsWith('To') && args.every(isFixedText)) return undefined;
  const { name, owners, receiver } = calleeOf(model, call);
  if (!receiver) return undefined;
  if (name.startsWith('To')) {
    if (!owners.includes('Convert')) return toStringSite(model, call, receiver);
    return args.length === 1
      ? { form: 'convert', node: call, text: call, values: formatted(model, args[0]!) }
      : undefined;
  }
  if (model.callOf(call)?.method.declaration) return undefined;

  const text = owners.includes('String') ? call : args.at(-1)!;
  if (owners.includes('TextWriter')) {
    if (!name.startsWith('Write') || hasOwnProvider(model, receiver)) return undefined;
    if (args.length === 1) return implicitSite(model, call, args, text);
    return { form: 'writeComposite', node: call, text, values: compositeValues(model, args) };
  }
  if (!owners.includes('String') && !owners.includes('StringBuilder')) return undefined;
  if (name.endsWith('Format')) return { form: 'composite', node: call, text, values: compositeValues(model, args) };
  const parts = name.endsWith('Join') || name === 'Insert' ? args.slice(1) : args;
  return elementsSite(model, call, parts, text) ?? implicitSite(model, call, parts, text);
}

function isFixedText(argument: Expression): boolean {
  return argument.kind === 'interpolatedString' || (argument.kind === 'literal' && argument.literal !== 'real');
}

function toStringSite(model: Model, call: Invocation, value: Expression): FormatSite | undefined {
  const [first, provider] = call.args.map(({ expression }) => expression);
  if (provider && !isNullLiteral(provider)) return undefined;
  if (first && !isString(model.typeOf(first))) return undefined;
  const format = first ? constantText(model, first) : dateMethods.get(calleeName(call)!);
  if (first && format === undefined && valueKindOf(model.typeOf(value)) === 'date') return undefined;
  return { form: 'toString', node: call, text: call, values: formatted(model, value, format) };
}

/** `string.Join(",", heights)` */
function elementsSite(
  model: Model,
  call: Invocation,
  parts: readonly Expression[],
  text: Expression,
): FormatSite | undefined {
  const [sequence] = parts;
  if (!sequence || parts.length > 1 || !/Join|Concat/.test(calleeName(call)!)) return undefined;
  const element = elementTypeOf(model.typeOf(sequence));
  const dependence = element && !nullableUnderlying(element) ? valueKindOf(element) : undefined;
  return dependence && { form: 'elements', node: call, text, values: [{ expression: sequence, dependence }] };
}

function compositeValues(model: Model, [format, ...values]: readonly Expression[]): FormattedValue[] {
  if (!format || !isString(model.typeOf(format))) return [];
  const composite = constantText(model, format);
  return values.flatMap((value, index) => {
    if (composite === undefined) return formatted(model, value).filter(({ dependence }) => dependence === 'number');
    return formatsOfArgument(composite, index)
      .flatMap((each) => formatted(model, value, each))
      .slice(0, 1);
  });
}

/** A `StringWriter` that was given a culture, or a writer of the project's own, which can override `FormatProvider`. */
function hasOwnProvider(model: Model, writer: Expression): boolean {
  const variable = variableOf(model, writer);
  const created = (variable && initializerOf(variable)) ?? writer;
  const type = model.typeOf(created);
  return (type.kind === 'named' && type.symbol.declarations.length > 0) || /Culture|rovider/.test(textOf(created));
}
