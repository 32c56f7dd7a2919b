// Evidence that a script's instances are destroyed while the game runs.
import { code } from '../../diagnostics/quote.js';
import type { ReportedEvidence } from '../../diagnostics/report.js';
import { type AccessPath, bodyAround, originsOf, pathOf, receiverOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { FunctionNode, Invocation, Node, TypeDeclaration } from '../../syntax/tree.js';
import { ancestor, contains, descendants } from '../../syntax/walk.js';
import { destroySitesOf, sceneChangeOf } from './destroy.js';
import { isSceneObject } from './engine-members.js';
import { isUnderKeptRoot } from './kept-roots.js';
import type { LateUse } from './late-uses.js';
import { isNeverDestroyed, persistenceOf } from './persistence.js';
import { isManager } from './singletons.js';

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

export function isInTests(model: Model, node: Node): boolean {
  return model.assemblyOf(node.file.path).isTest;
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

/** A `Destroy` of the type's instances in the game's own code, other than of one that refuses to start. */
export const destructionOf = memoized((model, type: TypeSymbol): Invocation | undefined =>
  destroySitesOf(model, type).find(
    (site) => !isInTests(model, site) && !refusesToStart(site) && !stripsCopy(model, site),
  ),
);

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
function refusesToStart(site: Invocation): boolean {
  const body = bodyAround(site);
  const isAtStartUp = body?.kind === 'method' && body.name.endsWith('Awake') && site.args.length === 1;
  return conditionsAround(site).some(
    (condition) => isAtStartUp || /(instance|singleton) *[!=]=/i.test(textOf(condition)),
  );
}

/** A base class's `Destroy` under an option may be meant for its other subclasses. */
function isOptionOfBase(model: Model, site: Invocation, type: TypeSymbol): boolean {
  const owner = model.enclosingType(site);
  const isInherited = owner !== undefined && baseChain(type).indexOf(owner) > 0;
  return isInherited && conditionsAround(site).some((condition) => isOption(model, condition));
}

/** What ends an instance's life: a `Destroy`, or else a change of scene, which managers are often spared. */
export function endOfLife(model: Model, type: TypeSymbol, change = sceneChangeOf(model)): ReportedEvidence | undefined {
  const destroy = destructionOf(model, type);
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
