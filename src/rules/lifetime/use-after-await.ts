import {
  canRunAt,
  describeUse,
  destructionOf,
  endOfLife,
  holdingOf,
  isKeptWithRoot,
  isTimed,
  lengthOfWait,
  livesForEver,
  longestWaitUpTo,
  scriptAround,
  throwSite,
} from '../../analysis/lifetime/index.js';
import {
  destroySitesOf,
  isNeverDestroyed,
  isSceneObject,
  lateUsesIn,
  mentionsIn,
} from '../../analysis/null-flow/index.js';
import { withAwaitChain } from '../../fixes/await-chain.js';
import { guardAfterWait } from '../../fixes/exit-guard.js';
import {
  type AccessPath,
  assignmentsTo,
  bodyAround,
  canReach,
  isAsync,
  isCoroutine,
  pathOf,
  reachedFrom,
  thisPath,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { baseChain } from '../../semantics/types.js';
import { isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Invocation, Node } from '../../syntax/tree.js';
import { contains, descendants, isFunction } from '../../syntax/walk.js';
import { code, defineRule, type Report, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'use-after-await',
  family: 'lifetime',
  summary: 'An object is used after an `await` or a wait during which it can be destroyed',
  guidance: {
    why: `A coroutine stops when its object is destroyed. A \`Task\`, a \`UniTask\` or an \`Awaitable\` does not: if the scene
changes or the object dies during an \`await\`, the method resumes all the same, and its first engine call throws
\`MissingReferenceException\`. A coroutine has the same fault with any other object that it holds across a wait.

Test \`this == null\` after the \`await\` (\`is null\` does not see destruction), or pass \`destroyCancellationToken\`, which
Unity has had since 2022.2, to what you await.`,
    bad: `using System.Threading.Tasks;
using UnityEngine;

public class Trapdoor : MonoBehaviour
{
    public async void Open()
    {
        await Task.Delay(500);
        transform.Rotate(90, 0, 0);
    }

    public void Smash() => Destroy(gameObject);
}
`,
    good: `using System.Threading.Tasks;
using UnityEngine;

public class Trapdoor : MonoBehaviour
{
    public async void Open()
    {
        await Task.Delay(500);
        if (this == null) return;
        transform.Rotate(90, 0, 0);
    }

    public void Smash() => Destroy(gameObject);
}
`,
    silence: `A null test, a cancellation token and a flag that \`OnDestroy\` or \`OnDisable\` sets all count as guards. \`this\`
in a coroutine, objects kept by \`DontDestroyOnLoad\` or under such a root, and test code are left alone. The finding is a
warning when the project destroys the object and the wait is more than a few frames, or changes scenes and the wait is a
timer of a second or more, an animation or an endless loop. Otherwise it is a notice. For a class that lives as long as the game, list
it under \`neverDestroyed\` in the settings.`,
    links: [
      {
        title: 'MonoBehaviour.destroyCancellationToken',
        url: 'https://docs.unity3d.com/ScriptReference/MonoBehaviour-destroyCancellationToken.html',
      },
      {
        title: 'Awaitable completion and continuation',
        url: 'https://docs.unity3d.com/Manual/async-awaitable-continuations.html',
      },
    ],
  },
  visit: { method: check, lambda: check, localFunction: check },
});

function check(body: FunctionNode, { model, report }: RuleContext): void {
  if (!(isAsync(body) || isCoroutine(body)) || isTestCode(model, body)) return;
  const script = scriptAround(model, body);
  const own = script && isAsync(body) ? ownUseReport(model, body, script) : undefined;
  if (own) report(own);
  if (own && !Object.values(own.dropIf ?? {}).includes(true)) return;
  for (const [path, mention] of heldObjectsIn(model, body)) {
    const held = heldUseReport(model, body, path, mention);
    if (held) report(held);
  }
}

