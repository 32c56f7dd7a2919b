// What a change does to uses that it does not touch: it adds a `return null`, a reset or a `Destroy`, or drops a test.
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Conditions } from '../../diagnostics/report.js';
import { bodyAround, originsOf, type Write } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { calleeName, isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor, contains, descendants } from '../../syntax/walk.js';
import { isOwnObject, lookupOf } from '../../unity/lookups.js';
import { assetCallersOf, callersOf } from '../call-graph/index.js';
import { canRunAt, leftOversIn, runsAtTheEnd, runsOnlyAt, stopIn } from '../lifetime/index.js';
import {
  aliasesOf,
  allowsForNull,
  conditionsAt,
  destroyCallOf,
  destroySitesOf,
  engineUseThrough,
  isStore,
  lastNameOf,
  memberAround,
  mentionsIn,
  nameOfMember,
  spellingOf,
  type Store,
  storeBehind,
  type Use,
  valueAt,
} from '../null-flow/index.js';
import { changedTypes } from '../stored-data/index.js';
import { allMentionsOf } from './beliefs.js';
import type { Origin, UncheckedUse } from './hazard.js';
import { unguardedUseOf } from './members.js';
import { fillsOf, nullOriginOf, resetsOf } from './null-members.js';
import { canHoldNull, nullResultOf, sourceOf } from './null-results.js';
import { unguardedResultUse } from './results.js';

/** One edit, and the uses that were safe before it. */
export interface Exposure {
  readonly symbol: MemberSymbol;
  readonly origin: Origin;
  /** The edit: the origin, or else the place that lost its test. */
  readonly at: Node;
  readonly isCheckRemoved: boolean;
  readonly uses: readonly UncheckedUse[];
  readonly kind: string;
  readonly lowerIf: Conditions;
}

/** A method or property whose text has changed. `before` is undefined for a new one. */
interface Edit {
  readonly symbol: MemberSymbol;
  readonly after: Node;
  readonly before: Node | undefined;
}

const editsOf = memoized((model, { base, changes }: Pick<ChangeContext, 'base' | 'changes'>): Edit[] =>
  changedTypes({ model, base, changes, report: () => undefined }).flatMap(({ after: type }) =>
    type.members.flatMap((symbol) => {
      const after = symbol.kind === 'method' || symbol.kind === 'property' ? symbol.declaration : undefined;
      if (!after || isTestCode(model, after)) return [];
      const before = counterpartIn(base, symbol)?.declaration;
      return before && textOf(before) === textOf(after) ? [] : { symbol, after, before };
    }),
  ),
);

function counterpartIn<Member extends MemberSymbol>(other: Model, member: Member): Member | undefined {
  const { container } = member;
  const signatureOf = (symbol: MemberSymbol): string =>
    'parameters' in symbol
      ? symbol.parameters.map(({ declaration }) => declaration?.type && textOf(declaration.type)).join()
      : '';
  const namesakes = other
    .findType(container.fullName, container.declarations[0]?.typeParameters.length)
    ?.membersNamed(member.name);
  return namesakes?.find((old): old is Member => old.kind === member.kind && signatureOf(old) === signatureOf(member));
}

function unguardedUsesOf(model: Model, symbol: MemberSymbol, isResult: boolean): UncheckedUse[] {
  if (isResult || !isStore(symbol)) {
    return allMentionsOf(model, symbol).flatMap((mention) => unguardedResultUse(model, valueAt(mention), symbol) ?? []);
  }
  const reads = aliasesOf(model, symbol).flatMap((alias) => allMentionsOf(model, alias));
  return reads.flatMap((read) => unguardedUseOf(model, read, symbol) ?? []);
}

function placeOf(node: Node): string {
  return `${ancestor(node, 'type')?.name}.${nameOfMember(memberAround(node))}`;
}

/** The members in which the base already read the symbol. */
function oldPlacesOf(base: Model, old: MemberSymbol): Set<string> {
  const aliases = isStore(old) ? aliasesOf(base, old) : [old];
  return new Set(aliases.flatMap((alias) => allMentionsOf(base, alias)).map(placeOf));
}

/** The methods and getters that can now give null, and the checks of results that are gone. */
export function exposedResults(context: ChangeContext): Exposure[] {
  const { model, base } = context;
  const added = editsOf(model, context).flatMap(({ symbol, after, before }): Exposure[] => {
    const origin = before && nullResultOf(model, symbol);
    const old = origin && counterpartIn(base, symbol);
    if (!old || !origin.at || !contains(after, origin.at) || nullResultOf(base, old)) return [];
    const known = oldPlacesOf(base, old);
    const uses = unguardedUsesOf(model, symbol, true).filter(({ value }) => known.has(placeOf(value)));
    const lowerIf = { 'only-annotated': origin.kind !== 'returned' };
    return uses.length > 0
      ? [{ symbol, origin, at: origin.at, isCheckRemoved: false, uses, kind: 'now-returns-null', lowerIf }]
      : [];
  });
  return [...added, ...removedChecks(context, true)];
}

