// The components that a script expects on its own GameObject.
import { hasComponent, type SceneObject } from '../../assets/scene-graph/index.js';
import { isVariable, mentionsOf, originsOf, receiverOf } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import { callsIn, callsNamed } from '../../semantics/mentions.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import type { Type, TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { baseChain, derivesFrom } from '../../semantics/types.js';
import { valuesOf } from '../../semantics/variables.js';
import { isNullLiteral, textOf, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { isOwnObject } from '../../unity/lookups.js';
import { isOnThis } from '../call-graph/index.js';
import { dereferenceOf, isEverChecked, isNullChecked } from '../null-flow/index.js';
import {
  bySureness,
  type Exposed,
  exposedAmong,
  exposureOf,
  isConditionallyCompiled,
  leastSure,
  memberNameAround,
} from './exposure.js';
import { type Demand, type Need, once } from './needs.js';

export interface ComponentNeed extends Need {
  readonly component: TypeSymbol;
}

/** One place that asks for a component: an attribute's argument or a lookup. */
interface Request {
  readonly component: TypeSymbol;
  readonly node: Expression;
}

export const componentNeedsOf = memoized((model, script: TypeSymbol): readonly ComponentNeed[] => {
  if (!derivesFrom(script, 'UnityEngine.Component')) return [];
  const requests = baseChain(script).flatMap((owner) => requestsIn(model, owner));
  return [...new Set(requests.map(({ component }) => component))].map((component) => {
    const nodes = requests.filter((request) => request.component === component).map(({ node }) => node);
    const demands = once(() => demandsAmong(model, script, nodes));
    return {
      component,
      keys: [component.name],
      words: [component.name, ...nodes.flatMap((node) => variableSetBy(model, node)?.name ?? [])],
      isUnmetAt({ object }) {
        const isThere = object && hasComponent(object, component);
        if (!object || isThere === undefined) return undefined;
        if (isThere) return false;
        return demands().length > 0 && !isAddedByCode(model, object, component) ? true : undefined;
      },
      demands,
    };
  });
});

const requestsIn = memoized((model, type: TypeSymbol): readonly Request[] => {
  const required = type.attributes
    .filter(({ name }) => name === 'RequireComponent')
    .flatMap(({ node }) => node?.args.map(({ expression }) => expression) ?? []);
  const lookups = type.declarations
    .flatMap(({ members }) => members.filter(({ kind }) => kind !== 'type'))
    .flatMap((member) => callsIn(member, 'GetComponent'))
    .filter((call) => isOwnObject(model, receiverOf(call)) && isEngineCall(model, call));
  return [...lookups, ...required].flatMap((node) => {
    const component = typeNamedBy(model, node);
    return component?.kind === 'named' && !isConditionallyCompiled(node) ? { component: component.symbol, node } : [];
  });
});

function isEngineCall(model: Model, call: Invocation): boolean {
  return model.callOf(call)?.method.container.namespace === 'UnityEngine';
}

/** `T` in `typeof(T)`, `M<T>()` and `M(typeof(T))`. */
function typeNamedBy(model: Model, node: Expression): Type | undefined {
  if (node.kind === 'typeOperator') return node.type && model.resolveType(node.type);
  if (node.kind !== 'invocation') return undefined;
  const written = 'typeArguments' in node.callee ? node.callee.typeArguments[0] : undefined;
  if (written) return model.resolveType(written);
  return node.args[0]?.expression.kind === 'typeOperator' ? typeNamedBy(model, node.args[0].expression) : undefined;
}

function variableSetBy(model: Model, value: Expression): VariableSymbol | undefined {
  const outer = withWrappers(value);
  const { parent } = outer;
  const isAssigned = parent?.kind === 'assignment' && parent.operator === '=' && parent.right === outer;
  if (isAssigned && !isOnThis(parent.left)) return undefined;
  const symbol = isAssigned
    ? model.symbolOf(parent.left)
    : parent?.kind === 'variable'
      ? model.declaredSymbol(parent)
      : undefined;
  return isVariable(symbol) ? symbol : undefined;
}

function demandsAmong(model: Model, script: TypeSymbol, requests: readonly Expression[]): Demand[] {
  const uses = bySureness(requests.flatMap((one) => (one.kind === 'invocation' ? usesOf(model, script, one) : [])));
  const declared = requests.filter(({ kind }) => kind !== 'invocation');
  if (uses.length === 0) return declared.slice(0, 1).map((node) => ({ node, kind: 'declared' }));
  // An object that breaks a requirement is not one that the code merely passes over.
  return uses.map((use) => (declared.length > 0 && use.kind === 'selective' ? { ...use, kind: 'possible' } : use));
}

function usesOf(model: Model, script: TypeSymbol, lookup: Invocation): Exposed[] {
  const exposed = exposureOf(model, script, lookup);
  if (!exposed || isSentOnlyBeside(model, lookup, lookup)) return [];
  if (dereferenceOf(model, lookup)) return isProbed(model, script, lookup) ? [] : [exposed];

  const variable = variableSetBy(model, lookup);
  if (!variable || isEverChecked(model, variable)) return [];
  const isOtherValue = (value: Expression): boolean => !isNullLiteral(value) && textOf(value) !== textOf(lookup);
  if (valuesOf(model, variable).some(isOtherValue)) return [];
  const uses = mentionsOf(model, variable).filter(
    (use) => isOnThis(use) && dereferenceOf(model, use) && !isSentOnlyBeside(model, use, lookup),
  );
  return exposedAmong(model, script, uses).map((use) => ({ ...use, kind: leastSure(exposed.kind, use.kind) }));
}

/** The messages that Unity sends only to an object that has the component. */
const sentBeside: Readonly<Record<string, RegExp>> = {
  Camera: /^On(?:RenderImage|PreCull|PreRender|PostRender)$/,
  Animator: /^OnAnimator(?:IK|Move)$/,
  CharacterController: /^OnControllerColliderHit$/,
  Renderer: /^On(?:Became(?:Visible|Invisible)|WillRenderObject)$/,
  ParticleSystem: /^OnParticle(?:Trigger|SystemStopped)$/,
};

function isSentOnlyBeside(model: Model, node: Node, lookup: Invocation): boolean {
  const component = typeNamedBy(model, lookup);
  const name = component?.kind === 'named' ? component.symbol.name : '';
  return Object.hasOwn(sentBeside, name) && sentBeside[name]!.test(memberNameAround(node));
}

/** Whether the script also asks if the component is there, as in `if (GetComponent<T>()) GetComponent<T>().Run()`. */
function isProbed(model: Model, script: TypeSymbol, lookup: Invocation): boolean {
  const requests = baseChain(script).flatMap((owner) => requestsIn(model, owner));
  const { component } = requests.find(({ node }) => node === lookup)!;
  const isTestOf = ({ node }: Request): boolean => {
    const variable = variableSetBy(model, node);
    return variable ? isEverChecked(model, variable) : node.kind === 'invocation' && isNullChecked(model, node);
  };
  return (
    requests.some((request) => request.component === component && isTestOf(request)) ||
    callsIn(lookup.file.root, 'TryGetComponent').some((call) => textOf(call).includes(component.name))
  );
}

const adders = ['AddComponent', 'GetOrAddComponent', 'EnsureComponent', 'AddMissingComponent'];

const additionsOf = perModel((model) =>
  adders.flatMap((name) => callsNamed(model, name)).filter((call) => !isTestCode(model, call)),
);

/** The calls that can add the component, or one that requires it, to an object that they did not just create. */
const addersOf = memoized((model, component: TypeSymbol) =>
  additionsOf(model).filter((call) => {
    const added = typeNamedBy(model, call);
    if (added?.kind !== 'named') return false;
    const required = baseChain(added.symbol).flatMap((owner) =>
      requestsIn(model, owner).filter(({ node }) => node.kind === 'typeOperator'),
    );
    const brought = [added.symbol, ...required.map((request) => request.component)];
    if (!brought.some((type) => derivesFrom(type, component.fullName))) return false;
    const receiver = receiverOf(call);
    return !receiver || !originsOf(model, receiver).every((origin) => origin.kind === 'new');
  }),
);

function isAddedByCode(model: Model, object: SceneObject, component: TypeSymbol): boolean {
  return addersOf(model, component).some((call) => {
    const adder = model.enclosingType(call);
    const addsToItself = adder && model.isUnityObject(selfType(adder)) && isOwnObject(model, receiverOf(call));
    return !addsToItself || hasComponent(object, adder) !== false;
  });
}