function ownUseReport(model: Model, body: FunctionNode, script: TypeSymbol): Report | undefined {
  const uses = lateUsesIn(model, body, thisPath).filter(({ state }) => state.status === 'stale');
  const [use] = uses;
  if (!use?.state.cause) return undefined;
  const end = endOfLife(model, script, undefined, use.state.cause);
  const length = longestWaitUpTo(model, thisPath, use.state.cause);
  const isDestroyedInPlay = destructionOf(model, script, use.state.cause) !== undefined;
  return {
    at: use.at,
    kind: isDestroyedInPlay ? 'destroyed-by-code' : end ? 'unloaded-with-scene' : 'no-known-end',
    title: `${code(script.name)} may be destroyed during the \`await\``,
    message: `${describeUse(use)} runs after an \`await\`, with no test that this object is still there. The method resumes even when it has been destroyed, and then this throws.`,
    symbol: 'this',
    cause: { key: `resumes:${script.fullName}` },
    // A change of scene hardly ever falls into a few frames, and seldom into a moment or a load.
    dropIf: {
      'kept-across-scenes': livesForEver(model, script),
      'wait-of-frames': length === 'frames' && !isDestroyedInPlay,
      'under-kept-root': () => isKeptWithRoot(model, script),
    },
    lowerIf: {
      'wait-of-frames': length === 'frames',
      'wait-under-a-second': length === 'moment' && !isDestroyedInPlay,
      'wait-of-unknown-length': length === 'open' && !isDestroyedInPlay,
    },
    evidence: [{ node: use.state.cause, note: 'The method waits here' }, ...throwSite(use), ...(end ? [end] : [])],
    fix: withAwaitChain(
      model,
      body,
      guardAfterWait(
        model,
        body,
        uses.map(({ at }) => at),
        'this',
      ),
    ),
  };
}

/** The variables that hold a scene object and have a member used, each with its first such mention. */
function heldObjectsIn(model: Model, body: FunctionNode): Map<AccessPath, Expression> {
  const held = new Map<AccessPath, Expression>();
  if (isCoroutine(body) && !descendants(body, 'yieldReturn').some((wait) => isTimed(model, wait))) return held;
  for (const { target } of descendants(body, 'member')) {
    const path =
      target.kind === 'name' || (target.kind === 'member' && target.target.kind === 'this')
        ? pathOf(model, target)
        : undefined;
    if (path?.symbol?.declaration && isSceneObject(path.symbol.type) && !held.has(path)) held.set(path, target);
  }
  return held;
}

function heldUseReport(model: Model, body: FunctionNode, path: AccessPath, mention: Expression): Report | undefined {
  const variable = path.symbol!;
  const isLong = (wait: Node): boolean =>
    wait.kind === 'yieldReturn' ? isTimed(model, wait) : lengthOfWait(model, wait) !== 'frames';
  const uses = lateUsesIn(model, body, path).filter(
    ({ state }) => state.status === 'stale' && state.cause && isLong(state.cause),
  );
  const [use] = uses;
  if (!use || isNeverDestroyed(model, variable)) return undefined;
  const isOthers = ['unknown', 'found'].includes(holdingOf(model, mention).kind);
  const direct = destroyOfVariable(model, body, variable);
  const destroy = direct ?? (isOthers ? destroyOfType(model, body, variable) : undefined);
  if (!destroy && !(isOthers && variable.kind === 'parameter' && isTimed(model, use.state.cause!))) return undefined;

  const name = code(variable.name);
  return {
    at: use.at,
    kind: direct ? 'variable-destroyed' : destroy ? 'type-destroyed' : 'parameter-held',
    title: `${name} may be destroyed during the wait`,
    message: `${describeUse(use)} runs after a wait, with no test that ${name} is still there. Destroying it does not stop this method, and then this throws.`,
    symbol: variable.name,
    evidence: [
      { node: use.state.cause!, note: 'The method waits here' },
      ...throwSite(use),
      ...(destroy ? [{ node: destroy, note: `This can destroy ${name}` }] : []),
    ],
    fix: guardAfterWait(
      model,
      body,
      uses.map(({ at }) => at),
      textOf(mention),
      variable.kind === 'local' ? variable.declaration : undefined,
    ),
  };
}

function destroyOfVariable(model: Model, body: FunctionNode, variable: VariableSymbol): Invocation | undefined {
  if (!('container' in variable)) return undefined;
  return destroySitesOf(model, variable).find((site) => {
    const owner = bodyAround(site);
    if (!owner || contains(body, site) || canRunAt(model, site, 'teardown')) return false;
    const isReplaced = assignmentsTo(model, variable).some(
      ({ at, value }) => value && !isNullLiteral(value) && canReach(site, at),
    );
    const code = isFunction(owner) ? reachedFrom(model, owner, { follow: ({ onThis }) => onThis }) : [];
    const stops = ['StopCoroutine', 'StopAllCoroutines', 'Cancel'];
    return !isReplaced && !code.some(({ body: part }) => stops.some((name) => mentionsIn(part).has(name)));
  });
}

/** Only a class that destroys itself, or the waiting class, is likely to destroy this very instance. */
function destroyOfType(model: Model, body: FunctionNode, { type }: VariableSymbol): Invocation | undefined {
  if (type.kind !== 'named' || livesForEver(model, type.symbol)) return undefined;
  const site = destructionOf(model, type.symbol);
  const destroyer = site && !contains(body, site) ? model.enclosingType(site) : undefined;
  return destroyer && (destroyer === model.enclosingType(body) || baseChain(type.symbol).includes(destroyer))
    ? site
    : undefined;
}
