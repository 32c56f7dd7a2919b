// Overload resolution. A candidate is dropped only when another surely beats it, so several can remain.
import type { Binder } from '../binder.js';
import { partsOf, seenThrough, substitute } from '../generics.js';
import { allIdentical, areIdentical } from '../hierarchy.js';
import type { Found } from '../names/members.js';
import type { Type } from '../symbols.js';
import { keywordOf } from '../types.js';
import {
  candidateOf,
  declaredType,
  typeParametersOf,
  type Callable,
  type CallSite,
  type Candidate,
} from './candidates.js';
import { convertType, Fit, isNumeric } from './conversions.js';
import { misusesParameters } from './lambda-errors.js';
import { asyncResultOf, isAsync, resultTypeOf, signatureOf } from './lambdas.js';
import { withoutNullable } from './meanings.js';
import type { Operand } from './operands.js';
import type { Resolution } from './resolution.js';

/** Above zero when the first is better, below when the second is, and `NaN` when we cannot tell. */
type Preference = number;

const SIGNED = ['sbyte', 'short', 'int', 'long'];
const UNSIGNED = ['byte', 'ushort', 'uint', 'ulong'];

export function resolveOverloads(binder: Binder, members: readonly Found<Callable>[], site: CallSite): Resolution {
  let candidates = withOverridesMerged(members).flatMap((found) => candidateOf(binder, found, site) ?? []);
  if (candidates.length > 1) candidates = withFittingLambdas(binder, candidates, site);
  if (candidates.length < 2) return { candidates, site };

  // A method that applies hides those of the base types.
  const level = Math.min(...candidates.map((candidate) => (candidate.fit === Fit.yes ? candidate.level : Infinity)));
  const nearest = candidates.filter((candidate) => candidate.level <= level);
  const best = nearest.filter(
    (loser) => !nearest.some((winner) => winner !== loser && beats(binder, site, winner, loser)),
  );
  // What remains with one signature is one member under several `#if` branches.
  const isOneMember = best.every((other) => isInterchangeable(other, best[0]!));
  return { candidates: isOneMember ? best.slice(0, 1) : best, site };
}

function isInterchangeable(a: Candidate, b: Candidate): boolean {
  return (
    a === b ||
    (a.symbol.container === b.symbol.container && hasSameSignature(a, b) && areIdentical(a.returnType, b.returnType))
  );
}

function hasSameSignature(a: Found<Callable>, b: Found<Callable>): boolean {
  const [own, others] = [typeParametersOf(a.symbol), typeParametersOf(b.symbol)];
  if (a.symbol.parameters.length !== b.symbol.parameters.length || own.length !== others.length) return false;
  return a.symbol.parameters.every((parameter, index) => {
    const other = b.symbol.parameters[index]!;
    const otherType = substitute(seenThrough(b.owner, other.type), others, own);
    return (
      areIdentical(seenThrough(a.owner, parameter.type), otherType) && isByReference(parameter) === isByReference(other)
    );
  });
}

function isByReference({ modifier }: { readonly modifier: string | undefined }): boolean {
  return modifier !== undefined && modifier !== 'params';
}

/** An override stands in for what it overrides, at that one's level. */
function withOverridesMerged(members: readonly Found<Callable>[]): readonly Found<Callable>[] {
  if (members.length < 2 || members[0]!.level === members.at(-1)!.level) return members;
  const merged: Found<Callable>[] = [];
  for (const member of members) {
    const index = merged.findIndex((nearer) => nearer.level < member.level && hasSameSignature(nearer, member));
    const nearer = merged[index];
    if (!nearer) merged.push(member);
    else if (nearer.symbol.modifiers.includes('override')) merged[index] = { ...nearer, level: member.level };
  }
  return merged;
}

/** The type that a lambda gives for a delegate type, beside the one that it should give. */
function lambdaResults(binder: Binder, operand: Operand, delegate: Type): { given?: Type; expected?: Type } {
  const signature = operand.lambda && signatureOf(delegate);
  if (!signature || keywordOf(signature.returnType) === 'void') return {};
  const expected = isAsync(operand.lambda!) ? asyncResultOf(signature.returnType) : signature.returnType;
  return expected ? { given: resultTypeOf(binder, operand, signature), expected } : {};
}

function withFittingLambdas(binder: Binder, candidates: Candidate[], { operands }: CallSite): Candidate[] {
  if (!operands.some(({ lambda }) => lambda)) return candidates;
  const fitting = candidates.filter(({ parameterTypes }) =>
    operands.every((operand, index) => {
      const { given, expected } = lambdaResults(binder, operand, parameterTypes[index]!);
      return !given || !expected || convertType(binder, given, expected) !== Fit.no;
    }),
  );
  // A constant can convert where its type does not.
  const remaining = fitting.length > 0 ? fitting : candidates;
  const sound = remaining.filter((candidate) =>
    operands.every(({ lambda }, index) => {
      const inputs = lambda && inputsOf(candidate, index);
      const isDecisive = inputs && remaining.some((other) => !allIdentical(inputs, inputsOf(other, index) ?? inputs));
      return !isDecisive || !misusesParameters(binder, lambda, inputs);
    }),
  );
  return sound.length > 0 ? sound : remaining;
}

function inputsOf({ parameterTypes }: Candidate, index: number): Type[] | undefined {
  return signatureOf(parameterTypes[index]!)?.parameters.map(({ type }) => type);
}

