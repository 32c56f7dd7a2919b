// Which of an object's fields a method depends on, through its properties and helper methods.
import { bodiesOf, isPlainStorage, isWritten as isAssigned } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type {
  FieldSymbol,
  MemberSymbol,
  MethodSymbol,
  ParameterSymbol,
  PropertySymbol,
  TypeSymbol,
} from '../../semantics/symbols.js';
import { baseChain, findMembers, isNamed } from '../../semantics/types.js';
import { calleeName, isInNameof, withWrappers } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Node } from '../../syntax/tree.js';
import { walk } from '../../syntax/walk.js';
import { isByIdentity, isSelf } from './profile.js';

/** A parameter is one of a primary constructor, which the compiler keeps in a field. */
export type StateMember = FieldSymbol | PropertySymbol | ParameterSymbol;

export interface State {
  /** Each field or automatic property that is read, with the first place that reads it. */
  readonly reads: ReadonlyMap<StateMember, Expression>;
  /** Those that it also assigns, such as a cached hash. */
  readonly caches: ReadonlySet<StateMember>;
  /** A call that gives the answer of `object` or `ValueType`, such as `base.GetHashCode()`. */
  readonly defaultCall: Expression | undefined;
  /** The object goes to code that cannot be read, which may depend on anything. */
  readonly isOpaque: boolean;
}

const maxBodies = 30;
const harmlessCalls = new Set(['ReferenceEquals', 'GetType', 'nameof']);

const readerOf = memoized((model: Model, type: TypeSymbol) => {
  const states = new Map<MethodSymbol, State>();
  return (method: MethodSymbol): State => {
    if (!states.has(method)) states.set(method, new StateReader(model, type).read(method));
    return states.get(method)!;
  };
});

/** What `method`, which is the type's own or inherited, depends on when it runs on an instance of `type`. */
export function stateOf(model: Model, type: TypeSymbol, method: MethodSymbol): State {
  return readerOf(model, type)(method);
}

/** The members that `state` reads and `other` does not, leaving out caches. */
export function readOnlyBy(state: State, other: State): StateMember[] {
  return [...state.reads.keys()].filter((member) => !other.reads.has(member) && !state.caches.has(member));
}

class StateReader implements State {
  readonly reads = new Map<StateMember, Expression>();
  readonly caches = new Set<StateMember>();
  defaultCall: Expression | undefined;
  isOpaque = false;
  private readonly bodies = new Set<FunctionNode>();
  private readonly owners: readonly TypeSymbol[];

  constructor(
    private readonly model: Model,
    private readonly type: TypeSymbol,
  ) {
    this.owners = baseChain(type);
  }

  read(method: MethodSymbol): State {
    this.enter(method);
    for (const body of this.bodies) walk(body, (node) => this.visit(node));
    return this;
  }

  private enter(member: MemberSymbol): void {
    const bodies = bodiesOf(member);
    if (bodies.length === 0 || this.bodies.size > maxBodies) this.isOpaque = true;
    else bodies.forEach((body) => this.bodies.add(body));
  }

  private visit(node: Node): boolean {
    if (node.kind === 'unknownExpression' || node.kind === 'unknownStatement') this.isOpaque = true;
    else if (node.kind === 'this') this.visitThis(node);
    else if (node.kind === 'name' || node.kind === 'member') this.visitUse(node);
    else if (node.kind === 'element' && node.target.kind === 'this') this.visitUse(node);
    else if (node.kind === 'binary' && (node.operator === '==' || node.operator === '!=')) this.visitOperator(node);
    return node.kind !== 'attribute';
  }

  private visitOperator(node: Expression & { kind: 'binary' }): void {
    const operator = this.model.operatorOf(node);
    const isNullTest = node.left.kind === 'literal' || node.right.kind === 'literal';
    if (operator?.declaration && !isNullTest && this.owners.includes(operator.container)) this.enter(operator);
  }

  /** `this` as a value: converted, or passed to a method. */
  private visitThis(self: Expression): void {
    const { parent } = withWrappers(self);
    if (parent?.kind === 'member' || parent?.kind === 'element') return;
    if (parent?.kind === 'binary' && (parent.operator === '==' || parent.operator === '!=')) return;
    const call = parent?.kind === 'argument' && parent.parent?.kind === 'invocation' ? parent.parent : undefined;
    if (call && harmlessCalls.has(calleeName(call) ?? '')) return;
    const method = call && this.model.callOf(call)?.method;
    if (isNamed(method?.container, 'System.Runtime.CompilerServices.RuntimeHelpers')) this.defaultCall ??= call;
    else if (method) this.enter(method);
    else this.isOpaque = true;
  }

  private visitUse(use: Expression): void {
    const target = use.kind === 'member' ? use.target : undefined;
    const isOnThis = !target || target.kind === 'this' || target.kind === 'base';
    if (isInNameof(use) || (!isOnThis && !isSelf(this.model.typeOf(target), this.type))) return;
    const symbol = this.model.symbolOf(use);
    if (!symbol) this.isOpaque ||= target !== undefined;
    if (symbol?.kind === 'parameter' && symbol.declaration?.parent?.kind === 'type') this.visitState(symbol, use);
    if (symbol?.kind !== 'field' && symbol?.kind !== 'property' && symbol?.kind !== 'method') return;
    if (symbol.isStatic) {
      if (symbol.kind === 'method' && symbol.parameters.some(({ type }) => isSelf(type, this.type))) this.enter(symbol);
      return;
    }
    if (!this.owners.includes(symbol.container)) return;

    const member = target?.kind === 'base' ? symbol : overrideIn(this.type, symbol);
    if (member.kind === 'method') this.visitMethod(member, use);
    else if (member.kind === 'field' || member.kind === 'property') this.visitState(member, use);
  }

  private visitMethod(method: MethodSymbol, callee: Expression): void {
    if (harmlessCalls.has(method.name)) return;
    const isDefault = isNamed(method.container, 'System.Object', 'System.ValueType') || isByIdentity(method);
    if (isDefault && (method.name === 'Equals' || method.name === 'GetHashCode'))
      this.defaultCall ??= callee.parent as Expression;
    else this.enter(method);
  }

  private visitState(member: StateMember, use: Expression): void {
    if (isAssigned(use)) this.caches.add(member);
    else if (member.kind === 'property' && !isPlainStorage(member) && bodiesOf(member).length > 0) this.enter(member);
    else if (!this.reads.has(member)) this.reads.set(member, use);
  }
}

/** The member that runs when a virtual one is called on an instance of `type`. */
export function overrideIn<Member extends MemberSymbol>(type: TypeSymbol, member: Member): Member {
  const signature = (symbol: MemberSymbol): string =>
    'parameters' in symbol
      ? symbol.parameters.map(({ type }) => (type.kind === 'named' ? type.symbol.fullName : '')).join()
      : '';
  const nearest = findMembers(type, member.name).find(
    (other) =>
      other === member ||
      (other.kind === member.kind && other.modifiers.includes('override') && signature(other) === signature(member)),
  );
  return (nearest as Member | undefined) ?? member;
}
