// Chooses sets of `#if` symbols that, between them, switch on every branch of a file.
import { joined, parseCondition, type Condition } from './conditions.js';
import type { Branch, Directives } from './directives.js';

export interface Configuration {
  readonly inactive: readonly Branch[];
  /** The branches that no earlier configuration switched on. */
  readonly fresh: readonly Branch[];
}

export interface Plan {
  /** The first is the closest to a current editor. */
  readonly configurations: readonly Configuration[];
  /** Branches left over when a cap was reached. */
  readonly unread: readonly Branch[];
}

const maxConfigurations = 24;
const maxTrials = 256;
const definedByDefault = /^(UNITY_EDITOR(_WIN)?|UNITY_ASSERTIONS|DEBUG|TRACE|NET_STANDARD\w*|\w+_OR_(NEWER|GREATER))$/;

type Choices = Map<string, boolean>;

/**
 * A `packed` plan switches on as many branches at once as it can, which saves parses. Otherwise the first
 * configuration has the default symbols and each later one aims at a single branch, so that a branch of broken code
 * spoils no other.
 */
export function planConfigurations({ branches, defines }: Directives, packed: boolean): Plan {
  const conditions = new Map<Branch, Condition>(branches.map((branch) => [branch, parseCondition(branch.condition)]));
  const byDefault = (symbol: string): boolean => defines.get(symbol) ?? definedByDefault.test(symbol);

  const conditionsOf = (branch: Branch): Condition[] => {
    const all: Condition[] = [];
    for (let at: Branch | undefined = branch; at; at = at.outer) all.push(conditions.get(at)!);
    return all;
  };
  const isActive = (branch: Branch, choices: Choices): boolean =>
    conditionsOf(branch).every((condition) => condition.holds((symbol) => choices.get(symbol) ?? byDefault(symbol)));

  /** Extends the choices so that the branch is active, if that can be done. Undefined if the search was given up. */
  function switchOn(branch: Branch, choices: Choices): boolean | undefined {
    const all = conditionsOf(branch);
    const free = [...new Set(all.flatMap(({ symbols }) => symbols))].filter((symbol) => !choices.has(symbol));
    let trials = 0;
    const search = (left: number): boolean => {
      const holds = joined(
        all.map((condition) => condition.holds((symbol) => choices.get(symbol))),
        false,
      );
      if (holds === false || ++trials > maxTrials) return false;
      if (left === 0) return true;
      const symbol = free[left - 1]!;
      for (const value of [byDefault(symbol), !byDefault(symbol)]) {
        choices.set(symbol, value);
        if (search(left - 1)) return true;
      }
      choices.delete(symbol);
      return false;
    };
    return search(free.length) || (trials > maxTrials ? undefined : false);
  }

  const likely = new Set(branches.filter((branch) => isActive(branch, new Map())));
  const others = branches.filter((branch) => !likely.has(branch));
  const isPossible = others.map((branch) => switchOn(branch, new Map()));
  let unread = [...likely, ...others.filter((_, index) => isPossible[index])];
  const configurations: Configuration[] = [];
  do {
    const choices: Choices = new Map();
    const aims = packed ? unread : unread.slice(0, Math.min(configurations.length, 1));
    for (const branch of aims) switchOn(branch, choices);
    const inactive = new Set(branches.filter((branch) => !isActive(branch, choices)));
    configurations.push({ inactive: [...inactive], fresh: unread.filter((branch) => !inactive.has(branch)) });
    unread = unread.filter((branch) => inactive.has(branch));
  } while (unread.length > 0 && configurations.length < maxConfigurations);
  return { configurations, unread: [...unread, ...others.filter((_, index) => isPossible[index] === undefined)] };
}
