// Follows a value that may be null to the check that allows for that, or to the use that throws.
import { isWritten } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { Expression } from '../../syntax/tree.js';
import { catchOf, nullCheckOf } from './checks.js';
import { lastNameOf, mentionsBeside, withCasts } from './mentions.js';
import { allowsForNull, isNullChecked, isUnderOwnCheck } from './queries.js';
import { stateOfMention } from './solutions.js';
import { isTakenOnTrust } from './state.js';
import { type Use, useOf } from './summary.js';

/** The name of the variable that the value is put straight into, or that a call fills through `out`. */
export function holderOf(value: Expression): string | undefined {
  const outer = withCasts(value);
  const { parent } = outer;
  if (parent?.kind === 'variable') return parent.name;
  if (parent?.kind === 'expressionStatement' && value.kind === 'invocation') {
    const filled = value.args.find(({ modifier }) => modifier === 'out')?.expression;
    if (filled?.kind !== 'declaration') return filled && lastNameOf(filled);
    return filled.designation.kind === 'variable' ? filled.designation.name : undefined;
  }
  const isStored = parent?.kind === 'assignment' && parent.operator === '=' && parent.right === outer;
  return isStored && parent.left.kind !== 'element' ? lastNameOf(parent.left) : undefined;
}

/** How many later mentions of a variable are looked at for the value that was put into it. */
const maxReads = 24;

/** The later reads of the variable that the value is put into. */
function readsAfter(value: Expression): Expression[] {
  const later = mentionsBeside(value, holderOf(value)).filter((read) => read.start >= value.end && !isWritten(read));
  return later.slice(0, maxReads);
}

function holds(model: Model, read: Expression, value: Expression): boolean {
  return stateOfMention(model, read).values.includes(value);
}

/** A check that allows for null, of the value or of the variable that holds it. */
export function checkOf(model: Model, value: Expression): Expression | undefined {
  if (allowsForNull(model, withCasts(value))) return value;
  const check = readsAfter(value).find((read) => allowsForNull(model, read));
  const isReplaced = (other: Expression): boolean =>
    value.end <= other.start && other.end <= check!.start && isWritten(other);
  return check && (!mentionsBeside(value, holderOf(value)).some(isReplaced) || holds(model, check, value))
    ? check
    : undefined;
}

/** The first use of the value, or of the variable that holds it, that nothing in its body guards. */
export const uncheckedUseOf = memoized((model, value: Expression): Use | undefined => {
  const outer = withCasts(value);
  if (outer.kind === 'postfix' || nullCheckOf(outer) || isWritten(value) || isUnderOwnCheck(value)) return undefined;
  if (holderOf(value)) return uncheckedUseAmong(model, readsAfter(value), (read) => holds(model, read, value));
  return uncheckedUseAmong(model, [outer.kind === 'parenthesized' ? value : outer], () =>
    isTakenOnTrust(stateOfMention(model, value)),
  );
});

/** The same, given the reads of a variable. Once it has been checked, a later use is a matter for `foundNullAt`. */
export function uncheckedUseAmong(
  model: Model,
  reads: readonly Expression[],
  isUnchecked: (read: Expression) => boolean,
): Use | undefined {
  if (reads.some((read) => isNullChecked(model, read))) return undefined;
  for (const read of reads) {
    const use = useOf(model, read);
    if (use && catchOf(read) !== 'by-name' && isUnchecked(read)) return use;
  }
  return undefined;
}