/** The members that are now set to null or destroyed, and the checks of members that are gone. */
export function exposedMembers(context: ChangeContext): Exposure[] {
  const { model, base } = context;
  const seen = new Set<Store>();
  const added = editsOf(model, context).flatMap(({ after, before }) =>
    emptyingsIn(model, after, before).flatMap(({ store, origin }): Exposure[] => {
      const old = seen.has(store) ? undefined : counterpartIn(base, store);
      if (!old || resetsOf(base, old).length > 0) return [];
      if (origin.kind === 'destroyed' && (isDestroyedSomewhere(base, old) || isLeftOver(model, store, after)))
        return [];
      seen.add(store);
      const known = oldPlacesOf(base, old);
      const uses = unguardedUsesOf(model, store, false).filter(
        ({ value }) =>
          known.has(placeOf(value)) &&
          !contains(after, value) &&
          !canRunAt(model, value, 'startup') &&
          (origin.kind === 'reset' || engineUseThrough(model, value)),
      );
      // Code that has always had to wait for the member may cope with its absence in ways that we cannot see.
      const wasAlwaysSet = nullOriginOf(base, old) === undefined;
      const endsRound = origin.kind === 'reset' && isUndoneBySetUp(model, store, origin.at);
      const isLasting = wasAlwaysSet && origin.kind === 'reset' && !endsRound;
      // Between two rounds, only the object that ended the first is known to be running.
      const isRunning = (use: Node): boolean => !endsRound || ancestor(use, 'type') === ancestor(origin.at, 'type');
      const isReached = ({ value }: Use): boolean =>
        (canRunAt(model, value, 'frame') && isRunning(value)) ||
        (isLasting && conditionsAt(value).length === 0 && hasWayIn(model, value));
      const kind = origin.kind === 'reset' ? 'now-set-to-null' : 'now-destroyed';
      const lowerIf = {
        'stops-itself': !!stopIn(model, memberAround(origin.at)),
        'destroys-own-object': goesWithIt(model, store, origin.at),
        'use-not-shown-to-follow': !uses.some(isReached),
      };
      return uses.length > 0
        ? [{ symbol: store, origin, at: origin.at, isCheckRemoved: false, uses, kind, lowerIf }]
        : [];
    }),
  );
  return [...added, ...removedChecks(context, false)];
}

function isDestroyedSomewhere(model: Model, store: Store): boolean {
  return aliasesOf(model, store).some((alias) => destroySitesOf(model, alias).length > 0);
}

/** Whether a set-up can give the member a value again, so that the reset may only end a round. */
function isUndoneBySetUp(model: Model, store: Store, reset: Node): boolean {
  // Each new object sets a static afresh, but its own members only once.
  return fillsOf(model, store).some(({ at }) => {
    const type = bodyAround(at) && ancestor(at, 'type');
    return (
      !!type &&
      (store.isStatic ||
        !contains(type, reset) ||
        (!runsOnlyAt(model, at, 'Awake', 'Start') && ancestor(at, 'method')?.form !== 'constructor'))
    );
  });
}

/** An old method that nothing calls does not begin to throw. */
function hasWayIn(model: Model, use: Node): boolean {
  const method = ancestor(use, 'method');
  return !method || callersOf(model, method).length > 0 || assetCallersOf(model, method).length > 0;
}

/** Whether `use-after-destroy` says it. */
function isLeftOver(model: Model, store: Store, edited: Node): boolean {
  return leftOversIn(model, ancestor(edited, 'type')!).some(({ field }) => field === store);
}

