// Where in which scripts' documents the members of a type are stored.
import { scriptFamilyOf, type ScriptFile } from '../../assets/scripts.js';
import { selfType } from '../../semantics/generics.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import type { Type, TypeSymbol } from '../../semantics/symbols.js';
import { derivesFrom, hasAttribute, isNamed } from '../../semantics/types.js';
import type { CompilationUnit, NamespaceDeclaration, TypeDeclaration } from '../../syntax/tree.js';
import { hasFieldAttribute, keysOf, ownStoredMembersOf, type StoredMember } from './members.js';
import { storedElementOf } from './types.js';

/** The way from a script's document down to a stored object. Arrays on the way are passed through. */
export interface Route {
  readonly script: ScriptFile;
  /** Set when the way starts at the `[SerializeReference]` objects of this class, which a document lists apart. */
  readonly managedClass: string | undefined;
  /** The fields on the way, each by all the keys that it can have. */
  readonly steps: readonly (readonly string[])[];
}

/** Unity itself stops at ten levels. */
const maxDepth = 10;
const maxRoutes = 2000;

/** Every type that a file declares, nested ones included, without entering a body. */
export function typesIn(model: Model, path: string): TypeDeclaration[] {
  const below = ({ members }: CompilationUnit | NamespaceDeclaration | TypeDeclaration): TypeDeclaration[] =>
    members.flatMap((member) => {
      if (member.kind === 'type') return [member, ...below(member)];
      return member.kind === 'namespace' ? below(member) : [];
    });
  const root = model.file(path)?.root;
  return root ? below(root) : [];
}

function storedMembersBeside(model: Model, identifier: string): StoredMember[] {
  const declarations = model.pathsMentioning(identifier).flatMap((path) => typesIn(model, path));
  const types = new Set(declarations.map((declaration) => model.declaredSymbol(declaration)));
  return [...types].flatMap((type) => ownStoredMembersOf(model, type));
}

function valueTypeOf({ type }: StoredMember): Type {
  return storedElementOf(type) ?? type;
}

/** The stored members that hold the type inline, alone or in an array or a list. */
export const membersHolding = memoized((model, type: TypeSymbol) =>
  storedMembersBeside(model, type.name).filter((member) => {
    const held = valueTypeOf(member);
    return held.kind === 'named' && held.symbol === type && !hasFieldAttribute(member, 'SerializeReference');
  }),
);

const membersByReference = perModel((model) => storedMembersBeside(model, 'SerializeReference'));

export function membersReferringTo(model: Model, type: TypeSymbol): StoredMember[] {
  return membersByReference(model).filter((member) => {
    const held = valueTypeOf(member);
    if (held.kind !== 'named' || !hasFieldAttribute(member, 'SerializeReference')) return false;
    return isNamed(held, 'System.Object') || derivesFrom(type, held.symbol.fullName);
  });
}

/** The routes to the objects that have the type's members. It reads `.meta` files and no asset. */
export const routesTo = memoized((model, type: TypeSymbol): readonly Route[] => {
  const routes: Route[] = [];
  const pending = [
    { type, steps: [] as Route['steps'], managedClass: undefined as Route['managedClass'], via: [type] },
  ];
  for (const { type: owner, steps, managedClass, via } of pending) {
    if (model.isUnityObject(selfType(owner)) !== false) {
      for (const script of scriptFamilyOf(model, owner)) routes.push({ script, managedClass, steps });
    }
    if (via.length > maxDepth || pending.length > maxRoutes) continue;

    for (const inline of inlineFormsOf(model, owner)) {
      const follow = ({ container }: StoredMember, route: Omit<Route, 'script'>): void => {
        if (!via.includes(container)) pending.push({ ...route, type: container, via: [...via, container] });
      };
      for (const holder of membersHolding(model, inline)) {
        follow(holder, { managedClass, steps: managedClass ? steps : [keysOf(holder), ...steps] });
      }
      for (const holder of membersReferringTo(model, inline)) {
        follow(holder, { managedClass: managedClass ?? inline.name, steps });
      }
    }
  }
  const identityOf = ({ script, managedClass, steps }: Route): string =>
    `${script.guid} ${managedClass} ${steps.join('/')}`;
  return [...new Map(routes.map((route) => [identityOf(route), route])).values()];
});

/** The type and its subclasses, as far as they can be stored inside another object. */
function inlineFormsOf(model: Model, type: TypeSymbol): TypeSymbol[] {
  if (model.isUnityObject(selfType(type))) return [];
  return [type, ...model.subtypesOf(type)].filter((form) => hasAttribute(form, 'Serializable'));
}
