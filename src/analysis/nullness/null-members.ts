// Why a field or a property can be null: who sets it, when, and who sets it back.
import { addTo } from '../../semantics/collections.js';
import {
  assignmentsTo,
  bodiesOf,
  bodyAround,
  canReach,
  isPlainStorage,
  reachedFrom,
  valuesOfGetter,
  type Write,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { FieldSymbol, MemberSymbol, PropertySymbol, EventSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { baseChain, hasAttribute } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { codeOfMessages, messageOf, teardownCodeOf } from '../../unity/lifecycle/index.js';
import { isSerialized } from '../stored-data/index.js';
import { isOnDemand } from './conditions.js';
import type { Origin } from './hazard.js';
import { memberAround, mentionsIn, nameOfMember } from './mentions.js';
import { annotationOf, isNullConstant, nullIn } from './null-results.js';

export type Store = FieldSymbol | PropertySymbol | EventSymbol;

export function isStore(symbol: { readonly kind: string } | undefined): symbol is Store {
  return symbol?.kind === 'field' || symbol?.kind === 'property' || symbol?.kind === 'event';
}

/** The field that a property only hands out; otherwise the member itself. */
export const storeBehind = memoized((model, member: Store): Store => {
  const body = bodiesOf(member)[0]?.body;
  const [value, ...others] = valuesOfGetter(member);
  const isTrivial =
    value?.kind === 'name' && others.length === 0 && (body?.kind !== 'block' || body.statements.length === 1);
  const field = isTrivial ? variableOf(model, value) : undefined;
  return field?.kind === 'field' ? field : member;
});

const propertiesByWord = memoized((_model, type: TypeSymbol) => {
  const properties = new Map<string, Store[]>();
  for (const member of type.members) {
    if (member.kind !== 'property' || !member.declaration) continue;
    for (const word of new Set(textOf(member.declaration).match(/[\p{L}\p{N}\p{M}_]+/gu)))
      addTo(properties, word, member);
  }
  return properties;
});

/** The store, and the properties of its type that only hand it out. */
export const aliasesOf = memoized((model, store: Store): readonly Store[] => {
  const readers = (store.declaration?.parent?.parent && propertiesByWord(model, store.container).get(store.name)) || [];
  return [store, ...readers.filter((reader) => reader !== store && storeBehind(model, reader) === store)];
});

/** The writes outside tests, with those through a property in place of its setter's. */
export const writesOf = memoized((model, store: Store): readonly Write[] => {
  const aliases = aliasesOf(model, store);
  const setters = aliases.flatMap((alias) => bodiesOf(alias, 'set'));
  return aliases
    .flatMap((alias) => assignmentsTo(model, alias))
    .filter(({ at }) => !isTestCode(model, at) && !setters.some((setter) => contains(setter, at)));
});

/** Constructors, and what networking libraries call in the place of `Start`. */
const starters = ['.ctor', 'OnNetworkSpawn', 'OnStartServer', 'OnStartClient', 'OnStartLocalPlayer', 'Spawned'];

const startUpCodeOf = memoized((model, type: TypeSymbol): ReadonlySet<Node> => {
  const constructors = starters.flatMap((name) => type.membersNamed(name)).flatMap((starter) => bodiesOf(starter));
  return new Set([
    ...constructors.flatMap((body) =>
      reachedFrom(model, body, { follow: ({ onThis }) => onThis }).map((reached) => reached.body),
    ),
    ...codeOfMessages(model, type, 'Awake', 'OnEnable', 'Start'),
  ]);
});

export function runsAtStartUp(model: Model, node: Node): boolean {
  const member = memberAround(node);
  if (member.kind === 'field' || member.kind === 'property' || node.kind === 'property') return true;
  if (member.kind === 'method' && (member.form === 'constructor' || messageOf(model, member)?.phase === 'startup'))
    return true;
  const type = model.enclosingType(node);
  return type !== undefined && startUpCodeOf(model, type).has(member);
}

const endings =
  /^(Dispose|OnDestroy|OnDisable|OnApplicationQuit|OnNetworkDespawn|Clean[uU]p|Tear[dD]own|Deinit\w*|Destroy|Release|ResetStatics)$/;

/** Whether the node runs only as its object ends, when the object's other methods are done with. */
export function runsAtTheEnd(model: Model, node: Node): boolean {
  const member = memberAround(node);
  if (endings.test(nameOfMember(member)) || (member.kind === 'method' && member.form === 'destructor')) return true;
  const method = member.kind === 'method' ? model.declaredSymbol(member) : undefined;
  if (method?.accessibility !== 'private') return false;
  const teardown: readonly Node[] = teardownCodeOf(model, method.container);
  return teardown.includes(member) && model.referencesTo(method).every((call) => teardown.includes(memberAround(call)));
}

/** The writes that leave the member null while its object lives on. */
export const resetsOf = memoized((model, store: Store): readonly Write[] => {
  const writes = writesOf(model, store);
  const isRefilled = (reset: Node): boolean =>
    writes.some(({ at, value }) => {
      const isSibling = ancestor(at, 'block') === ancestor(reset, 'block') && at.start > reset.start;
      return isSibling && !(value && isNullConstant(value)) && canReach(reset, at);
    });
  return writes.filter(
    ({ at, value }) =>
      value &&
      isNullConstant(value) &&
      at.parent?.kind !== 'initializer' &&
      !isOnlyAtStartUp(model, at) &&
      !runsAtTheEnd(model, at) &&
      !isRefilled(at),
  );
});

function isOnlyAtStartUp(model: Model, node: Node): boolean {
  const member = memberAround(node);
  if (member.kind !== 'method') return member.kind !== 'accessor';
  return (
    member.form === 'constructor' ||
    (member.attributes.length > 0 && /Initialize/.test(textOf(member.attributes[0]!))) ||
    messageOf(model, member)?.phase === 'startup'
  );
}

export function fillsOf(model: Model, store: Store): Write[] {
  return writesOf(model, store).filter(({ value }) => !value || !isNullConstant(value));
}

export function isInjected(member: MemberSymbol): boolean {
  return hasAttribute(member, 'Inject', 'Dependency', 'Autowired');
}

/** Attributes that say nothing of who sets a member. Any other may be that of a serializer or an injector. */
const inertAttributes =
  /^(NonSerialized|HideInInspector|Header|Tooltip|Space|Obsolete|CanBeNull|MaybeNull|JsonIgnore)$/;

export function mayBeSetByReflection(model: Model, member: Store): boolean {
  return isSerialized(model, member) || member.attributes.some(({ name }) => !inertAttributes.test(name));
}

/** The getter that fills the field when it finds it null, if nothing else gives it a value. */
export function lazyFillOf(model: Model, store: Store): Node | undefined {
  const fills = store.kind === 'field' && !mayBeSetByReflection(model, store) ? fillsOf(model, store) : [];
  const isLazy = ({ at }: Write): boolean => {
    const getter = memberAround(at);
    return getter.kind === 'accessor' && getter.keyword === 'get' && isOnDemand(at, store.name);
  };
  return fills.length > 0 && fills.every(isLazy) ? fills[0]!.at : undefined;
}

/** Whether start-up code of the type or its bases names the member. */
export function isTouchedAtStartUp(model: Model, type: TypeSymbol, name: string): boolean {
  return baseChain(type).some((base) => [...startUpCodeOf(model, base)].some((body) => mentionsIn(body).has(name)));
}

/** Why the member can be null while its object is in use. Undefined when it is always filled, or that cannot be told. */
export const nullOriginOf = memoized((model, store: Store): Origin | undefined => {
  if (!store.declaration || !isPlainStorage(store)) return undefined;
  const fills = fillsOf(model, store);
  const ownInstance = store.isStatic ? fills.find(({ value }) => value && isThis(value)) : undefined;
  if (ownInstance) return { kind: 'singleton', at: ownInstance.at };
  const [reset] = resetsOf(model, store);
  if (reset) return { kind: 'reset', at: reset.at };
  if (mayBeSetByReflection(model, store)) return undefined;
  const annotation = annotationOf(store);

  const first = fills.filter(({ at }) => runsAtStartUp(model, at));
  if (first.length === 0) return annotation ?? (fills[0] && { kind: 'late', at: fills[0].at });
  const given = first.find(({ value }) => value && (nullIn(model, value) ?? isOptionalParameter(model, value)));
  if (given) return { kind: 'given', at: given.at };
  const [only] = fills;
  return (
    annotation ??
    (fills.length === 1 && isOptional(only!.at, store.name) ? { kind: 'sometimes', at: only!.at } : undefined)
  );
});

function isThis(value: Expression): boolean {
  const node = unwrap(value);
  return node.kind === 'this' || ((node.kind === 'cast' || node.kind === 'as') && isThis(node.operand));
}

function isOptionalParameter(model: Model, value: Expression): boolean {
  const variable = variableOf(model, value);
  const fallback = variable?.kind === 'parameter' ? variable.declaration?.defaultValue : undefined;
  return fallback !== undefined && isNullConstant(fallback);
}

/** Whether the write stands in an `if` with no `else`, which tests something other than the member. */
function isOptional(write: Node, name: string): boolean {
  const branch = ancestor(write, 'if');
  if (!branch || branch.else || branch.parent?.kind === 'if' || bodyAround(branch) !== bodyAround(write)) return false;
  return contains(branch.then, write) && !mentionsIn(branch.condition).has(name);
}
