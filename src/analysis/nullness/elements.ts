// Uses of the elements of a collection that may hold null.
import { assignmentsTo, bodiesOf, isVariable, isWritten, mentionsOf } from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { elementTypeOf } from '../../semantics/types.js';
import { withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node, SourceFile } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { runsAtTheEnd } from '../lifetime/index.js';
import {
  aliasesOf,
  allowsForNull,
  checkOf,
  conditionsAt,
  holderOf,
  isStore,
  lastNameOf,
  memberAround,
  mentionsBeside,
  mentionsIn,
  nullCheckOf,
  type State,
  stateAt,
  storeBehind,
  uncheckedUseAmong,
  uncheckedUseOf,
  type Use,
  valueAt,
} from '../null-flow/index.js';
import { type Belief, beliefOf, isMostlyChecked, mentionsNear, perNeighbourhood } from './beliefs.js';
import { candidatesIn } from './candidates.js';
import { isDeadCode } from './flags.js';
import type { Hazard } from './hazard.js';
import { adders } from './keys.js';
import { canHoldNull, nullIn, sourceOf } from './null-results.js';

const visitsElements =
  /^(Any|All|Count|Where|Select|SelectMany|Sum|Min|Max|First|FirstOrDefault|OrderBy|OrderByDescending|ForEach|Find|FindAll|FindIndex|Exists|RemoveAll)$/;

/** What takes elements out of the collection here: an index, the variable of a loop, or the parameter of a lambda. */
function takerOf(collection: Expression): Node | undefined {
  const outer = withWrappers(collection);
  const { parent } = outer;
  if (parent?.kind === 'element') return parent.target === outer && !isWritten(parent) ? parent : undefined;
  if (parent?.kind === 'foreach')
    return parent.variable.kind === 'declaration' ? parent.variable.designation : undefined;
  if (parent?.kind !== 'member') return undefined;
  if (parent.name === 'Values') return takerOf(parent);
  const call = visitsElements.test(parent.name) ? parent.parent : undefined;
  const visitor = call?.kind === 'invocation' ? call.args[0]?.expression : undefined;
  return visitor?.kind === 'lambda' ? visitor.parameters[0] : undefined;
}

/** The collection itself, or the reads of the local that it is put into. */
function withCopies(model: Model, collection: Expression): readonly Expression[] {
  const { parent } = collection;
  const local = parent?.kind === 'variable' ? model.declaredSymbol(parent) : undefined;
  return local?.kind === 'local' && assignmentsTo(model, local).length === 1 ? mentionsOf(model, local) : [collection];
}

function readsOf(model: Model, taker: Node): readonly Expression[] {
  const variable = model.declaredSymbol(taker);
  return isVariable(variable) && canHoldNull(model, variable.type) ? mentionsOf(model, variable) : [];
}

function elementCheckOf(model: Model, collection: Expression): Expression | undefined {
  const taker = takerOf(collection);
  if (!taker) return undefined;
  const mayBeChecked = 'name' in taker && mentionsBeside(taker, taker.name).some(nullCheckOf);
  const test =
    taker.kind === 'element'
      ? checkOf(model, taker)
      : (mayBeChecked ? readsOf(model, taker) : []).find((read) => allowsForNull(model, read));
  return test && !runsAtTheEnd(model, test) ? test : undefined;
}

/** Each loop costs a pass over its body, so a generated method is followed only so far. */
const maxVisits = 48;

function isUnchecked({ guard, isChecked }: State): boolean {
  return !guard && !isChecked;
}

function elementUseOf(model: Model, collection: Expression): Use | undefined {
  const taker = takerOf(collection);
  const last = mentionsBeside(collection, lastNameOf(collection))[maxVisits];
  if (last && last.start < collection.start) return undefined;
  if (!taker || isSweptFirst(collection) || isIndexVouchedFor(collection)) return undefined;
  if (taker.kind === 'element' && !canHoldNull(model, model.typeOf(taker))) return undefined;
  const use =
    taker.kind === 'element'
      ? uncheckedUseOf(model, taker)
      : uncheckedUseAmong(model, readsOf(model, taker), (read) => isUnchecked(stateAt(model, read)));
  return use && !isDeadCode(model, collection) ? use : undefined;
}

