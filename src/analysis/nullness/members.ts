// Uses of fields and properties that may be null.
import { bodiesOf, canReach, isPlainStorage, isWritten, originsOf, receiverOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { derivesFrom, elementTypeOf } from '../../semantics/types.js';
import type { Expression, Node, SourceFile } from '../../syntax/tree.js';
import { ancestor, contains, enclosingFunction } from '../../syntax/walk.js';
import { codeOfMessages, messageAround } from '../../unity/lifecycle/index.js';
import { isEditorOnly } from '../builds/index.js';
import { isSerialized } from '../stored-data/index.js';
import { beliefOf, isOutvoted, mentionsInFile, mentionsNear, mostlyTests, perFile, type Belief } from './beliefs.js';
import { candidatesIn } from './candidates.js';
import { conditionsAt, isOnDemand, isPlainlyGuarded } from './conditions.js';
import { afterEmptyingCall, isOwn } from './emptying-calls.js';
import { companionsOf, isDeadCode, coverOf, entriesOf, uncovered, type Companions } from './guards.js';
import type { Hazard, Origin } from './hazard.js';
import { allowsForNull, memberAround, mentionsIn, nameOfMember } from './mentions.js';
import {
  aliasesOf,
  fillsOf,
  isInjected,
  isStore,
  isTouchedAtStartUp,
  lazyFillOf,
  mayBeSetByReflection,
  nullOriginOf,
  resetsOf,
  runsAtStartUp,
  runsAtTheEnd,
  storeBehind,
  writesOf,
  type Store,
} from './null-members.js';
import { canHoldNull } from './null-results.js';
import { emptySlotOf } from './slots.js';
import { firstUseOf, isCaught, mayBeUsed, testOf, type Use } from './uses.js';

export function memberHazardsIn(model: Model, file: SourceFile): Hazard[] {
  const { doubted, unset, reads } = candidatesIn(file);
  return reads.flatMap((read) => {
    if (!doubted.has(read.name) && !(unset.has(read.name) && runsInFixedOrder(read))) return [];
    const symbol = model.symbolOf(read);
    if (!isStore(symbol) || !symbol.declaration) return [];
    // That it is set to null shows a type from outside the repository to be a reference.
    const isReference = symbol.type.kind === 'unknown' && doubted.has(read.name) && resetsOf(model, symbol).length > 0;
    if (!isReference && !canHoldNull(model, symbol.type)) return [];
    return hazardAt(model, read, storeBehind(model, symbol), doubted.has(read.name)) ?? [];
  });
}

/** By name: whether the node is in code whose order is fixed, so that a null can be shown without any test. */
function runsInFixedOrder(node: Node): boolean {
  const body = enclosingFunction(node);
  return (
    body?.kind === 'method' && (body.form === 'constructor' || /^(Awake|OnEnable|(Late|Fixed)?Update)$/.test(body.name))
  );
}

type Verdict = Pick<Hazard, 'origin' | 'kind' | 'lowerIf' | 'dropIf'> & Partial<Pick<Hazard, 'tests'>>;

function hazardAt(model: Model, read: Expression, store: Store, isDoubted: boolean): Hazard | undefined {
  const emptied = isDoubted ? afterEmptyingCall(model, read, store) : undefined;
  if (emptied && !Object.values(emptied.lowerIf!).includes(true) && !isDeadCode(model, read)) return emptied;
  const verdict =
    tooEarly(model, read, store) ??
    onlyInEditor(model, read, store) ??
    (isDoubted ? againstBelief : withoutBelief)(model, read, store);
  const use = verdict && unguardedUseOf(model, read, store);
  const isKept = use && !Object.values(verdict.dropIf ?? {}).includes(true);
  if (!isKept && emptied && !isDeadCode(model, read)) return emptied;
  return (
    use && {
      source: read,
      symbol: store,
      tests: [],
      use,
      ...verdict,
      lowerIf: { ...verdict.lowerIf, caught: isCaught(read) },
    }
  );
}

const hasEditorSetUp = memoized((_model, type: Store['container']) =>
  ['OnValidate', 'Reset'].some((name) => type.membersNamed(name).length > 0),
);

/** `OnValidate` and `Reset` never run in a build, so what they alone set, and Unity does not store, is null there. */
function onlyInEditor(model: Model, read: Expression, store: Store): Verdict | undefined {
  const phase = hasEditorSetUp(model, store.container) ? messageAround(model, read)?.phase : undefined;
  if (!phase || phase === 'editor' || !isPlainStorage(store) || mayBeSetByReflection(model, store)) return undefined;
  const fills = fillsOf(model, store).map(({ at }) => at);
  const isEditorsOwn = (fill: Node): boolean => {
    const member = memberAround(fill);
    const method = member.kind === 'method' ? model.declaredSymbol(member) : undefined;
    return !!method && messageAround(model, fill)?.phase === 'editor' && model.referencesTo(method).length === 0;
  };
  if (fills.length === 0 || !fills.every(isEditorsOwn) || isEditorOnly(model, read)) return undefined;
  return { origin: { kind: 'editor', at: fills[0] }, kind: 'set-only-in-editor' };
}

/** A member that the file never tests is worth a look only in code that runs whatever start-up did. */
function withoutBelief(model: Model, read: Expression, store: Store): Verdict | undefined {
  const isCandidate = messageAround(model, read)?.phase === 'frame' && !mayBeSetByReflection(model, store);
  const origin = isCandidate ? nullOriginOf(model, store) : undefined;
  if (origin?.kind !== 'sometimes' && origin?.kind !== 'annotated') return undefined;
  const tests = mentionsNear(model, store, read.file).flatMap((mention) => testOf(model, mention) ?? []);
  const kind = origin.kind === 'sometimes' ? 'set-under-condition' : 'declared-nullable';
  return { origin, tests, kind, lowerIf: { 'never-checked': tests.length === 0 || origin.kind === 'annotated' } };
}

function againstBelief(model: Model, read: Expression, store: Store): Verdict | undefined {
  if (!(isPlainStorage(store) || isSerialized(model, store)) || isPlainlyGuarded(read)) return undefined;
  const belief = beliefIn(model, store, read.file);
  if (belief.tests.length === 0 || !mayBeUsed(model, read)) return undefined;
  const lazy = belief.tests.some((test) => memberAround(test).kind === 'accessor')
    ? lazyFillOf(model, store)
    : undefined;
  if (lazy) {
    const origin = { kind: 'lazy', at: lazy } as const;
    return bypassesGetter(model, read, store, lazy)
      ? { origin, kind: 'lazy-field', lowerIf: { 'not-an-entry-point': !canComeFirst(model, read) } }
      : undefined;
  }

  // The methods that fill or empty a member test it as part of that work, which says little about the others.
  const keepers = keepersOf(model, store);
  const isTestedByKeepers = belief.tests
    .map(memberAround)
    .every((tester) => keepers.has(tester) && tester !== memberAround(read));
  if (isTestedByKeepers && resetsOf(model, store).length === 0) return undefined;

  const known = nullOriginOf(model, store);
  if (!known && !(isSerialized(model, store) && fillsOf(model, store).length === 0)) return undefined;
  const belated = known?.kind === 'reset' ? testAfterCall(model, read, store) : undefined;
  if (known && belated) return { origin: known, kind: 'checked-after-call', tests: [belated] };
  if (isTestedByKeepers && !known) return undefined;
  const least = !known || known.kind === 'singleton' || known.kind === 'late' ? 2 : 1;
  const use = belief.tests.length >= least ? unguardedUseOf(model, read, store) : undefined;
  if (!use) return undefined;
  const isTrusted = !mostlyTests(belief, least, known?.kind === 'reset' ? 0.5 : 1);
  if (isTrusted && !known) return undefined;

  const origin = known ?? emptySlotOf(model, store);
  if (!origin) return undefined;
  return {
    origin,
    tests: belief.tests,
    kind: kindOf(model, read, store, origin),
    dropIf: { 'checked-only-by-writers': isTestedByKeepers, 'mostly-unchecked': isTrusted },
    lowerIf: {
      'partly-guarded': use.isPartlyGuarded,
      'few-checks': !isOutvoted(belief, origin),
      'used-at-teardown': runsAtTheEnd(model, read),
      'used-at-start-up': runsAtStartUp(model, read),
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

/** What is only set late is usually set in time, by an order of calls that we cannot see, unless null is how the code writes an empty collection. */
function kindOf(model: Model, read: Expression, store: Store, { kind }: Origin): string {
  if (kinds[kind]) return kinds[kind];
  const isMadeOnDemand =
    elementTypeOf(store.type) && fillsOf(model, store).some((fill) => isOnDemand(fill.at, store.name));
  if (isMadeOnDemand) return 'collection-made-on-demand';
  return isOwn(read) && messageAround(model, read)?.phase === 'frame' ? 'set-late-used-each-frame' : 'set-late';
}

/** Whether the read stands in a method that can be the first of its class to run: a public one, or a message. */
function canComeFirst(model: Model, read: Expression): boolean {
  const member = memberAround(read);
  const owner = member.kind === 'accessor' ? member.parent! : member;
  const modifiers = 'modifiers' in owner ? owner.modifiers : [];
  return (modifiers.includes('public') && !modifiers.includes('override')) || messageAround(model, read) !== undefined;
}

const keepersOf = memoized((model, store: Store) => new Set(writesOf(model, store).map(({ at }) => memberAround(at))));

/** The test that a caller makes just after it has called the method that trusts the member. */
function testAfterCall(model: Model, read: Expression, store: Store): Expression | undefined {
  const member = memberAround(read);
  if (conditionsAt(read).length > 0 || !isOwn(read)) return undefined;
  const writers = new Set([...keepersOf(model, store)].map(nameOfMember));
  if (writers.has(nameOfMember(member))) return undefined;
  for (const call of entriesOf(model, member).filter((entry) => entry.kind === 'invocation' && isOwn(entry))) {
    const mentions = mentionsIn(memberAround(call));
    const next = mentions.get(store.name)?.[0];
    if (!next || next.start < call.end || !isOwn(next) || !allowsForNull(next) || !canReach(call, next)) continue;
    if (![...writers].some((name) => mentions.get(name)?.some(({ start }) => start < next.start))) return next;
  }
  return undefined;
}

function bypassesGetter(model: Model, read: Expression, store: Store, fill: Node): boolean {
  const getter = memberAround(fill);
  // Where a static holds the one instance, that instance's own methods run after the getter.
  const isOwnInstance = store.isStatic && store.type.kind === 'named' && store.type.symbol === store.container;
  if (isOwnInstance || contains(getter.parent!, read)) return false;
  return !isTouchedAtStartUp(model, store.container, nameOfMember(getter));
}

export function runsEachFrame(model: Model, node: Node): boolean {
  const type = model.enclosingType(node);
  const code: readonly Node[] = type ? codeOfMessages(model, type, 'Update', 'LateUpdate', 'FixedUpdate') : [];
  return code.includes(memberAround(node));
}

/** The use of this read that no test, flag, earlier call or caller guards. */
export function unguardedUseOf(model: Model, read: Expression, store: Store): Use | undefined {
  const use = isWritten(read) ? undefined : firstUseOf(model, read);
  if (!use || isJustMade(model, read, store) || isDeadCode(model, read)) return undefined;
  const companions = allCompanionsOf(model, store);
  // A method that also tests the value does not trust the flag.
  const distrustsFlags = aliasesOf(model, store).some(({ name }) =>
    mentionsIn(memberAround(read)).get(name)?.some(allowsForNull),
  );
  const trusted = distrustsFlags ? { ...companions, flags: new Set<string>() } : companions;
  return uncovered(use, coverOf(model, read, trusted));
}

const allCompanionsOf = memoized((model, store: Store): Companions => {
  const aliases = aliasesOf(model, store);
  const all = aliases.map((alias) => companionsOf(model, alias));
  const isOther = (name: string): boolean => !aliases.some((alias) => alias.name === name);
  return {
    flags: new Set(all.flatMap(({ flags }) => [...flags]).filter(isOther)),
    providers: all.flatMap(({ providers }) => providers).filter(({ name }) => isOther(name)),
  };
});

/** Whether the owner of the member was made here, by code that may have filled it. */
function isJustMade(model: Model, read: Expression, store: Store): boolean {
  const owner = receiverOf(read);
  return (owner ? originsOf(model, owner) : []).some(
    (origin) => origin.kind === 'new' && (origin.args.length > 0 || mentionsIn(origin).has(store.name)),
  );
}

/** What the file believes. Tests at start-up, at the end and in the editor's messages are for those times only. */
const beliefIn = perFile((model, symbol: MemberSymbol, file): Belief => {
  const store = symbol as Store;
  const reads = aliasesOf(model, store).flatMap((alias) => mentionsInFile(model, alias, file));
  const isOrdinary = (test: Expression): boolean =>
    !['editor', 'startup'].includes(messageAround(model, test)?.phase ?? '') && !runsAtTheEnd(model, test);
  return beliefOf(
    reads,
    (read) => [testOf(model, read)].find((test) => test && isOrdinary(test)),
    (read) => unguardedUseOf(model, read, store),
  );
});

const earlyCodeOf = memoized((model, type: Store['container']) => ({
  awake: new Set<Node>(codeOfMessages(model, type, 'Awake')),
  enable: new Set<Node>(codeOfMessages(model, type, 'OnEnable')),
  start: new Set<Node>(codeOfMessages(model, type, 'Start')),
}));

/** A read in a constructor, `Awake` or `OnEnable` of what is set only afterwards. */
function tooEarly(model: Model, read: Expression, store: Store): Verdict | undefined {
  const body = enclosingFunction(read);
  if (body?.kind !== 'method' || store.isStatic || !isOwn(read)) return undefined;
  if (body.form === 'constructor') {
    const isUnfilled = isInjected(store) && fillsOf(model, store).length === 0;
    return isUnfilled
      ? { origin: { kind: 'injected', at: store.declaration }, kind: 'read-before-injection' }
      : undefined;
  }
  if (body.name !== 'Awake' && body.name !== 'OnEnable') return undefined;
  const type = model.enclosingType(read)!;
  if (!derivesFrom(type, 'UnityEngine.MonoBehaviour') || bodiesOf(store).length > 0) return undefined;
  if (mayBeSetByReflection(model, store) || conditionsAt(read).length > 0) return undefined;

  const { awake, enable, start } = earlyCodeOf(model, type);
  const fills = fillsOf(model, store).map(({ at }) => at);
  const isInTime = (fill: Node): boolean => {
    const member = memberAround(fill);
    if (member.kind !== 'method' || member.form === 'constructor' || member.attributes.length > 0) return true;
    return member.name === 'Awake' || awake.has(member) || (body.name === 'OnEnable' && enable.has(member));
  };
  if (fills.length === 0 || fills.some(isInTime)) return undefined;
  // An object that starts inactive can be set up from outside before it wakes.
  const isShown = fills.every((fill) => start.has(memberAround(fill)) && ancestor(fill, 'method')?.name === 'Start');
  return isShown || body.name === 'Awake'
    ? { origin: { kind: 'early', at: fills[0] }, kind: isShown ? 'read-before-start' : 'read-before-set-up' }
    : undefined;
}
