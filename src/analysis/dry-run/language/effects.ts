// What a piece of code could do if it ran, with all that it calls. This is what becomes unknown when it is skipped.
import { isPlainStorage, isVariable, isWritten, assignmentsTo } from '../../../semantics/flow/index.js';
import { returnedExpressions } from '../../../semantics/functions.js';
import { memoized, type Model } from '../../../semantics/model.js';
import type { MemberSymbol, Type, VariableSymbol } from '../../../semantics/symbols.js';
import { derivesFrom, isNamed } from '../../../semantics/types.js';
import { isInNameof, isNullLiteral, unwrap } from '../../../syntax/expressions.js';
import type * as syntax from '../../../syntax/tree.js';
import { enclosingFunction, isFunction, walk } from '../../../syntax/walk.js';
import { isEditorOnly } from '../../builds/index.js';
import { bodiesOf, isDeclaredHere } from './members.js';

export class Effects {
  /** A string is the name of a member that is not resolved. */
  readonly writes = new Set<VariableSymbol | string>();
  /** Written only where they are null, as in `if (instance == null) instance = …`. */
  readonly fills = new Set<VariableSymbol>();
  /** Variables whose collection is changed, or whose delegate is called. */
  readonly touches = new Set<VariableSymbol>();
  readonly callees = new Set<syntax.Node>();
  readonly libraryUses = new Set<syntax.Node>();
  /** It holds code that did not parse, or reaches too much code to list. */
  isUnbounded = false;
}

const maxFunctions = 1500;
const mutators =
  /^(Add|Insert|Remove|Clear|Sort|Reverse|Push|Pop|Enqueue|Dequeue|Try(Add|Pop|Dequeue)|\w+With$|SetValue|Invoke|MoveNext)/;

/** Whether a library method of this name changes or calls its receiver. */
export function isMutator(name: string): boolean {
  return mutators.test(name);
}

/** The effects of the code, its own first, and then those of each function that it can reach. */
export const effectsOf = memoized((model, code: syntax.Node): Effects =>
  closureOf(model, directEffectsOf(model, code)),
);

/** Like `effectsOf`, for a call or an access whose operands have been evaluated. */
export const lastStepEffectsOf = memoized((model, node: syntax.Node): Effects => {
  const effects = new Effects();
  addEffectsAt(model, node, effects);
  return closureOf(model, effects);
});

function closureOf(model: Model, own: Effects): Effects {
  if (own.callees.size === 0) return own;
  const all = new Effects();
  const merge = (part: Effects, withLocals: boolean): void => {
    const counts = (variable: VariableSymbol | string): boolean =>
      withLocals || typeof variable === 'string' || 'container' in variable;
    for (const variable of part.writes) if (counts(variable)) all.writes.add(variable);
    for (const variable of part.fills) if (counts(variable)) all.fills.add(variable);
    for (const variable of part.touches) if (counts(variable)) all.touches.add(variable);
    for (const node of part.callees) all.callees.add(node);
    for (const node of part.libraryUses) all.libraryUses.add(node);
    all.isUnbounded ||= part.isUnbounded || all.callees.size > maxFunctions;
  };
  merge(own, true);
  for (const callee of all.callees) {
    if (all.isUnbounded) break;
    merge(directEffectsOf(model, callee), callee.kind === 'localFunction');
  }
  return all;
}

const directEffectsOf = memoized((model, code: syntax.Node): Effects => {
  const effects = new Effects();
  const hasBranches = code.file.branches.length > 0;
  walk(code, (node) => {
    if (node.kind === 'attribute' || (node.kind === 'localFunction' && node !== code)) return false;
    if (hasBranches && node.parent?.kind === 'block' && isEditorOnly(model, node)) return false;
    return addEffectsAt(model, node, effects);
  });
  return effects;
});

function addEffectsAt(model: Model, node: syntax.Node, effects: Effects): void {
  const touch = (expression: syntax.Expression): void =>
    rootsOf(model, expression, 4).forEach((root) => effects.touches.add(root));
  switch (node.kind) {
    case 'unknownStatement':
    case 'unknownExpression':
      effects.isUnbounded = true;
      return;
    case 'element':
    case 'name':
    case 'member': {
      if (isInNameof(node)) return;
      const symbol = model.symbolOf(node);
      const writes = isWritten(node);
      if (symbol && 'isStatic' in symbol && symbol.kind !== 'field')
        for (const body of bodiesOf(model, symbol, writes)) effects.callees.add(body);
      if (!writes || isOnNewObject(node, symbol)) return;
      if (node.kind === 'element') return touch(node.target);
      if (!isVariable(symbol)) {
        // `pair.Item1 = 0` changes the tuple in `pair`.
        const isPart = node.kind === 'member' && model.typeOf(node.target).kind === 'tuple';
        for (const variable of isPart ? rootsOf(model, node.target, 1) : [node.name]) effects.writes.add(variable);
      } else if ('container' in symbol && !isDeclaredHere(symbol)) effects.libraryUses.add(node);
      else (isFill(model, node, symbol) ? effects.fills : effects.writes).add(symbol);
      return;
    }
    case 'binary':
    case 'unary': {
      const operator = model.operatorOf(node)?.declaration;
      if (operator) effects.callees.add(operator);
      return;
    }
    case 'new':
    case 'invocation': {
      const methods = model.possibleCallsOf(node).map(({ method }) => method);
      for (const body of methods.flatMap((method) => bodiesOf(model, method, false))) effects.callees.add(body);
      const [first] = methods;
      const isLibrary = !first || !isDeclaredHere(first);
      if (isLibrary) effects.libraryUses.add(node);
      if (isNamed(first?.container, 'System.Linq.Enumerable', 'System.String', 'UnityEngine.Debug')) return;
      for (const { expression } of node.args) if (canBeChanged(model.typeOf(expression))) touch(expression);
      if (node.kind === 'new') return;
      const { callee } = node;
      const isDelegate = first?.container.keyword === 'delegate';
      const receiver = callee.kind === 'member' && (!isDelegate || callee.name === 'Invoke') ? callee.target : callee;
      const isExtended = first?.isExtension && canBeChanged(model.typeOf(receiver));
      if (isDelegate || isExtended || (isLibrary && callee.kind === 'member' && isMutator(callee.name)))
        touch(receiver);
    }
  }
}

