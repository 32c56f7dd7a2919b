// Follows text forwards: through expressions, variables, builders, collections, returns and the project's methods.
import {
  assignmentsTo,
  bodiesOf,
  bodyAround,
  canReach,
  isVariable,
  mentionsOf,
  usesOf,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { VariableSymbol } from '../../semantics/symbols.js';
import { isValueType } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, unwrap } from '../../syntax/expressions.js';
import type { Assignment, Expression, FunctionNode, MemberAccess, Node } from '../../syntax/tree.js';
import { descendants, enclosingFunction, isFunction } from '../../syntax/walk.js';
import { callsOf, isCheapToTrace } from '../call-graph/index.js';
import { calleeOf, type CallNode, callOn, callTaking } from './callees.js';

/** An expression whose value is the text, or contains it. */
export interface Carrier {
  readonly node: Expression;
  /** The calls through whose parameters the text came here, innermost last. */
  readonly calls: readonly CallNode[];
  /** The value is an object that has the text in one of its members. */
  readonly isOwner: boolean;
}

/** Undefined when the text goes where it cannot be followed. */
type Next = readonly Carrier[] | undefined;

const maxCarriers = 150;
const collecting = /^(Append|Insert|Add|TryAdd|Enqueue|Push|Write)/;
const deriving =
  /^(Format|Concat|Join|Combine|Invariant|Replace|GetBytes|ToBase64String|Escape\w*|UrlEncode|Create|FromResult|Append|Prepend)$/;
const derivingOwners =
  /^(String|Path|Encoding|Convert|Uri|HttpUtility|WebUtility|FormattableString|KeyValuePair|Tuple|Task|UnityWebRequest)$/;
const opening = /^(FileStream|StreamWriter|StreamReader|FileSystemInfo)$/;
const keeping =
  /^(To(String|Array|List|Lower|Upper|CharArray|Dictionary|HashSet)|Trim|Pad|Split|Sub[sS]tring|Replace|Remove$|Append|Insert|As|Where|Select|OrderBy|Distinct|Concat|Skip|Take|First|Last|Dequeue|Pop|Values?$)/;

/**
 * Calls `endsAt` with each expression that the text reaches, nearest first; where it says true, the trail ends.
 * The result is whether every trail could be followed to its end.
 */
export function followText(model: Model, start: Expression, endsAt: (carrier: Carrier) => boolean): boolean {
  const carriers = new Map<Expression, Carrier>([[start, { node: start, calls: [], isOwner: false }]]);
  let isComplete = true;
  for (const carrier of carriers.values()) {
    if (endsAt(carrier)) continue;
    const next = carriers.size > maxCarriers ? undefined : stepFrom(model, carrier);
    if (!next && !carrier.isOwner) isComplete = false;
    for (const each of next ?? []) if (!carriers.has(each.node)) carriers.set(each.node, each);
  }
  return isComplete;
}

function stepFrom(model: Model, carrier: Carrier): Next {
  const { node } = carrier;
  const parent = node.parent!;
  const onTo = (next: Node | undefined): Next => [{ ...carrier, node: next as Expression }];
  switch (parent.kind) {
    case 'parenthesized':
    case 'postfix':
    case 'cast':
    case 'as':
    case 'await':
    case 'initializer':
    case 'collection':
    case 'new':
    case 'newArray':
      return onTo(parent);
    case 'interpolation':
    case 'switchArm':
      return onTo(parent.parent);
    case 'conditional':
      return parent.condition === node ? [] : onTo(parent);
    case 'binary':
      return parent.operator === '+' || parent.operator === '??' ? onTo(topOfChain(parent)) : [];
    case 'element':
      return onTo(parent);
    case 'member':
      return carrier.isOwner ? [] : throughMember(model, carrier, parent);
    case 'variable':
      return intoVariable(model, carrier, model.declaredSymbol(parent), parent);
    case 'property':
      return intoVariable(model, carrier, model.declaredSymbol(parent), parent);
    case 'foreach':
      return descendants(parent.variable, 'variable').flatMap(
        (variable) => intoVariable(model, carrier, model.declaredSymbol(variable), undefined) ?? [],
      );
    case 'assignment':
      return parent.right === node ? throughAssignment(model, carrier, parent) : [];
    case 'argument':
      return throughArgument(model, carrier);
    case 'return':
    case 'yieldReturn':
      return outOf(model, carrier, enclosingFunction(parent));
    case 'queryClause':
      return parent.clause === 'select' ? onTo(parent.parent) : undefined;
    default:
      return isFunction(parent) ? outOf(model, carrier, parent) : [];
  }
}

/** The whole of `a + b + c`, given a part of it. */
export function topOfChain(part: Expression): Expression {
  let top = part;
  while (top.parent?.kind === 'binary' && top.parent.operator === '+') top = top.parent;
  return top;
}

function throughMember(model: Model, carrier: Carrier, member: MemberAccess): Next {
  const call = callOn(carrier.node);
  if (call && model.callOf(call)?.method.declaration) return intoCall(model, carrier, call);
  if (keeping.test(member.name)) return [{ ...carrier, node: call ?? member }];
  const isOnlyExamined = !call || isValueType(model.typeOf(call));
  return isOnlyExamined ? [] : undefined;
}

function throughAssignment(model: Model, carrier: Carrier, assignment: Assignment): Next {
  const target = unwrap(assignment.left);
  if (target.kind === 'element') return intoStore(model, carrier, target.target, assignment);
  if (target.kind === 'implicitElement') return [{ ...carrier, node: assignment }];
  const reads = intoVariable(model, carrier, variableOf(model, target), assignment);

  const owner = { ...carrier, isOwner: true };
  let owners: Next = [];
  if (assignment.parent?.kind === 'initializer') owners = [{ ...owner, node: assignment.parent }];
  else if (target.kind === 'member') owners = intoStore(model, owner, target.target, assignment);
  return reads || owners?.length ? [...(reads ?? []), ...(owners ?? [])] : undefined;
}

