// Which types Unity's serializer stores.
import type { Assembly, Model } from '../../semantics/model.js';
import type { NamedType, Type } from '../../semantics/symbols.js';
import { hasAttribute, isNamed, keywordOf } from '../../semantics/types.js';

type UnityVersion = Assembly['unityVersion'];

/** Why Unity leaves a type out. */
export type Obstacle =
  | 'interface'
  | 'delegate'
  | 'abstract'
  | 'notSerializable'
  | 'generic'
  | 'dictionary'
  | 'nestedCollection'
  | 'unsupported';

const engineValues = new Set(
  `Vector2 Vector3 Vector4 Vector2Int Vector3Int Quaternion Matrix4x4 Color Color32 Rect RectInt RectOffset Bounds
   BoundsInt LayerMask AnimationCurve Gradient GUIStyle Hash128 Events.UnityEvent`
    .split(/\s+/)
    .map((name) => `UnityEngine.${name}`),
);

/** The element of an array or a `List<T>`, the only collections that Unity stores. */
export function storedElementOf(type: Type): Type | undefined {
  if (type.kind === 'array') return type.element;
  return type.kind === 'named' && isNamed(type, 'System.Collections.Generic.List') ? type.args[0] : undefined;
}

/** Whether a field of this type is stored without `[SerializeReference]`; undefined when that cannot be told. */
export function canStore(model: Model, type: Type, version?: UnityVersion): boolean | undefined {
  const verdict = storageOf(model, type, version);
  return verdict === undefined ? undefined : verdict === 'stored';
}

export function storageOf(model: Model, type: Type, version: UnityVersion): 'stored' | Obstacle | undefined {
  const element = storedElementOf(type);
  if (element) {
    const isNested = (type.kind === 'array' && type.rank > 1) || storedElementOf(element) !== undefined;
    return isNested ? 'nestedCollection' : storageOf(model, element, version);
  }
  if (type.kind === 'tuple' || type.kind === 'pointer') return 'unsupported';
  if (type.kind === 'named') return namedStorage(model, type, version);
  return type.kind === 'typeParameter' && model.isUnityObject(type) ? 'stored' : undefined;
}

function namedStorage(model: Model, type: NamedType, version: UnityVersion): 'stored' | Obstacle | undefined {
  const { symbol } = type;
  const keyword = keywordOf(type);
  if (keyword) return keyword === 'object' || keyword === 'decimal' ? 'unsupported' : 'stored';
  if (symbol.keyword === 'enum') return 'stored';
  if (symbol.keyword === 'interface' || symbol.keyword === 'delegate') return symbol.keyword;
  if (isNamed(type, 'System.Collections.Generic.Dictionary')) {
    return version && !isBefore(version, 6000, 6) ? undefined : 'dictionary';
  }

  const isDeclaredHere = symbol.declarations.length > 0;
  if (!isDeclaredHere && /^System(?:\.|$)/.test(symbol.namespace)) return 'unsupported';
  const isUnityObject = model.isUnityObject(type);
  if (isUnityObject !== false) return isUnityObject && 'stored';
  if (type.args.length > 0 && version && isBefore(version, 2020, 1)) return 'generic';
  if (!isDeclaredHere) return engineValues.has(symbol.fullName) ? 'stored' : undefined;
  if (symbol.modifiers.includes('abstract')) return 'abstract';
  return hasAttribute(symbol, 'Serializable') ? 'stored' : 'notSerializable';
}

function isBefore([major, minor]: NonNullable<UnityVersion>, otherMajor: number, otherMinor: number): boolean {
  return major === otherMajor ? minor < otherMinor : major < otherMajor;
}