/** The new statements of a member that leave a field null or destroyed. */
function emptyingsIn(
  model: Model,
  after: Node,
  before: Node | undefined,
): { store: Store; origin: Origin & { at: Node } }[] {
  const old = before ? [...descendants(before, 'assignment'), ...descendants(before, 'invocation')] : [];
  const isNew = (node: Expression): boolean => !old.some((other) => spellingOf(other) === spellingOf(node));
  const storeAt = (target: Expression): Store[] => {
    const symbol = model.symbolOf(target.kind === 'member' && target.name === 'gameObject' ? target.target : target);
    return isStore(symbol) && symbol.declaration && canHoldNull(model, symbol.type) ? [storeBehind(model, symbol)] : [];
  };
  const resets = descendants(after, 'assignment')
    .filter((write) => isNullLiteral(write.right) && isNew(write))
    .flatMap((at) => storeAt(at.left).map((store) => ({ store, origin: { kind: 'reset', at } as const })))
    .filter(({ store, origin }) => resetsOf(model, store).some(({ at }) => at === origin.at));
  const destructions = descendants(after, 'invocation')
    .filter((call) => calleeName(call)?.startsWith('Destroy') && isNew(call) && !runsAtTheEnd(model, call))
    .flatMap((at) => {
      const target = destroyCallOf(model, at)?.target;
      return (target ? storeAt(target) : []).map((store) => ({ store, origin: { kind: 'destroyed', at } as const }));
    })
    .filter(
      ({ store, origin }) => !fillsOf(model, store).some(({ at }) => contains(after, at) && at.start > origin.at.start),
    );
  return [...resets, ...destructions];
}

/** Whether the call destroys the whole object of a component that the member's owner found on itself. */
function goesWithIt(model: Model, store: Store, edit: Node): boolean {
  const isOwnComponent = ({ value }: Write): boolean => {
    const lookup = value && lookupOf(model, value);
    return lookup?.scope === 'object' && isOwnObject(model, lookup.receiver);
  };
  return mentionsIn(edit).has('gameObject') && fillsOf(model, store).some(isOwnComponent);
}

function removedChecks(context: ChangeContext, isResult: boolean): Exposure[] {
  const { model, base } = context;
  return editsOf(model, context).flatMap(({ after, before }) => {
    if (!before) return [];
    const kept = new Set(checksIn(model, after).map(({ name }) => name));
    const lost = checksIn(base, before).filter(({ name }) => !kept.has(name));
    const subjects = new Set(lost.flatMap(({ value }) => subjectsOf(base, value, isResult)));
    return [...subjects].flatMap((old): Exposure[] => {
      const symbol = counterpartIn(model, old);
      const origin =
        symbol && (!isResult && isStore(symbol) ? nullOriginOf(model, symbol) : nullResultOf(model, symbol));
      if (!symbol || !origin || isStillChecked(model, after, symbol)) return [];
      const known = oldPlacesOf(base, old);
      unguardedUsesOf(base, old, isResult).forEach(({ value }) => known.delete(placeOf(value)));
      const uses = unguardedUsesOf(model, symbol, isResult).filter(({ value }) => known.has(placeOf(value)));
      const at = uses.map(({ value }) => entryOf(after, value)).find(Boolean);
      const lowerIf = {
        'only-set-late': !['reset', 'returned', 'annotated', 'given'].includes(origin.kind),
      };
      return at ? [{ symbol, origin, at, isCheckRemoved: true, uses, kind: 'check-removed', lowerIf }] : [];
    });
  });
}

/** Whether the member checks the value in any form: itself, by its type, or through a local that is made from it. */
function isStillChecked(model: Model, member: Node, symbol: MemberSymbol): boolean {
  const names = (isStore(symbol) ? aliasesOf(model, symbol) : [symbol]).map(({ name }) => name);
  const isIt = (value: Expression): boolean =>
    names.includes(lastNameOf(value.kind === 'as' || value.kind === 'cast' ? value.operand : value) ?? '');
  const tested = [
    ...checksIn(model, member).map(({ value }) => value),
    ...descendants(member, 'is').map(({ operand }) => operand),
  ];
  return tested.some((value) => isIt(value) || originsOf(model, value).some(isIt));
}

function checksIn(model: Model, member: Node): { name: string; value: Expression }[] {
  return [...mentionsIn(member)].flatMap(([name, mentions]) =>
    mentions.map(valueAt).flatMap((value) => (allowsForNull(model, value) ? { name, value } : [])),
  );
}

/** The members whose value, or whose result, a tested expression has. */
function subjectsOf(model: Model, tested: Expression, isResult: boolean): MemberSymbol[] {
  return originsOf(model, tested).flatMap((origin): MemberSymbol[] => {
    const symbol = sourceOf(model, origin);
    if (!symbol?.declaration || !canHoldNull(model, symbol.type)) return [];
    if (isResult) return nullResultOf(model, symbol) ? [symbol] : [];
    return isStore(symbol) ? [storeBehind(model, symbol)] : [];
  });
}

/** Where the edited member reaches the use: the use itself, or a call of the member that holds it. */
function entryOf(edited: Node, use: Expression): Node | undefined {
  return contains(edited, use) ? use : mentionsIn(edited).get(nameOfMember(memberAround(use)))?.[0];
}
