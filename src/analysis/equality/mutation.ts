// Whether a member changes once its object has been built, and whether a type is kept in a hash table.
import { assignmentsTo, bodyAround, isWritten, mentionsOf } from '../../semantics/flow/index.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import type { Model } from '../../semantics/model.js';
import type { MethodSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { initializerOf, variableOf } from '../../semantics/variables.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, NamedTypeNode, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { isSelf } from './profile.js';
import type { StateMember } from './state.js';

const maxDepth = 3;
const hashTables = [
  'Dictionary',
  'HashSet',
  'ConcurrentDictionary',
  'ImmutableDictionary',
  'ImmutableHashSet',
  'IDictionary',
  'ISet',
];

/** A place that assigns the member of an object which may already be in use. */
export function laterWriteOf(model: Model, member: StateMember, depth = 0): Node | undefined {
  if (depth > maxDepth || (member.kind !== 'parameter' && member.modifiers.includes('readonly'))) return undefined;
  const mentions = member.kind === 'parameter' ? mentionsOf(model, member) : model.possibleWritesTo(member);
  for (const mention of mentions.filter(isWritten)) {
    const later = unlessConstruction(model, mention, depth);
    if (later) return later;
  }
  return undefined;
}

/** `use` is a write or a call on some object. Gives the place that makes it happen after that object's construction. */
function unlessConstruction(model: Model, use: Expression, depth: number): Node | undefined {
  if (use.parent?.parent?.kind === 'initializer') return undefined;
  const target = use.kind === 'member' ? unwrap(use.target) : undefined;
  if (target && target.kind !== 'this' && target.kind !== 'base') return isFresh(model, target, use) ? undefined : use;

  const owner = bodyAround(use);
  if (owner?.kind === 'accessor') {
    const property = model.declaredSymbol(owner.parent!);
    // A getter that assigns fills a cache.
    return owner.keyword === 'set' && property?.kind === 'property'
      ? laterWriteOf(model, property, depth + 1)
      : undefined;
  }
  if (owner?.kind !== 'method') return use;
  const method = model.declaredSymbol(owner);
  if (owner.form === 'constructor' || !method) return undefined;
  return isOnlyForConstruction(model, method, depth + 1) ? undefined : use;
}

function isOnlyForConstruction(model: Model, method: MethodSymbol, depth: number): boolean {
  if (/^(?:On(?:After)?Deserializ|Deserialize|ReadXml)/.test(method.name)) return true;
  const calls = depth > maxDepth ? [] : model.referencesTo(method);
  return calls.length > 0 && calls.every((call) => !unlessConstruction(model, call, depth));
}

/** A local that holds a new object which has not been handed to anything yet. */
function isFresh(model: Model, target: Expression, use: Node): boolean {
  const variable = variableOf(model, target);
  if (variable?.kind !== 'local') return false;
  const values = assignmentsTo(model, variable).map(({ value }) => value);
  const isNew = values.every(
    (value) => value && (value.kind === 'new' || value.kind === 'literal' || /Clone\(/.test(textOf(value))),
  );
  const isHandedOn = (mention: Expression): boolean => mention.start < use.start && mention.parent?.kind === 'argument';
  return isNew && !mentionsOf(model, variable).some(isHandedOn);
}

/** A `Dictionary` or `HashSet` whose keys have the type or one of its own bases, and that uses their hash. */
export function hashTableOf(model: Model, type: TypeSymbol): NamedTypeNode | undefined {
  for (const key of baseChain(type).filter(({ declarations }) => declarations.length > 0)) {
    const mention = new RegExp(`(?:Dictionary|Set)\\s*<\\s*(?:[\\w.]+\\.)?${key.name}\\b`);
    const paths = new Set(hashTables.flatMap((table) => model.pathsMentioning(table, key.name)));
    const tables = nodesMentioning(model, paths, {
      kind: 'namedType',
      word: key.name,
      test: (text) => mention.test(text),
    });
    const found = tables.find((table) => isKeyedBy(model, table, key) && !hasOwnComparer(model, table));
    if (found) return found;
  }
  return undefined;
}

function isKeyedBy(model: Model, { name, typeArguments: [first] }: NamedTypeNode, key: TypeSymbol): boolean {
  return hashTables.includes(name) && !!first && isSelf(model.resolveType(first), key);
}

function hasOwnComparer(model: Model, table: NamedTypeNode): boolean {
  const declaration = ancestor(table, 'field', 'property', 'localDeclaration', 'expressionStatement');
  const variable = declaration?.kind === 'field' ? model.declaredSymbol(declaration.variables[0]!) : undefined;
  const values =
    variable?.kind === 'field' && !initializerOf(variable) ? assignmentsTo(model, variable).map(({ at }) => at) : [];
  return [declaration, ...values].some((node) => node && /[cC]omparer/.test(textOf(node)));
}
