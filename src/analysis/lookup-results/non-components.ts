import type { Model } from '../../semantics/model.js';
import type { NamedType } from '../../semantics/symbols.js';
import { derivesFrom, hasUnknownBase, isNamed } from '../../semantics/types.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Invocation } from '../../syntax/tree.js';

const componentLookup = /^(TryGetComponent|GetComponents?(InChildren|InParent)?)$/;

/** The type that a component lookup asks for, if no component can be of that type. */
export function nonComponentSoughtBy(model: Model, node: Invocation): NamedType | undefined {
  const call = componentLookup.test(calleeName(node) ?? '') ? model.callOf(node) : undefined;
  if (!call || !isNamed(call.method.container, 'UnityEngine.Component', 'UnityEngine.GameObject')) return undefined;
  const first = node.args[0]?.expression;
  const written = first?.kind === 'typeOperator' && first.operator === 'typeof' ? first.type : undefined;
  const sought = call.typeArguments[0] ?? (written && model.resolveType(written));
  if (sought?.kind !== 'named' || sought.symbol.keyword === 'interface' || hasUnknownBase(sought)) return undefined;
  // Under another `#if` the class may have another base.
  const hasTwoReadings = sought.symbol.declarations.some(({ file, start, members, end }) =>
    file.branches.some((branch) => branch.start < (members[0]?.start ?? end) && start < branch.end),
  );
  const canBeComponent =
    derivesFrom(sought, 'UnityEngine.Component') || isNamed(sought, 'UnityEngine.Object', 'System.Object');
  return canBeComponent || hasTwoReadings ? undefined : sought;
}
