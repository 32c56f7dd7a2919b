// What the code and the settings prove about types from libraries that we cannot read.
import { calleeName } from '../../syntax/expressions.js';
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { meaningOf, typeOf, UNRESOLVED } from '../binding/meanings.js';
import { possibleCalls } from '../binding/symbols-at.js';
import { remember } from '../collections.js';
import { hierarchyOf } from '../hierarchy.js';
import { lookupType } from '../names/type-lookup.js';
import { resolveType } from '../names/type-nodes.js';
import { usesIn, type Use } from '../references.js';
import type { Type, TypeSymbol } from '../symbols.js';
import { derivesFrom, isNamed } from '../types.js';
import * as unity from './unity-uses.js';

/** The full name of a Unity class from which a type is proven to derive. */
type Proof = string | undefined;

const INHERITED_CALL = new RegExp(`(?<![\\w.])(?:${unity.OBJECT_METHODS.join('|')})\\s*\\(`);

function strongest(proofs: readonly Proof[]): Proof {
  return proofs.find((proof) => proof !== undefined && proof !== unity.UNITY_OBJECT) ?? proofs.find(Boolean);
}

function simpleName(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

function usesOf(root: syntax.Node, names: readonly string[]): Use[] {
  return names.flatMap((name) => usesIn(root, name));
}

export class LibraryTypes {
  private readonly proofsByName = new Map<string, Proof>();

  /** `binder` must be one that uses no such evidence itself, so that no proof rests on another or on itself. */
  constructor(
    private readonly binder: Binder,
    private readonly listed: readonly string[],
  ) {}

  /** For a type that is not resolved, by its name as written. */
  baseOfUnresolved(name: string): Proof {
    const simple = simpleName(name);
    const isIt = (type: Type): boolean => type.kind === 'unknown' && simpleName(type.name ?? '') === simple;
    return remember(this.proofsByName, name, () => strongest([this.byUse(simple, isIt), this.bySettings(name)]));
  }

  /** For a class of the repository whose base class is not resolved. */
  baseOfClass({ name, fullName, declarations }: TypeSymbol, baseName: string | undefined): Proof {
    const isIt = (type: Type): boolean => type.kind === 'named' && type.symbol.declarations[0] === declarations[0];
    const proof = strongest([
      baseName === undefined ? undefined : this.baseOfUnresolved(baseName),
      this.byUse(name, isIt),
      this.bySettings(fullName),
      ...declarations.flatMap((part) => [this.byAttribute(part), this.byInheritedCall(part)]),
    ]);
    const isComponent = proof === unity.UNITY_OBJECT && declarations.some((part) => this.inheritsComponentMember(part));
    return isComponent ? unity.MONO_BEHAVIOUR : proof;
  }

  /** Code may spell a name with fewer of its namespaces than the settings do, or with more. */
  private bySettings(name: string): Proof {
    const endsIn = (long: string, short: string): boolean => `.${long}`.endsWith(`.${short}`);
    return this.listed.some((listed) => endsIn(listed, name) || endsIn(name, listed)) ? unity.UNITY_OBJECT : undefined;
  }

  private byUse(name: string, isIt: (type: Type) => boolean): Proof {
    const { names, files } = this.binder.index;
    const roots = names.pathsUsingAsUnityObject(name).flatMap((path) => files.tree(path)?.root ?? []);
    const calls = roots
      .flatMap((root) => usesOf(root, [...unity.GENERIC_METHODS, ...unity.OBJECT_METHODS]))
      .flatMap((use) => (use.parent?.kind === 'invocation' ? use.parent : []));
    return strongest(calls.map((call) => this.byTypeArgument(call, isIt) ?? this.byArgument(call, isIt)));
  }

  private byTypeArgument(call: syntax.Invocation, isIt: (type: Type) => boolean): Proof {
    const { callee } = call;
    if (callee.kind !== 'name' && callee.kind !== 'member') return undefined;
    const [argument] = callee.typeArguments;
    if (!argument || !unity.GENERIC_METHODS.includes(callee.name) || !isIt(resolveType(this.binder, argument)))
      return undefined;
    const parameter = possibleCalls(this.binder, call)[0]?.method.typeParameters[0];
    if (!parameter || !derivesFrom(parameter, unity.UNITY_OBJECT)) return undefined;
    const bound = hierarchyOf(parameter).classes[0]!.symbol;
    // Every component but the engine's own is a script.
    if (isNamed(bound, 'UnityEngine.Component')) return unity.MONO_BEHAVIOUR;
    return bound.declarations.length === 0 ? bound.fullName : unity.UNITY_OBJECT;
  }

  private byArgument(call: syntax.Invocation, isIt: (type: Type) => boolean): Proof {
    const argument = call.args[0]?.expression;
    if (!argument || !unity.OBJECT_METHODS.includes(calleeName(call) ?? '') || !isIt(typeOf(this.binder, argument)))
      return undefined;
    const calls = possibleCalls(this.binder, call);
    const isUnitys = calls.length > 0 && calls.every(({ method }) => isNamed(method.container, unity.UNITY_OBJECT));
    return isUnitys ? unity.UNITY_OBJECT : undefined;
  }

  private byAttribute({ attributes }: syntax.TypeDeclaration): Proof {
    const types = attributes.map(({ type }) => resolveType(this.binder, type));
    return strongest(
      types.map((type) => (type.kind === 'named' ? unity.CLASS_ATTRIBUTES.get(type.symbol.fullName) : undefined)),
    );
  }

  /** A bare `Destroy(x)` that nothing in view declares, in a file that uses Unity, is inherited from its `Object`. */
  private byInheritedCall(part: syntax.TypeDeclaration): Proof {
    if (!INHERITED_CALL.test(part.file.text.slice(part.start, part.end))) return undefined;
    const behaviour = lookupType(this.binder, 'MonoBehaviour', 0, part);
    if (behaviour?.kind !== 'named' || !isNamed(behaviour, unity.MONO_BEHAVIOUR)) return undefined;
    // Factories and containers in libraries have an `Instantiate` of their own.
    const uses = this.inheritedNames(part, unity.OBJECT_METHODS).filter(({ name }) => name !== 'Instantiate');
    return uses.some(({ parent }) => parent?.kind === 'invocation' && parent.args.length > 0)
      ? unity.UNITY_OBJECT
      : undefined;
  }

  private inheritsComponentMember(part: syntax.TypeDeclaration): boolean {
    return this.inheritedNames(part, unity.COMPONENT_MEMBERS).length > 0;
  }

  private inheritedNames(part: syntax.TypeDeclaration, names: readonly string[]): Use[] {
    return part.members
      .flatMap((member) => (member.kind === 'type' ? [] : usesOf(member, names)))
      .filter((use) => use.kind === 'name' && meaningOf(this.binder, use) === UNRESOLVED);
  }
}
