// The state of an expression, from those of the variables and calls in it.
import type { Model } from '../../semantics/model.js';
import { isReferenceType } from '../../semantics/types.js';
import { calleeName, isNullLiteral, unwrap } from '../../syntax/expressions.js';
import type { Expression } from '../../syntax/tree.js';
import { conditionalReceiversOf } from './facts.js';
import { stateOfMention } from './solutions.js';
import { ALIVE, isTakenOnTrust, joinStates, joinValues, provenNotNull, type State, UNKNOWN } from './state.js';

/** The engine's calls that make an object. */
export const factories: readonly string[] = ['Instantiate', 'AddComponent', 'CreateInstance', 'CreatePrimitive'];
const maxNesting = 8;

/** What is known of the expression's value where it stands. Code that cannot run counts as `alive`. */
export function stateAt(model: Model, expression: Expression): State {
  return stateOfValue(model, expression, (mention) => stateOfMention(model, mention));
}

/** The state of a variable that is given the expression. Its `values` are what the value can come from unchecked. */
export function stateOfCopy(model: Model, expression: Expression): State {
  return stateOfValue(model, expression, (mention) => {
    const state = stateOfMention(model, mention);
    const values = isTakenOnTrust(state) ? joinValues([mention], state.values) : state.values;
    return { ...state, values, entry: undefined, foundNullAt: undefined, isChecked: false };
  });
}

function stateOfValue(model: Model, expression: Expression, read: (mention: Expression) => State, depth = 0): State {
  const node = unwrap(expression);
  if (depth > maxNesting) return UNKNOWN;
  const stateOf = (part: Expression): State => stateOfValue(model, part, read, depth + 1);
  // `x!` tells the compiler, and us, that the author vouches for it.
  if (expression.kind === 'postfix' && node !== expression)
    return isNullLiteral(node) ? UNKNOWN : { ...stateOf(node), values: [] };
  switch (node.kind) {
    case 'literal':
      return isNullLiteral(node) ? { ...UNKNOWN, status: 'null', values: [node] } : { ...ALIVE, guard: 'reference' };
    case 'typeOperator':
      if (node.operator !== 'default') return UNKNOWN;
      return { ...UNKNOWN, status: isReferenceType(model.typeOf(node)) ? 'null' : 'unchecked', values: [node] };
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
      return factories.includes(calleeName(node) ?? '') && conditionalReceiversOf(node).length === 0
        ? ALIVE
        : read(node);
    case 'cast':
      return stateOf(node.operand);
    case 'as': {
      const [own, inner] = [read(node), stateOf(node.operand)];
      const isMade = unwrap(node.operand).kind === 'invocation' && inner.status === 'alive';
      return isMade ? inner : { ...own, values: own.guard ? [] : joinValues(own.values, inner.values) };
    }
    case 'assignment':
      return node.operator === '=' ? stateOf(node.right) : UNKNOWN;
    case 'conditional':
      return joinStates(stateOf(node.whenTrue), stateOf(node.whenFalse));
    case 'switchExpression':
      return { ...UNKNOWN, values: node.arms.map((arm) => stateOf(arm.expression).values).reduce(joinValues, []) };
    case 'binary': {
      const { guard, values } = node.operator === '??' ? stateOf(node.right) : UNKNOWN;
      return guard ? provenNotNull(UNKNOWN, node) : { ...UNKNOWN, values };
    }
    case 'this':
    case 'name':
    case 'member':
    case 'element':
      return read(node);
    default:
      return UNKNOWN;
  }
}
