import { isRemoved, publisherOf, type Subscription, subscriptionsIn } from '../analysis/callbacks/index.js';
import type { ProposedFix } from '../diagnostics/report.js';
import { pathOf, prefixesOf, receiverOf, thisPath } from '../semantics/flow/index.js';
import type { Model } from '../semantics/model.js';
import type { TypeSymbol } from '../semantics/symbols.js';
import { baseChain, findMembers, hasUnknownBase, isReferenceType } from '../semantics/types.js';
import { textOf } from '../syntax/expressions.js';
import type { Expression, Node, TypeDeclaration } from '../syntax/tree.js';
import { ancestor, contains } from '../syntax/walk.js';
import { messageAround } from '../unity/lifecycle/index.js';
import { addMember, insertFirstStatement, isRepeatable } from './edits.js';

/**
 * A fix that removes the handler at teardown. Where the teardown method has to be added, the first of the leaks
 * adds it for all of them, since two fixes that each added it would not compile.
 */
export function removalFix(
  model: Model,
  type: TypeDeclaration,
  leak: Subscription,
  leaks: readonly Subscription[],
): ProposedFix | undefined {
  const script = model.declaredSymbol(type);
  const name = teardownFor(model, leak);
  const removal = removalOf(model, type, leak);
  if (!removal) return undefined;
  const description = `Remove the handler in ${name}`;

  const [existing] = findMembers(script, name);
  if (existing) {
    const method = existing.kind === 'method' && existing.parameters.length === 0 ? existing.declaration : undefined;
    const isEditable = method && contains(type, method) && !existing.isStatic && !isConditional(type, method);
    const edits = isEditable ? insertFirstStatement(model, method, removal) : undefined;
    return edits && { safety: 'review', description, edits };
  }

  const together = leaks.filter((other) => teardownFor(model, other) === name && removalOf(model, type, other));
  if (together[0] !== leak || !canAdd(model, script, name)) return undefined;
  const statements = new Set(together.map((other) => `    ${removalOf(model, type, other)}\n`));
  const edit = addMember(
    type,
    `private void ${name}()\n{\n${[...statements].join('')}}`,
    ancestor(leak.node, 'method'),
  );
  return edit && { safety: 'review', description, edits: [edit] };
}

function teardownFor(model: Model, { node }: Subscription): string {
  return messageAround(model, node)?.name === 'OnEnable' ? 'OnDisable' : 'OnDestroy';
}

/** A new message method must neither hide nor be hidden by another. */
function canAdd(model: Model, script: TypeSymbol, name: string): boolean {
  if (hasUnknownBase(script) || script.declarations.length > 1) return false;
  const subtypes = model.subtypesOf(script);
  // A relative that stays on an event needs the method too, and then one of the two has to be virtual.
  const leaks = (relative: TypeSymbol): boolean =>
    relative.declarations
      .flatMap((part) => subscriptionsIn(model, part))
      .some((other) => other.adds && publisherOf(model, other) && !isRemoved(model, relative, other));
  const relatives = [...baseChain(script).slice(1), ...subtypes];
  return subtypes.every((subtype) => subtype.membersNamed(name).length === 0) && !relatives.some(leaks);
}

function isConditional(type: TypeDeclaration, node: Node): boolean {
  return node.file.branches.some(({ start, end }) => type.start < start && start <= node.start && node.end <= end);
}

/** The statement that undoes the subscription, if it means the same in another method of the class. */
function removalOf(
  model: Model,
  type: TypeDeclaration,
  { node, event, handler, form }: Subscription,
): string | undefined {
  if (form) return undefined;
  const method = model.symbolOf(handler);
  if (method?.kind !== 'method' || method.form === 'local' || isConditional(type, node)) return undefined;
  const owners = ownersOfEvent(model, event);
  if (!owners || textOf(node).includes('\n')) return undefined;

  const statement =
    node.kind === 'assignment'
      ? `${textOf(event)} -= ${textOf(node.right)};`
      : `${textOf(event)}.RemoveListener(${textOf(node.args[0]!)});`;
  return owners.length > 0
    ? `if (${owners.map((owner) => `${textOf(owner)} != null`).join(' && ')}) ${statement}`
    : statement;
}

/** The references on the way to the event, outermost first. Any of them may be null by teardown. */
function ownersOfEvent(model: Model, event: Expression): Expression[] | undefined {
  const path = pathOf(model, event);
  const root = path && prefixesOf(path).at(-1)!;
  if (!root || (root !== thisPath && !('container' in root.symbol!))) return undefined;
  const owners: Expression[] = [];
  for (let owner = receiverOf(event); owner && pathOf(model, owner)?.symbol; owner = receiverOf(owner)) {
    if (!isRepeatable(model, owner)) return undefined;
    if (isReferenceType(model.typeOf(owner))) owners.unshift(owner);
  }
  return owners;
}
