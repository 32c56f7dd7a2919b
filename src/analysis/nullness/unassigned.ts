// Members that nothing can set.
import { assignmentsTo, isPlainStorage } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { baseChain, hasAttribute } from '../../semantics/types.js';
import { isInNameof } from '../../syntax/expressions.js';
import type { Expression, SourceFile } from '../../syntax/tree.js';
import { literalsOf } from '../call-graph/index.js';
import { aliasesOf, checkOf, isStore, type Store, uncheckedUseOf, type Use } from '../null-flow/index.js';
import { allMentionsOf } from './beliefs.js';
import { candidatesIn } from './candidates.js';
import { isDeadCode } from './flags.js';
import { mayBeSetByReflection } from './null-members.js';
import { canHoldNull, isNullConstant } from './null-results.js';

export interface Unassigned {
  readonly member: Store;
  readonly use: Use;
  /** False where it is only passed to a method of the project that is not shown to need it. */
  readonly throws: boolean;
}

/** The unguarded uses, in a file, of the members that it declares and that stay null for ever. */
export function unassignedUsesIn(model: Model, file: SourceFile): Unassigned[] {
  const { unset, filled, reads } = candidatesIn(file);
  return reads.flatMap((read) => {
    const member = unset.has(read.name) && !filled.has(read.name) ? model.symbolOf(read) : undefined;
    if (!isStore(member) || !isNeverAssigned(model, member)) return [];
    const failing = uncheckedUseOf(model, read);
    const use = failing ?? handOverOf(model, read);
    return use && !isDeadCode(model, read) ? { member, use, throws: failing !== undefined } : [];
  });
}

function handOverOf(model: Model, value: Expression): Use | undefined {
  const call = value.parent?.kind === 'argument' ? value.parent.parent : undefined;
  if (call?.kind !== 'invocation' && call?.kind !== 'new') return undefined;
  return model.callOf(call)?.method.declaration ? { value, calls: [call], failure: call } : undefined;
}

const isNeverAssigned = memoized((model, member: Store): boolean => {
  const { container, declaration } = member;
  if (!declaration || declaration.kind === 'parameter' || member.kind === 'event' || !isPlainStorage(member))
    return false;
  if (!isClosedToOthers(model, member) || !canHoldNull(model, member.type) || mayBeSetByReflection(model, member))
    return false;
  // The text covers `#if` branches and code that did not parse or bind.
  const written = new RegExp(
    `\\b${member.name}\\s*(?:[-+?]{0,2}=(?![=>])(?!\\s*null\\s*;))|(?:out|ref)\\s+(?:\\w+\\.)*${member.name}\\b`,
  );
  if (container.declarations.some(({ file }) => isSetOutOfSight(file, written))) return false;
  if (container.modifiers.includes('partial') || container.declarations.some(({ incomplete }) => incomplete))
    return false;
  if (hasAttribute(container, 'StructLayout', 'DataContract', 'JsonObject', 'MessagePackObject')) return false;
  // Code that names the class or a base, and sets private fields by reflection, may set this one.
  const owners = baseChain(container).filter(({ declarations }) => declarations.length > 0);
  if (owners.some(({ name }) => model.pathsMentioning(name, 'SetValue', 'NonPublic').length > 0)) return false;
  if (assignmentsTo(model, member).some(({ value }) => !value || !isNullConstant(value))) return false;
  // Where other code checks it, the feature is switched off rather than broken.
  if (aliasesOf(model, member).some((alias) => allMentionsOf(model, alias).some((read) => checkOf(model, read))))
    return false;
  return literalsOf(model, member.name).length === 0 && !model.referencesTo(member).some(isInNameof);
});

function isSetOutOfSight(file: SourceFile, written: RegExp): boolean {
  return [...file.branches, ...file.errors].some(({ start, end }) => written.test(file.text.slice(start, end)));
}

/** Whether only the repository's code can set it. A serializer sets private setters too, but never a static. */
function isClosedToOthers(model: Model, member: Store): boolean {
  if (member.kind === 'field' && member.accessibility === 'private') return true;
  const { declaration } = member;
  const isInGame = /(^|\/)Assets\//.test(declaration!.file.path);
  const isScript = model.isUnityObject({ kind: 'named', symbol: member.container, args: [] }) === true;
  const hasPrivateSetter =
    declaration?.kind === 'property' &&
    declaration.accessors.every(({ keyword, modifiers }) => keyword === 'get' || modifiers.includes('private'));
  if (member.kind === 'property') return hasPrivateSetter && (member.isStatic || isScript);
  return member.isStatic && isInGame && isScript;
}
