import { type Delay, delayOf } from '../../analysis/callbacks/index.js';
import {
  capturedObjects,
  describeUse,
  destructionOf,
  endOfLife,
  isKeptWithRoot,
  isScript,
  livesForEver,
  scriptAround,
  throwSite,
} from '../../analysis/lifetime/index.js';
import { nameOfPath, useWhenGone } from '../../analysis/null-flow/index.js';
import { withAwaitChain } from '../../fixes/await-chain.js';
import { guardCallback } from '../../fixes/exit-guard.js';
import { type AccessPath, functionsOf, thisPath } from '../../semantics/flow/index.js';
import { callsIn, importsAny } from '../../semantics/mentions.js';
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { displayType } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, TypeDeclaration } from '../../syntax/tree.js';
import { contains, descendants, walk } from '../../syntax/walk.js';
import { teardownCodeOf } from '../../unity/lifecycle/index.js';
import { code, defineRule, type Report, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'callback-after-destroy',
  family: 'lifetime',
  summary: 'A callback that comes later uses an object that may be destroyed by then',
  guidance: {
    why: `A download, a scene load, a store, a tween, a timer or a \`UniTask.WaitUntil\` keeps its callback until it is done, and the callback keeps
the C# half of your script. If the player has left the screen by then, the callback still runs, and its first engine call
throws \`MissingReferenceException\`. It shows on slow networks and almost never at a desk.

Begin the callback with \`if (this == null) return;\`, or cancel the operation in \`OnDestroy\`.`,
    bad: `using UnityEngine;

public class Portrait : MonoBehaviour
{
    void Start()
    {
        Resources.LoadAsync("Hero").completed += operation =>
        {
            gameObject.SetActive(true);
        };
    }

    public void Close() => Destroy(gameObject);
}
`,
    good: `using UnityEngine;

public class Portrait : MonoBehaviour
{
    void Start()
    {
        Resources.LoadAsync("Hero").completed += operation =>
        {
            if (this == null) return;
            gameObject.SetActive(true);
        };
    }

    public void Close() => Destroy(gameObject);
}
`,
    silence: `Callbacks that run at once (LINQ, \`ForEach\`), the events of the script's own children, guarded callbacks and
those that teardown removes or cancels are left alone, as are scripts kept by \`DontDestroyOnLoad\`. The finding is a
warning when the project destroys the object or changes scenes while something other than a local load is
pending, and a notice otherwise.`,
    links: [
      { title: 'Object.operator ==', url: 'https://docs.unity3d.com/ScriptReference/Object-operator_eq.html' },
      {
        title: 'MonoBehaviour.destroyCancellationToken',
        url: 'https://docs.unity3d.com/ScriptReference/MonoBehaviour-destroyCancellationToken.html',
      },
    ],
  },
  visit: { type: check },
});

function check(type: TypeDeclaration, { model, report }: RuleContext): void {
  // Outside scripts only static helpers are followed: they hold the objects that they were given.
  const isHelper =
    type.modifiers.includes('static') &&
    importsAny(type.file, ['UnityEngine']) &&
    (callsIn(type, 'StartCoroutine').length > 0 ||
      descendants(type, 'assignment').some(({ operator }) => operator === '+='));
  if (!(isHelper || isScript(model, type)) || isTestCode(model, type)) return;
  const judged = new Set<FunctionNode>();
  for (const value of delegatesIn(type)) {
    const script = scriptAround(model, value);
    if (!script && !isHelper) continue;
    const delay = delayOf(model, value);
    if (!delay || isRemovedAtTeardown(model, value)) continue;
    for (const callback of functionsOf(model, value)) {
      if (judged.has(callback) || !contains(type, callback)) continue;
      judged.add(callback);
      const paths = script ? [thisPath] : capturedObjects(model, callback);
      const found = paths.map((path) => reportOn(model, callback, path, delay)).find(Boolean);
      if (found) report(found);
    }
  }
}

