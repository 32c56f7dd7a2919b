import type { Model } from '../../semantics/model.js';
import { isReferenceType } from '../../semantics/types.js';
import { calleeName, isNullLiteral, unwrap } from '../../syntax/expressions.js';
import type { Expression } from '../../syntax/tree.js';
import { conditionalReceiversOf } from './claims.js';
import { ALIVE, joinStates, UNCHECKED, type State } from './state.js';
import { provenNotNull } from './verdicts.js';

const factory = /^(Instantiate|AddComponent|CreateInstance|CreatePrimitive)$/;
const NULL: State = { ...UNCHECKED, status: 'null' };
const deepestValue = 8;

/** The state of an expression's value. `stateOfVariable` answers for the variables and fields in it. */
export function stateOfValue(
  model: Model,
  expression: Expression,
  stateOfVariable: (variable: Expression) => State | undefined,
  depth = 0,
): State {
  const node = unwrap(expression);
  if (depth > deepestValue) return UNCHECKED;
  const stateOf = (part: Expression): State => stateOfValue(model, part, stateOfVariable, depth + 1);
  switch (node.kind) {
    case 'literal':
      // `null!` tells the compiler, and us, that something else will set it.
      if (isNullLiteral(node)) return node === expression ? NULL : UNCHECKED;
      return { ...ALIVE, guard: 'reference' };
    case 'typeOperator':
      return node.operator === 'default' && isReferenceType(model.typeOf(node)) ? NULL : UNCHECKED;
    case 'new':
    case 'newArray':
    case 'anonymousObject':
    case 'collection':
    case 'initializer':
    case 'lambda':
    case 'interpolatedString':
    case 'throwExpression':
      return model.isUnityObject(model.typeOf(node)) ? ALIVE : { ...ALIVE, guard: 'reference' };
    case 'invocation':
      return factory.test(calleeName(node) ?? '') && conditionalReceiversOf(node).length === 0 ? ALIVE : UNCHECKED;
    case 'cast':
      return stateOf(node.operand);
    case 'as':
      return unwrap(node.operand).kind === 'invocation' ? stateOf(node.operand) : UNCHECKED;
    case 'assignment':
      return node.operator === '=' ? stateOf(node.right) : UNCHECKED;
    case 'conditional':
      return joinStates(stateOf(node.whenTrue), stateOf(node.whenFalse));
    case 'binary':
      return node.operator === '??' && stateOf(node.right).guard ? provenNotNull(UNCHECKED, node) : UNCHECKED;
    case 'this':
    case 'name':
    case 'member':
      return stateOfVariable(node) ?? UNCHECKED;
    default:
      return UNCHECKED;
  }
}
