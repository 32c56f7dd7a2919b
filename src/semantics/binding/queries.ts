// LINQ query expressions over `IEnumerable<T>` and `IQueryable<T>`.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { UNKNOWN } from '../generics.js';
import { resolveType } from '../names/type-nodes.js';
import type { Type } from '../symbols.js';
import { derivesFrom, elementTypeOf } from '../types.js';
import { typeOf } from './meanings.js';

const ENUMERABLE = 'System.Collections.Generic.IEnumerable';

function typeAt(binder: Binder, clause: syntax.QueryClause | undefined, index: number): Type {
  const expression = clause?.expressions[index];
  return expression ? typeOf(binder, expression) : UNKNOWN;
}

function previousClause(clause: syntax.QueryClause): syntax.QueryClause | undefined {
  const { clauses } = clause.parent as syntax.Query;
  return clauses[clauses.indexOf(clause) - 1];
}

/** What a `select` or `group` clause yields. */
function yieldedType(binder: Binder, clause: syntax.QueryClause | undefined): Type {
  const element = typeAt(binder, clause, 0);
  return clause?.clause === 'group'
    ? binder.known('System.Linq.IGrouping', typeAt(binder, clause, 1), element)
    : element;
}

export function typeOfRangeVariable(binder: Binder, clause: syntax.QueryClause): Type {
  if (clause.type) return resolveType(binder, clause.type);
  switch (clause.clause) {
    case 'let':
      return typeAt(binder, clause, 0);
    case 'into':
      return yieldedType(binder, previousClause(clause));
    case 'joinInto':
      return binder.known(ENUMERABLE, typeOfRangeVariable(binder, previousClause(clause)!));
    default:
      return elementTypeOf(typeAt(binder, clause, 0)) ?? UNKNOWN;
  }
}

export function typeOfQuery(binder: Binder, { clauses }: syntax.Query): Type {
  const source = typeAt(binder, clauses[0], 0);
  if (!clauses[0]?.type && !elementTypeOf(source)) return UNKNOWN;
  const element = yieldedType(binder, clauses.at(-1));
  const isQueryable = derivesFrom(source, 'System.Linq.IQueryable');
  if (endsInOrdering(clauses))
    return binder.known(`System.Linq.IOrdered${isQueryable ? 'Queryable' : 'Enumerable'}`, element);
  return binder.known(isQueryable ? 'System.Linq.IQueryable' : ENUMERABLE, element);
}

/** `select x` of the only range variable adds no call, so the result of an `orderby` before it is the query's. */
function endsInOrdering(clauses: readonly syntax.QueryClause[]): boolean {
  const continuation = clauses.findLastIndex(({ clause }) => clause === 'into');
  const variables = clauses.slice(Math.max(0, continuation)).flatMap(({ variable }) => variable ?? []);
  const last = clauses.at(-1)!;
  const selected = last.clause === 'select' ? last.expressions[0] : undefined;
  const isTrivial = variables.length === 1 && selected?.kind === 'name' && selected.name === variables[0]!.name;
  return isTrivial && clauses.at(-2)?.clause === 'orderby';
}
