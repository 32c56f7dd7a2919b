// Whether a type is a `UnityEngine.Object`, also where it comes from a library that we cannot read.
import { calleeName } from '../syntax/expressions.js';
import type { Invocation, NamedTypeNode } from '../syntax/tree.js';
import { descendants } from '../syntax/walk.js';
import { remember } from './collections.js';
import { constraintsOf, hierarchyOf } from './hierarchy.js';
import type { SourceIndex } from './index/source-index.js';
import type { Model } from './model.js';
import type { Type } from './symbols.js';

const UNITY_OBJECT = 'UnityEngine.Object';

/** Unity methods whose type argument must be a Unity object. `GetComponent` is not one: it takes interfaces too. */
const CONSTRAINED_METHODS = [
  'AddComponent',
  'CreateInstance',
  'Instantiate',
  'FindObjectOfType',
  'FindObjectsOfType',
  'FindFirstObjectByType',
  'FindAnyObjectByType',
  'FindObjectsByType',
  'FindObjectsOfTypeAll',
  'Load',
  'LoadAll',
  'LoadAsset',
  'LoadAssetAtPath',
  'GetWindow',
];

function simpleName(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

export class UnityObjects {
  private readonly proofs = new Map<string, boolean>();

  constructor(
    private readonly model: Model,
    private readonly index: SourceIndex,
  ) {}

  includes(type: Type): boolean | undefined {
    const { classes, unknownBase } = hierarchyOf(type);
    if (classes.some(({ symbol }) => symbol.fullName === UNITY_OBJECT)) return true;
    if (!unknownBase) return false;
    const bases = type.kind === 'typeParameter' && classes.length === 0 ? constraintsOf(type) : [unknownBase];
    const unresolved = bases.flatMap((base) => (base.kind === 'unknown' ? (base.name ?? []) : []));
    const names = [...classes.map(({ symbol }) => symbol.fullName), ...unresolved];
    return names.some((name) => this.isListed(name)) || names.some((name) => this.isProven(name)) || undefined;
  }

  /** Code may spell a name with fewer of its namespaces than the settings do, or with more. */
  private isListed(name: string): boolean {
    const endsIn = (long: string, short: string): boolean => `.${long}`.endsWith(`.${short}`);
    return this.model.options.unityTypes.some((listed) => endsIn(listed, name) || endsIn(name, listed));
  }

  private isProven(fullName: string): boolean {
    const name = simpleName(fullName);
    if (!/^[\p{L}\p{N}_]+$/u.test(name)) return false;
    return remember(this.proofs, name, () => {
      const use = new RegExp(`\\b(?:${CONSTRAINED_METHODS.join('|')})\\s*<[\\w.:\\s]*?${name}\\s*>`);
      const files = this.index.filesMatching(name, use);
      return files.some(({ root }) => descendants(root, 'invocation').some((call) => this.proves(call, name)));
    });
  }

  private proves(call: Invocation, name: string): boolean {
    if (!CONSTRAINED_METHODS.includes(calleeName(call) ?? '') || !('typeArguments' in call.callee)) return false;
    const [argument] = call.callee.typeArguments;
    if (argument?.kind !== 'namedType' || argument.name !== name || !this.isUnresolved(argument)) return false;
    const parameter = this.model.callOf(call)?.method.typeParameters[0];
    return (
      parameter !== undefined && hierarchyOf(parameter).classes.some(({ symbol }) => symbol.fullName === UNITY_OBJECT)
    );
  }

  /** A resolved type of the same simple name proves nothing about this one. */
  private isUnresolved(node: NamedTypeNode): boolean {
    return hierarchyOf(this.model.resolveType(node)).unknownBase !== undefined;
  }
}
