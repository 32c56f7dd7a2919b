// Files, namespaces and types.
import type { RawNode } from '../raw-tree.js';
import type { CompilationUnit, NamespaceDeclaration, Span, TypeDeclaration, UsingDirective } from '../tree.js';
import { lowerArguments } from './chains.js';
import { between, none, type Lowering } from './context.js';
import { lowerMember } from './members.js';
import { attributesOf, lowerAttributes, lowerParameters, splitHead, typeParametersOf } from './signatures.js';
import { lowerStatement } from './statements.js';
import { lowerType } from './types.js';

const typeKeywords = new Map<string, TypeDeclaration['keyword']>([
  ['class_declaration', 'class'],
  ['record_declaration', 'class'],
  ['struct_declaration', 'struct'],
  ['interface_declaration', 'interface'],
  ['enum_declaration', 'enum'],
  ['delegate_declaration', 'delegate'],
]);

export function lowerUnit(raw: RawNode, context: Lowering): CompilationUnit {
  const whole = { start: 0, end: context.file.text.length };
  const parts = salvaged(raw.parts);
  const scoped = parts.find((part) => part.type === 'file_scoped_namespace_declaration' && !part.isDamaged);
  const own = scoped ? parts.slice(0, parts.indexOf(scoped)) : parts;
  const members = namespaceMembers(own, context);
  if (scoped) members.push(namespace(between(scoped, whole), scoped.part(0), parts.slice(own.length + 1), context));

  // In a damaged file, stray members look like top-level statements.
  const globals = raw.isDamaged ? [] : raw.all('global_statement');
  const statements = globals.map((global) => lowerStatement(global.child(0), context));
  return context.make('unit', whole, {
    usings: usings(own, context),
    attributes: lowerAttributes(intact(parts, 'global_attribute'), context),
    body: globals[0] && context.make('block', between(globals[0], globals.at(-1)!), { statements }),
    members,
  });
}

/** Error recovery wraps sound declarations together with the text around them. */
function salvaged(parts: readonly RawNode[]): readonly RawNode[] {
  return parts.flatMap((part) => (part.type === 'ERROR' ? part.parts : part));
}

function intact(parts: readonly RawNode[], type: string): RawNode[] {
  return parts.filter((part) => part.type === type && !part.isDamaged);
}

function usings(parts: readonly RawNode[], context: Lowering): readonly UsingDirective[] {
  return context.list(intact(parts, 'using_directive'), (raw) => {
    const alias = raw.before('=');
    return context.make('using', raw, {
      isGlobal: raw.child(0).type === 'global',
      isStatic: raw.find('static') !== undefined,
      alias: alias && context.identifier(alias),
      target: lowerType(raw.part(-1), context),
    });
  });
}

function namespaceMembers(parts: readonly RawNode[], context: Lowering): (NamespaceDeclaration | TypeDeclaration)[] {
  return parts.flatMap((raw) => {
    if (raw.type !== 'namespace_declaration') return lowerTypeDeclaration(raw, context) ?? [];
    const inner = salvaged(raw.find('declaration_list')?.parts ?? none);
    return context.nested(raw, () => namespace(raw, raw.part(0), inner, context));
  });
}

function namespace(span: Span, name: RawNode, parts: readonly RawNode[], context: Lowering): NamespaceDeclaration {
  return context.make('namespace', span, {
    name: context.text(name).replace(/[\s@]/g, ''),
    usings: usings(parts, context),
    members: namespaceMembers(parts, context),
  });
}

function lowerTypeDeclaration(raw: RawNode, context: Lowering): TypeDeclaration | undefined {
  const keyword = typeKeywords.get(raw.type);
  if (!keyword) return undefined;
  const body = raw.find('declaration_list') ?? raw.find('enum_member_declaration_list');
  if (raw.children.some((child) => child.isDamaged && child !== body)) return undefined;

  const parameters = raw.find('parameter_list');
  const signature = keyword === 'delegate' ? splitHead(raw, raw.find('type_parameter_list') ?? parameters!) : undefined;
  const baseList = raw.find('base_list')?.parts ?? none;
  const bases = baseList.flatMap((base) => (base.type === 'primary_constructor_base_type' ? base.parts : base));
  const isArguments = (base: RawNode): boolean => base.type === 'argument_list';
  const parts = salvaged(body?.parts ?? none);
  const members = context.nested(parts, () =>
    parts.flatMap((part) => lowerTypeDeclaration(part, context) ?? lowerMember(part, context) ?? []),
  );
  const keywordModifiers = ['ref', 'partial'].filter((modifier) => raw.find(modifier));
  const { name, nameSpan } = context.named(signature?.name ?? raw.find('identifier')!);

  return context.make('type', raw, {
    name,
    nameSpan,
    attributes: attributesOf(raw, context),
    modifiers: [...context.modifiers(raw), ...keywordModifiers],
    keyword: raw.find('struct') ? 'struct' : keyword,
    isRecord: raw.type === 'record_declaration',
    typeParameters: typeParametersOf(raw, context),
    parameters: context.optional(parameters, lowerParameters),
    returnType: context.optional(signature?.type, lowerType),
    bases: context.list(
      bases.filter((base) => !isArguments(base)),
      lowerType,
    ),
    baseArguments: lowerArguments(bases.find(isArguments), context),
    members,
    incomplete: raw.isDamaged,
  });
}
