// Chooses sets of `#if` symbols that, between them, switch on every branch of a file.
import { parseCondition, type Condition } from './conditions.js';
import type { Branch, Directives } from './directives.js';

export interface Configuration {
  readonly inactive: readonly Branch[];
  /** The branches that no earlier configuration switched on. */
  readonly fresh: readonly Branch[];
}

export interface Plan {
  /** The first is the closest to a current editor. */
  readonly configurations: readonly Configuration[];
  /** Branches left over when the cap on configurations was reached. */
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

  /** Extends the choices so that the branch is active, if that can be done. */
  function switchOn(branch: Branch, choices: Choices): boolean {
    const symbols = new Set(conditionsOf(branch).flatMap((condition) => condition.symbols));
    const free = [...symbols].filter((symbol) => !choices.has(symbol));
    for (let flips = 0; flips < Math.min(2 ** free.length, maxTrials); flips++) {
      free.forEach((symbol, bit) =>
        choices.set(symbol, byDefault(symbol) !== (Math.floor(flips / 2 ** bit) % 2 === 1)),
      );
      if (isActive(branch, choices)) return true;
    }
    for (const symbol of free) choices.delete(symbol);
    return false;
  }

  const likely = new Set(branches.filter((branch) => isActive(branch, new Map())));
  let unread = [...likely, ...branches.filter((branch) => !likely.has(branch) && switchOn(branch, new Map()))];
  const configurations: Configuration[] = [];
  do {
    const choices: Choices = new Map();
    const aims = packed ? unread : unread.slice(0, Math.min(configurations.length, 1));
    for (const branch of aims) switchOn(branch, choices);
    const inactive = new Set(branches.filter((branch) => !isActive(branch, choices)));
    configurations.push({ inactive: [...inactive], fresh: unread.filter((branch) => !inactive.has(branch)) });
    unread = unread.filter((branch) => inactive.has(branch));
  } while (unread.length > 0 && configurations.length < maxConfigurations);
  return { configurations, unread };
}
