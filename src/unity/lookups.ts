// The engine's calls that look for a component, an object or an asset, and give null when there is none.
import type { Model } from '../semantics/model.js';
import { joinPath } from '../semantics/projects/paths.js';
import type { Type } from '../semantics/symbols.js';
import { calleeName, unwrap } from '../syntax/expressions.js';
import type { Expression, Invocation } from '../syntax/tree.js';

export interface Lookup {
  readonly node: Invocation;
  readonly name: string;
  /** Where it looks: at one object, at its relatives too, at its children by name, or everywhere. */
  readonly scope: 'object' | 'hierarchy' | 'children' | 'scene' | 'resources';
  /** An array is never null, but costs an allocation. */
  readonly findsMany: boolean;
  /** Undefined when it is called on `this`, or is static. */
  readonly receiver: Expression | undefined;
  readonly sought: Type;
}

const scopesByOwner: Readonly<Record<string, readonly (readonly [RegExp, Lookup['scope']])[]>> = {
  'UnityEngine.Component': [
    [/^GetComponents?$/, 'object'],
    [/^GetComponents?In(Children|Parent)$/, 'hierarchy'],
  ],
  'UnityEngine.GameObject': [
    [/^GetComponents?$/, 'object'],
    [/^GetComponents?In(Children|Parent)$/, 'hierarchy'],
    [/^Find/, 'scene'],
  ],
  'UnityEngine.Transform': [[/^Find(Child)?$/, 'children']],
  'UnityEngine.Object': [[/^Find\w*Objects?(Of|By)Type/, 'scene']],
  'UnityEngine.Resources': [
    [/^FindObjectsOfTypeAll$/, 'scene'],
    [/^Load(All)?$/, 'resources'],
  ],
};

export function lookupOf(model: Model, expression: Expression): Lookup | undefined {
  const node = unwrap(expression);
  if (node.kind !== 'invocation') return undefined;
  const name = calleeName(node) ?? '';
  if (!/^(GetComponent|Find|Load)/.test(name)) return undefined;
  const call = model.callOf(node);
  const scope = call && scopesByOwner[call.method.container.fullName]?.find(([names]) => names.test(name))?.[1];
  if (!call || !scope) return undefined;
  const { returnType } = call;
  return {
    node,
    name,
    scope,
    findsMany: /^GetComponents|Objects|All$/.test(name),
    receiver: call.receiver?.kind === 'this' || call.receiver?.kind === 'base' ? undefined : call.receiver,
    sought: returnType.kind === 'array' ? returnType.element : returnType,
  };
}

export function isComponentLookup(lookup: Lookup | undefined): boolean {
  return lookup?.scope === 'object' || lookup?.scope === 'hierarchy';
}

/** Whether the expression is the script itself, or its own `gameObject` or `transform`. */
export function isOwnObject(model: Model, expression: Expression | undefined): boolean {
  for (let inner = expression && unwrap(expression); inner;) {
    if (inner.kind === 'this' || inner.kind === 'base') return true;
    if (inner.kind !== 'name' && inner.kind !== 'member') return false;
    if (inner.name !== 'gameObject' && inner.name !== 'transform') return false;
    const symbol = model.symbolOf(inner);
    if (symbol?.kind !== 'property' || symbol.declaration) return false;
    inner = inner.kind === 'member' ? unwrap(inner.target) : undefined;
  }
  return true;
}

/** `TryGetComponent` came with Unity 2019.2. Without a version, a project with no package manifest is older. */
export function hasTryGetComponent(model: Model, path: string): boolean {
  const { unityVersion, unityProject } = model.assemblyOf(path);
  const has = (file: string): boolean => model.snapshot.entry(joinPath(unityProject ?? '', file)) !== undefined;
  if (!unityVersion) return !has('ProjectSettings/ProjectSettings.asset') || has('Packages/manifest.json');
  const [major, minor] = unityVersion;
  return major > 2019 || (major === 2019 && minor >= 2);
}
