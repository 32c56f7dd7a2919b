// Recognises the calls that read a real number or a date from text.
import type { Model } from '../../semantics/model.js';
import type { Type, TypeSymbol } from '../../semantics/symbols.js';
import { isNamed } from '../../semantics/types.js';
import { isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Argument, Expression, Invocation } from '../../syntax/tree.js';
import { isString, valueKindOf, type ValueKind } from './formats.js';

export interface Parser {
  readonly name: string;
  readonly kind: ValueKind;
  /** The type that it gives, such as `System.Single`. */
  readonly result: string;
}

export interface ParseSite extends Parser {
  readonly call: Invocation;
  readonly text: Expression;
  /** The format provider, which may be the literal `null`. */
  readonly provider: Argument | undefined;
  /** The `NumberStyles` or `DateTimeStyles`. */
  readonly styles: Argument | undefined;
  readonly usesCurrentCulture: boolean;
}

const parseMethods = new Set(['Parse', 'TryParse', 'ParseExact', 'TryParseExact']);
const conversions = new Set(['ToSingle', 'ToDouble', 'ToDecimal', 'ToDateTime']);

export function mayParse(methodName: string): boolean {
  return parseMethods.has(methodName) || conversions.has(methodName) || methodName === 'ChangeType';
}

/** What a callee or a method group such as `float.Parse` or `Convert.ToDouble` reads. */
export function parserOf(model: Model, method: Expression): Parser | undefined {
  if (method.kind !== 'member' && method.kind !== 'name') return undefined;
  const { name } = method;
  if (!parseMethods.has(name) && !conversions.has(name)) return undefined;
  const owner = staticOwnerOf(model, method);
  if (!owner) return undefined;
  if (conversions.has(name)) {
    if (owner.fullName !== 'System.Convert') return undefined;
    return { name, kind: name === 'ToDateTime' ? 'date' : 'number', result: `System.${name.slice(2)}` };
  }
  const kind = valueKindOf({ kind: 'named', symbol: owner, args: [] });
  return kind && { name, kind, result: owner.fullName };
}

/** The type on which a static method is called: `float` in `float.Parse`. */
export function staticOwnerOf(model: Model, method: Expression): TypeSymbol | undefined {
  if (method.kind !== 'member') {
    const imported = model.symbolOf(method);
    return imported?.kind === 'method' && imported.isStatic ? imported.container : undefined;
  }
  if (method.target.kind === 'predefinedType') {
    const type = model.resolveType(method.target);
    return type.kind === 'named' ? type.symbol : undefined;
  }
  const owner = model.symbolOf(method.target);
  return owner?.kind === 'type' ? owner : undefined;
}

export function parseSiteOf(model: Model, call: Invocation): ParseSite | undefined {
  const [text] = call.args;
  const parser = text && (parserOf(model, call.callee) ?? changeTypeParser(model, call));
  if (!text || !parser) return undefined;
  // `Convert` also takes numbers, boxed or not, and those have no culture.
  if (!parseMethods.has(parser.name) && !isString(model.typeOf(text.expression))) return undefined;

  const required = parser.name.endsWith('Exact') || parser.name === 'ChangeType' ? 2 : 1;
  const options = call.args.slice(required).filter(({ modifier }) => modifier !== 'out');
  const styles = options.find(({ expression }) => isStyles(model.typeOf(expression)));
  const provider = options.find((option) => option !== styles);
  const usesCurrentCulture = !provider || isNullLiteral(provider.expression);
  return { ...parser, call, text: text.expression, provider, styles, usesCurrentCulture };
}

/** Whether the provider says in so many words that the user's culture is wanted. */
export function namesCurrentCulture(provider: Argument | undefined): boolean {
  return !!provider && /\bCurrent(?:Culture|UICulture|Info)\b/.test(textOf(provider));
}

function isStyles(type: Type): boolean {
  return isNamed(type, 'System.Globalization.NumberStyles', 'System.Globalization.DateTimeStyles');
}

function changeTypeParser(model: Model, { callee, args }: Invocation): Parser | undefined {
  const target = args[1]?.expression;
  if (callee.kind !== 'member' || callee.name !== 'ChangeType' || target?.kind !== 'typeOperator' || !target.type)
    return undefined;
  const type = model.resolveType(target.type);
  const kind = valueKindOf(type);
  if (!kind || type.kind !== 'named' || staticOwnerOf(model, callee)?.fullName !== 'System.Convert') return undefined;
  return { name: callee.name, kind, result: type.symbol.fullName };
}
