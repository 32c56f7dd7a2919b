// Why a field or a property can be null: who sets it, when, and who sets it back.
import {
  assignmentsTo,
  bodiesOf,
  bodyAround,
  isPlainStorage,
  originsOf,
  pathOf,
  type Write,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { variableOf } from '../../semantics/variables.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains, enclosingFunction } from '../../syntax/walk.js';
import { canRunAt, runsAtTheEnd, runsOnlyAt } from '../lifetime/index.js';
import { aliasesOf, memberAround, mentionsIn, type Store, summaryOf } from '../null-flow/index.js';
import { isSerialized } from '../stored-data/index.js';
import { isOnDemand } from './flags.js';
import type { Origin } from './hazard.js';
import { annotationOf, isNullConstant, nullIn } from './null-results.js';

/** The writes outside tests, with those through a property in place of its setter's. */
export const writesOf = memoized((model, store: Store): readonly Write[] => {
  const aliases = aliasesOf(model, store);
  const setters = aliases.flatMap((alias) => bodiesOf(alias, 'set'));
  return aliases
    .flatMap((alias) => assignmentsTo(model, alias))
    .filter(({ at }) => !isTestCode(model, at) && !setters.some((setter) => contains(setter, at)));
});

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

/** Whether the function sets the member again before it returns, itself or through a helper. */
function isRefilled(model: Model, store: Store, reset: Extract<Node, { kind: 'assignment' }>): boolean {
  const [body, path] = [enclosingFunction(reset), pathOf(model, reset.left)];
  const block = ancestor(reset, 'block');
  if (
    fillsOf(model, store).some(
      ({ at }) => at.start > reset.start && ancestor(at, 'block') === block && at.file === reset.file,
    )
  )
    return true;
  const summary = body && path && summaryOf(model, body, path);
  return !!summary && summary.sets && summary.isSetOnReturn;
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
