// The components that a script expects on its own GameObject.
import type { Placement } from '../../assets/placements.js';
import { hasSibling } from '../../assets/presence.js';
import { assignmentsTo, isVariable, mentionsOf, originsOf, receiverOf } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import type { Type, TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom } from '../../semantics/types.js';
import { calleeName, textOf, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { walkMentions } from '../../syntax/walk.js';
import { dereferenceOf, isEverTested, isTested } from '../lifetime/index.js';
import { linesWith } from '../stored-data/index.js';
import {
  exposureOf,
  isConditionallyCompiled,
  isOnThis,
  leastSure,
  memberNameAround,
  mostExposed,
} from './certainty.js';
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
    const demand = once(() => strongestDemand(model, script, nodes));
    return {
      component,
      keys: [component.name],
      words: [component.name, ...nodes.flatMap((node) => variableSetBy(model, node)?.name ?? [])],
      isUnmetAt(placement) {
        const isThere = placement.script.owner === 0n ? undefined : hasSibling(model, placement, component);
        if (isThere === undefined) return undefined;
        if (isThere) return false;
        return demand() && !isAddedByCode(model, placement, component) ? true : undefined;
      },
      demand,
    };
  });
});

const requestsIn = memoized((model, type: TypeSymbol): readonly Request[] => {
  const required = type.attributes
    .filter(({ name }) => name === 'RequireComponent')
    .flatMap(({ node }) => node?.args.map(({ expression }) => expression) ?? []);
  const lookups = type.declarations
    .flatMap(({ members }) => members.filter(({ kind }) => kind !== 'type'))
    .flatMap((member) => callsNamed(member, 'GetComponent'))
    .filter((call) => isOnOwnObject(model, call) && isEngineCall(model, call));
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

function isOnOwnObject(model: Model, call: Invocation): boolean {
  const receiver = receiverOf(call);
  if (!receiver || isOnThis(call)) return true;
  if ((receiver.kind !== 'name' && receiver.kind !== 'member') || !isOnThis(receiver)) return false;
  const symbol = model.symbolOf(receiver);
  const isOwnProperty = symbol?.kind === 'property' && symbol.container.fullName === 'UnityEngine.Component';
  return isOwnProperty && ['gameObject', 'transform'].includes(symbol.name);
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

function strongestDemand(model: Model, script: TypeSymbol, requests: readonly Expression[]): Demand | undefined {
  const demands = requests.flatMap((request) => demandOf(model, script, request) ?? []);
  const order: Demand['kind'][] = ['certain', 'possible', 'selective', 'declared'];
  const [strongest] = demands.sort((one, other) => order.indexOf(one.kind) - order.indexOf(other.kind));
  // An object that breaks a requirement is not one that the code merely passes over.
  const isRequired = demands.some(({ kind }) => kind === 'declared');
  return isRequired && strongest?.kind === 'selective' ? { ...strongest, kind: 'possible' } : strongest;
}

function demandOf(model: Model, script: TypeSymbol, request: Expression): Demand | undefined {
  if (request.kind !== 'invocation') return { node: request, kind: 'declared' };
  const exposure = exposureOf(model, script, request);
  if (!exposure || isSentOnlyBeside(model, request, request)) return undefined;
  if (dereferenceOf(model, request))
    return isProbed(model, script, request) ? undefined : { node: request, kind: exposure };

  const variable = variableSetBy(model, request);
  if (!variable || isEverTested(model, variable)) return undefined;
  if (
    assignmentsTo(model, variable).some(
      ({ value }) => value && !/^null!?$/.test(textOf(value)) && textOf(value) !== textOf(request),
    )
  )
    return undefined;
  const uses = mentionsOf(model, variable).filter(
    (use) => isOnThis(use) && dereferenceOf(model, use) && !isSentOnlyBeside(model, use, request),
  );
  const exposed = mostExposed(model, script, uses);
  return exposed && { node: exposed.use, kind: leastSure(exposure, exposed.exposure) };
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
    return variable ? isEverTested(model, variable) : node.kind === 'invocation' && isTested(model, node);
  };
  return (
    requests.some((request) => request.component === component && isTestOf(request)) ||
    linesWith('TryGetComponent', [lookup.file]).some((line) => line.includes(component.name))
  );
}

const adders = ['AddComponent', 'GetOrAddComponent', 'EnsureComponent', 'AddMissingComponent'];

const additionsOf = perModel((model) =>
  adders.flatMap((name) =>
    model
      .pathsMentioning(name)
      .filter((path) => !model.assemblyOf(path).isTest)
      .flatMap((path) => model.file(path)?.root ?? [])
      .flatMap((root) => callsNamed(root, name)),
  ),
);

function callsNamed(root: Node, name: string): Invocation[] {
  const calls: Invocation[] = [];
  walkMentions(root, name, (node) => {
    if (node.kind === 'invocation' && calleeName(node) === name) calls.push(node);
  });
  return calls;
}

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

function isAddedByCode(model: Model, placement: Placement, component: TypeSymbol): boolean {
  return addersOf(model, component).some((call) => {
    const adder = model.enclosingType(call);
    const addsToItself = adder && model.isUnityObject(selfType(adder)) && isOnOwnObject(model, call);
    return !addsToItself || hasSibling(model, placement, adder) !== false;
  });
}
