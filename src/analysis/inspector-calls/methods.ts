// Finds the method of a stored call as Unity does: by exact name and parameters, on the target's class and its bases.
import { memoized, type Model } from '../../semantics/model.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import type { MethodSymbol, PropertySymbol, Type, TypeSymbol } from '../../semantics/symbols.js';
import {
  baseChain,
  derivesFrom,
  findMembers,
  hasUnknownBase,
  isFullyKnown,
  isReferenceType,
  keywordOf,
  sameType,
} from '../../semantics/types.js';
import { eventArgumentsOf, type EventCall, targetClassOf } from './events.js';

/** A property is called through its setter. */
export type Callable = MethodSymbol | PropertySymbol;

export type Binding =
  | { readonly verdict: 'bound'; readonly type: TypeSymbol; readonly members: readonly Callable[] }
  /** `members` have the name and do not fit. Unless `isCertain`, a base that we cannot see may have one that does. */
  | {
      readonly verdict: 'broken';
      readonly type: TypeSymbol;
      readonly members: readonly Callable[];
      readonly isCertain: boolean;
    }
  | { readonly verdict: 'unknown' };

const keywordsByMode: Readonly<Record<number, string>> = { 3: 'int', 4: 'float', 5: 'string', 6: 'bool' };

export function bindingOf(model: Model, call: EventCall): Binding {
  const type = targetClassOf(model, call);
  const eventArguments = type && eventArgumentsOf(model, call);
  if (!type || eventArguments === null) return { verdict: 'unknown' };
  const named = callablesNamed(type, call.method);
  const members = named.filter(
    (member) => returnsNothing(member) && fits(model, call, parametersOf(member), eventArguments),
  );
  if (members.length > 0) return { verdict: 'bound', type, members };
  const isWhole = baseChain(type).every(({ declarations }) => declarations.every(({ incomplete }) => !incomplete));
  return isWhole
    ? { verdict: 'broken', type, members: named, isCertain: !hasUnknownBase(type) }
    : { verdict: 'unknown' };
}

function callablesNamed(type: TypeSymbol, name: string): Callable[] {
  const methods = findMembers(type, name).filter((member) => member.kind === 'method');
  const properties = name.startsWith('set_') ? findMembers(type, name.slice('set_'.length)) : [];
  return [...methods, ...properties.filter((member) => member.kind === 'property').filter(hasSetter)];
}

export function hasSetter({ declaration }: PropertySymbol): boolean {
  return declaration?.kind !== 'property' || declaration.accessors.some(({ keyword }) => keyword === 'set');
}

export function returnsNothing(member: Callable): boolean {
  return member.kind === 'property' || keywordOf(member.type) === 'void';
}

/** Optional parameters count: reflection does not fill them in. */
export function parametersOf(member: Callable): Type[] {
  return member.kind === 'property' ? [member.type] : member.parameters.map(({ type }) => type);
}

function fits(model: Model, call: EventCall, parameters: readonly Type[], own: readonly Type[] | undefined): boolean {
  if (call.mode === 0) {
    return !own || (own.length === parameters.length && own.every((type, index) => mayTake(parameters[index]!, type)));
  }
  if (call.mode === 1) return parameters.length === 0;
  const [parameter] = parameters;
  if (!parameter || parameters.length > 1) return false;
  if (!isFullyKnown(parameter) || parameter.kind === 'typeParameter') return true;
  const keyword = keywordOf(parameter);
  if (call.mode !== 2) return keyword === keywordsByMode[call.mode] || (call.mode === 5 && keyword === 'object');
  const stored = call.argumentType ? model.findType(call.argumentType) : undefined;
  if (!stored) return isReferenceType(parameter) && keyword !== 'string';
  return mayTake(parameter, { kind: 'named', symbol: stored, args: [] });
}

function mayTake(parameter: Type, argument: Type): boolean {
  if (parameter.kind !== 'named' || argument.kind !== 'named' || sameType(parameter, argument)) return true;
  if (!isFullyKnown(parameter) || !isFullyKnown(argument) || hasUnknownBase(argument)) return true;
  return derivesFrom(argument, parameter.symbol.fullName);
}

/** Whether any class of the repository has, or may have, a method that a message of this name would reach. */
export const isDeclaredAnywhere = memoized((model, name: string): boolean => {
  const paths = model.pathsMentioning(name);
  const mayReceive = (type: TypeSymbol | undefined): boolean =>
    !type || hasUnknownBase(type) || derivesFrom(type, 'UnityEngine.Component');
  return (
    nodesMentioning(model, paths, { kind: 'method', word: name }).some(
      (method) => method.name === name && mayReceive(model.enclosingType(method)),
    ) || paths.some((path) => model.problemWith(path) !== undefined)
  );
});
