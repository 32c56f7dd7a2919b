// What the data flow follows: a variable under all its names, or a call or an element that the code repeats.
import { remember } from '../../semantics/collections.js';
import {
  type AccessPath,
  assignmentsTo,
  bodiesOf,
  isPath,
  pathOf,
  siblingPath,
  valuesOfGetter,
  type Write,
  writeAt,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { EventSymbol, FieldSymbol, PropertySymbol, TypeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { findMembers } from '../../semantics/types.js';
import { groupBy } from '../../source/group.js';
import { textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { lastNameOf, memberAround, mentionsBeside, mentionsIn, valueAt } from './mentions.js';

/** A term stands for all the expressions of a member that are written like it, such as `slots[i]` or `Find(id)`. */
export type Subject = AccessPath & { readonly term?: Expression };

export type Store = FieldSymbol | PropertySymbol | EventSymbol;

export function isStore(symbol: { readonly kind: string } | undefined): symbol is Store {
  return symbol?.kind === 'field' || symbol?.kind === 'property' || symbol?.kind === 'event';
}

/** The field `lamp` for `Light Lamp => lamp;`. Any other member is its own store. */
export const storeBehind = memoized((_model, member: Store): Store => {
  const body = bodiesOf(member)[0]?.body;
  const [value] = body?.kind === 'block' && body.statements.length > 1 ? [] : valuesOfGetter(member);
  const isOwn = value?.kind === 'name' || (value?.kind === 'member' && value.target.kind === 'this');
  const [field] = isOwn ? findMembers(member.container, value.name) : [];
  return field?.kind === 'field' && field.isStatic === member.isStatic ? field : member;
});

const namesOfStores = memoized((model, type: TypeSymbol) =>
  groupBy(type.members.filter(isStore), (member) => storeBehind(model, member)),
);

/** The store, and the properties of its type that only hand it out. */
export const aliasesOf = memoized((model, member: Store): readonly Store[] => {
  const store = storeBehind(model, member);
  return [
    ...new Set([store, member, ...((store.declaration && namesOfStores(model, store.container).get(store)) ?? [])]),
  ];
});

/** The writes outside tests, with those through a property in place of its setter's. */
export const writesOf = memoized((model, store: Store): readonly Write[] => {
  const aliases = aliasesOf(model, store);
  const setters = aliases.flatMap((alias) => bodiesOf(alias, 'set'));
  return aliases
    .flatMap((alias) => assignmentsTo(model, alias))
    .filter(({ at }) => !isTestCode(model, at) && !setters.some((setter) => contains(setter, at)));
});

const aliasPathsOf = memoized((model, path: AccessPath): readonly AccessPath[] =>
  isStore(path.symbol)
    ? aliasesOf(model, path.symbol).map((alias) => (alias === path.symbol ? path : siblingPath(path, alias)))
    : [path],
);

/** The names under which code can mention the subject. */
export const namesOf = memoized((model, subject: Subject): readonly string[] =>
  subject.term
    ? [lastNameOf(subject.term) ?? '']
    : aliasPathsOf(model, subject).map(({ symbol }) => symbol?.name ?? 'this'),
);

const maxTermLength = 400;
const spellings = new WeakMap<Node, string>();

/** The same for `this.a?.b[ i ]` and `a.b[i]`. */
export function spellingOf(expression: Expression): string {
  const node = unwrap(expression);
  if (node.kind === 'name' && node.typeArguments.length === 0) return node.name;
  return remember(spellings, node, () => textOf(node).replace(/\bthis\s*\.|\s+|\?(?=\s*[.[])/g, ''));
}

const termsIn = memoized((_model, _member: Node) => new Map<string, Map<string, Subject | undefined>>());

/** Undefined for a value that its member computes only once, of which nothing can be known. */
export function subjectOf(model: Model, expression: Expression): Subject | undefined {
  const node = unwrap(expression);
  const path = pathOf(model, node);
  const name = path || node.end - node.start > maxTermLength ? undefined : lastNameOf(node);
  if (!name) return path;
  const terms = remember(termsIn(model, memberAround(node)), name, () => {
    const found = new Map<string, Subject | undefined>();
    for (const term of mentionsBeside(node, name).flatMap(valuesFrom)) {
      const spelling = term.end - term.start > maxTermLength ? '' : spellingOf(term);
      found.set(spelling, found.has(spelling) ? { symbol: undefined, parent: undefined, term } : undefined);
    }
    return found;
  });
  return terms.get(spellingOf(node));
}

/** For the `a` of `a()[0]`: `a()` and `a()[0]`. */
function valuesFrom(mention: Expression): Expression[] {
  const values = [valueAt(mention)];
  for (const { parent } of values) if (parent?.kind === 'element' || parent?.kind === 'as') values.push(parent);
  return values;
}

/** It compares names first, so most expressions are never bound. */
export function refersTo(model: Model, expression: Expression, subject: Subject): boolean {
  const { term } = subject;
  if (!term) return aliasPathsOf(model, subject).some((path) => isPath(model, expression, path));
  const node = unwrap(expression);
  const isAlike = node.kind === term.kind && node.end - node.start <= maxTermLength;
  return isAlike && lastNameOf(node) === lastNameOf(term) && spellingOf(node) === spellingOf(term);
}

/** What evaluating this one node writes to the subject. */
export function writeTo(model: Model, node: Node, subject: Subject): Write | undefined {
  if (subject.term)
    return node.kind === 'assignment' && refersTo(model, node.left, subject)
      ? { at: node, value: node.right }
      : undefined;
  for (const path of aliasPathsOf(model, subject)) {
    const write = writeAt(model, node, path);
    if (write) return write;
  }
  return undefined;
}

/** Whether the node gives the term another meaning, as `id = next` does to `Find(id)`. */
export function changesInputOf(term: Expression, node: Node): boolean {
  const target = node.kind === 'assignment' ? node.left : node.kind === 'declaration' ? node.designation : node;
  const isWrite = target.kind === 'variable' || (target.kind === 'name' && target !== node);
  return isWrite && mentionsIn(term).has(target.name);
}
