import { unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import type { Model } from '../model.js';
import type { CodeSymbol, TypeSymbol, VariableSymbol } from '../symbols.js';

/**
 * A place that holds a value: `this`, a local, a parameter or a static member, and then any fields and properties.
 * Paths are interned, so compare them with `===`. `x` and `this.x` are one path.
 */
export interface AccessPath {
  /** Undefined for `this`. */
  readonly symbol: VariableSymbol | undefined;
  readonly parent: AccessPath | undefined;
}

export const thisPath: AccessPath = { symbol: undefined, parent: undefined };

const longestPath = 8;
const roots = new WeakMap<VariableSymbol, AccessPath>();
const children = new WeakMap<AccessPath, WeakMap<VariableSymbol, AccessPath>>();
const genericRoots = new WeakMap<TypeSymbol, WeakMap<VariableSymbol, AccessPath>>();

export function isVariable(symbol: CodeSymbol | undefined): symbol is VariableSymbol {
  return symbol !== undefined && ['local', 'parameter', 'field', 'property', 'event'].includes(symbol.kind);
}

/** The path that the symbol's bare name means. */
export function pathOfSymbol(symbol: VariableSymbol): AccessPath {
  return intern('isStatic' in symbol && !symbol.isStatic ? thisPath : undefined, symbol);
}

export function pathOf(model: Model, expression: Expression): AccessPath | undefined {
  return pathWithin(model, expression, longestPath);
}

function pathWithin(model: Model, expression: Expression, links: number): AccessPath | undefined {
  const node = unwrap(expression);
  if (node.kind === 'this' || node.kind === 'base') return thisPath;
  if (node.kind === 'declaration') return pathOfDeclaration(model, node.designation);
  if ((node.kind !== 'name' && node.kind !== 'member') || links === 0 || isInitializedMember(node)) return undefined;

  const symbol = model.symbolOf(node);
  if (!isVariable(symbol)) return undefined;
  if ('isStatic' in symbol && symbol.isStatic) return pathOfStatic(model, node, symbol);
  if (node.kind === 'name') return pathOfSymbol(symbol);
  const parent = pathWithin(model, node.target, links - 1);
  return parent && intern(parent, symbol);
}

/** A generic class has its statics once for each type argument: `Singleton<A>.Instance` is not `Singleton<B>.Instance`. */
function pathOfStatic(model: Model, mention: Expression, symbol: VariableSymbol): AccessPath {
  const type = symbol.type.kind === 'typeParameter' ? model.typeOf(mention) : undefined;
  if (type?.kind !== 'named') return pathOfSymbol(symbol);
  if (!genericRoots.has(type.symbol)) genericRoots.set(type.symbol, new WeakMap());
  const paths = genericRoots.get(type.symbol)!;
  if (!paths.has(symbol)) paths.set(symbol, { symbol, parent: undefined });
  return paths.get(symbol)!;
}

export function pathOfDeclaration(model: Model, declaration: Node): AccessPath | undefined {
  const symbol = model.declaredSymbol(declaration);
  return isVariable(symbol) ? pathOfSymbol(symbol) : undefined;
}

/** `X` in `new T { X = 1 }` belongs to the new object, not to `this`. */
export function isInitializedMember(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind !== 'assignment' || parent.left !== node || parent.parent?.kind !== 'initializer') return false;
  return parent.parent.parent?.kind !== 'newArray';
}

/** Whether the expression is the path. It compares names first, so most expressions are never bound. */
export function isPath(model: Model, expression: Expression, path: AccessPath): boolean {
  const node = unwrap(expression);
  if (!path.symbol) return node.kind === 'this' || node.kind === 'base';
  const named = node.kind === 'declaration' ? node.designation : node;
  return 'name' in named && named.name === path.symbol.name && pathOf(model, node) === path;
}

/** The path and then each that it starts with: `a.b.c`, `a.b`, `a`. */
export function prefixesOf(path: AccessPath): AccessPath[] {
  const prefixes = [path];
  for (let { parent } = path; parent; parent = parent.parent) prefixes.push(parent);
  return prefixes;
}

/** The path with its prefix `from` replaced by `to`. Undefined when it would grow too long. */
export function rebase(path: AccessPath, from: AccessPath, to: AccessPath): AccessPath | undefined {
  if (path === from) return to;
  const parent = path.parent && rebase(path.parent, from, to);
  return parent && path.symbol && prefixesOf(parent).length < longestPath ? intern(parent, path.symbol) : undefined;
}

/** The path with another symbol as its last link. */
export function siblingPath({ parent }: AccessPath, symbol: VariableSymbol): AccessPath {
  return intern(parent, symbol);
}

function intern(parent: AccessPath | undefined, symbol: VariableSymbol): AccessPath {
  if (parent && !children.has(parent)) children.set(parent, new WeakMap());
  const siblings = parent ? children.get(parent)! : roots;
  if (!siblings.has(symbol)) siblings.set(symbol, { symbol, parent });
  return siblings.get(symbol)!;
}
