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
import { codeOfMessages, messageOf } from '../../unity/lifecycle/index.js';
import { destroyCallOf, ownersOf } from './destroy.js';
import { isSceneObject } from './engine-members.js';
import { engineUseThrough } from './late-uses.js';
import { isGuarded, isGuardedByCallers } from './queries.js';
import { isManager } from './singletons.js';

export interface LeftOver {
  readonly field: FieldSymbol;
  readonly isCollection: boolean;
  readonly destroy: Invocation;
  /** The access on the field, or on one of its elements. */
  readonly at: Expression;
  readonly engineUse: Expression;
}

/** Whatever ends the script's own activity, or a part of it, along with the object. */
const windsDown =
  /\benabled\s*=|SetActive\(false|\bStop(All)?Coroutine|CancelInvoke|LoadScene|-=\s*[A-Z]|Remove\w*Listener/;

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
  const script = field.container;
  const startUp: ReadonlySet<Node> = new Set(codeOfMessages(model, script, 'Awake', 'Start'));
  const teardown: ReadonlySet<Node> = new Set(codeOfMessages(model, script, 'OnDisable', 'OnDestroy'));
  if (startUp.has(method) || teardown.has(method) || mayEndLife(method)) return undefined;
  if (isRenewed(model, field, isCollection, startUp)) return undefined;
  const occasion = codeAlongWith(model, script, method);
  if (occasion.some((body) => windsDown.test(textOf(body)) || destroysItself(model, body))) return undefined;

  for (const value of isCollection ? elementsOf(model, field) : mentionsOf(model, field)) {
    const body = bodyAround(value);
    if (body?.kind !== 'method' || body.parent !== method.parent || startUp.has(body) || teardown.has(body)) continue;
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

/** A framework has teardown methods of its own, and calls its hooks in an order that we do not know. */
function mayEndLife({ name, modifiers }: MethodDeclaration): boolean {
  return (
    modifiers.includes('override') ||
    /^On\w*(Destroy|Despawn|Quit)|Dispose|Clean[uU]p|Shut[dD]own|Tear[dD]own/.test(name)
  );
}

/** A field that the game refills or empties has a protocol, which we do not follow. */
function isRenewed(model: Model, field: FieldSymbol, isCollection: boolean, startUp: ReadonlySet<Node>): boolean {
  const isLater = (node: Node): boolean => node.kind !== 'variable' && !startUp.has(bodyAround(node)!);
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
  const symbol = model.declaredSymbol(method);
  const callers = (symbol ? model.referencesTo(symbol) : [])
    .filter((use) => model.enclosingType(use) === script)
    .flatMap((use) => ancestor(use, 'block') ?? []);
  const callees = reachedFrom(model, method, { follow: ({ onThis }) => onThis }).map(({ body }) => body);
  return [...callees.filter((body) => body === method || !messageLike(model, body)), ...callers];
}

function messageLike(model: Model, body: Node): boolean {
  return body.kind === 'method' && messageOf(model, body) !== undefined;
}

function destroysItself(model: Model, code: Node): boolean {
  return descendants(code, 'invocation').some((call) => {
    const target = destroyCallOf(model, call)?.target;
    return target !== undefined && ownersOf(model, target).includes(undefined);
  });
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
function runsWhateverTheState(model: Model, node: Node, depth = 2): boolean {
  const body = bodyAround(node);
  if (body?.kind !== 'method') return false;
  const isUngated = graphOf(body)
    .stepsOf(node)
    .some((step) => ungatedStepsIn(model, body).has(step));
  const method = isUngated ? model.declaredSymbol(body) : undefined;
  if (!method) return false;
  if (messageOf(model, body)) return true;
  const calls = model.referencesTo(method);
  if (calls.length === 0) return method.accessibility === 'public' && !method.modifiers.includes('override');
  // Another class may call one method on some instances, and the other on the rest.
  const isOnSameObject = (call: Expression): boolean =>
    (receiverOf(call)?.kind ?? 'this') === 'this' || isManager(model, method.container);
  return depth > 0 && calls.some((call) => isOnSameObject(call) && runsWhateverTheState(model, call, depth - 1));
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
