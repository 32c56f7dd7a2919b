import {
  assignmentsTo,
  bodiesOf,
  bodyAround,
  originsOf,
  reachedFrom,
  valuesOfGetter,
  type Write,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { FieldSymbol, MemberSymbol, PropertySymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { calleeName, isNullLiteral } from '../../syntax/expressions.js';
import type { Invocation, Node, TypeDeclaration } from '../../syntax/tree.js';
import { contains, descendants } from '../../syntax/walk.js';
import { teardownCodeOf } from '../../unity/lifecycle/handlers.js';

/** A static member through which a script class offers its one instance. */
export interface Singleton {
  readonly member: FieldSymbol | PropertySymbol;
  /** The class that declares it. For `Singleton<T>.Instance`, the use's own type names the script. */
  readonly type: TypeSymbol;
  /** Whether reading it finds or makes the instance. */
  readonly lazy: boolean;
  /** The call with which a lazy getter makes a new instance, if it does. */
  readonly creation: Invocation | undefined;
  /** The writes to it and to the field behind it, those of `null` included. */
  readonly assignments: readonly Write[];
}

const engineSingletons = new Set([
  'UnityEngine.Camera.main',
  'UnityEngine.EventSystems.EventSystem.current',
  'Unity.Netcode.NetworkManager.Singleton',
]);

/** One of Unity's own, which is null once its object is disabled or destroyed. */
export function isEngineSingleton({ container, name }: MemberSymbol): boolean {
  return engineSingletons.has(`${container.fullName}.${name}`);
}

function holdsOwnInstance(model: Model, member: MemberSymbol): member is FieldSymbol | PropertySymbol {
  if ((member.kind !== 'field' && member.kind !== 'property') || !member.isStatic || !member.declaration) return false;
  const { container, type } = member;
  const holdsOwnClass =
    type.kind === 'named'
      ? baseChain(type.symbol).includes(container)
      : type.kind === 'typeParameter' && container.typeParameters.includes(type);
  return holdsOwnClass && model.isUnityObject(type) === true;
}

export const singletonOf = memoized((model, member: MemberSymbol): Singleton | undefined => {
  if (!holdsOwnInstance(model, member)) return undefined;
  const [getter] = bodiesOf(member);
  const getterCode = getter ? reachedFrom(model, getter, { depth: 2 }).map(({ body }) => body) : [];
  const stores = storesBehind(model, member);
  const [setter] = bodiesOf(member, 'set');
  const assignments = [member, ...stores]
    .flatMap((store) => assignmentsTo(model, store))
    .filter(({ at }) => !setter || !contains(setter, at));

  const fillsItself = assignments.some(({ at }) => getterCode.some((body) => contains(body, at)));
  const creation = getterCode
    .flatMap((body) => descendants(body, 'invocation'))
    .find((call) => /^(AddComponent|Instantiate)$/.test(calleeName(call) ?? ''));
  const lazy = getter !== undefined && (fillsItself || stores.length === 0);
  return { member, type: member.container, lazy, creation: lazy ? creation : undefined, assignments };
});

/** The write with which the script's teardown empties its singleton, which then never holds a destroyed object. */
export function clearingOf(model: Model, { assignments }: Singleton, script: TypeSymbol): Write | undefined {
  const teardown: readonly Node[] = teardownCodeOf(model, script);
  return assignments.find(({ at, value }) => value && isNullLiteral(value) && teardown.includes(bodyAround(at)!));
}

/** The static fields and properties whose value a getter returns. */
function storesBehind(model: Model, property: MemberSymbol): (FieldSymbol | PropertySymbol)[] {
  const symbols = valuesOfGetter(property)
    .flatMap((value) => [value, ...originsOf(model, value)])
    .map((origin) => model.symbolOf(origin.kind === 'assignment' ? origin.left : origin));
  return [...new Set(symbols)].filter(
    (symbol): symbol is FieldSymbol | PropertySymbol =>
      (symbol?.kind === 'field' || symbol?.kind === 'property') && symbol.isStatic && symbol.declaration !== undefined,
  );
}

/** Whether there is one instance for the whole game: the class is a singleton, or a singleton offers it. */
export const isManager = memoized((model, type: TypeSymbol): boolean => {
  const hasSingleton = (owner: TypeSymbol): boolean =>
    baseChain(owner).some(
      (base) => base.declarations.length > 0 && base.members.some((member) => holdsOwnInstance(model, member)),
    );
  if (hasSingleton(type)) return true;

  const offersType = ({ kind, type: held, accessibility }: MemberSymbol): boolean =>
    kind === 'property' && accessibility === 'public' && held.kind === 'named' && held.symbol === type;
  const declaration = new RegExp(`\\bpublic\\s+(static\\s+)?${type.name}\\s`);
  return model.pathsMentioning(type.name, 'static', 'public').some((path) => {
    const file = model.file(path);
    if (!file || !declaration.test(file.text)) return false;
    const owners = classesIn(file.root).map((part) => model.declaredSymbol(part));
    return owners.some((owner) => owner.members.some(offersType) && hasSingleton(owner));
  });
});

function classesIn(node: Node): TypeDeclaration[] {
  if (node.kind === 'type') return [node];
  return node.kind === 'unit' || node.kind === 'namespace' ? node.members.flatMap(classesIn) : [];
}
