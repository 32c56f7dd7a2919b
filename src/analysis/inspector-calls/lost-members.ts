// The methods and setters that a change takes from scripts, found without reading an asset.
import type { ChangeContext } from '../../diagnostics/context.js';
import { selfType } from '../../semantics/generics.js';
import type { MemberSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, displayType } from '../../semantics/types.js';
import { groupBy } from '../../source/group.js';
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
    if (lost.length === 0) return [];
    const successorOf = successorsAmong(lost, gained);
    return lost.map((member) => ({
      member,
      storedName: member.kind === 'property' ? `set_${member.name}` : member.name,
      owner: after,
      successor: successorOf(member),
    }));
  });
}

function successorsAmong(
  lost: readonly Callable[],
  gained: readonly Callable[],
): (member: Callable) => Callable | undefined {
  const withBody = (member: Callable): string => `${shapeOf(member)} ${bodyOf(member)}`;
  const namesakes = groupBy(gained, ({ name }) => name.toLowerCase());
  const [gainedByShape, lostByShape] = [groupBy(gained, shapeOf), groupBy(lost, shapeOf)];
  const gainedByBody = groupBy(gained, withBody);
  return (member) => {
    const namesake = namesakes.get(member.name.toLowerCase())?.[0];
    if (namesake) return namesake;
    const sameBody = bodyOf(member).length > 2 ? gainedByBody.get(withBody(member)) : undefined;
    if (sameBody?.length === 1) return sameBody[0];
    const [only, another] = gainedByShape.get(shapeOf(member)) ?? [];
    if (!only || another || lostByShape.get(shapeOf(member))!.length > 1) return undefined;
    return only.name.includes(member.name) || member.name.includes(only.name) ? only : undefined;
  };
}

function bodyOf({ declaration }: Callable): string {
  const parts =
    declaration?.kind === 'property' ? declaration.accessors : declaration?.kind === 'method' ? [declaration.body] : [];
  return parts.map((part) => (part ? textOf(part).replace(/\s+/g, '') : '')).join('');
}
