import { isUnityCheckOf } from '../../analysis/null-flow/index.js';
import { type Cost, perFrameVisitors } from '../../analysis/per-frame/index.js';
import type { Model } from '../../semantics/model.js';
import { textOf } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'null-check-per-frame',
  family: 'frame',
  summary: 'Null tests of Unity objects in a loop that runs every frame',
  offByDefault: true,
  aliases: ['Unity.PerformanceCriticalCodeNullComparison'],
  guidance: {
    why: 'Testing a Unity object for null, or using it as a `bool`, calls an overloaded operator that also checks the native pointer. That is several times the cost of a reference test, which shows only in loops over many thousands of objects. Where it does, remove objects from the collection when they are destroyed, so that the loop needs no test.',
    bad: `using System.Collections.Generic;
using UnityEngine;

public class Flock : MonoBehaviour
{
    readonly List<Transform> birds = new List<Transform>();

    void Update()
    {
        foreach (var bird in birds)
            if (bird != null) bird.Translate(Vector3.forward);
    }
}
`,
    good: `using System.Collections.Generic;
using UnityEngine;

public class Flock : MonoBehaviour
{
    readonly List<Transform> birds = new List<Transform>();

    public void Leave(Transform bird) => birds.Remove(bird);

    void Update()
    {
        foreach (var bird in birds) bird.Translate(Vector3.forward);
    }
}
`,
    silence:
      'It is off by default: the test is usually needed and its cost is usually too small to measure. Turn it on when the profiler points at such a loop.',
    links: [
      {
        title: 'Avoid null comparisons against UnityEngine.Object subclasses',
        url: 'https://github.com/JetBrains/resharper-unity/wiki/Avoid-null-comparisons-against-UnityEngine.Object-subclasses',
      },
    ],
  },
  visit: perFrameVisitors(costAt),
});

function costAt(model: Model, node: Node): Cost | undefined {
  if ((node.kind !== 'name' && node.kind !== 'member' && node.kind !== 'element') || !isUnityCheckOf(node))
    return undefined;
  if (!ancestor(node, 'for', 'foreach') || model.isUnityObject(model.typeOf(node)) !== true) return undefined;
  const why = 'It calls an overloaded operator for each element, which adds up in a very large loop.';
  return { what: `The null test of ${code(textOf(node))}`, symbol: textOf(node), kind: 'null-check-in-loop', why };
}
