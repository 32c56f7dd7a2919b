// The null check that a value stands in, and the `catch` around a use.
import { isNullLiteral, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Node, Statement } from '../../syntax/tree.js';
import { ancestor, contains } from '../../syntax/walk.js';
import { factsOf, type NullFact } from './facts.js';

export interface NullCheck {
  /** The check, such as `x == null`. For `if (x)`, the value itself. */
  readonly node: Expression;
  /** `conditional` is `?.`, `??` or `??=`. `implied` asks for more than presence, as `x is Enemy` does. */
  readonly form: NullFact['form'] | 'conditional' | 'implied';
  readonly isTrueForNull: boolean;
}

export function nullCheckOf(value: Expression): NullCheck | undefined {
  const outer = withWrappers(value);
  const { parent } = outer;
  const check = (node: Expression, form: NullCheck['form']): NullCheck => ({ node, form, isTrueForNull: false });
  switch (parent?.kind) {
    case 'member':
    case 'element':
      return parent.conditional && parent.target === outer ? check(parent, 'conditional') : undefined;
    case 'assignment':
      if (parent.left !== outer) return nullCheckOf(parent);
      return parent.operator === '??=' ? check(parent, 'conditional') : undefined;
    case 'cast': {
      const ofCast = nullCheckOf(parent);
      return ofCast?.form === 'operator' ? { ...ofCast, form: 'reference' } : ofCast;
    }
    case 'unary':
      return parent.operator === '!' ? { node: parent, form: 'bool', isTrueForNull: true } : undefined;
    case 'binary':
      if (parent.operator === '??') return parent.left === outer ? check(parent, 'conditional') : undefined;
      if (parent.operator === '&&' || parent.operator === '||') return check(outer, 'bool');
      return isNullLiteral(parent.left === outer ? parent.right : parent.left) ? checkBy(parent, outer) : undefined;
    case 'is':
      return checkBy(parent, outer) ?? check(parent, 'implied');
    case 'argument':
      return parent.parent?.kind === 'invocation' ? checkBy(parent.parent, outer) : undefined;
    default:
      return parent && 'condition' in parent && parent.condition === outer ? check(outer, 'bool') : undefined;
  }
}

function checkBy(node: Expression, value: Expression): NullCheck | undefined {
  const [ifTrue, ifFalse] = [true, false].map((outcome) =>
    factsOf(node, outcome).find(({ operand }) => unwrap(operand) === unwrap(value)),
  );
  const form = ifTrue && ifFalse ? ifTrue.form : 'implied';
  return (ifTrue ?? ifFalse) && { node, form, isTrueForNull: ifFalse?.isNull === false };
}

/** Whether the value is compared with null or used as a `bool`, which is how Unity's own check is written. */
export function isUnityCheckOf(value: Expression): boolean {
  const form = nullCheckOf(value)?.form;
  return form === 'bool' || form === 'operator';
}

/** The whole condition of which the operand is a part. */
export function conditionAround(operand: Expression): Expression {
  let outer = nullCheckOf(operand)?.node ?? operand;
  while (outer.parent && ['binary', 'unary', 'parenthesized', 'is'].includes(outer.parent.kind)) {
    outer = outer.parent as Expression;
  }
  return outer;
}

export function statementsOf(statement: Statement | undefined): readonly Statement[] {
  return statement?.kind === 'block' ? statement.statements : statement ? [statement] : [];
}

/** A `catch` that names the exception means it to happen. One for any exception only keeps the game running. */
export function catchOf(use: Node): 'by-name' | 'any' | undefined {
  for (let attempt = ancestor(use, 'try'); attempt; attempt = ancestor(attempt, 'try')) {
    if (!contains(attempt.block, use)) continue;
    const names = attempt.catches.map(({ type }) => (type?.kind === 'namedType' ? type.name : 'Exception'));
    if (names.includes('NullReferenceException') || names.includes('MissingReferenceException')) return 'by-name';
    if (names.includes('Exception') || names.includes('SystemException')) return 'any';
  }
  return undefined;
}