function beats(binder: Binder, { operands }: CallSite, a: Candidate, b: Candidate): boolean {
  let isBetter = false;
  let isTied = true;
  let hangsOnLambda = false;
  for (const [index, operand] of operands.entries()) {
    const [own, other] = [a.parameterTypes[index]!, b.parameterTypes[index]!];
    if (isSameTarget(a, b, index)) continue;
    // Only its body can tell between two sets of types for a lambda's parameters, but another argument may decide.
    const inputs = operand.lambda?.parameters.length ? inputsOf(a, index) : undefined;
    if (inputs && !allIdentical(inputs, inputsOf(b, index) ?? inputs)) {
      hangsOnLambda = true;
      continue;
    }
    const preference = a.fits[index] === Fit.yes ? prefer(binder, operand, own, other) : NaN;
    if (!(preference >= 0)) return false;
    isBetter ||= preference > 0;
    isTied = false;
  }
  return isBetter || (!hangsOnLambda && breaksTie(a, b, isTied));
}

/** Types with unresolved parts count as one if both members declare the parameter alike. */
function isSameTarget(a: Candidate, b: Candidate, index: number): boolean {
  const [own, other] = [a.parameterTypes[index]!, b.parameterTypes[index]!];
  if (areIdentical(own, other)) return true;
  if (a.fits[index] === Fit.yes && b.fits[index] === Fit.yes && !signatureOf(own)) return false;
  const rewritten = substitute(b.parameters[index]!.type, typeParametersOf(b.symbol), typeParametersOf(a.symbol));
  const isUnsettled = a.typeArguments.every((type, position) => type.kind === b.typeArguments[position]?.kind);
  return isUnsettled && a.typeArguments.length > 0 && areIdentical(a.parameters[index]!.type, rewritten);
}

function prefer(binder: Binder, operand: Operand, a: Type, b: Type): Preference {
  if (operand.lambda || operand.group) return preferDelegate(binder, operand, a, b);
  const { type } = operand;
  if (type && areIdentical(type, a)) return 1;
  if (type && areIdentical(type, b)) return -1;
  // Whatever an unresolved argument is, it may be exactly the other type.
  if (type?.kind === 'unknown' && (type.name === undefined || b.kind === 'unknown')) return NaN;
  return preferTarget(binder, a, b);
}

function preferDelegate(binder: Binder, operand: Operand, a: Type, b: Type): Preference {
  const [own, other] = [signatureOf(a), signatureOf(b)];
  if (!own || !other) return NaN;
  const parameterTypes = [own, other].map(({ parameters }) => parameters.map(({ type }) => type));
  if (!allIdentical(parameterTypes[0]!, parameterTypes[1]!)) return operand.lambda?.omitsParameters ? 0 : NaN;
  if (areIdentical(own.returnType, other.returnType)) return preferTarget(binder, a, b);
  if (keywordOf(other.returnType) === 'void') return 1;
  if (keywordOf(own.returnType) === 'void') return -1;
  const [first, second] = [lambdaResults(binder, operand, a), lambdaResults(binder, operand, b)];
  if (!first.expected || !second.expected) return preferTarget(binder, own.returnType, other.returnType);
  if (operand.lambda && isAsync(operand.lambda))
    return prefer(binder, { type: first.given }, first.expected, second.expected);
  return prefer(binder, { type: first.given }, own.returnType, other.returnType);
}

function preferTarget(binder: Binder, a: Type, b: Type): Preference {
  const [forward, backward] = [convertType(binder, a, b), convertType(binder, b, a)];
  if (forward === Fit.yes && backward !== Fit.yes) return 1;
  if (backward === Fit.yes && forward !== Fit.yes) return -1;
  if (forward === Fit.maybe || backward === Fit.maybe) return NaN;
  const [own, other] = [withoutNullable(a), withoutNullable(b)];
  if (!isNumeric(own) || !isNumeric(other)) return 0;
  const isSignedOver = (signed: Type, unsigned: Type): boolean =>
    SIGNED.includes(keywordOf(signed)!) && UNSIGNED.includes(keywordOf(unsigned)!);
  return Number(isSignedOver(own, other)) - Number(isSignedOver(other, own));
}

/** For candidates that no argument tells apart. Only the rule on defaults holds where their parameter types differ. */
function breaksTie(a: Candidate, b: Candidate, hasSameTypes: boolean): boolean {
  const isPlain = (candidate: Candidate): number => Number(!candidate.usesDefaults && !candidate.isExpanded);
  if (!hasSameTypes) return isPlain(a) > isPlain(b);
  const preferences = [
    b.level - a.level,
    Math.sign(b.typeArguments.length) - Math.sign(a.typeArguments.length),
    Number(b.isExpanded) - Number(a.isExpanded),
    a.isExpanded ? a.symbol.parameters.length - b.symbol.parameters.length : 0,
    Number(b.usesDefaults) - Number(a.usesDefaults),
    // The tables have .NET's `params` spans, which most projects' compilers do not. Either overload does the same.
    Number(hasParamsArray(a)) - Number(hasParamsArray(b)),
    specificity(a) - specificity(b),
    Number(b.parameters.some(isByReference)) - Number(a.parameters.some(isByReference)),
  ];
  return (preferences.find((preference) => preference !== 0) ?? 0) > 0;
}

function hasParamsArray({ isExpanded, symbol }: Candidate): boolean {
  return isExpanded && symbol.parameters.at(-1)!.type.kind === 'array';
}

/** `List<T>` is more specific than `T`: it spells out more. */
function specificity({ parameters, isExpanded }: Candidate): number {
  const size = (type: Type): number =>
    type.kind === 'typeParameter' ? 0 : partsOf(type).reduce((sum, part) => sum + size(part), 1);
  return parameters.reduce((sum, parameter) => sum + size(declaredType(parameter, isExpanded)), 0);
}
