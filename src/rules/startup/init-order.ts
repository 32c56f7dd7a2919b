import { storeOf, uncheckedUseOf } from '../../analysis/lookup-results/index.js';
import { conditionsAt, dereferenceOf, isGuarded, isPersistent } from '../../analysis/null-flow/index.js';
import { mayBePreset, setUpOf } from '../../analysis/start-up/index.js';
import { componentsOfClass } from '../../assets/scene-graph/index.js';
import { type Callee, originsOf, reachedFrom } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom } from '../../semantics/types.js';
import { textOf, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, MemberAccess, MethodDeclaration, Node } from '../../syntax/tree.js';
import { ancestor, contains, walkOwnCode } from '../../syntax/walk.js';
import { executionOrderOf, messageOf } from '../../unity/lifecycle/index.js';
import { lookupOf } from '../../unity/lookups.js';
import { code, defineRule, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'init-order',
  family: 'startup',
  summary: '`Awake` or `OnEnable` reads what another script sets in its own start-up',
  guidance: {
    why: `Unity runs \`Awake\` and then \`OnEnable\` on one object before it goes on to the next, and the order of objects is not defined. A script that reads another's singleton or cached state that early works or throws by luck, and the luck can differ between the editor and a build.

Set up your own state in \`Awake\` and reach for others' in \`Start\`, which runs after all of a scene's \`Awake\`s. Or fix the order with \`[DefaultExecutionOrder]\` or the Script Execution Order settings.`,
    bad: `using UnityEngine;

public class Scoreboard : MonoBehaviour
{
    public static Scoreboard Instance { get; private set; }
    public int Players;

    void Awake() => Instance = this;
}

public class Racer : MonoBehaviour
{
    void Awake() => Scoreboard.Instance.Players++;
}
`,
    good: `using UnityEngine;

public class Scoreboard : MonoBehaviour
{
    public static Scoreboard Instance { get; private set; }
    public int Players;

    void Awake() => Instance = this;
}

public class Racer : MonoBehaviour
{
    void Start() => Scoreboard.Instance.Players++;
}
`,
    silence: `Lazy singletons, fields that the Inspector fills, guarded reads, a fixed execution order and objects that were just instantiated are left alone. So are scripts that the project's scenes and prefabs never load together. Silence it for an object that is only ever activated later.`,
    links: [
      { title: 'MonoBehaviour.Awake', url: 'https://docs.unity3d.com/ScriptReference/MonoBehaviour.Awake.html' },
      { title: 'Event function execution order', url: 'https://docs.unity3d.com/Manual/execution-order.html' },
    ],
  },
  visit: {
    method(node, context) {
      const { model } = context;
      if (node.name !== 'Awake' && node.name !== 'OnEnable') return;
      if (messageOf(model, node)?.host !== 'UnityEngine.MonoBehaviour') return;
      const follow = ({ onThis, body, at }: Callee): boolean => onThis && body.file === node.file && !isInBranch(at);
      for (const { body } of reachedFrom(model, node, { follow })) {
        walkOwnCode(body, (read) => void (read.kind === 'member' && checkRead(read, node, context)));
      }
    },
  },
});

function checkRead(read: MemberAccess, message: MethodDeclaration, { model, report }: RuleContext): void {
  const user = withWrappers(read).parent;
  if (
    user?.kind !== 'member' &&
    user?.kind !== 'element' &&
    user?.kind !== 'assignment' &&
    user?.kind !== 'variable' &&
    user?.kind !== 'foreach'
  )
    return;
  const member = model.symbolOf(read);
  if ((member?.kind !== 'field' && member?.kind !== 'property') || !member.declaration) return;
  const owner = model.typeOf(member.isStatic ? read : read.target);
  const reader = model.enclosingType(read);
  if (owner.kind !== 'named' || !reader || !derivesFrom(owner, 'UnityEngine.MonoBehaviour')) return;
  const script = owner.symbol;
  if (baseChain(reader).includes(script) || (!member.isStatic && isJustMade(model, read.target))) return;

  const throws = dereferenceOf(model, read)
    ? !isGuarded(model, read)
    : storeOf(model, read) && uncheckedUseOf(model, read);
  const setUp = throws && setUpOf(model, member, script);
  if (!setUp) return;
  const isTooLate = setUp.message === 'Start';
  const fate = isTooLate
    ? `A scene runs every \`${message.name}\` before any \`Start\``
    : 'Unity starts objects in no defined order';
  report({
    at: read,
    kind: isTooLate ? 'set-in-start' : 'undefined-order',
    title: `${code(textOf(read))} may not be set yet in \`${message.name}\``,
    message: `${code(script.name)} sets it in its own \`${setUp.message}\`. ${fate}, so when both load together it ${isTooLate ? 'is' : 'can'} still ${isTooLate ? '' : 'be '}null here.`,
    symbol: textOf(read),
    // Setting the script up earlier mends every reader.
    cause: { key: `race:${script.fullName}.${setUp.message}` },
    group: { key: `init-order:${read.file.path}:${read.start}`, rank: isTooLate ? 0 : 1 },
    evidence: [{ node: setUp.at, note: `it is set here, during \`${setUp.message}\`` }],
    dropIf: {
      'in-branch': isInBranch(read),
      'execution-order-set': () => !isTooLate && !(executionOrderOf(model, script) >= executionOrderOf(model, reader)),
      'never-loaded-together': () => !canLoadTogether(model, reader, script),
      'set-beforehand': () => mayBePreset(model, member, script),
    },
  });
}

/** A branch, or an earlier exit on a flag, may be there to keep this from running the first time. */
function isInBranch(node: Node): boolean {
  const branch = ancestor(node, 'if', 'switchSection', 'conditional');
  if (branch && !('condition' in branch && contains(branch.condition, node))) return true;
  return conditionsAt(node).some(({ test }) => {
    const flag = unwrap(test.kind === 'unary' ? test.operand : test);
    return test.end <= node.start && (flag.kind === 'name' || flag.kind === 'member');
  });
}

/** `Instantiate` and `AddComponent` run the new object's `Awake` before they return. */
function isJustMade(model: Model, target: Expression): boolean {
  return originsOf(model, target).some((origin) => {
    const lookup = lookupOf(model, origin);
    return lookup ? !!lookup.receiver && isJustMade(model, lookup.receiver) : origin.kind === 'invocation';
  });
}

/** With no asset to say, only a script that outlives its scene is taken to come from an earlier one. */
function canLoadTogether(model: Model, reader: TypeSymbol, script: TypeSymbol): boolean {
  const [readers, scripts] = [componentsOfClass(model, reader), componentsOfClass(model, script)];
  if (readers.length === 0 && scripts.length === 0) return !isPersistent(model, script);
  return readers.some((one) => one.isActiveAndEnabled && scripts.some((other) => other.graph === one.graph));
}
