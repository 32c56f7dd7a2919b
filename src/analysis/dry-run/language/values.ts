// The values of the interpreter. `bool` and `string` are JavaScript's own.
import type { MemberSymbol, MethodSymbol, Type, TypeSymbol } from '../../../semantics/symbols.js';
import type { Lambda, Node } from '../../../syntax/tree.js';
import type { Scope, Thrown } from './machine.js';

export type Value = boolean | string | Num | Null | Unknown | Instance | Collection | Delegate | Sequence | TypeValue;

/** Anything that is not modelled. It never throws, and no branch is taken on it. */
export class Unknown {
  constructor(
    readonly reason: string,
    /** Collections and delegates that it may be, which a use of it may change or call. */
    readonly candidates: readonly Value[] = [],
  ) {}
}

/** Where a null came from. */
export type Origin =
  | { readonly kind: 'code'; readonly node: Node | undefined }
  | { readonly kind: 'unset'; readonly field: MemberSymbol; readonly holder: Instance }
  | { readonly kind: 'element'; readonly node: Node | undefined; readonly time: number }
  | { readonly kind: 'stored'; readonly field: MemberSymbol; readonly holder: Instance; readonly place: StoredPlace }
  | { readonly kind: 'lookup'; readonly node: Node; readonly sought: string; readonly on: Instance | undefined };

export interface StoredPlace {
  readonly path: string;
  readonly line: number;
}

export class Null {
  constructor(readonly origin: Origin) {}
}

export function nullAt(node: Node | undefined): Null {
  return new Null({ kind: 'code', node });
}

/** What a method without a result gives. */
export const VOID = new Unknown('no value');

/** A number, a `char` or an enum. The API tables have no constants, so their enum members have only a `name`. */
export class Num {
  constructor(
    readonly value: number,
    readonly type = 'int',
    readonly enumType?: TypeSymbol,
    readonly name?: string,
  ) {}
}

export interface Cell {
  readonly value: Value;
  /** When it was written, by the machine's clock, and by which code. */
  readonly time: number;
  readonly writer?: Node | undefined;
}

/** An object, a struct, a tuple, or the static fields of a type. Members that have no symbol are kept by name. */
export class Instance {
  cells = new Map<MemberSymbol | string, Cell>();
  /** Fields that were written before this time are unknown. */
  forgottenAt = -1;
  isBoxed = false;
  /** Only a `UnityEngine.Object` is ever destroyed. */
  isDestroyed = false;
  /** The script or data asset that stores this instance of a serializable class. */
  container: Instance | undefined;
  /** The listeners of a `UnityEvent`. */
  listeners: Collection | undefined;
  /** How the `async` method behind a task ended. */
  outcome: Value | Thrown | undefined;
  /** Gives the value that an asset stores for a field. It is asked when the field is first read. */
  stored: ((field: MemberSymbol) => Value | undefined) | undefined;

  constructor(
    readonly type: Type,
    readonly born: number,
  ) {}
}

export type Shape = 'array' | 'list' | 'queue' | 'stack' | 'set' | 'dictionary';

export class Collection {
  /** For a set or a dictionary, in place of `items`: each element or pair under its key. */
  entries = new Map<unknown, Value>();
  /** An array's length in each dimension. */
  sizes: readonly number[] | undefined;
  /** Why the contents are no longer known. */
  unknown: string | undefined;
  /** Where an asset stores it. */
  place: StoredPlace | undefined;
  /** The result of a search, which in the game may find more. */
  mayBeLonger = false;
  /** Counts changes, which end a running `foreach`. */
  version = 0;
  changedAt = -1;
  /** .NET fills the gap that a removed entry leaves, so the order of later entries is its own affair. */
  order: 'insertion' | 'has-gap' | 'unknown' = 'insertion';

  constructor(
    readonly type: Type,
    readonly shape: Shape,
    readonly born: number,
    public items: Value[] = [],
  ) {}
}

export type Callable =
  | { readonly lambda: Lambda; readonly scope: Scope }
  /** `scope` is where a local function was declared. `args` replaces the caller's, as in an Inspector event. */
  | {
      readonly method: MethodSymbol;
      readonly self: Value | undefined;
      readonly scope?: Scope;
      readonly args?: Value[];
    };

export class Delegate {
  constructor(readonly targets: readonly Callable[]) {}
}

/** An iterator or a LINQ query. Its steps throw `Unsure` where the rest is not known. */
export class Sequence {
  running: Iterator<Value> | undefined;
  current: Value = VOID;
  unknown: string | undefined;

  constructor(
    readonly start: () => Iterator<Value>,
    /** The code and the values that running it uses. */
    readonly uses: readonly Value[],
    readonly method?: MethodSymbol,
  ) {}
}

export class TypeValue {
  constructor(readonly type: Type) {}
}

/** Thrown by a model that meets something unknown. The call is then treated as one that has no model. */
export class Unsure {
  constructor(readonly reason: string) {}
}

export function unsure(value?: Value): never {
  throw new Unsure(value instanceof Unknown ? value.reason : 'a library call');
}

export function asNumber(value: Value | undefined): number {
  return value instanceof Num && value.name === undefined ? value.value : unsure(value);
}

export function asString(value: Value | undefined): string {
  return typeof value === 'string' ? value : unsure(value);
}

export function asBoolean(value: Value | undefined): boolean {
  return typeof value === 'boolean' ? value : unsure(value);
}

/** The first unknown among the values, so that its reason is kept. */
export function unknownOf(...values: (Value | undefined)[]): Unknown {
  return values.find((value) => value instanceof Unknown) ?? new Unknown('an operation that is not modelled');
}

/** As Unity's `== null` sees it. */
export function isMissing(value: Value | undefined): boolean {
  return value instanceof Null || (value instanceof Instance && value.isDestroyed);
}
