// Which code a member stands for: in a player build, and on an object of a given class.
import { remember } from '../../../semantics/collections.js';
import { seenThrough, selfType } from '../../../semantics/generics.js';
import { areIdentical, hierarchyOf } from '../../../semantics/hierarchy.js';
import { memoized, type Model } from '../../../semantics/model.js';
import type { MemberSymbol, Type, TypeSymbol } from '../../../semantics/symbols.js';
import { baseChain, findSupertype } from '../../../semantics/types.js';
import { parseCondition } from '../../../syntax/conditions.js';
import type * as syntax from '../../../syntax/tree.js';
import { walk } from '../../../syntax/walk.js';
import { presenceInPlayer } from '../../builds/index.js';

/** Whether the repository declares it. A delegate's `Invoke` is the runtime's. */
export function isDeclaredHere({ container }: MemberSymbol): boolean {
  return container.declarations.length > 0 && container.keyword !== 'delegate';
}

function isVirtual({ container, modifiers, isStatic }: MemberSymbol): boolean {
  if (isStatic) return false;
  return container.keyword === 'interface' || modifiers.some((word) => /^(virtual|abstract|override)$/.test(word));
}

const implementations = memoized((_model, _type: TypeSymbol) => new Map<MemberSymbol, MemberSymbol>());

/** The member that a virtual call runs on an object of the class. */
export function implementationOf(model: Model, member: MemberSymbol, type: TypeSymbol): MemberSymbol {
  if (!isVirtual(member)) return member;
  return remember(implementations(model, type), member, () => {
    const self = selfType(type);
    const { classes } = hierarchyOf(self);
    const signature = (each: MemberSymbol): Type[] => {
      const owner = findSupertype(self, each.container.fullName);
      return 'parameters' in each ? each.parameters.map((parameter) => seenThrough(owner, parameter.type)) : [];
    };
    const wanted = signature(member);
    const isGeneric = member.kind === 'method' && member.typeParameters.length > 0;
    const matchesIn = (symbol: TypeSymbol): MemberSymbol[] =>
      symbol.membersNamed(member.name).filter((each) => {
        const own = signature(each);
        if (each.isStatic || own.length !== wanted.length) return false;
        return isGeneric || own.every((parameter, index) => areIdentical(parameter, wanted[index]!));
      });

    let found: MemberSymbol | undefined = member;
    if (member.container.keyword === 'interface') {
      const lists = ({ interfaces }: TypeSymbol): boolean =>
        interfaces.some((listed) => findSupertype(listed, member.container.fullName));
      const from = classes.findIndex(({ symbol }) => lists(symbol));
      const candidates = classes.slice(Math.max(from, 0)).map(({ symbol }) => matchesIn(symbol));
      const isFor = (each: MemberSymbol): boolean => {
        const named = explicitInterfaceOf(each);
        return named !== undefined && named.kind === 'namedType' && named.name === member.container.name;
      };
      const picks = candidates.map((own) => own.find(isFor) ?? own.find((each) => each.accessibility === 'public'));
      found = picks.find((pick) => pick);
      if (!found || !isVirtual(found)) return found ?? member;
    }
    const declaring = classes.findIndex(({ symbol }) => symbol.fullName === found!.container.fullName);
    for (const { symbol } of classes.slice(0, Math.max(declaring, 0)).reverse()) {
      const own = matchesIn(symbol).find((each) => !explicitInterfaceOf(each));
      if (own?.modifiers.includes('override')) found = own;
      else if (own?.modifiers.includes('virtual')) break;
    }
    return found;
  });
}

function explicitInterfaceOf({ declaration }: MemberSymbol): syntax.TypeNode | undefined {
  return declaration && 'explicitInterface' in declaration ? declaration.explicitInterface : undefined;
}

const possibleTargetsOf = memoized((model, member: MemberSymbol): readonly MemberSymbol[] => {
  if (!isDeclaredHere(member)) return [];
  const subtypes = isVirtual(member) ? model.subtypesOf(member.container) : [];
  return [...new Set([member, ...subtypes.map((type) => implementationOf(model, member, type))])];
});

/** Every function that a use of the member can run. */
export function bodiesOf(model: Model, member: MemberSymbol, isWrite: boolean): syntax.Node[] {
  return possibleTargetsOf(model, member).flatMap(({ declaration }): syntax.Node[] => {
    if (declaration?.kind === 'localFunction') return [declaration];
    if (declaration?.kind === 'method') return [declaration, ...declaration.alternates];
    if (declaration?.kind !== 'property') return [];
    return declaration.accessors.filter(({ keyword, body }) => body && (isWrite || keyword === 'get'));
  });
}

/**
 * The member as a player build compiles it, but for statements under `#if UNITY_EDITOR`, which the interpreter leaves out.
 * Undefined when that depends on the platform.
 */
export const playerReadingOf = memoized((model, member: syntax.Member): syntax.Member | undefined => {
  const branches = member.file.branches.filter(({ start, end }) => start > member.start && end < member.end);
  if (branches.length === 0) return member;
  const holds = ({ condition }: { condition: string }): boolean | undefined =>
    parseCondition(condition).holds((symbol) => (symbol.startsWith('UNITY_EDITOR') ? false : undefined));
  const readings = [member, ...member.alternates].map((reading) => {
    const present = new Set<unknown>();
    let isWhole = true;
    walk(reading, (node) => {
      const branch = branches.findLast(({ start, end }) => start <= node.start && node.start < end);
      if (!branch) return true;
      present.add(branch);
      const isStatement = node.parent?.kind === 'block' || node.parent?.kind === 'switchSection';
      if (presenceInPlayer(model, node) === 'always' || node.kind === 'attribute') return node.kind !== 'attribute';
      isWhole &&= isStatement;
      return false;
    });
    return { reading, present, isWhole };
  });
  const needed = branches.filter((each) => holds(each) !== false && readings.some(({ present }) => present.has(each)));
  return readings.find(({ present, isWhole }) => isWhole && needed.every((branch) => present.has(branch)))?.reading;
});

/** The class and its bases that the repository declares, the class first. */
export const declaredChainOf = memoized((_model, type: TypeSymbol): readonly TypeSymbol[] =>
  baseChain(type).filter(({ declarations }) => declarations.length > 0),
);

/** The fields, field-like events and auto-properties that a type declares. */
export const storageOf = memoized((_model, type: TypeSymbol): readonly MemberSymbol[] =>
  type.members.filter(({ kind, declaration, modifiers }) => {
    if (kind === 'method' || modifiers.includes('const') || modifiers.includes('abstract')) return false;
    return declaration?.kind !== 'property' || declaration.accessors.every(({ body }) => !body);
  }),
);

/** The nearest instance method of that name, private ones of base classes included, as Unity finds a message. */
export function methodNamed(
  model: Model,
  type: Type,
  name: string,
  arity?: number,
): (MemberSymbol & { kind: 'method' }) | undefined {
  if (type.kind !== 'named') return undefined;
  for (const symbol of declaredChainOf(model, type.symbol)) {
    for (const member of symbol.membersNamed(name)) {
      if (member.kind !== 'method' || member.isStatic || !member.declaration) continue;
      const fits = arity === undefined || member.parameters.length === arity;
      if (fits && presenceInPlayer(model, member.declaration) !== 'never') return member;
    }
  }
  return undefined;
}
