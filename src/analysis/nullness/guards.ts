// The ways to guard that a null test in the same body does not cover: companions, and callers.
import { isCheapToTrace } from '../../semantics/callers.js';
import {
  assignmentsTo,
  bodiesOf,
  bodyAround,
  isOverridable,
  isWritten,
  pathOf,
  prefixesOf,
  rebase,
  receiverOf,
  thisPath,
  type AccessPath,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { findMembers, isNamed } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
import { isInNameof } from '../../syntax/expressions.js';
import type { Expression, MethodDeclaration, Node, PropertyDeclaration } from '../../syntax/tree.js';
import { ancestor, contains, walkMentions } from '../../syntax/walk.js';
import { messageOf } from '../../unity/lifecycle/index.js';
import { isCalledByAssets } from '../inspector-calls/index.js';
import { stateOfPath } from '../lifetime/index.js';
import { conditionsAt, isOnDemand } from './conditions.js';
import { lastNameOf, memberAround, mentionsIn, namesIn, valueAt } from './mentions.js';
import { mayBeGuarded, type Use } from './uses.js';

type Provider = MethodDeclaration | PropertyDeclaration;

/** What, other than a test of the value itself, shows that it is there. */
export interface Companions {
  /** Variables and members that a condition may test in its place. */
  readonly flags: ReadonlySet<string>;
  /** Methods and properties after whose call it is there. */
  readonly providers: readonly Provider[];
}

/** The names that a condition depends on, through the locals and the project's predicates in it. */
export const namesBehind = memoized((model, test: Node): ReadonlySet<string> => {
  const names = new Set(namesIn(test));
  for (const [mention] of mentionsIn(test).values()) {
    const symbol = model.symbolOf(mention!);
    const code = symbol?.kind === 'local' ? [initializerOf(symbol)] : bodiesOf(symbol);
    for (const part of code) if (part) namesIn(part).forEach((name) => names.add(name));
  }
  return names;
});

export function isUnderFlag(model: Model, node: Node, flags: ReadonlySet<string>): boolean {
  return (
    flags.size > 0 &&
    conditionsAt(node).some(({ test }) => [...namesBehind(model, test)].some((name) => flags.has(name)))
  );
}

/** The project's own variables and members that the conditions on a node name. */
export function namesDeciding(model: Model, node: Node): string[] {
  return conditionsAt(node).flatMap(({ test }) => ownNamesIn(model, test));
}

export function ownNamesIn(model: Model, test: Node): string[] {
  return [...mentionsIn(test)].flatMap(([name, [mention]]) => {
    const symbol = model.symbolOf(mention!);
    return symbol && 'declaration' in symbol && symbol.declaration ? name : [];
  });
}

/** The names that the statements of a block assign. */
export const namesWrittenIn = memoized((_model, block: Node): readonly string[] =>
  [...mentionsIn(block)].flatMap(([name, mentions]) => (mentions.some(isWritten) ? name : [])),
);

function followsProvider(model: Model, node: Node, providers: readonly Provider[]): boolean {
  const mentions = mentionsIn(memberAround(node));
  const mayRun = (mention: Expression, provider: Provider): boolean => {
    const symbol = model.symbolOf(mention);
    if (symbol?.kind !== 'method' && symbol?.kind !== 'property') return symbol === undefined;
    return symbol.declaration === provider || isOverridable(symbol);
  };
  return providers.some((provider) =>
    mentions
      .get(provider.name)
      ?.some(
        (mention) =>
          valueAt(mention).end <= node.start &&
          contains(bodyAround(mention) ?? mention, node) &&
          mayRun(mention, provider),
      ),
  );
}

const deepestCaller = 3;

/** On how many of the ways to a use something guards it. */
export type Cover = 'all' | 'some' | 'none';

/** How a companion guards the value where it stands, or else the ways into its method are guarded. */
export function coverOf(model: Model, value: Expression, companions: Companions): Cover {
  const seen = new Set<Node>();
  const name = lastNameOf(value) ?? '';
  const inCallers = new Set([...companions.flags, name]);
  const isGuardedInCaller = (call: Expression, path: AccessPath | undefined): boolean => {
    const state = path && mayBeGuarded(call, name) ? stateOfPath(model, path, call) : undefined;
    if (state?.guard && state.status !== 'null') return true;
    const mentions = mentionsIn(memberAround(call)).get(name) ?? [];
    return mentions.some((other) => other.start < call.start && isWritten(other));
  };
  const coverAt = (node: Expression, path: AccessPath | undefined, depth: number): Cover => {
    if (isUnderFlag(model, node, depth === 0 ? companions.flags : inCallers)) return 'all';
    if (followsProvider(model, node, companions.providers) || (depth > 0 && isGuardedInCaller(node, path)))
      return 'all';
    const member = memberAround(node);
    if (seen.has(member)) return 'all';
    const entries = entriesOf(model, member);
    if (entries.length === 0) return 'none';
    // A caller further up may still guard what it can see.
    if (depth === deepestCaller) return path ? 'some' : 'none';
    seen.add(member);
    const covers = new Set(entries.map((entry) => coverAt(entry, path && pathAtEntry(model, path, entry), depth + 1)));
    const cover = covers.size === 1 ? [...covers][0]! : 'some';
    return cover === 'all' && depth === 0 && isCalledFromInspector(model, member) ? 'some' : cover;
  };
  return coverAt(value, pathOf(model, value), 0);
}

function isCalledFromInspector(model: Model, member: Node): boolean {
  const method = member.kind === 'method' ? model.declaredSymbol(member) : undefined;
  return method?.accessibility === 'public' && isCalledByAssets(model, method);
}

/** The use, unless every way to it is guarded. */
export function uncovered(use: Use, cover: Cover): Use | undefined {
  return cover === 'all' ? undefined : { ...use, isPartlyGuarded: use.isPartlyGuarded || cover === 'some' };
}

function pathAtEntry(model: Model, path: AccessPath, entry: Expression): AccessPath | undefined {
  const root = prefixesOf(path).at(-1)!;
  if (root.symbol?.kind === 'parameter') {
    const call = entry.kind === 'invocation' ? model.callOf(entry) : undefined;
    const argument = call?.args.find(({ parameter }) => parameter === root.symbol)?.expression;
    const passed = argument && pathOf(model, argument);
    return passed && rebase(path, root, passed);
  }
  if (root.symbol) return root.symbol.kind === 'local' ? undefined : path;
  const receiver = receiverOf(entry);
  const owner = receiver ? pathOf(model, receiver) : thisPath;
  return owner && rebase(path, thisPath, owner);
}

/** Where a member is called, subscribed, or started by its name. Empty if the engine calls it, or they are too many. */
export const entriesOf = memoized((model, member: Node): readonly Expression[] => {
  const symbol = model.declaredSymbol(member.kind === 'accessor' ? member.parent! : member);
  if (symbol?.kind !== 'method' && symbol?.kind !== 'property') return [];
  if ((symbol.kind === 'method' && messageOf(model, symbol)) || !isCheapToTrace(model, symbol)) return [];
  const references = declarationsOf(symbol)
    .flatMap((declared) => model.referencesTo(declared))
    .filter((reference) => !isTestCode(model, reference) && receiverOf(reference)?.kind !== 'base')
    .filter((reference) => member.kind !== 'accessor' || isWritten(reference) === (member.keyword !== 'get'));
  const entries = references.map((reference) =>
    isInNameof(reference) ? ancestor(reference, 'invocation')! : valueAt(reference),
  );
  walkMentions(member.file.root, `"${symbol.name}"`, (node) => node.kind !== 'literal' || entries.push(node));
  return entries.filter((entry) => !stops(entry));
});

/** The member, and those that it overrides. */
function declarationsOf(symbol: MemberSymbol): MemberSymbol[] {
  const isOverride = symbol.modifiers.includes('override');
  return isOverride ? findMembers(symbol.container, symbol.name).filter(({ declaration }) => declaration) : [symbol];
}

/** `-= Handler`, `StopCoroutine("Run")` and the like name a method without leading into it. */
function stops(entry: Expression): boolean {
  const { parent } = entry;
  if (parent?.kind === 'assignment') return parent.operator === '-=';
  const call = parent?.kind === 'argument' ? parent.parent : undefined;
  return call?.kind === 'invocation' && /^(StopCoroutine|CancelInvoke|RemoveListener)$/.test(lastNameOf(call) ?? '');
}

/** Whether nothing can run the member: it is private, and neither code nor the engine calls it. */
export function isDeadCode(model: Model, node: Node): boolean {
  const member = memberAround(node);
  const method = member.kind === 'method' ? model.declaredSymbol(member) : undefined;
  if (method?.accessibility !== 'private' || method.form !== 'method') return false;
  if (method.attributes.some(({ name }) => !/^Obsolete$|Rpc$/.test(name))) return false;
  if ((member.kind === 'method' && member.explicitInterface) || /^(On[A-Z]|Main$)/.test(method.name)) return false;
  return !messageOf(model, method) && entriesOf(model, member).length === 0 && !isCalledByAssets(model, method);
}

/** The flags that are set together with a member, and the methods that fill it. */
export const companionsOf = memoized((model, symbol: MemberSymbol): Companions => {
  const flags = new Set<string>();
  const providers = new Set<Provider>();
  for (const { at, value } of symbol.kind === 'method' ? [] : assignmentsTo(model, symbol)) {
    const block = ancestor(at, 'block', 'switchSection');
    // What surrounds `if (x == null) x = new()` is not what decides whether there is an `x`.
    if (block && !(isOnDemand(at, symbol.name) && value?.kind !== 'literal')) {
      const deciding = conditionsAt(at).flatMap(({ test }) =>
        [...mentionsIn(test).values()].flatMap(([mention]) => ownMemberAt(model, mention!) ?? []),
      );
      [...flagsSetIn(model, block), ...deciding].forEach(({ name }) => flags.add(name));
    }
    if (value?.kind !== 'literal') providersAround(at).forEach((provider) => providers.add(provider));
  }
  flags.delete(symbol.name);
  return { flags, providers: [...providers] };
});

function ownMemberAt(model: Model, mention: Expression): MemberSymbol | undefined {
  const symbol = model.symbolOf(mention);
  return symbol && symbol.kind !== 'type' && 'container' in symbol && symbol.declaration ? symbol : undefined;
}

const mostSetTogether = 6;

/** The members that a block sets. Of a long list of settings, only a `bool` or an enum stands for the rest. */
const flagsSetIn = memoized((model, block: Node): readonly MemberSymbol[] => {
  const members = [...mentionsIn(block).values()].flatMap((mentions) => {
    const written = mentions.find(isWritten);
    return (written && ownMemberAt(model, written)) ?? [];
  });
  const isState = ({ type }: MemberSymbol): boolean =>
    isNamed(type, 'System.Boolean') || (type.kind === 'named' && type.symbol.keyword === 'enum');
  return members.length > mostSetTogether ? members.filter(isState) : members;
});

/** The member around a write, and those of its type that call it. */
function providersAround(write: Node): Provider[] {
  const owner = ancestor(write, 'method', 'property');
  if (!owner?.parent || (owner.kind === 'method' && owner.form !== 'method')) return [];
  const callers = (mentionsIn(owner.parent).get(owner.name) ?? []).flatMap(
    (call) => ancestor(call, 'method', 'property') ?? [],
  );
  return [owner, ...callers].filter(({ form }) => form !== 'constructor');
}
