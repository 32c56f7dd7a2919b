// Why a field or a property can be null: who sets it, when, and who sets it back.
import {
  bodyAround,
  calleesAt,
  isPlainStorage,
  originsOf,
  pathOf,
  thisPath,
  type Write,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { variableOf } from '../../semantics/variables.js';
import type { Assignment, Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains, descendants } from '../../syntax/walk.js';
import { isOnThis } from '../call-graph/index.js';
import { canRunAt, runsAtTheEnd, runsOnlyAt } from '../lifetime/index.js';
import { memberAround, mentionsIn, type Store, summaryOf, writesOf } from '../null-flow/index.js';
import { isSerialized } from '../stored-data/index.js';
import { isOnDemand } from './flags.js';
import type { Origin } from './hazard.js';
import { annotationOf, isNullConstant, nullIn } from './null-results.js';

export const fillsOf = memoized((model, store: Store): readonly Write[] =>
  writesOf(model, store).filter(({ value }) => !value || !isNullConstant(value)),
);

/** The writes that leave the member null while its object lives on. */
export const resetsOf = memoized((model, store: Store): readonly Write[] =>
  writesOf(model, store).filter(({ at, value }) => {
    if (!value || !isNullConstant(value) || at.kind !== 'assignment' || at.parent?.kind === 'initializer') return false;
    return !isRefilled(model, store, at) && !runsOnlyAt(model, at, 'startup', 'teardown') && !runsAtTheEnd(model, at);
  }),
);

/** Whether the same block sets the member again, itself or through a helper. */
function isRefilled(model: Model, store: Store, reset: Assignment): boolean {
  const [block, path] = [ancestor(reset, 'block'), pathOf(model, reset.left)];
  const helpers = (block && path?.parent === thisPath ? descendants(block, 'invocation') : []).filter(
    (call) => call.start > reset.start && isOnThis(call),
  );
  const refills = helpers
    .flatMap((call) => calleesAt(model, call))
    .filter(({ body }) => summaryOf(model, body, path!).sets);
  return [...fillsOf(model, store), ...refills].some(
    ({ at }) => at.start > reset.start && ancestor(at, 'block') === block,
  );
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
    return getter.kind === 'accessor' && getter.keyword === 'get' && isOnDemand(model, at);
  };
  return fills.length > 0 && fills.every(isLazy) ? fills[0]!.at : undefined;
}

/** Why the member can be null while its object is in use. Undefined when it is always filled, or that cannot be told. */
export const nullOriginOf = memoized((model, store: Store): Origin | undefined => {
  if (!store.declaration || !isPlainStorage(store)) return undefined;
  const fills = fillsOf(model, store);
  const isThis = ({ value }: Write): boolean => !!value && originsOf(model, value).some(({ kind }) => kind === 'this');
  const ownInstance = store.isStatic ? fills.find(isThis) : undefined;
  if (ownInstance) return { kind: 'singleton', at: ownInstance.at };
  const [reset] = resetsOf(model, store);
  if (reset) return { kind: 'reset', at: reset.at };
  if (mayBeSetByReflection(model, store)) return undefined;
  const annotation = annotationOf(store);

  const first = fills.filter(({ at }) => canRunAt(model, memberAround(at), 'startup'));
  if (first.length === 0) return annotation ?? (fills[0] && { kind: 'late', at: fills[0].at });
  const given = first.find(({ value }) => value && (nullIn(model, value) ?? isOptionalParameter(model, value)));
  if (given) return { kind: 'given', at: given.at };
  const { at } = fills[0]!;
  return annotation ?? (fills.length === 1 && isOptional(at, store.name) ? { kind: 'sometimes', at } : undefined);
});

function isOptionalParameter(model: Model, value: Expression): boolean {
  const variable = variableOf(model, value);
  const fallback = variable?.kind === 'parameter' ? variable.declaration?.defaultValue : undefined;
  return fallback !== undefined && isNullConstant(fallback);
}

/** Whether the write is in an `if` with no `else`, which checks something other than the member. */
function isOptional(write: Node, name: string): boolean {
  const branch = ancestor(write, 'if');
  if (!branch || branch.else || branch.parent?.kind === 'if' || bodyAround(branch) !== bodyAround(write)) return false;
  return contains(branch.then, write) && !mentionsIn(branch.condition).has(name);
}
