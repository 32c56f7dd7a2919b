// Infers a generic method's type arguments from the arguments of a call.
import type { Binder } from '../binder.js';
import { containsType, substitute, UNKNOWN } from '../generics.js';
import { interfacesOf, isInterface, isSameSymbol } from '../hierarchy.js';
import { resolveType } from '../names/type-nodes.js';
import type { NamedType, Type, TypeParameter } from '../symbols.js';
import { keywordOf, nullableUnderlying } from '../types.js';
import { commonType } from './common-type.js';
import { convertType, Fit, invariant, supertypesOf } from './conversions.js';
import { asyncResultOf, isAsync, resultTypeOf, signatureOf, type DelegateSignature } from './lambdas.js';
import type { Operand } from './operands.js';

interface Bound {
  readonly kind: 'exact' | 'lower' | 'upper';
  readonly type: Type;
  /** Whether it came from inside a type, as `int` does from `List<int>`. */
  readonly isNested: boolean;
}

interface Deferred {
  readonly operand: Operand;
  readonly signature: DelegateSignature;
}

/** Undefined when the arguments do not fit. A type argument that rests on an unresolved argument is unknown. */
export function inferTypeArguments(
  binder: Binder,
  typeParameters: readonly TypeParameter[],
  operands: readonly Operand[],
  parameterTypes: readonly Type[],
): Type[] | undefined {
  const inference = new Inference(binder, typeParameters);
  const deferred: Deferred[] = [];
  operands.forEach((operand, index) => {
    const target = parameterTypes[index]!;
    if (operand.type) return inference.add(operand.type, target, operand.modifier ? 'exact' : 'lower', false);
    const signature = operand.lambda || operand.group ? signatureOf(target) : undefined;
    if (!signature) return;
    deferred.push({ operand, signature });
    operand.lambda?.parameters.forEach(({ type }, position) => {
      const expected = signature.parameters[position]?.type;
      if (type && expected) inference.add(resolveType(binder, type), expected, 'exact', true);
    });
  });
  return inference.finish(deferred);
}

class Inference {
  private readonly bounds: Bound[][];
  private readonly fixed: (Type | undefined)[];

  constructor(
    private readonly binder: Binder,
    private readonly parameters: readonly TypeParameter[],
  ) {
    this.bounds = parameters.map(() => []);
    this.fixed = parameters.map(() => undefined);
  }

  add(source: Type, target: Type, kind: Bound['kind'], isNested: boolean): void {
    if (source.kind === 'null' || keywordOf(source) === 'void') return;
    const index = target.kind === 'typeParameter' ? this.parameters.indexOf(target) : -1;
    if (index >= 0) return void this.bounds[index]!.push({ kind, type: source, isNested });
    if (this.mentionedIn(target).length === 0) return;

    if (source.kind === 'unknown') this.addUnknown(target);
    else if (target.kind === 'named') this.addNamed(source, target, kind);
    else if (target.kind === 'tuple' && source.kind === 'tuple') {
      target.elements.forEach((element, position) =>
        this.add(source.elements[position] ?? UNKNOWN, element, kind, true),
      );
    } else if ((target.kind === 'array' || target.kind === 'pointer') && source.kind === target.kind) {
      this.add(source.element, target.element, kind, true);
    }
  }

  /** A lambda is bound once its parameters' types are settled, and what it returns can settle another's. */
  finish(deferred: readonly Deferred[]): Type[] | undefined {
    const pending = new Set(deferred.filter(({ signature }) => this.mentionedIn(signature.returnType).length > 0));
    for (let next = this.nextReady(pending); next; next = this.nextReady(pending)) {
      pending.delete(next);
      if (!this.inputsOf(next).every((index) => this.fix(index))) return undefined;
      this.addResult(next);
    }
    return this.parameters.every((_, index) => this.fix(index)) ? (this.fixed as Type[]) : undefined;
  }

