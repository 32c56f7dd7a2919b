// Where variables are read and written.
import { groupBy } from '../../source/group.js';
import { isInNameof, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node, PropertyDeclaration } from '../../syntax/tree.js';
import { ancestor, descendants } from '../../syntax/walk.js';
import { memoized, type Model } from '../model.js';
import type { CodeSymbol, VariableSymbol } from '../symbols.js';
import { bodyAround } from './graph.js';
import { isPath, isVariable, pathOfDeclaration, prefixesOf, type AccessPath } from './paths.js';

/** `value` is undefined where it cannot be named: `out`, `ref`, `+=`, a deconstruction, a `foreach`, a pattern. */
export interface Write {
  readonly at: Node;
  readonly value: Expression | undefined;
}

/** Every mention of the variable outside `nameof`: in the whole project for a member. */
export const mentionsOf = memoized((model, symbol: VariableSymbol): readonly Expression[] => {
  if (symbol.kind !== 'local' && symbol.kind !== 'parameter') {
    return model.referencesTo(symbol).filter((node) => !isInNameof(node));
  }
  const { declaration } = symbol;
  const scope = declaration && (bodyAround(declaration) ?? ancestor(declaration, 'property', 'type'));
  if (!scope) return [];
  const names = namesIn(model, scope).get(symbol.name) ?? [];
  return names.filter((node) => !isInNameof(node) && model.symbolOf(node) === symbol);
});

const namesIn = memoized((_model, scope: Node) => groupBy(descendants(scope, 'name'), ({ name }) => name));

/** Every place that gives the variable a value, its initializer included. */
export const assignmentsTo = memoized((model, symbol: VariableSymbol): readonly Write[] => {
  const mentions = 'container' in symbol ? model.possibleWritesTo(symbol) : mentionsOf(model, symbol);
  const writes = mentions.flatMap((mention) => writeTo(mention) ?? []);
  const { declaration } = symbol;
  if (declaration && 'initializer' in declaration && declaration.initializer) {
    return [{ at: declaration, value: declaration.initializer }, ...writes];
  }
  const isBoundByContext = symbol.kind === 'local' && declaration?.parent?.kind !== 'localDeclaration';
  return isBoundByContext ? [{ at: symbol.declaration, value: undefined }, ...writes] : writes;
});

/** Every place that reads the variable. */
export function usesOf(model: Model, symbol: VariableSymbol): Expression[] {
  return mentionsOf(model, symbol).filter((mention) => !isWritten(mention));
}

export function isWritten(expression: Expression): boolean {
  return writeTo(expression) !== undefined;
}

function writeTo(expression: Expression): Write | undefined {
  const outer = withWrappers(expression);
  const { parent } = outer;
  switch (parent?.kind) {
    case 'assignment': {
      const isPlain = parent.operator === '=' || parent.operator === '??=';
      return parent.left === outer ? { at: parent, value: isPlain ? parent.right : undefined } : undefined;
    }
    case 'argument': {
      const isByReference = parent.modifier === 'out' || parent.modifier === 'ref';
      const isDeconstructed = parent.parent?.kind === 'tuple' && isWritten(parent.parent);
      return isByReference || isDeconstructed ? { at: parent, value: undefined } : undefined;
    }
    case 'unary':
    case 'postfix':
      return ['++', '--', 'ref'].includes(parent.operator) ? { at: parent, value: undefined } : undefined;
    default:
      return undefined;
  }
}

/** What evaluating this one node writes to the path, or to something that the path starts with. */
export function writeAt(model: Model, node: Node, path: AccessPath): Write | undefined {
  if (node.kind === 'name' || node.kind === 'member' || node.kind === 'literal') return undefined;
  const overlaps = (target: Expression): boolean => {
    const inner = unwrap(target);
    if (inner.kind === 'tuple') return inner.elements.some(({ expression }) => overlaps(expression));
    return prefixesOf(path).some((prefix) => isPath(model, inner, prefix));
  };
  const unnamed = { at: node, value: undefined };
  switch (node.kind) {
    case 'variable':
      if (!declaresRoot(model, node, path)) return undefined;
      return path.parent ? unnamed : { at: node, value: node.initializer };
    case 'declaration':
      return declaresRoot(model, node.designation, path) ? unnamed : undefined;
    case 'assignment':
      if (isPath(model, node.left, path)) return writeTo(unwrap(node.left));
      return overlaps(node.left) ? unnamed : undefined;
    case 'invocation':
    case 'new':
      return node.args.some((arg) => isWritten(arg.expression) && overlaps(arg.expression)) ? unnamed : undefined;
    case 'unary':
    case 'postfix':
      return node.operator !== '!' && isWritten(node.operand) && overlaps(node.operand) ? unnamed : undefined;
    default:
      return undefined;
  }
}

function declaresRoot(model: Model, node: Node, path: AccessPath): boolean {
  if (node.kind === 'tupleDesignation') return node.elements.some((element) => declaresRoot(model, element, path));
  const root = prefixesOf(path).at(-1)!;
  return node.kind === 'variable' && node.name === root.symbol?.name && pathOfDeclaration(model, node) === root;
}

/** The declaration of a property, an indexer or an event that has accessors. */
export function propertyDeclarationOf(symbol: CodeSymbol | undefined): PropertyDeclaration | undefined {
  return isVariable(symbol) && symbol.declaration?.kind === 'property' ? symbol.declaration : undefined;
}

/** Whether reading the variable gives back what was last written: all but properties that run code. */
export function isPlainStorage(symbol: VariableSymbol): boolean {
  if (symbol.kind !== 'property') return true;
  if (!symbol.declaration || symbol.container.keyword === 'interface') return false;
  if (symbol.modifiers.includes('abstract') || symbol.modifiers.includes('virtual')) return false;
  return propertyDeclarationOf(symbol)?.accessors.every(({ body }) => !body) ?? true;
}
