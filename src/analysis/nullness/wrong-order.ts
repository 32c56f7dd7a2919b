// Reads of a member that the order of the code alone shows to be null, whether or not any code checks it.
import { bodiesOf, isPlainStorage, pathOf, thisPath } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import { derivesFrom, hasAttribute } from '../../semantics/types.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { contains, enclosingFunction } from '../../syntax/walk.js';
import { isEditorOnly } from '../builds/index.js';
import { isOnThis } from '../call-graph/index.js';
import { canRunAt, occasionsOf, runsOnlyAt } from '../lifetime/index.js';
import {
  aliasesOf,
  conditionsAt,
  isNullValue,
  memberAround,
  stateAt,
  stateOfPath,
  type Store,
  writesOf,
} from '../null-flow/index.js';
import { flagsOf, isUnderFlag } from './flags.js';
import type { Verdict } from './hazard.js';
import { fillsOf, mayBeSetByReflection } from './null-members.js';

/** The read follows a call that sets the member to null, and nothing between them checks or sets it. */
export function afterClearingCall(model: Model, read: Expression, store: Store): Verdict | undefined {
  if (writesOf(model, store).length === fillsOf(model, store).length) return undefined;
  const { status, values } = stateAt(model, read);
  const at = values.find((value) => isNullValue(value) && !contains(memberAround(read), value))?.parent;
  const flags = new Set([...flagsOf(model, store), ...aliasesOf(model, store).map(({ name }) => name)]);
  if (at?.kind !== 'assignment' || (status !== 'null' && isUnderFlag(model, read, flags))) return undefined;
  return {
    kind: 'cleared-by-call',
    origin: { kind: 'emptied', at },
    lowerIf: { 'cleared-on-some-paths': status !== 'null' },
  };
}

/** When the member's own code first sets it, if that is not as it wakes and nothing else can set it. */
const firstSetOf = memoized((model, store: Store): 'editor' | 'Start' | 'OnEnable' | 'later' | undefined => {
  const isOfScript = !store.isStatic && derivesFrom(store.container, 'UnityEngine.Object') && isPlainStorage(store);
  const fills = isOfScript && !mayBeSetByReflection(model, store) ? fillsOf(model, store).map(({ at }) => at) : [];
  if (fills.length === 0) return undefined;
  if (fills.every((fill) => runsOnlyAt(model, fill, 'editor'))) return 'editor';
  if (fills.every((fill) => runsOnlyAt(model, fill, 'Start'))) return 'Start';
  const occasions = fills.flatMap((fill) => occasionsOf(model, fill)).filter(({ phase }) => phase === 'startup');
  if (occasions.some(({ message }) => message !== 'Start' && message !== 'OnEnable')) return undefined;
  return occasions.some(({ message }) => message === 'OnEnable') ? 'OnEnable' : 'later';
});

/** A read in a constructor, `Awake` or `OnEnable`, or in a helper of theirs, of what is set only afterwards. */
export function beforeItIsSet(model: Model, read: Expression, store: Store): Verdict | undefined {
  const body = enclosingFunction(read);
  if (!body || store.isStatic || !isOnThis(read) || bodiesOf(store).length > 0) return undefined;
  if (body.kind === 'method' && body.form === 'constructor') {
    const isInjected = hasAttribute(store, 'Inject', 'Dependency', 'Autowired') && fillsOf(model, store).length === 0;
    return isInjected
      ? { kind: 'read-before-injection', origin: { kind: 'injected', at: store.declaration } }
      : undefined;
  }
  const firstSet = firstSetOf(model, store);
  const at = firstSet && fillsOf(model, store)[0]!.at;
  // `OnValidate` and `Reset` never run in a build, so what they alone set, and Unity does not store, is null there.
  if (firstSet === 'editor') {
    const runsInBuild = occasionsOf(model, read).some(({ message, phase }) => message && phase !== 'editor');
    return runsInBuild && !isEditorOnly(model, read)
      ? { kind: 'set-only-in-editor', origin: { kind: 'editor', at } }
      : undefined;
  }
  const isSure = (node: Node): boolean => conditionsAt(node).length === 0;
  const path = firstSet && isSure(read) && pathOf(model, read);
  if (!path || path.parent !== thisPath || !canRunAt(model, read, 'startup')) return undefined;
  const messages = occasionsOf(model, read)
    .filter((occasion) =>
      occasion.path.every(
        ({ kind, site }) =>
          (kind === 'call' || kind === 'accessor') && isSure(site) && !stateOfPath(model, path, site).isSet,
      ),
    )
    .map(({ message }) => message);
  // An object that starts inactive can be set up from outside before it wakes.
  const isEarly = messages.includes('Awake') || (firstSet === 'Start' && messages.includes('OnEnable'));
  return isEarly
    ? { kind: firstSet === 'Start' ? 'read-before-start' : 'read-before-set-up', origin: { kind: 'early', at } }
    : undefined;
}
