// The C# classes of components.
import { memoized } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom, hasUnknownBase } from '../../semantics/types.js';
import { scriptClassOf } from '../scripts.js';
import { SceneComponent, type SceneNode, type SceneObject } from './nodes.js';

/** Where the engine's components are declared. An asset gives only their simple names. */
const engineNamespaces = ['', '.AI', '.Animations', '.Playables', '.Rendering', '.Tilemaps', '.U2D', '.VFX', '.Video'];

const engineClassNamed = memoized((model, name: string) =>
  engineNamespaces.map((inner) => model.findType(`UnityEngine${inner}.${name}`)).find((type) => type !== undefined),
);

/** Undefined for a script that is not in the repository. */
export function classOf(node: SceneNode): TypeSymbol | undefined {
  const { model, path } = node.graph;
  if (node.className !== 'MonoBehaviour') return engineClassNamed(model, node.className);
  return node instanceof SceneComponent && node.scriptGuid ? scriptClassOf(model, node.scriptGuid, path) : undefined;
}

/** Whether `GetComponent` of the wanted class or interface would accept it. Undefined when that is not known. */
export function isInstanceOf(node: SceneNode, wanted: TypeSymbol): boolean | undefined {
  const type = classOf(node);
  if (type && derivesFrom(type, wanted.fullName)) return true;
  const isOutside = wanted.declarations.length === 0;
  if (node.className !== 'MonoBehaviour') return type || (!isOutside && node.className !== '') ? false : undefined;
  // The API tables merge the versions of a package, between which a class can change its namespace.
  if (type && isOutside && baseChain(type).some(({ name }) => name === wanted.name)) return undefined;
  return type && !hasUnknownBase(type) ? false : undefined;
}

/** Undefined when the GameObject has a script, or may have a component, that is not known. */
export function hasComponent(object: SceneObject, wanted: TypeSymbol): boolean | undefined {
  const answers = object.components.map((component) => isInstanceOf(component, wanted));
  if (answers.includes(true)) return true;
  return object.hasAllComponents && !answers.includes(undefined) ? false : undefined;
}
