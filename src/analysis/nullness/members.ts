// Uses of fields and properties that may be null.
import { canReach, isPlainStorage, pathOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { elementTypeOf } from '../../semantics/types.js';
import type { Expression, Node, SourceFile } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { messageAround } from '../../unity/lifecycle/index.js';
import { codeCallersOf, isOnThis } from '../call-graph/index.js';
import { canRunAt, runsAtTheEnd } from '../lifetime/index.js';
import {
  aliasesOf,
  allowsForNull,
  catchOf,
  checkOf,
  conditionsAt,
  isStore,
  isTakenOnTrust,
  memberAround,
  mentionsBeside,
  stateOfPath,
  type Store,
  storeBehind,
  uncheckedUseOf,
  useOf,
  writesOf,
} from '../null-flow/index.js';
import { isSerialized } from '../stored-data/index.js';
import {
  type Belief,
  beliefOf,
  isMostlyChecked,
  isOutvoted,
  mentionsInFile,
  mentionsNear,
  perFile,
} from './beliefs.js';
import { candidatesIn } from './candidates.js';
import { flagsOf, isDeadCode, isOnDemand, unlessCovered } from './flags.js';
import type { Hazard, Origin, UncheckedUse, Verdict } from './hazard.js';
import { fillsOf, lazyFillOf, mayBeSetByReflection, nullOriginOf, resetsOf } from './null-members.js';
import { canHoldNull } from './null-results.js';
import { emptyFieldOf } from './slots.js';
import { afterClearingCall, beforeItIsSet } from './wrong-order.js';

export function memberHazardsIn(model: Model, file: SourceFile): Hazard[] {
  const { doubted, unset, reads } = candidatesIn(file);
  return reads.flatMap((read) => {
    const isDoubted = doubted.has(read.name);
    // A base class may declare what a message reads too early.
    const mayBeEarly =
      isOnThis(read) && (unset.has(read.name) || /^(Awake|OnEnable)$/.test(ancestor(read, 'method')?.name ?? ''));
    const symbol = isDoubted || mayBeEarly ? model.symbolOf(read) : undefined;
    if (!isStore(symbol) || !symbol.declaration) return [];
    // That it is set to null shows a type from outside the repository to be a reference.
    const isReference = symbol.type.kind === 'unknown' && isDoubted && resetsOf(model, symbol).length > 0;
    if (!isReference && !canHoldNull(model, symbol.type)) return [];
    return hazardAt(model, read, storeBehind(model, symbol), isDoubted) ?? [];
  });
}

function hazardAt(model: Model, read: Expression, store: Store, isDoubted: boolean): Hazard | undefined {
  const found = { source: read, symbol: store, checks: [] };
  const direct = isDoubted && isOnThis(read) && !catchOf(read) ? useOf(model, read) : undefined;
  const cleared = direct && afterClearingCall(model, read, store);
  if (cleared) return isDeadCode(model, read) ? undefined : { ...found, use: direct, ...cleared };
  const verdict = beforeItIsSet(model, read, store) ?? (isDoubted ? againstBelief : withoutBelief)(model, read, store);
  const use = verdict && unguardedUseOf(model, read, store);
  return use && { ...found, use, ...verdict };
}

/** A member that the file never checks is worth a look only in code that runs whatever start-up did. */
function withoutBelief(model: Model, read: Expression, store: Store): Verdict | undefined {
  const isCandidate = messageAround(model, read)?.phase === 'frame' && !mayBeSetByReflection(model, store);
  const origin = isCandidate ? nullOriginOf(model, store) : undefined;
  if (origin?.kind !== 'sometimes' && origin?.kind !== 'annotated') return undefined;
  const checks = mentionsNear(model, store, read.file).flatMap((mention) => checkOf(model, mention) ?? []);
  const kind = origin.kind === 'sometimes' ? 'set-under-condition' : 'declared-nullable';
  return { origin, checks, kind, lowerIf: { 'never-checked': checks.length === 0 || origin.kind === 'annotated' } };
}

function againstBelief(model: Model, read: Expression, store: Store): Verdict | undefined {
  if (!isPlainStorage(store) && !isSerialized(model, store)) return undefined;
  const belief = beliefIn(model, store, read.file);
  const { checks } = belief;
  if (checks.length === 0) return undefined;
  const lazy = checks.some((check) => memberAround(check).kind === 'accessor') ? lazyFillOf(model, store) : undefined;
  if (lazy) return bypassingGetter(model, read, store, lazy);

  // The methods that set or clear a member check it as part of that work, which says little about the others.
  const writers = writersOf(model, store);
  const isCheckedByWriters = checks.map(memberAround).every((one) => writers.has(one) && one !== memberAround(read));
  const known = isCheckedByWriters && resetsOf(model, store).length === 0 ? undefined : nullOriginOf(model, store);
  const isInspectorField = !isCheckedByWriters && isSerialized(model, store) && fillsOf(model, store).length === 0;
  if (!known && !isInspectorField) return undefined;
  const belated = known?.kind === 'reset' ? checkAfterCall(model, read, store) : undefined;
  if (known && belated) return { origin: known, kind: 'checked-after-call', checks: [belated] };

  const least = !known || known.kind === 'singleton' || known.kind === 'late' ? 2 : 1;
  const use = checks.length >= least ? unguardedUseOf(model, read, store) : undefined;
  const isTrusted = !!use && !isMostlyChecked(belief, least, known?.kind === 'reset' ? 0.5 : 1);
  const origin = use && (known ?? (isTrusted ? undefined : emptyFieldOf(model, store)));
  if (!origin) return undefined;
  return {
    origin,
    checks,
    kind: kindOf(model, read, store, origin),
    dropIf: { 'checked-only-by-writers': isCheckedByWriters, 'mostly-unchecked': isTrusted },
    lowerIf: {
      'partly-guarded': use.isPartlyGuarded,
      'few-checks': !isOutvoted(belief, origin),
    },
  };
}

const kinds: Partial<Record<Origin['kind'], string>> = {
  reset: 'set-to-null',
  given: 'given-null',
  singleton: 'singleton',
  slot: 'empty-in-inspector',
  annotated: 'declared-nullable',
};

/** What is only set late is usually set in time, unless null is how the code writes an empty collection. */
function kindOf(model: Model, read: Expression, store: Store, { kind }: Origin): string {
  if (kinds[kind]) return kinds[kind];
  if (elementTypeOf(store.type) && fillsOf(model, store).some(({ at }) => isOnDemand(model, at)))
    return 'collection-made-on-demand';
  return isOnThis(read) && messageAround(model, read)?.phase === 'frame' ? 'set-late-used-each-frame' : 'set-late';
}

const writersOf = memoized((model, store: Store) => new Set(writesOf(model, store).map(({ at }) => memberAround(at))));

/** The check that a caller makes just after it has called the method that trusts the member. */
function checkAfterCall(model: Model, read: Expression, store: Store): Expression | undefined {
  const method = memberAround(read);
  const path = method.kind === 'method' && isOnThis(read) && conditionsAt(read).length === 0 && pathOf(model, read);
  if (!path || writersOf(model, store).has(method) || !uncheckedUseOf(model, read)) return undefined;
  for (const { site, kind, onThis } of codeCallersOf(model, method)) {
    const [next] = kind === 'call' && onThis ? mentionsBeside(site, store.name) : [];
    if (!next || next.start < site.end || !isOnThis(next) || !allowsForNull(model, next) || !canReach(site, next))
      continue;
    if (isTakenOnTrust(stateOfPath(model, path, site)) && !stateOfPath(model, path, next).isSet) return next;
  }
  return undefined;
}

/** A read of the field behind a lazy property, which nothing is shown to have read before. */
function bypassingGetter(model: Model, read: Expression, store: Store, fill: Node): Verdict | undefined {
  const getter = ancestor(fill, 'accessor')!;
  // Where a static holds the one instance, that instance's own methods run after the getter.
  const isOwnInstance = store.isStatic && store.type.kind === 'named' && store.type.symbol === store.container;
  if (isOwnInstance || contains(getter.parent!, read) || canRunAt(model, getter, 'startup')) return undefined;
  const { modifiers = [] } = ancestor(read, 'method', 'property') ?? {};
  const canComeFirst =
    (modifiers.includes('public') && !modifiers.includes('override')) || !!messageAround(model, read);
  return { kind: 'lazy-field', origin: { kind: 'lazy', at: fill }, lowerIf: { 'not-an-entry-point': !canComeFirst } };
}

/** The use of this read that no check, flag, earlier call or caller guards. */
export function unguardedUseOf(model: Model, read: Expression, store: Store): UncheckedUse | undefined {
  const use = uncheckedUseOf(model, read);
  if (!use) return undefined;
  // A method that also checks the value does not trust the flag.
  const own = aliasesOf(model, store).flatMap(({ name }) => mentionsBeside(read, name));
  return unlessCovered(
    model,
    use,
    read,
    own.some((one) => allowsForNull(model, one)) ? new Set() : flagsOf(model, store),
  );
}

/** What the file believes. Checks at start-up, at the end and in the editor's messages are for those times only. */
const beliefIn = perFile((model, symbol: MemberSymbol, file): Belief => {
  const store = symbol as Store;
  const isOrdinary = (check: Expression): boolean =>
    !['editor', 'startup'].includes(messageAround(model, check)?.phase ?? '') && !runsAtTheEnd(model, check);
  return beliefOf(
    aliasesOf(model, store).flatMap((alias) => mentionsInFile(model, alias, file)),
    (read) => [checkOf(model, read)].find((check) => check && isOrdinary(check)),
    (read) => unguardedUseOf(model, read, store),
  );
});
