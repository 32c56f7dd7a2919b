// Shows that a Unity object reaches a value whose static type has no Unity `==`.
import { assignmentsTo, originsOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { Type, TypeParameter, TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { findSupertype } from '../../semantics/types.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, descendants } from '../../syntax/walk.js';
import { isComponentLookup, lookupOf } from '../../unity/lookups.js';
import { boundCallsOf } from '../call-graph/index.js';

/** A place where a Unity object loses its static type. */
export interface Inflow {
  readonly at: Node;
  readonly type: Type;
}

/** Past this many files, a name is too common for its callers to be worth parsing. */
const maxFiles = 40;

/** A Unity object that is stored in the member, directly or through a parameter. */
export const inflowTo = memoized((model: Model, member: VariableSymbol): Inflow | undefined => {
  for (const { value } of assignmentsTo(model, member)) {
    const inflow = value && (directInflow(model, value) ?? inflowThroughParameter(model, value));
    if (inflow) return inflow;
  }
  return undefined;
});

function directInflow(model: Model, value: Expression): Inflow | undefined {
  for (const at of [value, ...originsOf(model, value)]) {
    const type = model.typeOf(at);
    // Whatever `GetComponent<IFace>()` finds is a component.
    const isUnity = model.isUnityObject(type) === true || isComponentLookup(lookupOf(model, at));
    if (isUnity && !isTestCode(model, at)) return { at, type };
  }
  return undefined;
}

function inflowThroughParameter(model: Model, value: Expression): Inflow | undefined {
  const parameter = model.symbolOf(unwrap(value));
  const owner = parameter?.kind === 'parameter' ? parameter.declaration?.parent : undefined;
  const method = owner?.kind === 'method' ? model.declaredSymbol(owner) : undefined;
  for (const call of method ? boundCallsOf(model, method) : []) {
    const argument = call.args.find((bound) => bound.parameter === parameter);
    const inflow = argument && directInflow(model, argument.expression);
    if (inflow) return inflow;
  }
  return undefined;
}

function nodesIn<Kind extends 'new' | 'namedType'>(
  model: Model,
  paths: readonly string[],
  kind: Kind,
): Extract<Node, { kind: Kind }>[] {
  return paths.flatMap((path) => {
    const file = model.file(path);
    return file ? descendants(file.root, kind) : [];
  });
}

/** A use of the generic class around `at` that gives the type parameter a Unity object, as in `Option<Transform>`. */
export function unityArgumentFor(model: Model, parameter: TypeParameter, at: Node): Inflow | undefined {
  const declaration = ancestor(at, 'type');
  const owner = declaration && model.declaredSymbol(declaration);
  return owner?.typeParameters.includes(parameter) ? unityArgumentsOf(model, owner).get(parameter) : undefined;
}

const unityArgumentsOf = memoized((model: Model, owner: TypeSymbol) => {
  const found = new Map<TypeParameter, Inflow>();
  for (const at of nodesIn(model, model.pathsMentioning(owner.name).slice(0, maxFiles), 'namedType')) {
    const type = at.name === owner.name ? model.resolveType(at) : undefined;
    if (type?.kind !== 'named' || type.symbol !== owner || isTestCode(model, at)) continue;
    type.args.forEach((argument, position) => {
      const parameter = owner.typeParameters[position]!;
      if (!found.has(parameter) && model.isUnityObject(argument) === true) found.set(parameter, { at, type: argument });
    });
  }
  // A subclass can give the argument through further generic classes.
  for (const subtype of model.subtypesOf(owner)) {
    const [at] = subtype.declarations;
    const base = findSupertype({ kind: 'named', symbol: subtype, args: subtype.typeParameters }, owner.fullName);
    base?.args.forEach((type, position) => {
      const isUnity = type.kind === 'named' && model.isUnityObject(type) === true;
      if (at && isUnity && !isTestCode(model, at)) found.set(owner.typeParameters[position]!, { at, type });
    });
  }
  return found;
});

/** One of the project's Unity objects that implements the interface. */
export const unityImplementerOf = memoized((model: Model, face: TypeSymbol): Inflow | undefined => {
  for (const symbol of model.subtypesOf(face)) {
    const type: Type = { kind: 'named', symbol, args: symbol.typeParameters };
    if (model.isUnityObject(type) === true) return { at: symbol.declarations[0]!, type };
  }
  return undefined;
});