function canBeChanged(type: Type): boolean {
  if (type.kind !== 'named') return type.kind === 'array';
  const holders = ['System.Delegate', 'System.Collections.IEnumerator', 'System.Collections.Generic.ICollection'];
  return holders.some((name) => derivesFrom(type, name)) || derivesFrom(type, 'System.Collections.ICollection');
}

/** `new Item { count = 1 }`, and `count = 1` in a constructor, change no object that exists already. */
function isOnNewObject(node: syntax.Expression, symbol: unknown): boolean {
  if (node.parent?.parent?.kind === 'initializer' && node.parent.parent.parent?.kind === 'new') return true;
  const isOwn = node.kind === 'name' || (node.kind === 'member' && node.target.kind === 'this');
  const owner = isOwn && (symbol as MemberSymbol | undefined)?.isStatic === false && enclosingFunction(node);
  return !!owner && owner.kind === 'method' && owner.form === 'constructor';
}

function isFill(model: Model, write: syntax.Expression, variable: VariableSymbol): boolean {
  const isIt = (expression: syntax.Expression): boolean => model.symbolOf(unwrap(expression)) === variable;
  const isNullCheck = (written: syntax.Expression): boolean => {
    const test = unwrap(written);
    if (test.kind === 'unary') return test.operator === '!' && isIt(test.operand) && !isBoolean(variable.type);
    if (test.kind !== 'binary') return false;
    if (test.operator === '&&') return isNullCheck(test.left) || isNullCheck(test.right);
    return test.operator === '==' && isNullLiteral(test.right) && isIt(test.left);
  };
  if (write.parent?.kind === 'assignment' && write.parent.operator === '??=') return true;
  for (let node: syntax.Node = write; node.parent && !isFunction(node); node = node.parent) {
    const parent: syntax.Node = node.parent;
    if (parent.kind === 'if' && parent.then === node && isNullCheck(parent.condition)) return true;
    if (parent.kind === 'binary' && parent.operator === '??' && isIt(parent.left)) return true;
  }
  return false;
}

function isBoolean(type: Type): boolean {
  return isNamed(type, 'System.Boolean');
}

/** The variables that hold the expression's value, or a collection around it. */
export function rootsOf(model: Model, expression: syntax.Expression, depth: number): VariableSymbol[] {
  if (depth === 0) return [];
  const within = (parts: readonly (syntax.Expression | undefined)[]): VariableSymbol[] =>
    parts.flatMap((part) => (part ? rootsOf(model, part, depth - 1) : []));
  const returnedBy = (member: MemberSymbol): VariableSymbol[] =>
    within(bodiesOf(model, member, false).filter(isFunction).flatMap(returnedExpressions));
  const node = unwrap(expression);
  switch (node.kind) {
    case 'name':
    case 'member': {
      const symbol = model.symbolOf(node);
      if (!isVariable(symbol)) return [];
      if (symbol.kind === 'local') return [symbol, ...within(assignmentsTo(model, symbol).map(sourceOf))];
      if (symbol.kind === 'parameter') return [symbol];
      if (!isDeclaredHere(symbol)) return node.kind === 'member' ? within([node.target]) : [];
      return isPlainStorage(symbol) ? [symbol] : [symbol, ...returnedBy(symbol)];
    }
    case 'invocation': {
      const call = model.callOf(node);
      return call && isDeclaredHere(call.method) ? returnedBy(call.method) : within([call?.receiver]);
    }
    case 'element':
      return rootsOf(model, node.target, depth);
    case 'conditional':
      return within([node.whenTrue, node.whenFalse]);
    case 'binary':
      return node.operator === '??' ? within([node.left, node.right]) : [];
    case 'cast':
    case 'as':
      return within([node.operand]);
    default:
      return [];
  }
}

/** What a local is taken from: its value, the collection of its `foreach`, or the call in `TryGetValue(k, out var v)`. */
function sourceOf({
  at,
  value,
}: {
  at: syntax.Node;
  value: syntax.Expression | undefined;
}): syntax.Expression | undefined {
  const owner = at.kind === 'variable' ? at.parent?.parent : at;
  if (owner?.kind === 'foreach') return owner.collection;
  return value ?? (owner?.kind === 'argument' && owner.parent?.kind === 'invocation' ? owner.parent : undefined);
}