function throughArgument(model: Model, carrier: Carrier): Next {
  const call = callTaking(carrier.node);
  if (!call) {
    const holder = carrier.node.parent!.parent!;
    if (holder.kind === 'anonymousObject') return [{ ...carrier, node: holder, isOwner: true }];
    return holder.kind === 'element' ? [] : undefined;
  }
  if (model.callOf(call)?.method.declaration) return intoCall(model, carrier, call);

  const { name, owners, receiver } = calleeOf(model, call);
  const result = { ...carrier, node: call };
  // The text names the file that a stream opens; it is not in the stream.
  if (call.kind === 'new' && owners.some((owner) => opening.test(owner))) return undefined;
  if (carrier.node.kind === 'lambda' || call.kind === 'new') return [result];
  if (deriving.test(name) && owners.some((owner) => derivingOwners.test(owner))) return [result];
  if (!receiver || !collecting.test(name)) return undefined;
  const reads = intoStore(model, carrier, receiver, call);
  // A builder returns itself, so the text also goes on down a chain of calls.
  return owners.includes('StringBuilder') ? [...(reads ?? []), result] : reads;
}

function intoCall(model: Model, carrier: Carrier, call: CallNode): Next {
  const { method, args } = model.callOf(call)!;
  const parameter = args.find(({ expression }) => expression === carrier.node)?.parameter;
  if (!parameter || !method.declaration?.body) return undefined;
  return intoVariable(model, { ...carrier, calls: [...carrier.calls, call] }, parameter, undefined);
}

/** The text was put into the builder, collection or object that `store` names. */
function intoStore(model: Model, carrier: Carrier, store: Expression, write: Node): Next {
  let root = unwrap(store);
  while (root.kind === 'invocation' && root.callee.kind === 'member' && collecting.test(calleeName(root)!)) {
    root = unwrap(root.callee.target);
  }
  const variable = variableOf(model, root);
  const reads = intoVariable(model, carrier, variable, write);
  return variable?.kind === 'parameter' ? [...(reads ?? []), ...backToCallers(model, carrier, variable)] : reads;
}

/** What a method puts into a builder that it was given, or into an `out` parameter, its caller has too. */
function backToCallers(model: Model, carrier: Carrier, { declaration, name }: VariableSymbol): Carrier[] {
  const owner = declaration?.parent;
  if (!owner || !isFunction(owner)) return [];
  return (returnsTo(model, carrier, owner) ?? []).flatMap((caller) => {
    const call = caller.node as CallNode;
    const argument = model.callOf(call)?.args.find(({ parameter }) => parameter.name === name)?.expression;
    const declared = argument?.kind === 'declaration' ? model.declaredSymbol(argument.designation) : undefined;
    return intoVariable(model, caller, declared ?? (argument && variableOf(model, argument)), call) ?? [];
  });
}

function intoVariable(
  model: Model,
  carrier: Carrier,
  symbol: ReturnType<Model['declaredSymbol']>,
  write: Node | undefined,
): Next {
  if (!isVariable(symbol) || !symbol.declaration || !isCheapToTrace(model, symbol)) return undefined;
  if (symbol.kind === 'local' || symbol.kind === 'parameter') {
    const reads = readsAfter(model, symbol, write).map((node) => ({ ...carrier, node }));
    const isOutput = symbol.kind === 'parameter' && (symbol.modifier === 'out' || symbol.modifier === 'ref');
    return isOutput ? [...reads, ...backToCallers(model, carrier, symbol)] : reads;
  }
  const [setter] = write?.kind === 'assignment' ? bodiesOf(symbol, 'set') : [];
  const values = setter ? descendants(setter, 'name').filter(({ name }) => name === 'value') : [];
  const reads = [...values, ...usesOf(model, symbol)];
  return reads.length > 0 ? reads.map((node) => ({ ...carrier, node, calls: [] })) : undefined;
}

/** The reads of a local that can see what `write` put there. */
function readsAfter(model: Model, variable: VariableSymbol, write: Node | undefined): Expression[] {
  const reads = usesOf(model, variable);
  if (!write || mentionsOf(model, variable).length === 1) return reads;
  const overwrites = assignmentsTo(model, variable).flatMap(({ at, value }) => (value && at !== write ? [at] : []));
  return reads.filter((read) => bodyAround(read) !== bodyAround(write) || canReach(write, read, overwrites));
}

function outOf(model: Model, carrier: Carrier, owner: FunctionNode | undefined): Next {
  if (owner?.kind === 'lambda') return [{ ...carrier, node: owner }];
  if (owner?.kind === 'accessor') return intoVariable(model, carrier, model.declaredSymbol(owner.parent!), undefined);
  return owner && returnsTo(model, carrier, owner);
}

/** The call through which the text came in, or else every call of the function. */
function returnsTo(model: Model, carrier: Carrier, owner: FunctionNode): Next {
  const entry = carrier.calls.at(-1);
  if (entry && model.callOf(entry)?.method.declaration === owner) {
    return [{ ...carrier, node: entry, calls: carrier.calls.slice(0, -1) }];
  }
  const method = owner.kind === 'method' || owner.kind === 'localFunction' ? model.declaredSymbol(owner) : undefined;
  const calls = method ? callsOf(model, method) : [];
  return calls.length > 0 ? calls.map((node) => ({ ...carrier, node, calls: [] })) : undefined;
}
