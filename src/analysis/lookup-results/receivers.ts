// What is known about the object that a component is looked up on.
import { alwaysHasComponent } from '../../assets/scene-graph/index.js';
import { code } from '../../diagnostics/quote.js';
import { originsOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { Type, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom, isNamed } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, textOf, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node, TypeOperator } from '../../syntax/tree.js';
import { ancestor, descendants, enclosingFunction } from '../../syntax/walk.js';
import { messageAround } from '../../unity/lifecycle/index.js';
import { isOwnObject, type Lookup, lookupOf } from '../../unity/lookups.js';
import { conditionAround, type Mention, mentionsIn, nullCheckOf, valueAt } from '../null-flow/index.js';

/** The expression without the `.gameObject` and `.transform` that stay on the same object. */
function sameObject(expression: Expression): Expression {
  const inner = unwrap(expression);
  const stays = inner.kind === 'member' && (inner.name === 'gameObject' || inner.name === 'transform');
  return stays ? sameObject(inner.target) : inner;
}

/** Whether the component is there for certain: it is required, was just added, or is the receiver itself. */
export function isKnownToBeThere(model: Model, lookup: Lookup): boolean {
  const { sought, receiver, node } = lookup;
  if (isNamed(sought, 'UnityEngine.Transform')) return true;
  const host = isOwnObject(model, receiver)
    ? model.enclosingType(node)
    : symbolOfType(model.typeOf(sameObject(receiver!)));
  const satisfies = (type: Type | TypeSymbol | undefined): boolean =>
    sought.kind === 'named' && derivesFrom(type, sought.symbol.fullName);
  if (host && (satisfies(host) || requiredBy(model, host).some(satisfies))) return true;

  const provides = (other: Invocation | TypeOperator): boolean => {
    if (other.kind === 'typeOperator') return satisfies(model.resolveType(other.type!));
    const sought = model.callOf(other)?.typeArguments[0] ?? model.typeOf(other);
    return calleeName(other) === 'CreatePrimitive' || (!lookupOf(model, other) && satisfies(sought));
  };
  const providers = providersIn(model, ancestor(node, 'method', 'accessor') ?? node);
  return providers.some((other) => other.start < node.start && provides(other));
}

/** The same, or every object that has the script has the component too. It reads assets. */
export function isSurelyThere(model: Model, lookup: Lookup): boolean {
  const script =
    lookup.scope === 'object' && isOwnObject(model, lookup.receiver) ? model.enclosingType(lookup.node) : undefined;
  return isKnownToBeThere(model, lookup) || (!!script && alwaysHasComponent(model, script, lookup.sought));
}

/** What may add a component, or show that one is there. */
const providersIn = memoized((_model, member: Node): readonly (Invocation | TypeOperator)[] => [
  ...descendants(member, 'typeOperator').filter(({ type }) => type),
  ...descendants(member, 'invocation').filter(
    (call) =>
      ('typeArguments' in call.callee &&
        call.callee.typeArguments.length > 0 &&
        !/^(Find|Load|GetComponent)/.test(calleeName(call) ?? '')) ||
      /^(CreatePrimitive|TryGetComponent)$/.test(calleeName(call) ?? ''),
  ),
]);

function symbolOfType(type: Type): TypeSymbol | undefined {
  return type.kind === 'named' ? type.symbol : undefined;
}

/** What `[RequireComponent]` brings with the script, its bases and those components in turn. */
function requiredBy(model: Model, script: TypeSymbol): TypeSymbol[] {
  const required = new Set([script]);
  for (const component of required) {
    const attributes = baseChain(component).flatMap((type) =>
      type.attributes.filter(({ name }) => name === 'RequireComponent'),
    );
    for (const { type } of attributes.flatMap(({ node }) => (node ? descendants(node, 'typeOperator') : []))) {
      const symbol = type && symbolOfType(model.resolveType(type));
      if (symbol) required.add(symbol);
    }
  }
  return [...required];
}

const contacts = [
  'RaycastHit',
  'RaycastHit2D',
  'Collision',
  'Collision2D',
  'ControllerColliderHit',
  'EventSystems.RaycastResult',
].map((name) => `UnityEngine.${name}`);

/** Why the receiver can be any object at all, in words; undefined when the script may know what it is. */
export function unknownReceiverReason(model: Model, { receiver, node }: Lookup): string | undefined {
  const [origin, another] = receiver ? originsOf(model, sameObject(receiver)) : [];
  if (!origin || another || isScreened(model, node)) return undefined;
  const source = sameObject(origin);
  const isContact = (expression: Expression): boolean => isNamed(model.typeOf(expression), ...contacts);
  if (isContact(source) || (source.kind === 'member' && isContact(source.target))) return 'whatever was hit';

  const variable = variableOf(model, source);
  if (variable?.kind === 'parameter' && messageAround(model, node)) return 'whatever touched this object';
  const loop = variable?.kind === 'local' ? variable.declaration.parent?.parent : undefined;
  const collection = source.kind === 'element' ? source.target : loop?.kind === 'foreach' ? loop.collection : undefined;
  return collection && isOthers(model, collection) ? `any element of ${code(textOf(collection))}` : undefined;
}

/** Whether the engine's physics, or another class's static state, fills the collection. */
function isOthers(model: Model, collection: Expression): boolean {
  return originsOf(model, collection).every((origin) => {
    let root = origin;
    while (root.kind === 'member' || root.kind === 'invocation')
      root = root.kind === 'member' ? root.target : root.callee;
    const owner = model.symbolOf(root);
    if (owner?.kind !== 'type' || owner === model.enclosingType(collection)) return false;
    return (
      (owner.declarations.length > 0 && origin.kind === 'member') ||
      isNamed(owner, 'UnityEngine.Physics', 'UnityEngine.Physics2D')
    );
  });
}

/** A test of its tag, layer, name or identity, or a layer mask on the query, says what kind of object it is. */
function isScreened(model: Model, lookup: Node): boolean {
  return firstScreeningIn(model, enclosingFunction(lookup) ?? lookup) <= lookup.start;
}

/** The offset at which the first such check ends. */
const firstScreeningIn = memoized((model, body: Node): number => {
  const mentions = [...mentionsIn(body).values()].flat().sort((a, b) => a.end - b.end);
  return mentions.find((mention) => screens(model, mention))?.end ?? Infinity;
});

function screens(model: Model, mention: Mention): boolean {
  const value = valueAt(mention);
  const { parent } = withWrappers(value);
  const isCompared =
    parent?.kind === 'binary' && (parent.operator === '==' || parent.operator === '!=') && !nullCheckOf(value);
  if (mention.name === 'CompareTag' || mention.name === 'TryGetComponent') return true;
  if (mention.name.startsWith('GetComponent')) return conditionAround(value).parent?.kind === 'if';
  if (mention.kind === 'member' && ['gameObject', 'transform', 'collider'].includes(mention.name)) return isCompared;
  if (mention.kind === 'member' && ['tag', 'layer', 'name'].includes(mention.name))
    return isCompared || parent?.kind === 'member' || parent?.kind === 'switch' || mention.name === 'layer';
  const isQuery = value.kind === 'invocation' && /cast|^Overlap/i.test(mention.name);
  return (
    isQuery &&
    model
      .possibleCallsOf(value)
      .some(({ args }) => args.some(({ parameter }) => /^(layerMask|contactFilter)$/.test(parameter.name)))
  );
}
