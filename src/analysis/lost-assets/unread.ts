// Stored references that can dangle with no harm done.
import { metasOf } from '../../assets/meta.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import { isWritten, mentionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom } from '../../semantics/types.js';
import type { Expression } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { referrersOf } from '../asset-graph/index.js';
import { isGuarded, isNullChecked } from '../null-flow/index.js';
import { type Reachability, reachabilityOf } from '../reachability/index.js';
import type { StoredMember } from '../stored-data/index.js';

/** Whether the game loads the asset, and has no code that reads the field. */
export function isNeverRead(context: ChangeContext, asset: string, member: StoredMember): boolean {
  const { model } = context;
  // Apart from the change, a public method of a script that is in the game counts: a button can be given it at any time.
  const reaches = [reachabilityOf(model, context), reachabilityOf(model)];
  const isRead = (reachability: Reachability): boolean =>
    reachability.ofField(member).isReachable || !!reachability.ofField(member).isNew;
  return reaches[0]!.ofAsset(asset).isReachable && !reaches.some(isRead);
}

/** Whether the first thing that the class does with the field, as it starts, is to replace or clear it. */
export function isDiscardedAtStart(model: Model, script: TypeSymbol, member: StoredMember): boolean {
  const owners = baseChain(script);
  const mentions = mentionsOf(model, member).filter((use) => owners.includes(model.enclosingType(use)!));
  const methodOf = (use: Expression): string | undefined => ancestor(use, 'method')?.name;
  const starts = ['Awake', 'OnEnable', ...(derivesFrom(script, 'UnityEngine.MonoBehaviour') ? ['Start'] : [])];
  const start = starts.find((name) => mentions.some((use) => methodOf(use) === name));
  const uses = start === undefined ? [] : mentions.filter((use) => methodOf(use) === start);
  const [first, second] = uses.toSorted((a, b) => a.start - b.start);
  const use = first?.parent;
  if (first?.kind !== 'name' || !use || uses.some(({ file }) => file !== first.file)) return false;
  const isReplaced = use.kind === 'assignment' && use.operator === '=' && use.left === first;
  const act = isReplaced ? use : use.kind === 'member' && use.name === 'Clear' ? use.parent : undefined;
  const isUnconditional = act?.parent?.kind === 'expressionStatement' && act.parent.parent?.parent?.kind === 'method';
  return isUnconditional && (!second || second.start >= act.end);
}

/** Whether the list is read only by loops that check each entry before they use it. */
export function skipsEmptyEntries(model: Model, member: StoredMember): boolean {
  const reads = mentionsOf(model, member).filter((use) => !isWritten(use) && !isNullChecked(model, use));
  const skips = (list: Expression): boolean => {
    const variable = list.parent?.kind === 'foreach' ? list.parent.variable : undefined;
    const entry = variable?.kind === 'declaration' ? model.declaredSymbol(variable.designation) : undefined;
    const uses = entry?.kind === 'local' ? mentionsOf(model, entry) : [];
    return (
      uses.some((use) => isNullChecked(model, use)) &&
      uses.every((use) => isNullChecked(model, use) || isGuarded(model, use))
    );
  };
  return reads.length > 0 && reads.every(skips);
}

/** The scenes, prefabs and data assets that the build does not reach and no asset refers to. That a change saves one again does not show a use. */
export function leftoversAmong(model: Model, paths: readonly string[]): Set<string> {
  const unbuilt = [...new Set(paths)].filter(
    (path) => /\.(?:unity|prefab|asset)$/.test(path) && !reachabilityOf(model).ofAsset(path).isReachable,
  );
  const guids = [...metasOf(model.snapshot, unbuilt)].flatMap(([path, { guid }]) => (guid ? { path, guid } : []));
  const used = new Set([...referrersOf(model, new Set(guids.map(({ guid }) => guid))).values()].flat());
  return new Set(guids.filter(({ guid }) => !used.has(guid)).map(({ path }) => path));
}
