// Finds where code reaches engine API that works only on the main thread, outside loading.
import { alwaysRuns, calleesAt, isDeferred } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { derivesFrom } from '../../semantics/types.js';
import { initializerOf, variableOf } from '../../semantics/variables.js';
import { calleeName, isInNameof, textOf } from '../../syntax/expressions.js';
import type { Expression, Node, TypeDeclaration } from '../../syntax/tree.js';
import { enclosingFunction, isFunction, walk, walkOwnCode } from '../../syntax/walk.js';

export interface MainThreadUse {
  readonly member: MemberSymbol;
  /** The calls that lead there, and last the use itself. The first lies in the code that was asked about. */
  readonly path: readonly [Expression, ...Expression[]];
  /** Whether it happens whenever that code runs. */
  readonly isCertain: boolean;
}

const maxCalls = 4;

/** One use for each place in `code` that leads to any. Lambdas in it run at another time, and are not entered. */
export function mainThreadUsesIn(model: Model, code: Node, underWay: readonly Node[] = []): MainThreadUse[] {
  let isHandedBack = false;
  const isBeforeHandingBack = (node: Node): boolean =>
    !(isHandedBack ||=
      node.kind === 'invocation' && /MainThread/.test(calleeName(node) ?? '') && node.parent?.kind === 'await');
  return mainThreadUsesOn(model, code, isBeforeHandingBack, underWay);
}

/** The same for the nodes that pass a test, which is made in source order. */
export function mainThreadUsesOn(
  model: Model,
  code: Node,
  isAsked: (node: Node) => boolean,
  underWay: readonly Node[] = [],
): MainThreadUse[] {
  const uses: MainThreadUse[] = [];
  walk(code, (node) => {
    if (node.kind === 'attribute' || (node !== code && isFunction(node)) || asksAboutThread(node)) return false;
    if (node.kind !== 'name' && node.kind !== 'member' && node.kind !== 'invocation' && node.kind !== 'new')
      return true;
    const use = isAsked(node) && useAt(model, node, [...underWay, code]);
    if (use) uses.push({ ...use, isCertain: use.isCertain && isUnconditional(node, code) });
    return !use;
  });
  return uses;
}

function useAt(model: Model, node: Expression, underWay: readonly Node[]): MainThreadUse | undefined {
  const isCall = node.kind === 'invocation' || node.kind === 'new';
  const member = isCall ? model.callOf(node)?.method : model.symbolOf(node);
  if (
    (member?.kind === 'property' || (isCall && member?.kind === 'method')) &&
    member.modifiers.includes('mainThread')
  ) {
    return isInNameof(node) ? undefined : { member, path: [node], isCertain: true };
  }
  if (underWay.length > maxCalls) return undefined;

  const bodies = calleesAt(model, node).filter(
    ({ via, body }) => via !== 'override' && (!isDeferred(body) || body.modifiers.includes('async')),
  );
  const created = node.kind === 'new' ? model.typeOf(node) : undefined;
  const initializers =
    created?.kind === 'named' ? created.symbol.declarations.flatMap((part) => initializersOf(part, false)) : [];
  const inner = [...initializers, ...bodies.map(({ body }) => body)]
    .filter((code) => !underWay.includes(code))
    .flatMap((code) => cachedUses(model, code, underWay));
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
    const inner = initializer && initializer.kind !== 'lambda' ? cachedUses(model, initializer, [code]) : [];
    const use = isUnconditional(node, code) && inner.find(({ isCertain }) => isCertain);
    if (use) uses.push({ ...use, path: [node, ...use.path] });
  });
  return uses;
}

const usesByCode = memoized((_model: Model, _code: Node) => new Map<number, MainThreadUse[]>());

function cachedUses(model: Model, code: Node, underWay: readonly Node[]): MainThreadUse[] {
  const byDepth = usesByCode(model, code);
  if (!byDepth.has(underWay.length)) byDepth.set(underWay.length, mainThreadUsesIn(model, code, underWay));
  return byDepth.get(underWay.length)!;
}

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
function asksAboutThread(node: Node): boolean {
  const branches = node.kind === 'block' ? node.statements : [node];
  return branches.some(
    (branch) => (branch.kind === 'if' || branch.kind === 'conditional') && /Thread/i.test(textOf(branch.condition)),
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
