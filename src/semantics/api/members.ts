// Turns the columns of a row into symbols. Types are read on first use, since most overloads are never looked at.
import type {
  Accessibility,
  AttributeUse,
  MemberSymbol,
  MethodSymbol,
  ParameterSymbol,
  Type,
  TypeParameter,
} from '../symbols.js';
import { wordsOf } from './table-file.js';
import { readType, type TypeScope } from './type-notation.js';

export interface Flags {
  readonly accessibility: Accessibility;
  readonly modifiers: readonly string[];
  readonly attributes: readonly AttributeUse[];
}

const methodForms: Readonly<Record<string, MethodSymbol['form']>> = {
  m: 'method',
  x: 'method',
  c: 'constructor',
  o: 'operator',
  v: 'conversion',
};
/** An enum member's row is its name alone. */
const enumMemberFlags = 'static const';

export function readFlags(column: string | undefined): Flags {
  const words = wordsOf(column);
  return {
    accessibility: words.includes('protected') ? 'protected' : 'public',
    modifiers: words.filter((word) => word !== 'protected' && !word.startsWith('@')),
    attributes: words
      .filter((word) => word.startsWith('@'))
      .map((word) => ({ name: word.slice(1), target: undefined, node: undefined })),
  };
}

export function readMember(row: readonly string[], ownerScope: TypeScope): MemberSymbol {
  const [name = '', kind, flagColumn, typeColumn, parameterColumn, typeParameterColumn] = row;
  const { owner } = ownerScope;
  const typeParameters: TypeParameter[] = [];
  const scope = { ...ownerScope, methodTypeParameters: typeParameters };
  typeParameters.push(...readTypeParameters(typeParameterColumn, scope));

  const flags = readFlags(kind ? flagColumn : enumMemberFlags);
  const common = {
    name,
    container: owner,
    ...flags,
    isStatic: flags.modifiers.includes('static'),
    declaration: undefined,
  };
  const type = (): Type =>
    typeColumn ? readType(typeColumn, scope) : { kind: 'named', symbol: owner, args: owner.typeParameters };
  if (!kind || kind === 'f') return withLazyType({ kind: 'field' as const, ...common }, type);
  if (kind === 'e') return withLazyType({ kind: 'event' as const, ...common }, type);

  const parameters = wordsOf(parameterColumn).map((word) => readParameter(word, scope));
  if (kind === 'p') return withLazyType({ kind: 'property' as const, ...common, parameters }, type);
  const signature = { form: methodForms[kind]!, isExtension: kind === 'x', typeParameters, parameters };
  return withLazyType({ kind: 'method' as const, ...common, ...signature }, type);
}

/** Each is `T:keyword:keyword=Constraint=Constraint`. */
export function readTypeParameters(column: string | undefined, scope: TypeScope): TypeParameter[] {
  return wordsOf(column).map((word) => {
    const [head = '', ...constraintTexts] = word.split('=');
    const [name = '', ...keywords] = head.split(':');
    const variance = keywords.find((keyword) => keyword === 'in' || keyword === 'out');
    let constraints: Type[] | undefined;
    return {
      kind: 'typeParameter',
      name,
      variance,
      keywords: keywords.filter((keyword) => keyword !== variance),
      get constraints() {
        return (constraints ??= constraintTexts.map((text) => readType(text, scope)));
      },
    };
  });
}

/** `name?:modifier=Type`, where `?` marks an optional parameter. */
function readParameter(word: string, scope: TypeScope): ParameterSymbol {
  const [head = '', typeText = '?'] = word.split('=');
  const [name = '', modifier] = head.split(':');
  const isOptional = name.endsWith('?');
  const parameter = {
    kind: 'parameter' as const,
    name: isOptional ? name.slice(0, -1) : name,
    modifier: modifier as ParameterSymbol['modifier'],
    isOptional,
    attributes: [],
    declaration: undefined,
  };
  return withLazyType(parameter, () => readType(typeText, scope));
}

function withLazyType<Fields extends object>(fields: Fields, read: () => Type): Fields & { readonly type: Type } {
  let type: Type | undefined;
  return {
    ...fields,
    get type() {
      return (type ??= read());
    },
  };
}
