import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { addTo, remember } from '../collections.js';
import { UNKNOWN } from '../generics.js';
import { isInterface, MAX_SUPERTYPES } from '../hierarchy.js';
import { resolveType } from '../names/type-nodes.js';
import type { Accessibility, AttributeUse, MemberSymbol, Type, TypeParameter, TypeSymbol } from '../symbols.js';
import { MemberTable } from './member-table.js';
import { attributeUses, SourceTypeParameter, writtenAccessibility } from './signatures.js';

const IMPLIED_BASES = { struct: 'System.ValueType', enum: 'System.Enum', delegate: 'System.MulticastDelegate' };

export function qualify(qualifier: string, name: string): string {
  return qualifier === '' ? name : `${qualifier}.${name}`;
}

/** The first entry of a base list may be a class or an interface. If it is not resolved, only its name can tell. */
function looksLikeInterface(type: Type): boolean {
  return type.kind === 'unknown' ? /(?:^|\.)I[A-Z][a-z]\w*$/.test(type.name ?? '') : isInterface(type);
}

/** A type that the repository declares, with all its parts. */
export class SourceType implements TypeSymbol {
  readonly kind = 'type';
  readonly name: string;
  readonly fullName: string;
  readonly keyword: TypeSymbol['keyword'];
  readonly isRecord: boolean;
  readonly modifiers: readonly string[];
  readonly accessibility: Accessibility;
  readonly typeParameters: readonly TypeParameter[];
  readonly #binder: Binder;
  readonly #nestedTypes = new Map<string, SourceType>();
  #nestedParts: Map<string, syntax.TypeDeclaration[]> | undefined;
  #members: MemberTable | undefined;
  #writtenBase: Type | undefined;
  #base: Type | undefined;
  #isResolvingBase = false;

  constructor(
    binder: Binder,
    readonly declarations: readonly syntax.TypeDeclaration[],
    readonly namespace: string,
    readonly container: SourceType | undefined,
  ) {
    const first = declarations[0]!;
    this.#binder = binder;
    this.name = first.name;
    this.fullName = qualify(container?.fullName ?? namespace, first.name);
    this.keyword = first.keyword;
    this.isRecord = first.isRecord;
    this.modifiers = [...new Set(declarations.flatMap((part) => part.modifiers))];
    const nestedDefault = container?.keyword === 'interface' ? 'public' : 'private';
    this.accessibility = writtenAccessibility(this.modifiers) ?? (container ? nestedDefault : 'internal');
    const own = first.typeParameters.map((_, index) => {
      const nodes = declarations.map((part) => part.typeParameters[index]!);
      return new SourceTypeParameter(binder, nodes);
    });
    this.typeParameters = [...(container?.typeParameters ?? []), ...own];
  }

  get attributes(): readonly AttributeUse[] {
    return attributeUses(this.declarations.flatMap((part) => part.attributes));
  }

  /** Unknown for a class that derives from itself, so that following it always ends. */
  get baseType(): Type | undefined {
    if (this.keyword === 'interface' || this.fullName === 'System.Object') return undefined;
    if (this.#base) return this.#base;
    const written = this.#findWrittenBase();
    if (this.#isResolvingBase) return written;
    this.#base = written;
    if (this.#derivesFromItself()) this.#base = UNKNOWN;
    return this.#base;
  }

  get interfaces(): readonly Type[] {
    if (this.keyword === 'enum') return [];
    return this.declarations.flatMap((part) => {
      const listed = part.bases.map((node) => resolveType(this.#binder, node));
      const startsWithClass = this.keyword === 'class' && listed[0] && !looksLikeInterface(listed[0]);
      return startsWithClass ? listed.slice(1) : listed;
    });
  }

  get memberTable(): MemberTable {
    return (this.#members ??= new MemberTable(this.#binder, this));
  }

  get members(): readonly MemberSymbol[] {
    return this.memberTable.all;
  }

  membersNamed(name: string): readonly MemberSymbol[] {
    return this.memberTable.byName.get(name) ?? [];
  }

  nestedType(name: string, arity: number): SourceType | undefined {
    if (!this.#nestedParts) {
      this.#nestedParts = new Map();
      for (const member of this.declarations.flatMap((part) => part.members)) {
        if (member.kind === 'type') addTo(this.#nestedParts, member.name, member);
      }
    }
    const parts = this.#nestedParts.get(name)?.filter((part) => part.typeParameters.length === arity);
    if (!parts?.length) return undefined;
    return remember(
      this.#nestedTypes,
      `${name}\`${arity}`,
      () => new SourceType(this.#binder, parts, this.namespace, this),
    );
  }

  #findWrittenBase(): Type {
    if (this.keyword !== 'class' && this.keyword !== 'interface')
      return this.#binder.known(IMPLIED_BASES[this.keyword]);
    if (this.#writtenBase) return this.#writtenBase;
    // While its own base list is being resolved, a class derives from `object`.
    if (this.#isResolvingBase) return this.#binder.builtIn('object');
    this.#isResolvingBase = true;
    const firsts = this.declarations.flatMap(({ bases }) => (bases[0] ? [resolveType(this.#binder, bases[0])] : []));
    this.#isResolvingBase = false;
    const classes = firsts.filter((type) => !looksLikeInterface(type));
    const base = classes.find((type) => type.kind === 'named') ?? classes[0] ?? this.#binder.builtIn('object');
    if (base.kind === 'unknown') return (this.#writtenBase = this.#binder.unresolvedBase(this, base.name));
    return (this.#writtenBase = base.kind === 'named' ? base : UNKNOWN);
  }

  #derivesFromItself(): boolean {
    let base = this.#findWrittenBase();
    for (let steps = 0; base.kind === 'named' && base.symbol instanceof SourceType; steps++) {
      if (base.symbol === this || steps === MAX_SUPERTYPES) return true;
      if (base.symbol.fullName === 'System.Object') break;
      base = base.symbol.#findWrittenBase();
    }
    return false;
  }
}
