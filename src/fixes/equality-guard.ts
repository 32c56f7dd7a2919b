import type { TextEdit } from '../diagnostics/report.js';
import type { Model } from '../semantics/model.js';
import type { Expression, MethodDeclaration } from '../syntax/tree.js';
import { insertAfter, insertBefore } from './edits.js';

/** The expression that a method returns, when its body is nothing else. */
export function soleResultOf({ body }: MethodDeclaration): Expression | undefined {
  if (body?.kind !== 'block') return body;
  const [only, more] = body.statements;
  return !more && only?.kind === 'return' ? only.expression : undefined;
}

/** Turns `result` into `condition && result`. */
export function requireFirst(result: Expression, condition: string): TextEdit[] {
  const isLooser =
    result.kind === 'conditional' || (result.kind === 'binary' && ['||', '??'].includes(result.operator));
  return isLooser
    ? [insertBefore(result, `${condition} && (`), insertAfter(result, ')')]
    : [insertBefore(result, `${condition} && `)];
}

/** A null test that no operator can intercept, in the project's version of C#. */
export function plainNullTest(
  model: Model,
  at: Expression | MethodDeclaration,
  operand: string,
  isNull: boolean,
): string {
  const { languageVersion } = model.assemblyOf(at.file.path);
  if (languageVersion < 7) return `${isNull ? '' : '!'}ReferenceEquals(${operand}, null)`;
  if (isNull) return `${operand} is null`;
  return languageVersion >= 9 ? `${operand} is not null` : `!(${operand} is null)`;
}
