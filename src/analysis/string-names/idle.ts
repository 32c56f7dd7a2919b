// Code that nothing runs can lose a name with no harm done.
import { assetsHolding } from '../../assets/catalogue.js';
import { scriptFamilyOf } from '../../assets/scripts.js';
import type { Model } from '../../semantics/model.js';
import { derivesFrom } from '../../semantics/types.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { messageOf } from '../../unity/lifecycle/index.js';
import { isCalledByAssets } from '../inspector-calls/index.js';

/** The scenes and prefabs that hold the script around the node. */
export function holdersAround(model: Model, node: Node): string[] {
  const script = model.enclosingType(node);
  return (script ? scriptFamilyOf(model, script) : [])
    .flatMap((file) => assetsHolding(model, file))
    .map(({ path }) => path);
}

/** Whether the node lies in a component that is on no object, or in a method of one that neither code nor an asset calls. */
export function isNeverRun(model: Model, node: Node): boolean {
  const script = model.enclosingType(node);
  const method = ancestor(node, 'method');
  if (!script || !method || !derivesFrom(script, 'UnityEngine.MonoBehaviour')) return false;
  if (scriptFamilyOf(model, script).length === 0 || method.modifiers.includes('static')) return false;
  const isNamedOnce = (name: string): boolean =>
    model.pathsMentioning(name).length === 1 && node.file.text.split(name).length === 2;
  if (holdersAround(model, node).length === 0) return isNamedOnce(script.name);
  const symbol = model.declaredSymbol(method);
  // What the engine or a package calls is an override, has an attribute, or is named `On…`.
  const mayBeCallback =
    method.modifiers.includes('override') || method.attributes.length > 0 || /^On[A-Z]/.test(method.name);
  if (!symbol || mayBeCallback || messageOf(model, method)) return false;
  return isNamedOnce(method.name) && !isCalledByAssets(model, symbol);
}
