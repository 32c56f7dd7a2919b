// In which builds a piece of code is compiled, by its assembly and the `#if` around it.
import { conditionsAt } from '../../semantics/declarations/branches.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { parseCondition } from '../../syntax/conditions.js';
import type { Node } from '../../syntax/tree.js';

/** `sometimes` depends on a platform or on a symbol of the project's own. */
export type Presence = 'always' | 'sometimes' | 'never';

/** With more free symbols than this, trying every combination costs too much. */
const maxSymbols = 8;
const editorSymbol = /^UNITY_(EDITOR(_\w+)?|INCLUDE_TESTS)$/;
/** A build has one target. */
const targets = /^UNITY_(IOS|ANDROID|WEBGL|TVOS|WSA|PS4|PS5|SWITCH|XBOXONE|STANDALONE_(WIN|OSX|LINUX))$/;

/** Whether the conditions hold for the sets of symbols that a build can have. */
function presenceUnder(conditions: readonly string[], isUnset: (symbol: string) => boolean): Presence {
  const { symbols, holds } = parseCondition(conditions.map((condition) => `(${condition})`).join(' && '));
  const free = symbols.filter((symbol) => !isUnset(symbol));
  if (free.length > maxSymbols) return 'sometimes';
  const answers = new Set<boolean>();
  for (let bits = 0; bits < 1 << free.length; bits++) {
    const defined = free.filter((_, index) => bits & (1 << index));
    if (defined.filter((symbol) => targets.test(symbol)).length <= 1)
      answers.add(holds((symbol) => defined.includes(symbol)) === true);
  }
  return answers.size === 2 ? 'sometimes' : answers.has(true) ? 'always' : 'never';
}

const presenceWithoutEditor = memoized((_model, conditions: string) =>
  presenceUnder([conditions], (symbol) => editorSymbol.test(symbol)),
);

/** Whether the build that players get compiles the node. */
export function presenceInPlayer(model: Model, node: Node): Presence {
  const { isEditor, isTest } = model.assemblyOf(node.file.path);
  if (isEditor || isTest) return 'never';
  const conditions = conditionsAt(node);
  return conditions.length === 0 ? 'always' : presenceWithoutEditor(model, `(${conditions.join(') && (')})`);
}

/** Whether no player compiles the node: it is in an editor or test assembly, or under `#if UNITY_EDITOR`. */
export function isEditorOnly(model: Model, node: Node): boolean {
  return presenceInPlayer(model, node) === 'never';
}

/** False when no build compiles both. */
export function areCompiledTogether(model: Model, one: Node, other: Node): boolean {
  const conditions = [one, other].flatMap(conditionsAt);
  if (conditions.length === 0) return true;
  if ([one, other].some(({ file }) => model.assemblyOf(file.path).isEditor)) conditions.push('UNITY_EDITOR');
  return presenceUnder(conditions, () => false) !== 'never';
}

/** False when a base class of the type, or of one of its bases, is listed under an `#if` that excludes the node. */
export function inheritsAt(model: Model, type: TypeSymbol, node: Node): boolean {
  return baseChain(type).every(({ declarations }) => {
    const listed = declarations.flatMap(({ bases }) => bases.slice(0, 1));
    return listed.length === 0 || listed.some((base) => areCompiledTogether(model, base, node));
  });
}
