// A class destroys what one of its fields holds, keeps the reference, and uses it again on another occasion.
import {
  assignmentsTo,
  bodyAround,
  graphOf,
  isWritten,
  mentionsOf,
  reachedFrom,
  receiverOf,
  solveForward,
} from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { FieldSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { variableOf } from '../../semantics/variables.js';
import { groupBy } from '../../source/group.js';
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, MethodDeclaration, Node, TypeDeclaration } from '../../syntax/tree.js';
import { ancestor, contains, descendants, walkMentions } from '../../syntax/walk.js';
import { messageOf } from '../../unity/lifecycle/index.js';
import { codeCallersOf, type CodeEdge, entryPointsOf } from '../call-graph/index.js';
import {
  destroyCallOf,
  engineUseThrough,
  isGuarded,
  isGuardedByCallers,
  isSceneObject,
  ownersOf,
} from '../null-flow/index.js';
import { isManager } from './singletons.js';
import { stopIn } from './stopping.js';
import { occasionsOf, runsAtTheEnd } from './timing.js';

export interface LeftOver {
  readonly field: FieldSymbol;
  readonly isCollection: boolean;
  readonly destroy: Invocation;
  /** The access on the field, or on one of its elements. */
  readonly at: Expression;
  readonly engineUse: Expression;
}

/** At most one for each field. */
export function leftOversIn(model: Model, type: TypeDeclaration): LeftOver[] {
  const found = new Map<FieldSymbol, LeftOver | undefined>();
  walkMentions(type, 'Destroy', (destroy) => {
    const target = destroy.kind === 'invocation' ? destroyCallOf(model, destroy)?.target : undefined;
    const method = target && bodyAround(destroy);
    if (destroy.kind !== 'invocation' || method?.kind !== 'method' || method.parent !== type) return;
    for (const { field, isCollection } of holdersOf(model, target!)) {
      if (found.has(field) || field.container !== model.declaredSymbol(type)) continue;
      found.set(field, leftOverOf(model, field, isCollection, destroy, method));
    }
  });
  return [...found.values()].filter((leftOver) => leftOver !== undefined);
}

function ownFieldOf(model: Model, expression: Expression | undefined): FieldSymbol | undefined {
  const isOwn = expression && (receiverOf(unwrap(expression))?.kind ?? 'this') === 'this';
  const variable = isOwn ? variableOf(model, expression) : undefined;
  return variable?.kind === 'field' && !variable.isStatic ? variable : undefined;
}

/** The field that the target is, or the collection that it comes from and those that are filled along with that. */
function holdersOf(model: Model, target: Expression): Pick<LeftOver, 'field' | 'isCollection'>[] {
  const owner = ownersOf(model, target).at(-1);
  const field = ownFieldOf(model, owner);
  if (field) return isSceneObject(field.type) ? [{ field, isCollection: false }] : [];
  const collection = owner && collectionOf(model, owner);
  return collection ? twinsOf(model, collection).map((twin) => ({ field: twin, isCollection: true })) : [];
}

/** The collection, and those to which the same block adds the same variable. */
const twinsOf = memoized((model, collection: FieldSymbol): readonly FieldSymbol[] => {
  const addedBy = (call: Node | undefined): string | undefined =>
    call?.kind === 'invocation' && calleeName(call) === 'Add' && call.args[0]?.expression.kind === 'name'
      ? textOf(call.args[0])
      : undefined;
  const additions = mentionsOf(model, collection).flatMap(({ parent }) =>
    addedBy(parent?.parent) ? parent!.parent! : [],
  );
  const twins = [...groupBy(additions, (call) => ancestor(call, 'block'))].flatMap(([block, calls]) => {
    const added = new Set(calls.map(addedBy));
    return (block ? descendants(block, 'invocation') : [])
      .filter((call) => added.has(addedBy(call)))
      .flatMap((call) => ownFieldOf(model, receiverOf(call)) ?? []);
  });
  return [...new Set([collection, ...twins])];
});

function collectionOf(model: Model, element: Expression): FieldSymbol | undefined {
  if (element.kind === 'element') return ownFieldOf(model, element.target);
  const loop = variableOf(model, element)?.declaration?.parent?.parent;
  return loop?.kind === 'foreach' ? ownFieldOf(model, loop.collection) : undefined;
}

