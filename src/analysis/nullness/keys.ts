// What the key of a lookup, such as `id` in `Find(id)`, says about whether something will be found.
import { constantNumberOf } from '../../semantics/constant-number.js';
import { fixedValueOf } from '../../semantics/constant-text.js';
import { bodiesOf, isWritten, originsOf, receiverOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isNamed } from '../../semantics/types.js';
import { calleeName, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import {
  conditionsAt,
  isNullValue,
  lastNameOf,
  type Mention,
  mentionsBeside,
  mentionsIn,
  valueAt,
} from '../null-flow/index.js';

/** A lookup of a constant finds the same thing each time, so the first run shows whether it is there. */
export function hasConstantKey(model: Model, value: Expression): boolean {
  if (value.kind !== 'invocation') return false;
  const isConstant = (expression: Expression): boolean => {
    const node = unwrap(
      fixedValueOf(model, expression)?.kind === 'literal' ? fixedValueOf(model, expression)! : expression,
    );
    if (node.kind === 'cast') return isConstant(node.operand);
    if (node.kind === 'literal' || node.kind === 'typeOperator' || lastNameOf(node) === 'nameof') return true;
    const symbol = node.kind === 'name' || node.kind === 'member' ? model.symbolOf(node) : undefined;
    return symbol?.kind === 'field' && symbol.isStatic;
  };
  const [key] = value.args;
  return key ? isConstant(key.expression) : 'typeArguments' in value.callee && value.callee.typeArguments.length > 0;
}

/** A key that the code has kept, or takes from a collection, was most likely found before. One from a caller may be anything. */
export function hasStoredKey(model: Model, value: Expression): boolean {
  const key = value.kind === 'invocation' ? value.args[0]?.expression : undefined;
  // `width - 1` is a bound that the code keeps, where `x + 1` may step over one.
  const isGiven = (origin: Expression): boolean =>
    origin.kind === 'binary'
      ? descendants(origin, 'name').some((name) => ['parameter', 'local'].includes(model.symbolOf(name)?.kind ?? ''))
      : model.symbolOf(origin)?.kind === 'parameter';
  return !!key && !originsOf(model, key).every(isGiven);
}

/** Whether the way to the use asks about the same key or collection, or has just added to it. */
export function isKeyVouchedFor(model: Model, lookup: Expression, use: Expression): boolean {
  const namesIn = (node: Node | undefined): string[] =>
    node && node.kind !== 'lambda' ? [...mentionsIn(node).keys()] : [];
  const keys =
    lookup.kind === 'invocation'
      ? lookup.args.filter(({ modifier }) => !modifier).flatMap(({ expression }) => namesIn(expression))
      : [];
  const receiver = receiverOf(lookup);
  const isAsked = conditionsAt(use).some(({ test }) => {
    const some = (names: string[], fits: (model: Model, mention: Mention) => boolean): boolean =>
      names.some((name) =>
        mentionsIn(test)
          .get(name)
          ?.some((mention) => fits(model, mention)),
      );
    return some(namesIn(receiver), asksCollection) || some(keys, asksAboutKey);
  });
  const names = [...keys, ...(receiver ? [lastNameOf(receiver)] : [])];
  const earlier = names.flatMap((name) => mentionsBeside(lookup, name)).flatMap(({ parent }) => parent?.parent ?? []);
  return isAsked || earlier.some((call) => call.kind === 'invocation' && call.end < lookup.start && adds(model, call));
}

/** `items.Count`, `items.Any()` or any other question with a `bool` for its answer. */
function asksCollection(model: Model, { parent }: Mention): boolean {
  if (parent?.kind !== 'member') return false;
  return ['Count', 'Length', 'Peek'].includes(parent.name) || isNamed(model.typeOf(valueAt(parent)), 'System.Boolean');
}

/** `id != -1` and `key != null` say that there is a key, not that it will be found. */
function asksAboutKey(model: Model, { parent }: Mention): boolean {
  if (parent?.kind !== 'binary' || (parent.operator !== '==' && parent.operator !== '!=')) return true;
  return !isNullValue(parent.right) && constantNumberOf(model, parent.right) === undefined;
}

export const adders: readonly string[] = ['Add', 'TryAdd', 'AddRange', 'Insert', 'Push', 'Enqueue'];

/** A collection's own method, or one of the project's that calls it or sets an element. */
function adds(model: Model, call: Invocation): boolean {
  const [body] = bodiesOf(model.callOf(call)?.method);
  if (!body) return adders.includes(calleeName(call) ?? '');
  return adders.some((name) => mentionsIn(body).has(name)) || descendants(body, 'element').some(isWritten);
}
