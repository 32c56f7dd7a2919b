import { canReach, isSuspension, originsOf, pathOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { derivesFrom, isNamed } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, Invocation, MemberAccess } from '../../syntax/tree.js';
import { contains, enclosingFunction, walkOwnCode } from '../../syntax/walk.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'async-result-too-early',
  family: 'startup',
  summary: 'The result of an asynchronous load is read before the load has finished',
  guidance: {
    why: `An Addressables handle's \`Result\` does not wait: until the operation has finished it is null. It can seem to work when something else has already loaded the asset. The \`Result\` of \`InstantiateAsync\` does not wait either.

\`ResourceRequest.asset\` and \`AssetBundleRequest.asset\` do wait, by stalling the frame, which undoes the point of loading asynchronously.`,
    bad: `using UnityEngine;
using UnityEngine.AddressableAssets;

public class Portrait : MonoBehaviour
{
    public Sprite Face;

    void Start()
    {
        var handle = Addressables.LoadAssetAsync<Sprite>("hero");
        Face = handle.Result;
    }
}
`,
    good: `using System.Collections;
using UnityEngine;
using UnityEngine.AddressableAssets;

public class Portrait : MonoBehaviour
{
    public Sprite Face;

    IEnumerator Start()
    {
        var handle = Addressables.LoadAssetAsync<Sprite>("hero");
        yield return handle;
        Face = handle.Result;
    }
}
`,
    silence:
      'A read after `yield`, `await`, `Completed`, `IsDone` or `WaitForCompletion` is left alone, and so is a handle that comes from elsewhere. Silence it where the asset is certain to have been preloaded.',
    links: [
      {
        title: 'Asynchronous operation handles',
        url: 'https://docs.unity3d.com/Packages/com.unity.addressables@2.9/manual/AddressableAssetsAsyncOperationHandle.html',
      },
      { title: 'ResourceRequest.asset', url: 'https://docs.unity3d.com/ScriptReference/ResourceRequest-asset.html' },
    ],
  },
  visit: {
    member(node, { model, report }) {
      if (node.name !== 'Result' && node.name !== 'asset' && node.name !== 'allAssets') return;
      const type = model.typeOf(node.target);
      const isHandle = isNamed(type, 'UnityEngine.ResourceManagement.AsyncOperations.AsyncOperationHandle');
      if (!isHandle && !derivesFrom(type, 'UnityEngine.AsyncOperation')) return;
      const start = startOf(model, node.target);
      if (!start || mayHaveFinished(model, start, node)) return;

      const load = code(calleeName(start)!);
      const isEmpty = isHandle || node.name === 'Result';
      report({
        at: node,
        kind: isEmpty ? 'result-is-null' : 'read-stalls',
        title: `${code(node.name)} is read before ${load} has finished`,
        message: `Nothing waits between the start of ${load} and this read. ${isEmpty ? '`Result` does not block: it is null until the operation is done.' : 'The read stalls the frame until the load is done.'}`,
        symbol: textOf(node),
        evidence: contains(node, start) ? [] : [{ node: start, note: 'the load starts here' }],
      });
    },
  },
});

/** The one call of a library that started the operation. */
function startOf(model: Model, operation: Expression): Invocation | undefined {
  const [origin, another] = originsOf(model, operation);
  if (another || origin?.kind !== 'invocation' || !calleeName(origin)?.endsWith('Async')) return undefined;
  const method = model.callOf(origin)?.method;
  return method && !method.declaration ? origin : undefined;
}

/** Any wait counts, and so does any other use of the operation, which may be a way to wait for it. */
function mayHaveFinished(model: Model, start: Invocation, read: MemberAccess): boolean {
  if (contains(read, start)) return false;
  const owner = enclosingFunction(read);
  const path = pathOf(model, read.target);
  if (!owner || owner !== enclosingFunction(start) || !path) return true;

  let found = false;
  walkOwnCode(owner, (node) => {
    const isMention = (node.kind === 'name' || node.kind === 'member') && pathOf(model, node) === path;
    const isOtherUse =
      isMention && node.start > start.end && !(node.parent?.kind === 'member' && node.parent.name === read.name);
    const waits = isSuspension(node) || (node.kind === 'invocation' && calleeName(node) === 'WaitForCompletion');
    const isHandedOn =
      path.symbol?.kind !== 'local' && node.kind === 'invocation' && !!model.callOf(node)?.method.declaration;
    found ||= (isOtherUse || waits || isHandedOn) && canReach(start, node) && canReach(node, read);
  });
  return found;
}
