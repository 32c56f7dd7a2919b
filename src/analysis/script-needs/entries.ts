// The references inside a script's arrays, lists and `[Serializable]` objects, and the code that relies on them.
import { constantNumberOf } from '../../semantics/constant-number.js';
import { alwaysRuns, assignmentsTo, bodiesOf, isVariable, isWritten, mentionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { Type } from '../../semantics/symbols.js';
import { calleeName, textOf, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { ElementAccess, Expression, Node } from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { isOnThis } from '../call-graph/index.js';
import { isEverChecked, isNullChecked, useOf } from '../null-flow/index.js';
import { hasFieldAttribute, storedElementOf, type StoredMember, storedMembersOf } from '../stored-data/index.js';

/** The fields from a script down to a reference that is not one of its own fields. */
export type EntryRoute = readonly { readonly member: StoredMember; readonly isList: boolean }[];

const maxDepth = 3;
const maxRoutes = 64;

export function routesInto(model: Model, member: StoredMember, above: EntryRoute = []): EntryRoute[] {
  if (hasFieldAttribute(member, 'SerializeReference')) return [];
  const element = storedElementOf(member.type);
  const held: Type = element ?? member.type;
  if (held.kind !== 'named') return [];
  const route = [...above, { member, isList: element !== undefined }];
  const isReference = model.isUnityObject(held);
  if (isReference) return element || above.length > 0 ? [route] : [];
  if (isReference === undefined || route.length >= maxDepth) return [];
  return storedMembersOf(model, held.symbol)
    .flatMap((inner) => routesInto(model, inner, route))
    .slice(0, maxRoutes);
}

/** The script's uses that throw on any empty entry. There are none if code tests the entries or can fill them. */
export function uncheckedEntryUses(model: Model, route: EntryRoute): Expression[] {
  const { member: leaf, isList } = route.at(-1)!;
  if (isList ? !isOnlyRead(model, leaf) : isEverChecked(model, leaf)) return [];

  let values = mentionsOf(model, route[0]!.member).filter(isOnThis);
  let calls: Expression[] = [];
  for (const [depth, step] of route.entries()) {
    if (depth > 0) {
      calls = step.isList ? [] : values.filter((value) => callsUseOf(model, value, step.member));
      values = values.flatMap((value) => {
        const access = withWrappers(value).parent;
        return access?.kind === 'member' && model.symbolOf(access) === step.member ? withCopies(model, access) : [];
      });
    }
    if (step.isList) values = values.flatMap((list) => elementsOf(model, list, reachesEveryEntry));
  }
  return values.some((value) => isNullChecked(model, value))
    ? []
    : [...values.filter((value) => useOf(model, value)), ...calls];
}

/** Whether code only counts the list and takes entries from it, and tests none of them. */
function isOnlyRead(model: Model, list: StoredMember): boolean {
  return mentionsOf(model, list).every((mention) => {
    const use = withWrappers(mention).parent;
    if (use?.kind === 'member') return /^(?:Length|Count|Contains|IndexOf)$/.test(use.name);
    if (use?.kind === 'element' && isWritten(use)) return false;
    if (use?.kind !== 'element' && use?.kind !== 'foreach') return isNullChecked(model, mention);
    return !elementsOf(model, mention, () => true).some((entry) => isNullChecked(model, entry));
  });
}

/** The expressions that hold an entry which this mention of a list gives out. */
function elementsOf(
  model: Model,
  list: Expression,
  counts: (model: Model, access: ElementAccess) => boolean,
): readonly Expression[] {
  const outer = withWrappers(list);
  const use = outer.parent;
  if (use?.kind === 'element') return use.target === outer && counts(model, use) ? withCopies(model, use) : [];
  if (use?.kind !== 'foreach' || use.collection !== outer || use.variable.kind !== 'declaration') return [];
  return mentionsOfLocal(model, use.variable.designation);
}

/** A loop or a random draw. Another index may well pass over the holes of a table. */
function reachesEveryEntry(model: Model, { args: [arg], target }: ElementAccess): boolean {
  const isSize = (bound: Expression | undefined): boolean =>
    bound?.kind === 'member' && ['Length', 'Count'].includes(bound.name) && textOf(bound.target) === textOf(target);
  const isZero = (bound: Expression | undefined): boolean => !!bound && constantNumberOf(model, bound) === 0;
  let index = arg && unwrap(arg.expression);
  const local = index && model.symbolOf(index);
  if (local?.kind === 'local') {
    index = local.declaration.initializer;
    const loop = local.declaration.parent?.parent;
    const test = loop?.kind === 'for' ? loop.condition : undefined;
    if (test) return isZero(index) && test.kind === 'binary' && test.operator === '<' && isSize(test.right);
    if (assignmentsTo(model, local).length > 1) return false;
  }
  if (index?.kind !== 'invocation' || !['Range', 'Next'].includes(calleeName(index) ?? '')) return false;
  const bounds = index.args.map(({ expression }) => expression);
  return isSize(bounds.at(-1)) && bounds.slice(0, -1).every(isZero);
}

/** The value, and the mentions of a local that it initializes. */
function withCopies(model: Model, value: Expression): readonly Expression[] {
  const { parent } = withWrappers(value);
  return parent?.kind === 'variable' ? mentionsOfLocal(model, parent) : [value];
}

function mentionsOfLocal(model: Model, declaration: Node): readonly Expression[] {
  const local = model.declaredSymbol(declaration);
  return isVariable(local) && assignmentsTo(model, local).length === 1 ? mentionsOf(model, local) : [];
}

/** Whether the object is asked to run a method of its own that always uses the field. */
function callsUseOf(model: Model, object: Expression, field: StoredMember): boolean {
  const access = withWrappers(object).parent;
  if (access?.kind !== 'member' || access.parent?.kind !== 'invocation') return false;
  return bodiesOf(model.symbolOf(access)).some((body) =>
    mentionsOf(model, field).some(
      (use) => contains(body, use) && isOnThis(use) && alwaysRuns(use) && useOf(model, use),
    ),
  );
}
