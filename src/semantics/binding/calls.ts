// Calls, constructors and indexers: which members they can mean.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { UNKNOWN } from '../generics.js';
import { extensionSets } from '../names/extensions.js';
import { lookupMembers, type Found } from '../names/members.js';
import type { MethodSymbol, Type } from '../symbols.js';
import { isNamed } from '../types.js';
import { indexedType } from './access.js';
import type { Callable } from './candidates.js';
import { Fit } from './conversions.js';
import type { Question } from './evaluator.js';
import { meaningOf, typeOf, type MethodGroup } from './meanings.js';
import { operandsOf, type Operand } from './operands.js';
import { resolveOverloads } from './overloads.js';
import { agreedReturnType, NO_MEMBER, plainSite, type Resolution } from './resolution.js';

export type CallNode = syntax.Invocation | syntax.ObjectCreation | syntax.ElementAccess | syntax.ImplicitElement;

const RESOLUTION: Question<CallNode, Resolution> = { compute: resolve, cyclic: NO_MEMBER };

/** Every type has these from `object`, and no sensible one gives them another return type. */
const UNIVERSAL_METHODS = new Map([
  ['ToString', 'System.String'],
  ['Equals', 'System.Boolean'],
  ['GetHashCode', 'System.Int32'],
  ['GetType', 'System.Type'],
]);

export function resolutionOf(binder: Binder, node: CallNode): Resolution {
  return binder.evaluator.ask(RESOLUTION, node);
}

export function typeOfInvocation(binder: Binder, node: syntax.Invocation): Type {
  const { callee } = node;
  const resolution = resolutionOf(binder, node);
  if (resolution.candidates.length > 0) return agreedReturnType(resolution);
  if (callee.kind === 'name' && callee.name === 'nameof') return binder.builtIn('string');
  const universal = callee.kind === 'member' ? UNIVERSAL_METHODS.get(callee.name) : undefined;
  const mayBeOther = universal === 'System.Type' && node.args.length > 0;
  return universal && !mayBeOther ? binder.known(universal) : UNKNOWN;
}

function resolve(binder: Binder, node: CallNode): Resolution {
  if (node.kind === 'new') return resolveMember(binder, typeOf(binder, node), '.ctor', node);
  if (node.kind !== 'invocation') return resolveIndexer(binder, node);
  const { callee } = node;
  if (callee.kind === 'this' || callee.kind === 'base') {
    const isInitializer = node.parent?.kind === 'method' && node.parent.constructorInitializer === node;
    if (isInitializer) return resolveMember(binder, typeOf(binder, callee), '.ctor', node);
  }
  const meaning = meaningOf(binder, callee);
  if (meaning.kind === 'value') return resolveMember(binder, meaning.type, 'Invoke', node);
  if (meaning.kind !== 'methods') return NO_MEMBER;
  return resolveGroup(binder, meaning, operandsOf(binder, node.args));
}

function callablesOf(binder: Binder, type: Type, name: string, at: syntax.Node): Found<Callable>[] {
  const members = lookupMembers(binder, type, { name, at }).filter(({ symbol }) => !symbol.isStatic);
  return members.filter((found): found is Found<Callable> => found.symbol.kind === 'method' || name === 'this[]');
}

function resolveMember(binder: Binder, type: Type, name: string, node: CallNode): Resolution {
  const members = callablesOf(binder, type, name, node).filter(({ level }) => level === 0);
  return members.length === 0 ? NO_MEMBER : resolveOverloads(binder, members, plainSite(operandsOf(binder, node.args)));
}

function resolveIndexer(binder: Binder, node: syntax.ElementAccess | syntax.ImplicitElement): Resolution {
  const indexers = callablesOf(binder, indexedType(binder, node), 'this[]', node);
  if (indexers.length === 0) return NO_MEMBER;
  const operands = operandsOf(binder, node.args);
  const resolution = resolveOverloads(binder, indexers, plainSite(operands));
  if (resolution.candidates.length > 0 || !isNamed(operands[0]?.type, 'System.Index')) return resolution;
  // `list[^1]` uses the `int` indexer.
  return resolveOverloads(binder, indexers, plainSite([{ ...operands[0], type: binder.builtIn('int') }]));
}

/** The group's own methods or, if none applies, the extension methods in view. */
export function resolveGroup(binder: Binder, group: MethodGroup, operands: readonly Operand[]): Resolution {
  const { name, at, methods, typeArguments, receiver } = group;
  const own = resolveOverloads(binder, methods, { operands, typeArguments, isExtension: false });
  if (own.candidates.length > 0 || !receiver) return own;
  if (receiver.type.kind === 'unknown' && receiver.type.name === undefined) return own;

  const site = { operands: [receiver, ...operands], typeArguments, isExtension: true };
  for (const set of extensionSets(binder, name, at)) {
    const members = set.map((symbol) => ({ symbol, owner: undefined, level: 0 }));
    const { candidates } = resolveOverloads(binder, members, site);
    // An unresolved receiver more likely has a method of its own, unless the extension is proven to be for its kind.
    const likely = candidates.filter(({ fits, parameters }) => {
      return receiver.type.kind !== 'unknown' || (fits[0] === Fit.yes && isSpecific(parameters[0]!.type));
    });
    if (likely.length > 0) return { candidates: likely, site };
  }
  return own;
}

function isSpecific(receiver: Type): boolean {
  return receiver.kind === 'typeParameter' ? receiver.constraints.length > 0 : !isNamed(receiver, 'System.Object');
}

/** A call that the language makes by itself, such as `GetEnumerator()` or a collection initializer's `Add`. */
export function resolveImpliedCall(
  binder: Binder,
  type: Type,
  name: string,
  operands: readonly Operand[],
  at: syntax.Node,
): Resolution {
  const methods = callablesOf(binder, type, name, at) as Found<MethodSymbol>[];
  const receiver = { expression: undefined, type };
  return resolveGroup(binder, { kind: 'methods', name, at, methods, typeArguments: [], receiver }, operands);
}