/** The lambdas, and the names of the type's own functions, that are passed on or added to an event. */
function delegatesIn(type: TypeDeclaration): Expression[] {
  const functionNames = new Set<string>();
  const values: Expression[] = [];
  walk(type, (node) => {
    if (node.kind === 'method' || node.kind === 'localFunction') functionNames.add(node.name);
    else if (node.kind === 'argument') values.push(node.expression);
    else if (node.kind === 'assignment' && node.operator === '+=') values.push(node.right);
    return node === type || node.kind !== 'type';
  });
  return values.filter((value) => value.kind === 'lambda' || ('name' in value && functionNames.has(value.name)));
}

function isRemovedAtTeardown(model: Model, value: Expression): boolean {
  const script = value.kind === 'lambda' ? undefined : scriptAround(model, value);
  return (script ? teardownCodeOf(model, script) : [])
    .flatMap((body) => descendants(body, 'assignment'))
    .some(({ operator, right }) => operator === '-=' && textOf(right) === textOf(value));
}

/** The engine finishes its own loads in order, so a later change of scene waits for them. */
function isLocalLoad(model: Model, { node }: Delay): boolean {
  if (node.kind !== 'member' || node.name !== 'completed') return false;
  return !/Web/.test(displayType(model.typeOf(node.target)));
}

/** A guard would return before the handler removes itself, and leave it subscribed for good. */
function unsubscribes(callback: FunctionNode): boolean {
  const name = 'name' in callback ? callback.name : undefined;
  const removed = [
    ...descendants(callback, 'assignment').flatMap(({ operator, right }) => (operator === '-=' ? right : [])),
    ...descendants(callback, 'argument').map(({ expression }) => expression),
  ];
  // A lambda removes itself through the variable that holds it.
  const holder = callback.parent?.kind === 'assignment' ? textOf(callback.parent.left) : undefined;
  return removed.some((value) => 'name' in value && value.name === (name ?? holder));
}

function reportOn(model: Model, callback: FunctionNode, path: AccessPath, delay: Delay): Report | undefined {
  const use = useWhenGone(model, callback, path);
  const script = path === thisPath ? scriptAround(model, callback) : undefined;
  if (!use) return undefined;

  const end = script && endOfLife(model, script);
  const isDestroyed = script && destructionOf(model, script) !== undefined;
  const subject = nameOfPath(path);
  const endsTween = delay.node.kind === 'invocation' && calleeName(delay.node) === 'OnComplete';
  // An author ties a tween to its object, and does not guard what it calls.
  const edits = endsTween || unsubscribes(callback) ? undefined : guardCallback(model, callback, subject);
  // The guard also skips what the callback does for others, such as saving a purchase.
  const fix = edits && ({ safety: 'review', description: 'Return when the object is gone', edits } as const);
  return {
    at: use.at,
    kind: !script
      ? 'captured-object'
      : isDestroyed
        ? 'destroyed-by-code'
        : end
          ? 'unloaded-with-scene'
          : 'no-known-end',
    title: `${code(script?.name ?? subject)} may be destroyed before this callback runs`,
    message: `The callback is called later, and uses ${describeUse(use)} with no test that the object is still there. Destroying the object does not cancel the callback, and then this throws.`,
    symbol: subject,
    cause: script && { key: `resumes:${script.fullName}` },
    dropIf: script && {
      'kept-across-scenes': livesForEver(model, script),
      'under-kept-root': () => isKeptWithRoot(model, script),
    },
    lowerIf: {
      'only-queued': !delay.isCertain,
      // DOTween's safe mode, which is on by default, kills a tween whose target is destroyed.
      'tween-ends-with-its-target': endsTween,
      'local-load': !isDestroyed && isLocalLoad(model, delay),
    },
    evidence: [
      {
        node: delay.node,
        note: delay.isCertain ? 'The callback waits for this' : 'The callback is kept for later here',
      },
      ...throwSite(use),
      ...(end ? [end] : []),
    ],
    fix: script ? withAwaitChain(model, callback, fix) : fix,
  };
}
