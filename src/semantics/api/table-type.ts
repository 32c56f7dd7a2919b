import type { Accessibility, AttributeUse, MemberSymbol, Type, TypeParameter, TypeSymbol } from '../symbols.js';
import { readFlags, readMember, readTypeParameters } from './members.js';
import { keyOf, wordsOf, type Block } from './table-file.js';
import { readType, simpleNameOf, type FindByKey, type TypeScope } from './type-notation.js';

/** Every name in a class is first sought among its bases' nested types. A long-running process must not keep them all. */
const mostNestedNames = 5000;

/** A type from the tables. Its bases, and its members of each name, are decoded on first use. */
export class TableType implements TypeSymbol {
  readonly kind = 'type';
  readonly name: string;
  readonly fullName: string;
  readonly keyword: TypeSymbol['keyword'];
  readonly isRecord: boolean;
  readonly accessibility: Accessibility;
  readonly modifiers: readonly string[];
  readonly attributes: readonly AttributeUse[];
  readonly container: TypeSymbol | undefined;
  readonly typeParameters: readonly TypeParameter[];
  readonly declarations = [];

  readonly #key: string;
  readonly #block: Block;
  readonly #scope: TypeScope;
  readonly #baseColumn: string | undefined;
  readonly #interfaceColumn: string | undefined;
  readonly #membersByName = new Map<string, readonly MemberSymbol[]>();
  readonly #nested = new Map<string, TypeSymbol | null>();
  #baseType: Type | undefined;
  #interfaces: readonly Type[] | undefined;
  #members: readonly MemberSymbol[] | undefined;

  constructor(
    readonly namespace: string,
    block: Block,
    find: FindByKey,
  ) {
    const [key = '', keyword, flagColumn, baseColumn, interfaceColumn, typeParameterColumn] = block.head;
    this.#key = key;
    this.#block = block;
    this.#scope = { find, owner: this };
    this.#baseColumn = baseColumn;
    this.#interfaceColumn = interfaceColumn;

    const flags = readFlags(flagColumn);
    this.container = key.includes('+') ? find(namespace, key.slice(0, key.lastIndexOf('+'))) : undefined;
    this.name = simpleNameOf(key);
    this.fullName = `${this.container?.fullName ?? namespace}.${this.name}`;
    this.keyword = keyword as TypeSymbol['keyword'];
    this.isRecord = flags.modifiers.includes('record');
    this.accessibility = flags.accessibility;
    this.modifiers = flags.modifiers;
    this.attributes = flags.attributes;
    this.typeParameters = [
      ...(this.container?.typeParameters ?? []),
      ...readTypeParameters(typeParameterColumn, this.#scope),
    ];
  }

  get baseType(): Type | undefined {
    if (!this.#baseColumn) return undefined;
    return (this.#baseType ??= readType(this.#baseColumn, this.#scope));
  }

  get interfaces(): readonly Type[] {
    return (this.#interfaces ??= wordsOf(this.#interfaceColumn).map((word) => readType(word, this.#scope)));
  }

  get members(): readonly MemberSymbol[] {
    return (this.#members ??= this.#block.names.flatMap((name) => this.membersNamed(name)));
  }

  membersNamed(name: string): readonly MemberSymbol[] {
    let members = this.#membersByName.get(name);
    if (!members) {
      members = this.#block.rowsNamed(name).map((row) => readMember(row, this.#scope));
      this.#membersByName.set(name, members);
    }
    return members;
  }

  nestedType(name: string, arity: number): TypeSymbol | undefined {
    const key = keyOf(name, arity);
    const known = this.#nested.get(key);
    if (known !== undefined) return known ?? undefined;
    const found = this.#scope.find(this.namespace, `${this.#key}+${key}`);
    if (this.#nested.size >= mostNestedNames) this.#nested.clear();
    this.#nested.set(key, found ?? null);
    return found;
  }
}
