// The stored values of an object, as a tree. `undefined` means absent: the field keeps what its initializer gave it.
import type { SceneNode } from './nodes.js';

export interface Place {
  readonly path: string;
  readonly line: number;
}

/** A number, a bool (`0` or `1`), an enum's number or a string. An array of integers is one too: see `unpack`. */
export interface ScalarValue extends Place {
  readonly kind: 'scalar';
  readonly text: string;
}

export interface ListValue extends Place {
  readonly kind: 'list';
  /** An element that an instance made room for and did not set is `unknown`. */
  readonly items: readonly SceneValue[];
  /** False when the list may be longer, because only some overrides of it are known. */
  readonly isComplete: boolean;
  /** The array of integers that the items override. */
  readonly packed?: ScalarValue | undefined;
}

export interface MapValue extends Place {
  readonly kind: 'map';
  readonly fields: ReadonlyMap<string, SceneValue>;
  /** False when a field that it lacks is unknown rather than absent. */
  readonly isComplete: boolean;
  /** Written on one line, as a vector or a colour is. */
  readonly isInline?: boolean | undefined;
}

export interface ReferenceValue extends Place {
  readonly kind: 'reference';
  /** As written in the file at `path`. */
  readonly id: bigint;
  readonly guid: string | undefined;
  /** A reference to another asset reads `.meta` files. */
  readonly resolve: () => Target;
}

/** It comes from a model file, or from a prefab that cannot be read. */
export interface UnknownValue extends Place {
  readonly kind: 'unknown';
}

/** Each value's place is the line that supplied it, which can be in a prefab or in an override. */
export type SceneValue = ScalarValue | ListValue | MapValue | ReferenceValue | UnknownValue;

export type Target =
  | { readonly kind: 'null' }
  /** In the graph of the object that holds the reference. */
  | { readonly kind: 'node'; readonly node: SceneNode }
  | { readonly kind: 'asset'; readonly path: string; readonly id: bigint }
  | { readonly kind: 'builtIn'; readonly id: bigint }
  /** The object was deleted, or this instance removes it. It reads as null. */
  | { readonly kind: 'missing' }
  /** Such as a guid that no `.meta` has, which may belong to a package. */
  | { readonly kind: 'unknown' };

/** The steps of a property path: `waves.Array.data[2].count` has `waves`, 2 and `count`. The size of a list is the step -1. */
export function stepsOf(path: string): (string | number)[] {
  return path
    .replace(/\.Array\.(?:data\[(\d{1,9})\]|size)/g, (_, index) => `.#${index ?? -1}`)
    .split('.')
    .map((step) => (/^#-?\d+$/.test(step) ? Number(step.slice(1)) : step));
}

export function topKeyOf(path: string): string {
  return path.split('.', 1)[0]!;
}

/** A part of a value, by field names and list indexes. */
export function valueAt(value: SceneValue | undefined, ...steps: (string | number)[]): SceneValue | undefined {
  return steps.reduce((outer: SceneValue | undefined, step): SceneValue | undefined => {
    if (outer?.kind !== 'map' && outer?.kind !== 'list') return outer?.kind === 'unknown' ? outer : undefined;
    const inner = outer.kind === 'map' ? outer.fields.get(`${step}`) : outer.items[Number(step)];
    return inner ?? (outer.isComplete ? undefined : unknownAt(outer));
  }, value);
}

export function textAt(value: SceneValue | undefined, ...steps: (string | number)[]): string | undefined {
  const found = valueAt(value, ...steps);
  return found?.kind === 'scalar' ? found.text : undefined;
}

export function unknownAt({ path, line }: Place): UnknownValue {
  return { kind: 'unknown', path, line };
}

/** What a field of a reference type points at. An override that clears a field looks the same as one that empties a string. */
export function targetOf(value: SceneValue): Target {
  if (value.kind === 'reference') return value.resolve();
  return { kind: value.kind === 'scalar' && value.text === '' ? 'null' : 'unknown' };
}

/** Unity writes an array of integers, enums or bools as one run of little-endian hex. Only its C# type gives the width. */
export function unpack(value: SceneValue, byteWidth: number): ListValue | undefined {
  if (value.kind === 'list') {
    const inherited = (value.packed && unpack(value.packed, byteWidth)?.items) ?? [];
    const length = value.isComplete ? value.items.length : Math.max(value.items.length, inherited.length);
    const items = Array.from({ length }, (_, index) => {
      const item = value.items[index];
      return item && item.kind !== 'unknown' ? item : (inherited[index] ?? item!);
    });
    return { ...value, items, packed: undefined, isComplete: value.isComplete || value.packed !== undefined };
  }
  if (value.kind !== 'scalar' || value.text.length % (2 * byteWidth) !== 0 || /[^0-9a-f]/.test(value.text))
    return undefined;
  const { path, line } = value;
  const bytes = Buffer.from(value.text, 'hex');
  const items = Array.from({ length: bytes.length / byteWidth }, (_, index): ScalarValue => {
    const offset = index * byteWidth;
    const number =
      byteWidth === 8
        ? bytes.readBigInt64LE(offset)
        : byteWidth === 1
          ? bytes[offset]
          : bytes.readIntLE(offset, byteWidth);
    return { kind: 'scalar', path, line, text: `${number}` };
  });
  return { kind: 'list', path, line, items, isComplete: true };
}
