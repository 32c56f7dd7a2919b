// Evidence that a script's instances are destroyed while the game runs.
import { code } from '../../diagnostics/quote.js';
import type { ReportedEvidence } from '../../diagnostics/report.js';
import { type AccessPath, isDeferred, originsOf, pathOf, receiverOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { baseChain, derivesFrom } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Invocation, Node, TypeDeclaration } from '../../syntax/tree.js';
import { ancestor, contains, descendants, enclosingFunction } from '../../syntax/walk.js';
import { isOwnObject } from '../../unity/lookups.js';
import {
  destroyCallOf,
  destroySitesOf,
  isNeverDestroyed,
  isSceneObject,
  isStore,
  type LateUse,
  mentionsIn,
  nullCheckOf,
  persistenceOf,
  sceneChangeOf,
} from '../null-flow/index.js';
import { isUnderKeptRoot } from './kept-roots.js';
import { isManager, singletonOf } from './singletons.js';
import { canRunAt, runsOnlyAt } from './timing.js';

export function isScript(model: Model, type: TypeDeclaration): boolean {
  const mayHaveBase = type.keyword === 'class' && (type.bases.length > 0 || type.modifiers.includes('partial'));
  return mayHaveBase && derivesFrom(model.declaredSymbol(type), 'UnityEngine.Component');
}

/** The component class whose instance code holds the node. */
export function scriptAround(model: Model, node: Node): TypeSymbol | undefined {
  const type = ancestor(node, 'type');
  const member = node.kind === 'method' ? node : ancestor(node, 'method', 'property', 'field');
  if (!type || !member || member.modifiers.includes('static')) return undefined;
  return isScript(model, type) ? model.declaredSymbol(type) : undefined;
}

/** Whether the script lasts as long as the game. One that is kept only when an option says so does not. */
export const livesForEver = memoized((model, type: TypeSymbol): boolean => {
  if (isNeverDestroyed(model, type)) return true;
  const kept = persistenceOf(model, type);
  return kept !== undefined && !conditionsAround(kept).some((condition) => isOption(model, condition));
});

/** Whether no code destroys the script, and the scenes show it under a root that is kept. It reads all assets. */
export function isKeptWithRoot(model: Model, type: TypeSymbol): boolean {
  return !destructionOf(model, type) && !persistenceOf(model, type) && isUnderKeptRoot(model, type);
}

function conditionsAround(node: Node): Node[] {
  const statement = ancestor(node, 'if');
  return statement ? [statement.condition, ...conditionsAround(statement)] : [];
}

function isOption(model: Model, condition: Node): boolean {
  const symbol = condition.kind === 'name' ? model.symbolOf(condition) : undefined;
  return (symbol?.kind === 'field' || symbol?.kind === 'property') && !symbol.isStatic;
}

export const destructionsOf = memoized((model, type: TypeSymbol): readonly Invocation[] =>
  destroySitesOf(model, type).filter(
    (site) => !isTestCode(model, site) && !refusesToStart(model, site) && !stripsCopy(model, site),
  ),
);

/**
 * A `Destroy` of the type's instances in the game's own code, other than of one that refuses to start. Given `after`,
 * one that can still come once that code has run.
 */
export function destructionOf(model: Model, type: TypeSymbol, after?: Node): Invocation | undefined {
  const isOverBefore = (site: Invocation): boolean => {
    const { target, delayed } = destroyCallOf(model, site)!;
    const isAtOnce = !delayed && isOwnObject(model, target) && !isDeferred(enclosingFunction(site)!);
    return (
      isAtOnce &&
      runsOnlyAt(model, site, 'Awake', 'Start') &&
      !canRunAt(model, after!, 'startup') &&
      !canRunAt(model, after!, 'unknown')
    );
  };
  return destructionsOf(model, type).find((site) => !after || !enclosingFunction(site) || !isOverBefore(site));
}

/** `Destroy(copy.GetComponent<T>())` on what was just instantiated: that script has not begun anything. */
function stripsCopy(model: Model, { args }: Invocation): boolean {
  const isCall = (value: Node, name: RegExp): boolean =>
    value.kind === 'invocation' && name.test(calleeName(value) ?? '');
  return (
    args.length === 1 &&
    originsOf(model, args[0]!.expression).some((lookup) => {
      const copy = isCall(lookup, /^GetComponent/) ? receiverOf(lookup) : undefined;
      return copy && originsOf(model, copy).some((origin) => isCall(origin, /^Instantiate$/));
    })
  );
}

/** A singleton's duplicate, or a script in the wrong place, is gone before it has begun anything. */
function refusesToStart(model: Model, site: Invocation): boolean {
  const conditions = conditionsAround(site);
  const isSingleton = (value: Expression): boolean => {
    const symbol = model.symbolOf(value);
    return isStore(symbol) && singletonOf(model, symbol) !== undefined;
  };
  const asksForSingleton = conditions.some((condition) =>
    [...mentionsIn(condition).values()]
      .flat()
      .some((value) => (nullCheckOf(value) ?? value.parent?.kind === 'binary') && isSingleton(value)),
  );
  return asksForSingleton || (conditions.length > 0 && site.args.length === 1 && runsOnlyAt(model, site, 'Awake'));
}

/** A base class's `Destroy` under an option may be meant for its other subclasses. */
function isOptionOfBase(model: Model, site: Invocation, type: TypeSymbol): boolean {
  const owner = model.enclosingType(site);
  const isInherited = owner !== undefined && baseChain(type).indexOf(owner) > 0;
  return isInherited && conditionsAround(site).some((condition) => isOption(model, condition));
}

/** What ends an instance's life: a `Destroy`, or else a change of scene, which managers are often spared. */
export function endOfLife(
  model: Model,
  type: TypeSymbol,
  change = sceneChangeOf(model),
  after?: Node,
): ReportedEvidence | undefined {
  const destroy = destructionOf(model, type, after);
  const goesWithScene = change && !isManager(model, type);
  if (destroy && !(goesWithScene && isOptionOfBase(model, destroy, type)))
    return { node: destroy, note: `${code(type.name)} is destroyed here` };
  if (!goesWithScene) return undefined;
  return { node: change, note: `A change of scene, such as this one, destroys ${code(type.name)}` };
}

/** Where a use throws, when that is in a method that it calls. */
export function throwSite({ at, engineUse }: Pick<LateUse, 'at' | 'engineUse'>): ReportedEvidence[] {
  return at === engineUse ? [] : [{ node: engineUse, note: `${code(textOf(engineUse))} throws on a destroyed object` }];
}

/** `transform`, `body.velocity` or `Refresh()`. */
export function describeUse({ at }: Pick<LateUse, 'at'>): string {
  return code(at.kind === 'invocation' ? `${textOf(at.callee)}()` : textOf(at));
}

/** The scene objects that a callback holds through the locals and parameters around it. */
export function capturedObjects(model: Model, callback: FunctionNode): AccessPath[] {
  if (callback.kind !== 'lambda' && callback.kind !== 'localFunction') return [];
  const paths = descendants(callback, 'name').flatMap((name) => pathOf(model, name) ?? []);
  return [...new Set(paths)].filter(
    ({ symbol }) =>
      (symbol?.kind === 'local' || symbol?.kind === 'parameter') &&
      symbol.declaration !== undefined &&
      !contains(callback, symbol.declaration) &&
      isSceneObject(symbol.type) &&
      !isNeverDestroyed(model, symbol),
  );
}