  private nextReady(pending: ReadonlySet<Deferred>): Deferred | undefined {
    return [...pending].find((next) => this.inputsOf(next).every((index) => this.bounds[index]!.length > 0));
  }

  private inputsOf({ signature }: Deferred): number[] {
    return signature.parameters.flatMap(({ type }) => this.mentionedIn(type));
  }

  private addResult({ operand, signature }: Deferred): void {
    const { returnType } = signature;
    if (this.mentionedIn(returnType).every((index) => this.fixed[index])) return;
    if (
      operand.lambda &&
      !operand.lambda.omitsParameters &&
      operand.lambda.parameters.length !== signature.parameters.length
    )
      return;
    const settled = this.parameters.map((_, index) => this.fixed[index] ?? UNKNOWN);
    const parameters = signature.parameters.map((parameter) => {
      return { ...parameter, type: substitute(parameter.type, this.parameters, settled) };
    });
    const result = resultTypeOf(this.binder, operand, { parameters, returnType });
    if (!operand.lambda || !isAsync(operand.lambda)) return result && this.add(result, returnType, 'lower', false);

    const hasResult = result !== undefined && keywordOf(result) !== 'void';
    const expected = asyncResultOf(returnType);
    if (expected) return result && this.add(result, expected, 'lower', false);
    this.add(
      this.binder.known('System.Threading.Tasks.Task', ...(hasResult ? [result] : [])),
      returnType,
      'lower',
      false,
    );
  }

  private mentionedIn(type: Type): number[] {
    const indexes: number[] = [];
    this.parameters.forEach((parameter, index) => {
      if (containsType(type, (part) => part === parameter)) indexes.push(index);
    });
    return indexes;
  }

  private addUnknown(target: Type): void {
    for (const index of this.mentionedIn(target))
      this.bounds[index]!.push({ kind: 'lower', type: UNKNOWN, isNested: true });
  }

  private addNamed(source: Type, target: NamedType, kind: Bound['kind']): void {
    const underlying = nullableUnderlying(target);
    if (underlying && !nullableUnderlying(source)) return;
    const matches = supertypesOf(this.binder, source, isInterface(target)).filter(({ symbol }) =>
      isSameSymbol(symbol, target.symbol),
    );
    const [match] = matches;
    if (!match) return interfacesOf(source).isComplete ? undefined : this.addUnknown(target);
    // A type that implements an interface twice tells nothing.
    if (matches.some((other) => invariant(other, match) === Fit.no) && source.kind !== 'array') return;
    target.args.forEach((argument, index) => {
      const variance = source.kind === 'array' ? 'out' : target.symbol.typeParameters[index]?.variance;
      this.add(match.args[index]!, argument, nestedKind(kind, variance), true);
    });
  }

  private fix(index: number): boolean {
    return (this.fixed[index] ??= this.choose(this.bounds[index]!)) !== undefined;
  }

  private choose(bounds: readonly Bound[]): Type | undefined {
    const known = bounds.filter(({ type }) => type.kind !== 'unknown');
    const exact = known.find(({ kind }) => kind === 'exact');
    if (exact) return exact.type;
    // In `list.Contains(x)` the list tells the type, whatever `x` is. In `Max(a, x)` nothing does.
    const trusted = known.some(({ isNested }) => isNested) ? known : bounds;
    const upper = known.filter(({ kind }) => kind === 'upper');
    const lower = trusted.filter(({ kind }) => kind !== 'upper');
    const isNarrowest = ({ type }: Bound): boolean =>
      upper.every((other) => convertType(this.binder, type, other.type) === Fit.yes);
    return upper.find(isNarrowest)?.type ?? (lower.length > 0 ? commonType(this.binder, lower) : trusted[0]?.type);
  }
}

function nestedKind(kind: Bound['kind'], variance: TypeParameter['variance']): Bound['kind'] {
  if (kind === 'exact' || variance === undefined) return 'exact';
  if (variance === 'out') return kind;
  return kind === 'lower' ? 'upper' : 'lower';
}
