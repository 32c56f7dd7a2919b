import type { RawNode } from '../raw-tree.js';
import type { Query, QueryClause } from '../tree.js';
import { between, none, type Lowering } from './context.js';
import { lowerExpression } from './expressions.js';
import { lowerVariable } from './patterns.js';
import { lowerType } from './types.js';

export function lowerQuery(raw: RawNode, context: Lowering): Query {
  const clauses: QueryClause[] = [];
  for (const part of raw.parts) {
    if (part.type === 'identifier') {
      clauses.push(continuation('into', part, context));
      continue;
    }
    clauses.push(lowerClause(part, context));
    const into = part.find('join_into_clause');
    if (into) clauses.push(continuation('joinInto', into.child(-1), context));
  }
  return context.make('query', raw, { clauses });
}

function lowerClause(raw: RawNode, context: Lowering): QueryClause {
  const clause = raw.child(0).type as QueryClause['clause'];
  const name = raw.before(clause === 'let' ? '=' : 'in');
  const parts = raw.parts.filter((part) => part.type !== 'join_into_clause');
  return context.make('queryClause', between(raw, parts.at(-1)!), {
    clause,
    type: name && name !== parts[0] ? lowerType(parts[0]!, context) : undefined,
    variable: context.optional(name, lowerVariable),
    expressions: context.list(parts.slice(name ? parts.indexOf(name) + 1 : 0), lowerExpression),
  });
}

function continuation(clause: 'into' | 'joinInto', name: RawNode, context: Lowering): QueryClause {
  const variable = lowerVariable(name, context);
  return context.make('queryClause', name, { clause, type: undefined, variable, expressions: none });
}
