// The types that flow through a pattern.
import type * as syntax from '../../syntax/tree.js';
import type { Binder } from '../binder.js';
import { UNKNOWN } from '../generics.js';
import { isVar, resolveType } from '../names/type-nodes.js';
import type { Type } from '../symbols.js';
import { memberOfValue } from './access.js';
import type { Question } from './evaluator.js';
import { meaningOf, typeOf, withoutNullable } from './meanings.js';
import { deconstructedType, enumeratedType } from './protocols.js';

const INPUT_TYPE: Question<syntax.Pattern, Type> = { compute: computeInput, cyclic: UNKNOWN };

/** The type of the value that a pattern is tried on. */
function inputTypeOf(binder: Binder, pattern: syntax.Pattern): Type {
  return binder.evaluator.ask(INPUT_TYPE, pattern);
}

/** The type that the value is known to have once the pattern has matched. */
export function matchedType(binder: Binder, pattern: syntax.Pattern): Type {
  if (pattern.kind === 'typePattern' && pattern.type) {
    return isVar(pattern.type) ? inputTypeOf(binder, pattern) : resolveType(binder, pattern.type);
  }
  const named = pattern.kind === 'constantPattern' ? meaningOf(binder, pattern.expression) : undefined;
  if (named?.kind === 'typeName') return named.type;
  if (pattern.kind === 'parenthesizedPattern') return matchedType(binder, pattern.pattern);
  if (pattern.kind === 'binaryPattern' && pattern.operator === 'and') return matchedType(binder, pattern.right);
  const input = inputTypeOf(binder, pattern);
  return pattern.kind === 'typePattern' || pattern.kind === 'listPattern' ? withoutNullable(input) : input;
}

function computeInput(binder: Binder, pattern: syntax.Pattern): Type {
  const parent = pattern.parent!;
  switch (parent.kind) {
    case 'is':
      return typeOf(binder, parent.operand);
    case 'switchArm':
      return typeOf(binder, (parent.parent as syntax.SwitchExpression).operand);
    case 'switchLabel':
      return typeOf(binder, (parent.parent!.parent as syntax.SwitchStatement).operand);
    case 'binaryPattern':
      return parent.operator === 'and' && pattern === parent.right
        ? matchedType(binder, parent.left)
        : inputTypeOf(binder, parent);
    case 'notPattern':
    case 'parenthesizedPattern':
      return inputTypeOf(binder, parent);
    case 'listPattern':
      return enumeratedType(binder, matchedType(binder, parent), parent);
    case 'subpattern':
      return typeOfSubpattern(binder, parent);
    default:
      return UNKNOWN;
  }
}

function typeOfSubpattern(binder: Binder, subpattern: syntax.Subpattern): Type {
  const owner = subpattern.parent as syntax.TypePattern;
  const whole = matchedType(binder, owner);
  const position = owner.positional?.indexOf(subpattern) ?? -1;
  if (position >= 0) return deconstructedType(binder, whole, position, owner.positional!.length, subpattern);
  return subpattern.path.reduce((type, name) => {
    const member = memberOfValue(binder, withoutNullable(type), { name, at: subpattern });
    return member?.kind === 'value' ? member.type : UNKNOWN;
  }, whole);
}
