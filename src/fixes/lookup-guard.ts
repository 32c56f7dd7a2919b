// Fixes that skip the use of a lookup's result when nothing was found. Skipping can hide a fault, so each needs review.
import { resultOf, type UncheckedUse } from '../analysis/lookup-results/index.js';
import type { ProposedFix } from '../diagnostics/report.js';
import { isCoroutine } from '../semantics/flow/index.js';
import { returnsValue } from '../semantics/functions.js';
import type { Model } from '../semantics/model.js';
import { canDeclareAt, precedesElse } from '../semantics/statements.js';
import { qualifiedNameAt } from '../semantics/type-names.js';
import { textOf } from '../syntax/expressions.js';
import type { Expression, ExpressionStatement } from '../syntax/tree.js';
import { ancestor, enclosingFunction } from '../syntax/walk.js';
import { hasTryGetComponent, type Lookup } from '../unity/lookups.js';
import { freshName, hasComment, insertAfter, insertStatementBefore, isInStatementList, replace } from './edits.js';
import { asTryGetComponent } from './try-get-component.js';

export function guardFix(model: Model, lookup: Lookup, { use, variable }: UncheckedUse): ProposedFix | undefined {
  if (variable) return variable.kind === 'local' ? leaveEarly(model, lookup, variable.name) : undefined;
  const statement = statementOpenedBy(use);
  if (!statement || hasComment(use) || lookup.sought.kind === 'unknown') return undefined;

  const name = freshName(model, use, lookup.sought.kind === 'named' ? lookup.sought.symbol.name : 'component');
  const canTry = hasTryGetComponent(model, use.file.path) && canDeclareAt(model, use);
  const attempt = canTry ? asTryGetComponent(lookup, name) : undefined;
  if (attempt) {
    const guard = `if (${attempt}) ${name}`;
    const edits = precedesElse(statement)
      ? [replace(use, `{ ${guard}`), insertAfter(statement, ' }')]
      : [replace(use, guard)];
    return { safety: 'review', description: 'Skip this when the component is missing', edits };
  }
  if (!isInStatementList(statement)) return undefined;
  const [declaration] = insertStatementBefore(statement, `var ${name} = ${textOf(use)};`);
  const edits = [replace(use, `${declaration!.text}if (${name} != null) ${name}`)];
  return { safety: 'review', description: 'Skip this when nothing is found', edits };
}

/** The statement that does nothing but act on the result. */
function statementOpenedBy(use: Expression): ExpressionStatement | undefined {
  const statement = ancestor(use, 'expressionStatement');
  const declaresNothing = statement && !/\b(out|is)\b/.test(textOf(statement));
  return statement?.start === use.start && declaresNothing ? statement : undefined;
}

function leaveEarly(model: Model, { node }: Lookup, name: string): ProposedFix | undefined {
  const declaration = resultOf(node).parent?.parent;
  const block = declaration?.parent;
  const owner = enclosingFunction(node);
  if (declaration?.kind !== 'localDeclaration' || declaration.variables.length > 1 || block?.kind !== 'block')
    return undefined;
  const next = block.statements[block.statements.indexOf(declaration) + 1];
  if (!owner || !next) return undefined;

  const loop = ancestor(node, 'for', 'foreach', 'while', 'do', 'lambda', 'localFunction');
  const isIterator = isCoroutine(owner) && /\byield\s/.test(textOf(owner));
  const owesResults = 'parameters' in owner && owner.parameters.some(({ modifiers }) => modifiers.includes('out'));
  const canReturn =
    returnsValue(model, owner) === false && !owesResults && !(owner.kind === 'method' && owner.form === 'constructor');
  // `continue` in a `while` could skip the step that ends it.
  const exit =
    loop?.kind === 'foreach' || loop?.kind === 'for' ? 'continue' : isIterator ? 'yield break' : canReturn && 'return';
  if (!exit || ancestor(node, 'try')) return undefined;

  const log = `${qualifiedNameAt(model, 'UnityEngine.Debug', node)}.LogError("No ${name} was found.");`;
  const edits = insertStatementBefore(next, `if (${name} == null) { ${log} ${exit}; }`);
  return { safety: 'review', description: 'Say what is missing, and stop', edits };
}
