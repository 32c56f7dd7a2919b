// The methods and setters that a change takes from scripts, found without reading an asset.
import type { ChangeContext } from '../../diagnostics/context.js';
import { selfType } from '../../semantics/generics.js';
import type { MemberSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, displayType } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import { changedTypes } from '../stored-data/index.js';
import { type Callable, hasSetter, parametersOf } from './methods.js';

export interface LostMember {
  /** As the base has it. */
  readonly member: Callable;
  /** As assets spell it: `set_Volume` for a property. */
  readonly storedName: string;
  /** The head's version of the class that had it. */
  readonly owner: TypeSymbol;
  /** The new member that takes its place: with the same name, or else with the same parameters. */
  readonly successor: Callable | undefined;
}

const isCallable = (member: MemberSymbol): member is Callable =>
  member.kind === 'method' ? member.form === 'method' : member.kind === 'property' && hasSetter(member);

const shapeOf = (member: Callable): string =>
  [member.kind, displayType(member.type), ...parametersOf(member).map(displayType)].join();

export const basesOf = ({ declarations }: TypeSymbol): string =>
  declarations.flatMap(({ bases }) => bases.map(textOf)).join();

export function lostMembers(context: ChangeContext): LostMember[] {
  return changedTypes(context).flatMap(({ before, after }) => {
    if (before.keyword !== 'class' || context.base.isUnityObject(selfType(before)) === false) return [];
    const isRebased = basesOf(before) !== basesOf(after);
    const callablesOf = (type: TypeSymbol): Map<string, Callable> => {
      const members = (isRebased ? baseChain(type) : [type]).flatMap((owner) =>
        owner.declarations[0] ? owner.members : [],
      );
      return new Map(members.filter(isCallable).map((member) => [`${member.name} ${shapeOf(member)}`, member]));
    };
    const [old, present] = [callablesOf(before), callablesOf(after)];
    const lost = [...old].flatMap(([signature, member]) => (present.has(signature) ? [] : member));
    const gained = [...present].flatMap(([signature, member]) => (old.has(signature) ? [] : member));
    return lost.map((member) => ({
      member,
      storedName: member.kind === 'property' ? `set_${member.name}` : member.name,
      owner: after,
      successor: successorOf(member, lost, gained),
    }));
  });
}

function successorOf(member: Callable, lost: readonly Callable[], gained: readonly Callable[]): Callable | undefined {
  const namesake = gained.find(({ name }) => name.toLowerCase() === member.name.toLowerCase());
  if (namesake) return namesake;
  const isAlike = (other: Callable): boolean => shapeOf(other) === shapeOf(member);
  const alike = gained.filter(isAlike);
  const body = bodyOf(member);
  const sameBody = alike.filter((other) => body.length > 2 && bodyOf(other) === body);
  if (sameBody.length === 1) return sameBody[0];
  const [only] = alike;
  if (!only || alike.length > 1 || lost.filter(isAlike).length > 1) return undefined;
  return only.name.includes(member.name) || member.name.includes(only.name) ? only : undefined;
}

function bodyOf({ declaration }: Callable): string {
  const parts =
    declaration?.kind === 'property' ? declaration.accessors : declaration?.kind === 'method' ? [declaration.body] : [];
  return parts.map((part) => (part ? textOf(part).replace(/\s+/g, '') : '')).join('');
}
