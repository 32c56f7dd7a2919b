// From what the binder knows of an expression to the symbols that the model gives out.
import { withWrappers } from '../../syntax/expressions.js';
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import type { Call } from '../model.js';
import type { CodeSymbol, MethodSymbol, Type } from '../symbols.js';
import { namesItsOwnType } from './access.js';
import { resolutionOf } from './calls.js';
import { Fit } from './conversions.js';
import { resolveForDelegate, signatureOf } from './lambdas.js';
import { meaningOf, typeOf, type Meaning, type MethodGroup } from './meanings.js';
import { userOperatorOf } from './operators.js';
import type { Resolution } from './resolution.js';
import { targetTypeOf } from './target-types.js';

function onlyMethod({ candidates }: Resolution): MethodSymbol | undefined {
  const symbol = candidates.length === 1 ? candidates[0]!.symbol : undefined;
  return symbol?.kind === 'method' ? symbol : undefined;
}

function symbolOfType(type: Type): CodeSymbol | undefined {
  if (type.kind === 'named') return type.symbol;
  return type.kind === 'typeParameter' ? type : undefined;
}

/** A group of methods gives its first. */
export function symbolOfMeaning(meaning: Meaning | undefined): CodeSymbol | undefined {
  switch (meaning?.kind) {
    case 'value':
      return meaning.symbol;
    case 'typeName':
      return symbolOfType(meaning.type);
    case 'methods':
      return meaning.methods[0]?.symbol;
    default:
      return meaning;
  }
}

export function symbolOf(binder: Binder, expression: syntax.Expression): CodeSymbol | undefined {
  const meaning = meaningOf(binder, expression);
  if (meaning.kind === 'methods') return chosenMethod(binder, meaning, expression);
  if (meaning.kind === 'value' && standsForType(binder, expression, meaning.type)) return symbolOfType(meaning.type);
  return symbolOfMeaning(meaning);
}

/** Whether the first `Color` in `Color.red` means the type, although a variable has that name. */
function standsForType(binder: Binder, expression: syntax.Expression, type: Type): boolean {
  const { parent } = expression;
  if (parent?.kind !== 'member' || !namesItsOwnType(binder, expression, type)) return false;
  const member = symbolOf(binder, parent);
  if (member?.kind === 'method' && member.isExtension) return false;
  return member?.kind === 'type' || (member !== undefined && 'isStatic' in member && member.isStatic);
}

function chosenMethod(binder: Binder, group: MethodGroup, expression: syntax.Expression): MethodSymbol | undefined {
  const { parent } = withWrappers(expression);
  if (parent?.kind === 'invocation') return onlyMethod(resolutionOf(binder, parent));
  if (group.methods.length === 1) return group.methods[0]!.symbol;
  if (group.methods.length === 0 && group.receiver?.type.kind === 'unknown') return undefined;
  const signature = signatureOf(targetTypeOf(binder, expression));
  return signature && onlyMethod(resolveForDelegate(binder, group, signature));
}

/** One call for each overload that may be meant. */
export function possibleCalls(binder: Binder, node: syntax.Invocation | syntax.ObjectCreation): Call[] {
  const { candidates, site } = resolutionOf(binder, node);
  return candidates.map(({ symbol, parameters, parameterTypes, typeArguments, returnType }) => ({
    method: symbol as MethodSymbol,
    receiver: node.kind === 'invocation' ? receiverOf(binder, node, symbol.isStatic && !site.isExtension) : undefined,
    typeArguments,
    args: site.operands.map(({ expression }, index) => {
      return { expression: expression!, parameter: parameters[index]!, type: parameterTypes[index]! };
    }),
    returnType: node.kind === 'new' ? typeOf(binder, node) : returnType,
  }));
}

function receiverOf(binder: Binder, { callee }: syntax.Invocation, isStatic: boolean): syntax.Expression | undefined {
  if (isStatic || callee.kind === 'this' || callee.kind === 'base') return undefined;
  const meaning = meaningOf(binder, callee);
  return meaning.kind === 'methods' ? meaning.receiver?.expression : callee;
}

/** An unresolved operand could make it the language's own operator instead. */
export function operatorOf(binder: Binder, node: syntax.Binary | syntax.Unary): MethodSymbol | undefined {
  const resolution = userOperatorOf(binder, node);
  return resolution.candidates[0]?.fit === Fit.yes ? onlyMethod(resolution) : undefined;
}
