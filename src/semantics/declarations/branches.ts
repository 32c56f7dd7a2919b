// Which `#if` branches can be compiled together.
import { parseCondition } from '../../syntax/conditions.js';
import type { Node } from '../../syntax/tree.js';
import { remember } from '../collections.js';

/** With more symbols than this, trying every combination costs too much, and the branches count as compatible. */
const MAX_SYMBOLS = 8;

const verdictsByFile = new WeakMap<object, Map<string, boolean>>();

/** What must hold for the node to be compiled, outermost first. */
export function conditionsAt(node: Node): string[] {
  // A declaration can begin with an attribute that has an `#if` of its own.
  const { start } = 'nameSpan' in node ? node.nameSpan : node;
  return node.file.branches
    .filter((branch) => branch.start <= start && start < branch.end)
    .map(({ condition }) => condition);
}

function isSatisfiable(text: string): boolean {
  const { symbols, holds } = parseCondition(text);
  if (symbols.length > MAX_SYMBOLS) return true;
  for (let defined = 0; defined < 1 << symbols.length; defined++) {
    if (holds((symbol) => (defined & (1 << symbols.indexOf(symbol))) !== 0)) return true;
  }
  return false;
}

/** False when no set of symbols compiles both. A declaration that is not in the repository is always there. */
export function canCoexist(use: Node, declaration: Node | undefined): boolean {
  if (!declaration || declaration.file.branches.length === 0) return true;
  const needed = conditionsAt(declaration);
  if (needed.length === 0) return true;
  return canHoldAt(use, allOf(needed));
}

/** Whether every set of symbols that compiles the use also compiles the declaration. */
export function isAlwaysCompiledWith(use: Node, declaration: Node): boolean {
  const needed = conditionsAt(declaration);
  return needed.length === 0 || !canHoldAt(use, `!(${allOf(needed)})`);
}

export function isConditional(node: Node | undefined): boolean {
  return node !== undefined && conditionsAt(node).length > 0;
}

function allOf(conditions: readonly string[]): string {
  return conditions.map((condition) => `(${condition})`).join(' && ');
}

function canHoldAt(use: Node, condition: string): boolean {
  const text = allOf([...conditionsAt(use), condition]);
  const verdicts = remember(verdictsByFile, use.file, () => new Map());
  return remember(verdicts, text, () => isSatisfiable(text));
}
