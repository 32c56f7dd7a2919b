// The guards that the data flow does not see: a flag that goes with the value, as `isHunting` does with `quarry`.
import { assignmentsTo, bodiesOf, isWritten, pathOf } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { MemberSymbol } from '../../semantics/symbols.js';
import { isNamed } from '../../semantics/types.js';
import { initializerOf } from '../../semantics/variables.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { assetCallersOf, callersOf } from '../call-graph/index.js';
import {
  aliasesOf,
  catchOf,
  conditionsAt,
  coverageByCallers,
  lastNameOf,
  mentionsIn,
  stateOfPath,
  type Store,
  type Use,
} from '../null-flow/index.js';
import type { UncheckedUse } from './hazard.js';

/** The names that a condition depends on, through the locals and the project's predicates in it. */
export const namesBehind = memoized((model, test: Node): readonly string[] =>
  [...mentionsIn(test)].flatMap(([name, [mention]]) => {
    const symbol = model.symbolOf(mention!);
    const code = symbol?.kind === 'local' ? [initializerOf(symbol)] : bodiesOf(symbol);
    return [name, ...code.flatMap((part) => (part ? [...mentionsIn(part).keys()] : []))];
  }),
);

export function isUnderFlag(model: Model, node: Node, flags: ReadonlySet<string>, after = 0): boolean {
  const tests = flags.size > 0 ? conditionsAt(node).filter(({ test }) => test.end >= after) : [];
  return tests.some(({ test }) => namesBehind(model, test).some((name) => flags.has(name)));
}

/** The project's own members that the code mentions in the way asked for. */
export function membersIn(
  model: Model,
  code: Node,
  isWanted: (mention: Expression) => boolean = () => true,
): MemberSymbol[] {
  return [...mentionsIn(code).values()].flatMap((mentions) => {
    const mention = mentions.find(isWanted);
    const symbol = mention && model.symbolOf(mention);
    return symbol && 'isStatic' in symbol && symbol.declaration ? symbol : [];
  });
}

/** The use, unless a flag guards it or every caller does. */
export function unlessCovered(
  model: Model,
  use: Use,
  source: Expression,
  flags: ReadonlySet<string>,
): UncheckedUse | undefined {
  if (isUnderFlag(model, source, flags) || isDeadCode(model, source)) return undefined;
  const inCallers = new Set([...flags, lastNameOf(source) ?? '']);
  const coverage = coverageByCallers(model, source, pathOf(model, source), (site, path) => {
    const state = path && stateOfPath(model, path, site);
    return !!state?.isSet || isUnderFlag(model, site, inCallers);
  });
  return coverage === 'all' ? undefined : { ...use, isPartlyGuarded: coverage === 'some' || !!catchOf(use.value) };
}

/** Whether nothing can run the method: it is private, and has no caller. `PlayerInput` sends `On` and an action's name. */
export function isDeadCode(model: Model, node: Node): boolean {
  const method = ancestor(node, 'method');
  if (!method || model.declaredSymbol(method)?.accessibility !== 'private' || /^On[A-Z]/.test(method.name))
    return false;
  return callersOf(model, method).length === 0 && assetCallersOf(model, method).length === 0;
}

/** The members that are set together with this one, or decide whether it is set. */
export const flagsOf = memoized((model, store: Store): ReadonlySet<string> => {
  const aliases = aliasesOf(model, store);
  const flags = aliases
    .flatMap((alias) => assignmentsTo(model, alias))
    .flatMap(({ at, value }) => {
      const block = ancestor(at, 'block', 'switchSection');
      // What surrounds `if (x == null) x = new()` is not what decides whether there is an `x`.
      if (!block || (value?.kind !== 'literal' && isOnDemand(model, at))) return [];
      return [...flagsSetIn(model, block), ...conditionsAt(at).flatMap(({ test }) => membersIn(model, test))];
    });
  return new Set(flags.filter((flag) => !aliases.includes(flag as Store)).map(({ name }) => name));
});

/** Whether the write fills a variable that was just checked: `x ??= …` or `if (x == null) x = …`. */
export function isOnDemand(model: Model, write: Node): boolean {
  const mayFollowCheck =
    write.kind === 'assignment' &&
    (write.operator === '??=' || conditionsAt(write).length > 0 || ancestor(write, 'binary'));
  const path = mayFollowCheck && pathOf(model, write.left);
  return !!path && stateOfPath(model, path, write).isChecked;
}

const maxSetTogether = 6;

/** The members that a block sets. Of a long list of settings, only a `bool` or an enum stands for the rest. */
const flagsSetIn = memoized((model, block: Node): readonly MemberSymbol[] => {
  const members = membersIn(model, block, isWritten);
  const isState = ({ type }: MemberSymbol): boolean =>
    isNamed(type, 'System.Boolean') || (type.kind === 'named' && type.symbol.keyword === 'enum');
  return members.length > maxSetTogether ? members.filter(isState) : members;
});
