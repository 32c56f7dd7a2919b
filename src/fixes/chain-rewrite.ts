// Rewrites a `?.` chain so that Unity's own null test guards it.
import type { TextEdit } from '../diagnostics/report.js';
import { returnsValue } from '../semantics/functions.js';
import type { Model } from '../semantics/model.js';
import type { Type } from '../semantics/symbols.js';
import { typeNameAt } from '../semantics/type-names.js';
import { isNamed, isReferenceType, nullableUnderlying, sameType } from '../semantics/types.js';
import { variableOf } from '../semantics/variables.js';
import { isNullLiteral, textOf } from '../syntax/expressions.js';
import type { Binary, Expression, FunctionNode } from '../syntax/tree.js';
import { descendants, isFunction } from '../syntax/walk.js';
import { asBlockBody, hasComment, insertAfter, isRepeatable, replace } from './edits.js';
import { underIf } from './if-statement.js';
import { wrapped } from './precedence.js';
import { throwsEarlier } from './uncovered-uses.js';
import { conditionalLinksOf, type Guard, guardFor } from './unity-guard.js';

type Link = ReturnType<typeof conditionalLinksOf>[number];

const mostTests = 3;
/** An author gives a longer chain a name, and does not write it twice in one expression. */
const longestRepeatedChain = 24;

/** A chain cut at its last guarded `?`. What follows the cut stays as it is written. */
interface Cut {
  readonly chain: Expression;
  readonly tests: readonly string[];
  /** What stands before the cut once the tests have passed. */
  readonly head: string;
  readonly end: number;
  /** Whether a later `?.` can still make the rest null. */
  readonly staysConditional: boolean;
}

/** Guards the chain's links up to `last`. Undefined where no rewrite is certain to compile and mean the same. */
export function guardChain(model: Model, chain: Expression, last: Link): TextEdit[] | undefined {
  const all = conditionalLinksOf(chain);
  const links = all.slice(0, all.indexOf(last) + 1);
  if (hasComment(chain, { start: chain.start, end: last.operatorStart })) return undefined;
  if (throwsEarlier(model, links[0]!.target)) return undefined;

  const guard = guardFor(model, links[0]!.target);
  const guarded = guard && testsFor(model, guard, links);
  if (!guarded) return undefined;
  const cut = { ...guarded, chain, end: last.operatorStart + 1, staysConditional: links.length < all.length };
  const edits = rewrite(model, cut);
  return edits && [...guard.preparation, ...edits];
}

function rewrite(model: Model, cut: Cut): TextEdit[] | undefined {
  const { chain } = cut;
  const { parent } = chain;
  if (parent?.kind === 'expressionStatement') return underIf(model, parent, cut.tests.join(' && '), opening(cut, ''));
  if (parent && isFunction(parent)) {
    const givesValue = !isNamed(model.typeOf(chain), 'System.Void') && returnsValue(model, parent);
    if (!givesValue) return givesValue === false ? asIfInBlock(cut, parent) : undefined;
  }
  const isAssigned = parent?.kind === 'assignment' && parent.left === chain;
  return parent?.kind === 'for' || isAssigned ? undefined : asValue(model, cut);
}

/** Each link after the first is written again in every later test, so it must be a plain read, and they must be few. */
function testsFor(model: Model, guard: Guard, links: readonly Link[]): Pick<Cut, 'tests' | 'head'> | undefined {
  if (links.length > mostTests) return undefined;
  const tests = [guard.test];
  let head = guard.value;
  for (const [index, { target }] of links.entries()) {
    const type = model.typeOf(target);
    if (!isReferenceType(type) && model.isUnityObject(type) !== true) return undefined;
    if (index === 0) continue;
    if (!isRepeatable(model, target)) return undefined;
    head += target.file.text.slice(links[index - 1]!.operatorStart + 1, target.end);
    tests.push(`${head} != null`);
  }
  return { tests, head };
}

function opening({ chain, end, head }: Cut, before: string): TextEdit {
  return replace({ start: chain.start, end }, before + head);
}

function asIfInBlock(cut: Cut, owner: FunctionNode): TextEdit[] | undefined {
  const [open, close] = asBlockBody(owner, `if (${cut.tests.join(' && ')}) `) ?? [];
  return open && close && [replace({ start: open.start, end: cut.end }, open.text + cut.head), close];
}

function asValue(model: Model, cut: Cut): TextEdit[] | undefined {
  const links = cut.head.split('.').length - 1;
  if (links > 1 || (links === 1 && cut.head.length > longestRepeatedChain)) return undefined;
  const { chain } = cut;
  const type = model.typeOf(chain);
  const test = cut.tests.join(' && ');
  const user = chain.parent?.kind === 'binary' && chain.parent.left === chain ? chain.parent : undefined;
  const merged =
    user && !hasComment(user, { start: chain.end, end: user.right.start }) && mergedWith(model, cut, user, type);
  // `(a != null ? a.b : null) ?? c` is nothing that an author would write.
  if (merged || user?.operator === '??') return merged || undefined;

  // An `out` variable in the chain would no longer count as assigned where the result is tested.
  if (descendants(chain, 'argument').some(({ modifier }) => modifier === 'out')) return undefined;
  const nullableName = nullableUnderlying(type) && !cut.staysConditional ? typeNameAt(model, type, chain) : undefined;
  const takesNull =
    isReferenceType(type) || model.isUnityObject(type) === true || (cut.staysConditional && nullableUnderlying(type));
  if (!takesNull && !nullableName) return undefined;
  return wrapped(
    chain,
    '?:',
    opening(cut, `${test} ? `),
    insertAfter(chain, takesNull ? ' : null' : ` : (${nullableName})null`),
  );
}

/** `a?.b ?? c`, `a?.b == true` and `a?.b != null` have plainer forms than a nullable conditional. */
function mergedWith(model: Model, cut: Cut, user: Binary, type: Type): TextEdit[] | undefined {
  const { operator, right } = user;
  const test = cut.tests.join(' && ');
  const value = cut.staysConditional ? undefined : nullableUnderlying(type);
  const tail = { start: cut.chain.end, end: user.end };
  const isTrueOnly = `${operator} ${textOf(right)}` === '== true' || `${operator} ${textOf(right)}` === '?? false';
  if (isNamed(value, 'System.Boolean') && isTrueOnly)
    return wrapped(user, '&&', opening(cut, `${test} && `), replace(tail, ''));
  const isNeverNull =
    cut.chain.kind === 'member' &&
    cut.end === cut.chain.operatorStart + 1 &&
    /^(transform|gameObject|name)$/.test(cut.chain.name) &&
    !variableOf(model, cut.chain)?.declaration;
  const result = isNeverNull ? type : value;
  if (operator === '??' && result && sameType(result, model.typeOf(right))) {
    const between = replace({ start: user.operatorStart, end: user.operatorStart + 2 }, ':');
    return wrapped(user, '?:', opening(cut, `${test} ? `), between);
  }
  const isPlain = cut.tests.every((part) => /^[^&]+ != null$/.test(part));
  if (!isNullLiteral(right) || !isReferenceType(type)) return undefined;
  if (operator === '!=') return wrapped(user, '&&', opening(cut, `${test} && `));
  if (operator !== '==' || !isPlain) return undefined;
  const failures = cut.tests.map((part) => part.replace(/!= null$/, '== null'));
  return wrapped(user, '||', opening(cut, `${failures.join(' || ')} || `));
}
