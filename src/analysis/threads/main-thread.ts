// Finds where code reaches engine API that works only on the main thread, outside loading.
import { alwaysRuns, calleesAt, isDeferred, recursive } from '../../semantics/flow/index.js';
import { type Model } from '../../semantics/model.js';
import { reads } from '../../semantics/reads.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { derivesFrom, isNamed } from '../../semantics/types.js';
import { initializerOf, variableOf } from '../../semantics/variables.js';
import { isInNameof } from '../../syntax/expressions.js';
import type { Expression, Node, TypeDeclaration } from '../../syntax/tree.js';
import { enclosingFunction, isFunction, walk, walkOwnCode } from '../../syntax/walk.js';

export interface MainThreadUse {
  readonly member: MemberSymbol;
  /** The calls that lead there, and last the use itself. The first lies in the code that was asked about. */
  readonly path: readonly [Expression, ...Expression[]];
  /** Whether it happens whenever that code runs. */
  readonly isCertain: boolean;
}

const taskTypes = [
  'System.Threading.Tasks.Task',
  'System.Threading.Tasks.ValueTask',
  'System.Runtime.CompilerServices.ConfiguredTaskAwaitable',
];
/** How .NET and UniTask tell the present thread. */
const threadTests = ['CurrentThread', 'CurrentManagedThreadId', 'SynchronizationContext', 'IsMainThread'];

/** One use for each place in `code` that leads to any. Lambdas in it run at another time, and are not entered. */
export function mainThreadUsesIn(model: Model, code: Node): MainThreadUse[] {
  let isHandedBack = false;
  // A task resumes on the thread pool. Any other awaitable, such as `UniTask.SwitchToMainThread()`, may go back.
  const handsBack = (node: Node): boolean =>
    node.parent?.kind === 'await' && !isNamed(model.typeOf(node.parent.operand), ...taskTypes);
  const isBeforeHandingBack = (node: Node): boolean => !(isHandedBack ||= handsBack(node));
  return mainThreadUsesOn(model, code, isBeforeHandingBack);
}

/** The same for the nodes that pass a test, which is made in source order. */
export function mainThreadUsesOn(model: Model, code: Node, isAsked: (node: Node) => boolean): MainThreadUse[] {
  const uses: MainThreadUse[] = [];
  walk(code, (node) => {
    if (node.kind === 'attribute' || (node !== code && isFunction(node)) || asksAboutThread(model, node)) return false;
    if (node.kind !== 'name' && node.kind !== 'member' && node.kind !== 'invocation' && node.kind !== 'new')
      return true;
    const use = isAsked(node) && useAt(model, node);
    if (use) uses.push({ ...use, isCertain: use.isCertain && isUnconditional(node, code) });
    return !use;
  });
  return uses;
}

function useAt(model: Model, node: Expression): MainThreadUse | undefined {
  const isCall = node.kind === 'invocation' || node.kind === 'new';
  const member = isCall ? model.callOf(node)?.method : model.symbolOf(node);
  if (
    (member?.kind === 'property' || (isCall && member?.kind === 'method')) &&
    member.modifiers.includes('mainThread')
  ) {
    return isInNameof(node) ? undefined : { member, path: [node], isCertain: true };
  }

  const bodies = calleesAt(model, node).filter(
    ({ via, body }) => via !== 'override' && (!isDeferred(body) || body.modifiers.includes('async')),
  );
  const created = node.kind === 'new' ? model.typeOf(node) : undefined;
  const initializers =
    created?.kind === 'named' ? created.symbol.declarations.flatMap((part) => initializersOf(part, false)) : [];
  const inner = [...initializers, ...bodies.map(({ body }) => body)].flatMap((code) => usesInCallee(model, code) ?? []);
  const best = inner.find(({ isCertain }) => isCertain) ?? inner[0];
  return best && { ...best, path: [node, ...best.path] };
}

/** The places where `code` reads a static of another class whose initializer, which that may set off, needs the engine. */
export function staticInitializerUsesIn(model: Model, code: Node): MainThreadUse[] {
  const uses: MainThreadUse[] = [];
  walkOwnCode(code, (node) => {
    const variable = node.kind === 'member' && !isInNameof(node) ? variableOf(model, node) : undefined;
    if (node.kind !== 'member' || !variable || !('isStatic' in variable) || !variable.isStatic) return;
    // A script's own initializers are judged where they stand.
    if (variable.container === model.enclosingType(node) || derivesFrom(variable.container, 'UnityEngine.Object'))
      return;
    const initializer = initializerOf(variable);
    const inner = initializer && initializer.kind !== 'lambda' ? (usesInCallee(model, initializer) ?? []) : [];
    const use = isUnconditional(node, code) && inner.find(({ isCertain }) => isCertain);
    if (use) uses.push({ ...use, path: [node, ...use.path] });
  });
  return uses;
}

const usesInCallee = recursive(mainThreadUsesIn);

/** The initializers of a type's static, or else its instance, fields and properties. A lambda only stores code. */
export function initializersOf(type: TypeDeclaration, isStatic: boolean): Expression[] {
  return type.members
    .filter(({ modifiers }) => modifiers.includes('static') === isStatic && !modifiers.includes('const'))
    .flatMap<{ readonly initializer: Expression | undefined }>((member) =>
      member.kind === 'field' ? member.variables : member.kind === 'property' ? [member] : [],
    )
    .flatMap(({ initializer }) => (initializer && initializer.kind !== 'lambda' ? initializer : []));
}

/** Code that branches on which thread it is on knows what it is doing. */
function asksAboutThread(model: Model, node: Node): boolean {
  const branches = node.kind === 'block' ? node.statements : [node];
  return branches.some(
    (branch) =>
      (branch.kind === 'if' || branch.kind === 'conditional') &&
      reads(model, branch.condition, ({ name }) => threadTests.includes(name)),
  );
}

function isUnconditional(node: Node, code: Node): boolean {
  for (let inner = node; inner !== code && inner.parent; inner = inner.parent) {
    const { parent } = inner;
    if (parent.kind === 'conditional' || parent.kind === 'switchArm' || parent.kind === 'try') return false;
    if (parent.kind === 'binary' && parent.right === inner && ['&&', '||', '??'].includes(parent.operator))
      return false;
  }
  return !enclosingFunction(node) || alwaysRuns(node);
}
