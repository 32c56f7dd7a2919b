// Uses of the elements of a collection that may hold null.
import { assignmentsTo, bodiesOf, isVariable, isWritten, mentionsOf } from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { elementTypeOf } from '../../semantics/types.js';
import { textOf, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node, SourceFile } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { beliefOf, mentionsNear, mostlyTests, perFile, type Belief } from './beliefs.js';
import { candidatesIn } from './candidates.js';
import { conditionsAt } from './conditions.js';
import { isDeadCode } from './guards.js';
import type { Hazard } from './hazard.js';
import { lastNameOf, memberAround, mentionsIn, namesIn, valueAt } from './mentions.js';
import { aliasesOf, isStore, runsAtTheEnd, storeBehind } from './null-members.js';
import { canHoldNull, nullIn } from './null-results.js';
import { fateOf, fateOfReads, holderOf, type Fate } from './uses.js';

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

function fateOfElements(model: Model, collection: Expression): Fate {
  const taker = takerOf(collection);
  if (!taker) return {};
  if (taker.kind === 'element') return canHoldNull(model, model.typeOf(taker)) ? fateOf(model, taker) : {};
  const variable = model.declaredSymbol(taker);
  return isVariable(variable) && canHoldNull(model, variable.type)
    ? fateOfReads(model, mentionsOf(model, variable))
    : {};
}

/** By syntax: whether an element is dereferenced, or put into a variable. */
function mayUseElement(collection: Expression): boolean {
  if (collection.parent?.kind === 'variable') {
    return (
      mentionsIn(memberAround(collection))
        .get(collection.parent.name)
        ?.some((copy) => takerOf(copy)) ?? false
    );
  }
  const taker = takerOf(collection);
  return (
    taker !== undefined &&
    (taker.kind !== 'element' || taker.parent?.kind === 'member' || holderOf(taker) !== undefined)
  );
}

export function elementHazardsIn(model: Model, file: SourceFile): Hazard[] {
  const { reads, results } = candidatesIn(file);
  return [...reads, ...results].filter(mayUseElement).flatMap((collection) => {
    const named = collection.kind === 'invocation' ? model.callOf(collection)?.method : model.symbolOf(collection);
    if ((named?.kind !== 'method' && !isStore(named)) || !named.declaration || !holdsReferences(model, named))
      return [];
    const symbol = isStore(named) ? storeBehind(model, named) : named;
    const { stored, belief } = knowledgeOf(model, symbol, file);
    if (!belief) return [];
    const use = withCopies(model, collection)
      .map((copy) => unguardedFate(model, copy).use)
      .find(Boolean);
    const isShown = stored !== undefined && mostlyTests(belief, 1, 1);
    const isWorthALook = stored ? mostlyTests(belief, 1, 0.5) : mostlyTests(belief, 2, 0.5);
    if (!use || !isWorthALook) return [];
    const origin = stored ? ({ kind: 'stored', at: stored } as const) : ({ kind: 'believed' } as const);
    return { source: collection, symbol, origin, tests: belief.tests, use, isShown };
  });
}

const holdsReferences = memoized((model, { type }: MemberSymbol): boolean => {
  const element = type.kind === 'named' && type.args.length === 2 ? type.args[1] : elementTypeOf(type);
  return element !== undefined && canHoldNull(model, element);
});

const knowledgeOf = perFile((model, symbol, file): { stored?: Node | undefined; belief?: Belief } => {
  const aliases = isStore(symbol) ? aliasesOf(model, symbol) : [symbol];
  const mentions = aliases
    .flatMap((alias) => mentionsNear(model, alias, file))
    .flatMap((mention) => withCopies(model, valueAt(mention)));
  if (!mentions.some(mayTestElement)) return {};
  const returned = bodiesOf(symbol)
    .flatMap(returnedExpressions)
    .flatMap((value) => {
      const local = model.symbolOf(value);
      return local?.kind === 'local' ? mentionsOf(model, local) : [];
    });
  const stored = [...mentions, ...returned]
    .map((mention) => nullStoredIn(model, mention))
    .find((store) => store && !runsAtTheEnd(model, store));
  return { stored, belief: beliefOf(mentions.map((mention) => unguardedFate(model, mention))) };
});

function mayTestElement(collection: Expression): boolean {
  return takerOf(collection) !== undefined && /null|\?\.|\(!?\w+(\[\w+\])?\)/.test(textOf(memberAround(collection)));
}

function nullStoredIn(model: Model, { parent }: Expression): Node | undefined {
  const outer = parent?.parent;
  if (parent?.kind === 'element') {
    return outer?.kind === 'assignment' && outer.left === parent && nullIn(model, outer.right) ? outer : undefined;
  }
  if (parent?.kind !== 'member' || outer?.kind !== 'invocation' || !/^(Add|Insert|Enqueue|Push)$/.test(parent.name))
    return undefined;
  return outer.args.some(({ expression }) => nullIn(model, expression)) ? outer : undefined;
}

function unguardedFate(model: Model, collection: Expression): Fate {
  const fate = fateOfElements(model, collection);
  if (fate.test) return runsAtTheEnd(model, collection) ? {} : fate;
  const isSafe =
    fate.use && (isSweptFirst(collection) || isIndexVouchedFor(collection) || isDeadCode(model, collection));
  return isSafe ? {} : fate;
}

/** Whether the member has already filled the collection, or gone through it for nulls. */
function isSweptFirst(collection: Expression): boolean {
  const others = mentionsIn(memberAround(collection)).get(lastNameOf(collection) ?? '') ?? [];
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
  const indexes = taker.args.flatMap(namesIn);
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
