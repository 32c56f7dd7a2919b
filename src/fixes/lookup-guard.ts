// Fixes that skip an object which lacks the component. That is right only where any object at all can turn up: elsewhere
// a missing component is a fault, and skipping would hide it.
import type { UncheckedUse } from '../analysis/lookup-results/index.js';
import { withCasts } from '../analysis/null-flow/index.js';
import type { ProposedFix } from '../diagnostics/report.js';
import { isCoroutine, mentionsOf } from '../semantics/flow/index.js';
import { returnsValue } from '../semantics/functions.js';
import type { Model } from '../semantics/model.js';
import { canDeclareAt } from '../semantics/statements.js';
import type { LocalSymbol } from '../semantics/symbols.js';
import { textOf } from '../syntax/expressions.js';
import type { Block, Expression, Statement } from '../syntax/tree.js';
import { ancestor, contains, isFunction } from '../syntax/walk.js';
import { hasTryGetComponent, type Lookup } from '../unity/lookups.js';
import { freshName, hasComment, insertStatementBefore, replace } from './edits.js';
import { asTryGetComponent } from './try-get-component.js';

const description = 'Skip an object that lacks the component';

export function skipFix(model: Model, lookup: Lookup, { use, variable }: UncheckedUse): ProposedFix | undefined {
  if (variable) return variable.kind === 'local' ? leaveEarly(model, lookup, variable) : undefined;
  if (!opensOwnStatement(use) || hasComment(use) || lookup.sought.kind !== 'named') return undefined;
  if (!hasTryGetComponent(model, use.file.path) || !canDeclareAt(model, use)) return undefined;

  const name = freshName(model, use, lookup.sought.symbol.name);
  const attempt = asTryGetComponent(lookup, name);
  return attempt ? { safety: 'review', description, edits: [replace(use, `if (${attempt}) ${name}`)] } : undefined;
}

/** Whether the statement does nothing but act on the result, and can become an `if` without nesting in a bare one. */
function opensOwnStatement(use: Expression): boolean {
  const statement = ancestor(use, 'expressionStatement');
  if (statement?.start !== use.start || /\b(out|is)\b/.test(textOf(statement))) return false;
  const { parent } = statement;
  return parent?.kind === 'block' || (parent?.kind === 'foreach' && parent.parent?.kind === 'block');
}

/** Only where all that the exit skips needs the component. */
function leaveEarly(model: Model, { node }: Lookup, local: LocalSymbol): ProposedFix | undefined {
  const declaration = withCasts(node).parent?.parent;
  const block = declaration?.parent;
  if (declaration?.kind !== 'localDeclaration' || declaration.variables.length > 1 || block?.kind !== 'block')
    return undefined;
  const mentions = mentionsOf(model, local);
  const isAboutIt = (statement: Statement): boolean =>
    statement.kind === 'expressionStatement' && mentions.some((mention) => contains(statement, mention));
  const tail = block.statements.slice(-mentions.length - 1);
  const rest = tail.includes(declaration) ? tail.slice(tail.indexOf(declaration) + 1) : [];
  const exit = rest.length > 0 && rest.every(isAboutIt) ? exitOf(model, block) : undefined;
  if (!exit) return undefined;
  return {
    safety: 'review',
    description,
    edits: insertStatementBefore(rest[0]!, `if (${local.name} == null) ${exit};`),
  };
}

/** The statement that skips the rest of the block and no more. */
function exitOf(model: Model, block: Block): string | undefined {
  const owner = block.parent!;
  if (owner.kind === 'foreach' || owner.kind === 'for') return 'continue';
  if (owner.kind === 'if') {
    const outer = owner.parent;
    return outer?.kind === 'block' && outer.statements.at(-1) === owner ? exitOf(model, outer) : undefined;
  }
  if (!isFunction(owner)) return undefined;
  if (isCoroutine(owner) && /\byield\s/.test(textOf(owner))) return 'yield break';
  const owesResults = 'parameters' in owner && owner.parameters.some(({ modifiers }) => modifiers.includes('out'));
  return returnsValue(model, owner) === false && !owesResults ? 'return' : undefined;
}