/** By syntax: whether an element is dereferenced, or put into a variable. */
function mayUseElement(collection: Expression): boolean {
  if (collection.parent?.kind === 'variable') return mentionsBeside(collection, collection.parent.name).some(takerOf);
  const taker = takerOf(collection);
  if (taker?.kind === 'element')
    return (taker.parent?.kind === 'member' || !!holderOf(taker)) && !isIndexVouchedFor(collection);
  const reads = (taker && 'name' in taker && mentionsIn(memberAround(taker)).get(taker.name ?? '')) || [];
  return reads.some(({ parent }) => parent?.kind === 'member' || parent?.kind === 'argument');
}

export function elementHazardsIn(model: Model, file: SourceFile): Hazard[] {
  const { reads, results } = candidatesIn(file);
  return [...reads, ...results].filter(mayUseElement).flatMap((collection) => {
    const named = sourceOf(model, collection);
    if (!named?.declaration || !holdsReferences(model, named)) return [];
    const symbol = isStore(named) ? storeBehind(model, named) : named;
    const { stored, belief } = knowledgeOf(model, symbol, file);
    const use =
      stored &&
      withCopies(model, collection)
        .map((copy) => elementUseOf(model, copy))
        .find(Boolean);
    if (!use) return [];
    const dropIf = { 'mostly-unchecked': !isMostlyChecked(belief, 1, 0.5) };
    const lowerIf = { 'few-checks': !isMostlyChecked(belief, 1, 1) };
    return {
      source: collection,
      symbol,
      origin: { kind: 'stored', at: stored },
      checks: belief.checks,
      use,
      kind: 'null-stored',
      dropIf,
      lowerIf,
    };
  });
}

const holdsReferences = memoized((model, { type }: MemberSymbol): boolean => {
  const element = type.kind === 'named' && type.args.length === 2 ? type.args[1] : elementTypeOf(type);
  return element !== undefined && canHoldNull(model, element);
});

const knowledgeOf = perNeighbourhood((model, symbol, file): { stored?: Node | undefined; belief: Belief } => {
  const aliases = isStore(symbol) ? aliasesOf(model, symbol) : [symbol];
  const mentions = aliases
    .flatMap((alias) => mentionsNear(model, alias, file))
    .flatMap((mention) => withCopies(model, valueAt(mention)));
  const belief = beliefOf(
    mentions,
    (mention) => elementCheckOf(model, mention),
    (mention) => elementUseOf(model, mention),
  );
  if (belief.checks.length === 0) return { belief };
  const returned = bodiesOf(symbol)
    .flatMap(returnedExpressions)
    .flatMap((value) => {
      const local = model.symbolOf(value);
      return local?.kind === 'local' ? mentionsOf(model, local) : [];
    });
  const stored = [...mentions, ...returned]
    .map((mention) => nullStoredIn(model, mention))
    .find((store) => store && !runsAtTheEnd(model, store));
  return { stored, belief };
});

function nullStoredIn(model: Model, { parent }: Expression): Node | undefined {
  const outer = parent?.parent;
  if (parent?.kind === 'element') {
    return outer?.kind === 'assignment' && outer.left === parent && nullIn(model, outer.right) ? outer : undefined;
  }
  if (parent?.kind !== 'member' || outer?.kind !== 'invocation' || !adders.includes(parent.name)) return undefined;
  return outer.args.some(({ expression }) => nullIn(model, expression)) ? outer : undefined;
}

/** Whether the member has already filled the collection, or gone through it for nulls. */
function isSweptFirst(collection: Expression): boolean {
  const others = mentionsBeside(collection, lastNameOf(collection));
  return others.some((other) => {
    if (other.end >= collection.start) return false;
    const { parent } = other;
    if (isWritten(other) || (parent?.kind === 'element' && isWritten(parent))) return true;
    return parent?.kind === 'member' && /^(RemoveAll|Any|All|Contains|Clear|Add)$/.test(parent.name);
  });
}

/** `if (isTaken[i]) seats[i].Pay()`: a test of the index other than its bounds, or an index that was given. */
function isIndexVouchedFor(collection: Expression): boolean {
  const taker = takerOf(collection);
  if (taker?.kind !== 'element') return false;
  const indexes = taker.args.flatMap((index) => [...mentionsIn(index).keys()]);
  // An index from outside, unlike that of a loop, is usually known to name something.
  const loop = ancestor(taker, 'for');
  if (!loop?.declaration?.variables.some(({ name }) => indexes.includes(name))) return true;
  return conditionsAt(taker).some(({ test }) =>
    indexes.some((name) =>
      mentionsIn(test)
        .get(name)
        ?.some((index) => index.parent?.kind === 'argument' && !contains(taker, index)),
    ),
  );
}
