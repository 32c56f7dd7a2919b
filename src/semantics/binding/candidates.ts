// Whether one method or indexer can take a list of arguments.
import type { Binder } from '../binder.js';
import { seenThrough, substitute, UNKNOWN } from '../generics.js';
import type { Found } from '../names/members.js';
import type { MethodSymbol, ParameterSymbol, PropertySymbol, Type, TypeParameter } from '../symbols.js';
import { isReferenceType, isValueType, nullableUnderlying } from '../types.js';
import { Fit, invariant, referenceConversion } from './conversions.js';
import { inferTypeArguments } from './inference.js';
import { convertOperand, type Operand } from './operands.js';

export type Callable = MethodSymbol | PropertySymbol;

export interface CallSite {
  /** An extension method's receiver is first. */
  readonly operands: readonly Operand[];
  readonly typeArguments: readonly Type[];
  readonly isExtension: boolean;
}

/** A member that may take the arguments. The lists have one entry for each operand. */
export interface Candidate extends Found<Callable> {
  readonly parameters: readonly ParameterSymbol[];
  readonly parameterTypes: readonly Type[];
  readonly fits: readonly Fit[];
  readonly fit: Fit;
  readonly typeArguments: readonly Type[];
  readonly returnType: Type;
  /** Whether its `params` array is spread over the arguments. */
  readonly isExpanded: boolean;
  readonly usesDefaults: boolean;
}

export function typeParametersOf(symbol: Callable): readonly TypeParameter[] {
  return symbol.kind === 'method' ? symbol.typeParameters : [];
}

export function candidateOf(binder: Binder, found: Found<Callable>, site: CallSite): Candidate | undefined {
  const normal = tryForm(binder, found, site, false);
  const hasParams = found.symbol.parameters.at(-1)?.modifier === 'params';
  const expanded = hasParams && normal?.fit !== Fit.yes ? tryForm(binder, found, site, true) : undefined;
  if (!normal || !expanded) return normal ?? expanded;
  if (site.operands.at(-1)?.type?.kind === 'array') return normal;
  // An unresolved argument may be the array or an element of it. The member is the same either way.
  const last = site.operands.length - 1;
  const isOpen = site.operands[last]?.type?.kind === 'unknown' && normal.fits[last] === Fit.maybe;
  return isOpen ? { ...expanded, parameterTypes: expanded.parameterTypes.with(last, UNKNOWN) } : expanded;
}

function tryForm(binder: Binder, found: Found<Callable>, site: CallSite, isExpanded: boolean): Candidate | undefined {
  const { symbol, owner, level } = found;
  const { operands } = site;
  const parameters = matchParameters(symbol.parameters, operands, isExpanded);
  if (!parameters) return undefined;

  const declaredTypes = parameters.map((parameter) => seenThrough(owner, declaredType(parameter, isExpanded)));
  const typeParameters = typeParametersOf(symbol);
  const mustInfer = typeParameters.length > 0 && site.typeArguments.length === 0;
  const typeArguments = mustInfer
    ? inferTypeArguments(binder, typeParameters, operands, declaredTypes)
    : site.typeArguments;
  if (typeArguments?.length !== typeParameters.length) return undefined;
  const complete = (type: Type): Type => substitute(type, typeParameters, typeArguments);
  const isSatisfied = (parameter: TypeParameter, index: number): boolean =>
    satisfies(binder, typeArguments[index]!, parameter, (bound) => complete(seenThrough(owner, bound)));
  if (!typeParameters.every(isSatisfied)) return undefined;

  const parameterTypes = declaredTypes.map(complete);
  const fits: Fit[] = [];
  for (const [index, operand] of operands.entries()) {
    const fit = fitOf(binder, operand, parameters[index]!, parameterTypes[index]!, site.isExtension && index === 0);
    if (fit === Fit.no) return undefined;
    fits.push(fit);
  }
  const fit = fits.includes(Fit.maybe) ? Fit.maybe : Fit.yes;
  const returnType = complete(seenThrough(owner, symbol.type));
  const usesDefaults = symbol.parameters.some((parameter) => parameter.isOptional && !parameters.includes(parameter));
  return {
    symbol,
    owner,
    level,
    parameters,
    parameterTypes,
    fits,
    fit,
    typeArguments,
    returnType,
    isExpanded,
    usesDefaults,
  };
}

export function declaredType({ type, modifier }: ParameterSymbol, isExpanded: boolean): Type {
  if (!isExpanded || modifier !== 'params') return type;
  if (type.kind === 'array') return type.element;
  return (type.kind === 'named' ? type.args[0] : undefined) ?? UNKNOWN;
}

/** The parameter that each operand goes to. */
function matchParameters(
  parameters: readonly ParameterSymbol[],
  operands: readonly Operand[],
  isExpanded: boolean,
): ParameterSymbol[] | undefined {
  if (!isExpanded && operands.length > parameters.length) return undefined;
  const rest = isExpanded ? parameters.at(-1) : undefined;
  const matched: ParameterSymbol[] = [];
  for (const [index, { name, modifier }] of operands.entries()) {
    const parameter =
      name === undefined ? (parameters[index] ?? rest) : parameters.find((named) => named.name === name);
    if (!parameter || (parameter !== rest && matched.includes(parameter))) return undefined;
    if (modifier !== undefined && modifier !== parameter.modifier) return undefined;
    matched.push(parameter);
  }
  const isSupplied = (parameter: ParameterSymbol): boolean =>
    parameter.isOptional || parameter === rest || matched.includes(parameter);
  return parameters.every(isSupplied) ? matched : undefined;
}

function fitOf(binder: Binder, operand: Operand, parameter: ParameterSymbol, type: Type, isReceiver: boolean): Fit {
  if (isReceiver) return referenceConversion(binder, operand.type ?? UNKNOWN, type);
  if (parameter.modifier !== 'ref' && parameter.modifier !== 'out') return convertOperand(binder, operand, type);
  if (operand.modifier === undefined) return Fit.no;
  return operand.type ? invariant(operand.type, type) : Fit.yes;
}

/** False only when the argument surely breaks a constraint. */
function satisfies(binder: Binder, argument: Type, parameter: TypeParameter, complete: (bound: Type) => Type): boolean {
  if (argument.kind === 'unknown') return true;
  const { keywords, constraints } = parameter;
  if (keywords.includes('class') && !isReferenceType(argument) && !isOpenParameter(argument)) return false;
  const needsValue = keywords.includes('struct') || keywords.includes('unmanaged');
  if (needsValue && (!isValueType(argument) || nullableUnderlying(argument))) return false;
  return constraints.every((bound) => referenceConversion(binder, argument, complete(bound)) !== Fit.no);
}

function isOpenParameter(type: Type): boolean {
  return type.kind === 'typeParameter' && type.constraints.some(({ kind }) => kind !== 'named');
}
