import { areIdentical, hierarchyOf } from '../hierarchy.js';
import type { Type, UnknownType } from '../symbols.js';

/** A type that is not resolved. Evidence of its base class is looked for only when someone asks. */
export class UnresolvedType implements UnknownType {
  readonly kind = 'unknown';
  #findBase: (() => Type | undefined) | undefined;
  #provenBase: Type | undefined;

  constructor(
    readonly name: string | undefined,
    findBase: () => Type | undefined,
  ) {
    this.#findBase = findBase;
  }

  get provenBase(): Type | undefined {
    if (this.#findBase) this.#provenBase = this.#findBase();
    this.#findBase = undefined;
    return this.#provenBase;
  }
}

/** A type that differs between `#if` branches is not resolved, but the base class that its versions share is proven. */
export function eitherType(versions: readonly Type[]): Type {
  const [first, ...others] = versions as [Type, ...Type[]];
  if (others.every((other) => areIdentical(other, first))) return first;
  const isShared = (base: Type): boolean =>
    others.every((other) => hierarchyOf(other).classes.some((otherBase) => areIdentical(otherBase, base)));
  return new UnresolvedType(undefined, () => {
    const shared = hierarchyOf(first).classes.find(isShared);
    return shared?.symbol.namespace === 'System' ? undefined : shared;
  });
}