function leftOverOf(
  model: Model,
  field: FieldSymbol,
  isCollection: boolean,
  destroy: Invocation,
  method: MethodDeclaration,
): LeftOver | undefined {
  const isInPlay = (node: Node): boolean =>
    !occasionsOf(model, node).some(
      ({ phase, message }) => phase === 'teardown' || (phase === 'startup' && message !== 'OnEnable'),
    );
  // A framework calls its hooks in an order that we do not know.
  if (method.modifiers.includes('override') || !isInPlay(method) || runsAtTheEnd(model, method)) return undefined;
  if (isRenewed(model, field, isCollection)) return undefined;
  const occasion = codeAlongWith(model, field.container, method);
  if (occasion.some((body) => stopIn(model, body))) return undefined;

  for (const value of isCollection ? elementsOf(model, field) : mentionsOf(model, field)) {
    const body = bodyAround(value);
    if (body?.kind !== 'method' || body.parent !== method.parent || !isInPlay(body)) continue;
    // What runs on the way to the `Destroy`, or in its frame, is no other occasion.
    const isAlong = body === method ? !areApart(value, destroy) : occasion.includes(body);
    if (isAlong || (!isCollection && ownFieldOf(model, value) !== field)) continue;
    const engineUse = engineUseThrough(model, value);
    if (!engineUse || isGuarded(model, value) || isGuardedByCallers(model, value)) continue;
    if (runsWhateverTheState(model, value)) {
      return { field, isCollection, destroy, at: value.parent as Expression, engineUse };
    }
  }
  return undefined;
}

/** A field that the game refills or empties has a protocol, which we do not follow. */
function isRenewed(model: Model, field: FieldSymbol, isCollection: boolean): boolean {
  const isLater = (node: Node): boolean =>
    !occasionsOf(model, node).some(({ phase, message }) => phase === 'startup' && message !== 'OnEnable');
  const dropsElements = ({ parent }: Expression): boolean =>
    parent?.kind === 'element'
      ? isWritten(parent)
      : parent?.kind === 'member'
        ? /^(Clear|Remove|Dequeue|Pop|Except)/.test(parent.name)
        : parent?.kind === 'argument';
  return (
    assignmentsTo(model, field).some(({ at }) => isLater(at)) ||
    (isCollection && mentionsOf(model, field).some((mention) => isLater(mention) && dropsElements(mention)))
  );
}

/** The method, those of the class that call it, and all that these call on the same object. */
function codeAlongWith(model: Model, script: TypeSymbol, method: MethodDeclaration): Node[] {
  const callers = codeCallersOf(model, method)
    .filter(({ site }) => model.enclosingType(site) === script)
    .flatMap(({ site }) => ancestor(site, 'block') ?? []);
  const callees = reachedFrom(model, method, { follow: ({ onThis }) => onThis }).map(({ body }) => body);
  return [
    ...callees.filter((body) => body === method || body.kind !== 'method' || !messageOf(model, body)),
    ...callers,
  ];
}

function elementsOf(model: Model, field: FieldSymbol): Expression[] {
  return mentionsOf(model, field).flatMap(({ parent }) => {
    const isLoop = parent?.kind === 'foreach' && parent.variable.kind === 'declaration';
    const variable = isLoop ? model.declaredSymbol(parent.variable.designation) : undefined;
    return variable?.kind === 'local' ? mentionsOf(model, variable) : [];
  });
}

/** Whether the use lies outside the branch that destroys, in a method that is run again and again. */
function areApart(use: Node, destroy: Node): boolean {
  const branch = ancestor(destroy, 'if', 'switchSection');
  return branch !== undefined && !contains(branch.kind === 'if' ? branchHolding(branch, destroy) : branch, use);
}

function branchHolding(statement: Extract<Node, { kind: 'if' }>, node: Node): Node {
  return statement.else && contains(statement.else, node) ? statement.else : statement.then;
}

/** Whether Unity or any caller gets there without asking about the game's state, which may record the `Destroy`. */
function runsWhateverTheState(model: Model, node: Node): boolean {
  const isUngated = (site: Node): boolean => {
    const body = bodyAround(site);
    return (
      body?.kind === 'method' &&
      graphOf(body)
        .stepsOf(site)
        .some((step) => ungatedStepsIn(model, body).has(step))
    );
  };
  // Another class may call one method on some instances, and the other on the rest.
  const follow = ({ site, onThis }: CodeEdge): boolean =>
    (onThis || isManager(model, model.enclosingType(node)!)) && isUngated(site);
  for (const { trigger, body } of isUngated(node) ? entryPointsOf(model, node, { follow }) : []) {
    const isUncalled =
      !trigger && body.kind === 'method' && body.modifiers.includes('public') && !body.modifiers.includes('override');
    if (trigger?.kind === 'message' || (isUncalled && codeCallersOf(model, body).length === 0)) return true;
  }
  return false;
}

/** The steps that can be reached without a condition on anything that the project declares. */
const ungatedStepsIn = memoized((model, body: MethodDeclaration) => {
  const readsState = (condition: Expression): boolean =>
    [...descendants(condition, 'name'), ...descendants(condition, 'member')].some((access) => {
      const symbol = model.symbolOf(access);
      return symbol?.kind !== 'parameter' && symbol !== undefined && 'declaration' in symbol && !!symbol.declaration;
    });
  return solveForward(graphOf(body), {
    initial: true,
    transfer: (step) =>
      (step.kind === 'condition' || step.kind === 'match') && readsState(step.node) ? undefined : true,
    join: () => true,
    same: () => true,
  });
});
