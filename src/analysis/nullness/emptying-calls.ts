// A method or setter that sets a member to null, and a caller that goes on to use the member.
import {
  alwaysPrecedes,
  alwaysRuns,
  bodiesOf,
  bodyAround,
  canReach,
  isWritten,
  receiverOf,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { textOf } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { conditionsAt } from './conditions.js';
import { companionsOf, namesBehind } from './guards.js';
import type { Hazard } from './hazard.js';
import { memberAround, mentionsIn, nameOfMember, namesIn, valueAt } from './mentions.js';
import { aliasesOf, resetsOf, type Store } from './null-members.js';
import { isCaught, useOf } from './uses.js';

export function isOwn(use: Expression): boolean {
  return (receiverOf(use)?.kind ?? 'this') === 'this';
}

/** The resets by which a method or setter of the member's own object returns with it null. */
const lastingResetsOf = memoized((model, store: Store): readonly Node[] => {
  return resetsOf(model, store).flatMap(({ at }) => {
    const member = memberAround(at);
    const isCalled = member.kind === 'accessor' ? member.keyword === 'set' : member.kind === 'method';
    if (!isCalled || at.kind !== 'assignment' || !isOwn(at.left)) return [];
    const mayRefill = companionsOf(model, store).providers.some(({ name }) => name === nameOfMember(member));
    const mayWait = bodyAround(at) !== member || /\b(await|yield)\b/.test(textOf(member));
    return mayRefill || mayWait ? [] : at;
  });
});

/** The names in the methods and setters of its own object that a member runs, if their text could set one to null. */
const namesAtRiskIn = memoized((model, member: Node): ReadonlySet<string> => {
  const bodies = [...mentionsIn(member).values()]
    .flat()
    .filter((mention) => isOwn(mention) && (valueAt(mention) !== mention || isWritten(mention)))
    .flatMap((mention) => bodiesOf(model.symbolOf(mention), 'set'));
  return new Set([...new Set(bodies)].flatMap((body) => namesBesideNullIn(model, body)));
});

const namesBesideNullIn = memoized((_model, body: Node): readonly string[] =>
  /null|default/.test(textOf(body)) ? namesIn(body) : [],
);

/** It spares the search for all writes of the member. */
function mayFollowReset(model: Model, read: Expression, store: Store): boolean {
  const names = namesAtRiskIn(model, memberAround(read));
  return names.size > 0 && aliasesOf(model, store).some(({ name }) => names.has(name));
}

/** The use of a member after a call that empties it, with nothing between them that tests or fills it. */
export function afterEmptyingCall(model: Model, read: Expression, store: Store): Hazard | undefined {
  const member = memberAround(read);
  const mentions = mentionsIn(member);
  for (const reset of isOwn(read) && mayFollowReset(model, read, store) ? lastingResetsOf(model, store) : []) {
    const callee = memberAround(reset);
    const calls = (callee === member ? [] : (mentions.get(nameOfMember(callee)) ?? [])).flatMap((mention) =>
      mention.end < read.start ? (callAt(model, mention, callee) ?? []) : [],
    );
    if (calls.length === 0) continue;

    const { flags, providers } = companionsOf(model, store);
    const names = aliasesOf(model, store).map(({ name }) => name);
    const remedies = [
      ...names
        .flatMap((name) => mentions.get(name) ?? [])
        .flatMap((other) => (isWritten(other) ? other.parent! : other === read ? [] : other)),
      ...providers.flatMap(({ name }) => mentions.get(name) ?? []).map(valueAt),
    ];
    const call = calls.find((from) => canReach(from, read, remedies));
    const use = call && !isCaught(read) ? useOf(model, read) : undefined;
    if (!call || !use) continue;
    const later = conditionsAt(read).filter(({ test }) => test.end >= call.end);
    const decides = (test: Node): boolean =>
      contains(test, call) || [...namesBehind(model, test)].some((name) => flags.has(name) || names.includes(name));
    if (later.some(({ test }) => decides(test))) continue;
    const lowerIf = {
      'cleared-on-some-paths': !alwaysRuns(reset),
      'under-further-condition': later.length > 0 && !alwaysPrecedes(call, read),
    };
    return {
      source: read,
      symbol: store,
      origin: { kind: 'emptied', at: reset },
      tests: [],
      use,
      kind: 'cleared-by-call',
      lowerIf,
    };
  }
  return undefined;
}

/** The call or the assignment by which the mention runs the callee on this object. */
function callAt(model: Model, mention: Expression, callee: Node): Node | undefined {
  if (!isOwn(mention)) return undefined;
  if (callee.kind === 'accessor') {
    const symbol = isWritten(mention) ? model.symbolOf(mention) : undefined;
    return symbol?.kind === 'property' && symbol.declaration === callee.parent ? mention.parent : undefined;
  }
  const call = valueAt(mention);
  return call.kind === 'invocation' && model.callOf(call)?.method.declaration === callee ? call : undefined;
}
