// Uses of fields and properties that may be null.
import { bodiesOf, isWritten, originsOf, receiverOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { derivesFrom } from '../../semantics/types.js';
import type { Expression, Node, SourceFile } from '../../syntax/tree.js';
import { ancestor, enclosingFunction } from '../../syntax/walk.js';
import { codeOfMessages, messageAround } from '../../unity/lifecycle/index.js';
import { beliefOf, mentionsInFile, mostlyTests, perFile, type Belief } from './beliefs.js';
import { candidatesIn } from './candidates.js';
import { conditionsAt } from './conditions.js';
import { companionsOf, isDeadCode, isGuardedIndirectly, type Companions } from './guards.js';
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
  runsAtStartUp,
  runsAtTheEnd,
  storeBehind,
  type Store,
} from './null-members.js';
import { canHoldNull } from './null-results.js';
import { fateOf, type Fate, type Use } from './uses.js';

export function memberHazardsIn(model: Model, file: SourceFile): Hazard[] {
  const { doubted, unset, reads } = candidatesIn(file);
  return reads.flatMap((read) => {
    if (!doubted.has(read.name) && !unset.has(read.name)) return [];
    const symbol = model.symbolOf(read);
    if (!isStore(symbol) || !symbol.declaration || !canHoldNull(model, symbol.type)) return [];
    return hazardAt(model, read, storeBehind(model, symbol), doubted.has(read.name)) ?? [];
  });
}

function hazardAt(model: Model, read: Expression, store: Store, isDoubted: boolean): Hazard | undefined {
  const hazard = (origin: Origin, isShown: boolean, tests: readonly Expression[] = []): Hazard | undefined => {
    const use = unguardedUseOf(model, read, store);
    return use && { source: read, symbol: store, origin, tests, use, isShown };
  };
  const early = tooEarly(model, read, store);
  if (early) return hazard(early.origin, early.isShown);
  if (!isDoubted) {
    const origin = isInFrameMessage(model, read) ? nullOriginOf(model, store) : undefined;
    return origin?.kind === 'sometimes' || origin?.kind === 'annotated' ? hazard(origin, false) : undefined;
  }

  const lazy = lazyFillOf(model, store);
  if (lazy) {
    const isFilled = isTouchedAtStartUp(model, store.container, nameOfMember(memberAround(lazy)));
    // Where a static holds the one instance, that instance's own methods run after the getter.
    const isOwnInstance = store.isStatic && store.type.kind === 'named' && store.type.symbol === store.container;
    if (
      isFilled ||
      isOwnInstance ||
      (memberAround(read).parent === memberAround(lazy).parent && memberAround(read).kind === 'accessor')
    )
      return undefined;
    return hazard({ kind: 'lazy', at: lazy }, true);
  }

  const origin = nullOriginOf(model, store);
  if (!origin || !unguardedUseOf(model, read, store)) return undefined;
  const belief = beliefIn(model, store, read.file);
  const isOrdinary = !runsAtStartUp(model, read) && !runsAtTheEnd(model, read);
  const least = origin.kind === 'annotated' ? 1 : 2;
  const isShown = isOrdinary && origin.kind !== 'singleton' && mostlyTests(belief, least, 2);
  const isWorthALook = mostlyTests(belief, origin.kind === 'singleton' ? 2 : 1, origin.kind === 'reset' ? 0.5 : 1);
  return isShown || isWorthALook ? hazard(origin, isShown, belief.tests) : undefined;
}

function isInFrameMessage(model: Model, node: Node): boolean {
  return messageAround(model, node)?.phase === 'frame';
}

/** The use of this read that no test, flag, earlier call or caller guards. */
export function unguardedUseOf(model: Model, read: Expression, store: Store): Use | undefined {
  const { use } = isWritten(read) ? { use: undefined } : fateOf(model, read);
  if (!use || isJustMade(model, read, store) || isDeadCode(model, read)) return undefined;
  const companions = allCompanionsOf(model, store);
  // A method that also tests the value does not trust the flag.
  const distrustsFlags = aliasesOf(model, store).some(({ name }) =>
    mentionsIn(memberAround(read)).get(name)?.some(allowsForNull),
  );
  const trusted = distrustsFlags ? { ...companions, flags: new Set<string>() } : companions;
  return isGuardedIndirectly(model, read, trusted) ? undefined : use;
}

const allCompanionsOf = memoized((model, store: Store): Companions => {
  const aliases = aliasesOf(model, store);
  const all = aliases.map((alias) => companionsOf(model, alias));
  const without = (names: string[]): Set<string> =>
    new Set(names.filter((name) => !aliases.some((alias) => alias.name === name)));
  return {
    flags: without(all.flatMap(({ flags }) => [...flags])),
    providers: without(all.flatMap(({ providers }) => [...providers])),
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
  return beliefOf(
    reads.map((read): Fate => {
      const { test } = fateOf(model, read);
      if (!test) return { use: unguardedUseOf(model, read, store) };
      const isSpecial =
        messageAround(model, read)?.phase === 'editor' ||
        messageAround(model, read)?.phase === 'startup' ||
        runsAtTheEnd(model, read);
      return isSpecial ? {} : { test };
    }),
  );
});

const earlyCodeOf = memoized((model, type: Store['container']) => ({
  awake: new Set<Node>(codeOfMessages(model, type, 'Awake')),
  enable: new Set<Node>(codeOfMessages(model, type, 'OnEnable')),
  start: new Set<Node>(codeOfMessages(model, type, 'Start')),
}));

/** A read in a constructor, `Awake` or `OnEnable` of what is set only afterwards. */
function tooEarly(model: Model, read: Expression, store: Store): { origin: Origin; isShown: boolean } | undefined {
  const body = enclosingFunction(read);
  if (body?.kind !== 'method' || store.isStatic || (receiverOf(read)?.kind ?? 'this') !== 'this') return undefined;
  if (body.form === 'constructor') {
    const isUnfilled = isInjected(store) && fillsOf(model, store).length === 0;
    return isUnfilled ? { origin: { kind: 'injected', at: store.declaration }, isShown: true } : undefined;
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
  return isShown || body.name === 'Awake' ? { origin: { kind: 'early', at: fills[0] }, isShown } : undefined;
}
