import { type Cost, perFrameVisitors } from '../../analysis/per-frame/index.js';
import type { Model } from '../../semantics/model.js';
import { isNamed } from '../../semantics/types.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { defineRule } from '../rule.js';

export default defineRule({
  id: 'instantiate-per-frame',
  family: 'frame',
  summary: '`Instantiate` on every frame',

  guidance: {
    why: 'Each `Instantiate` copies a whole hierarchy, runs its `Awake` and `OnEnable`, and leaves garbage when it is destroyed. Done on every pass, it also ties the number of objects to the frame rate. Spawn on a timer, and reuse objects through a pool.',
    bad: `using UnityEngine;

public class Exhaust : MonoBehaviour
{
    [SerializeField] GameObject puff;

    void Update() => Instantiate(puff);
}
`,
    good: `using UnityEngine;

public class Exhaust : MonoBehaviour
{
    [SerializeField] GameObject puff;
    float next;

    void Update()
    {
        if (Time.time < next) return;
        next = Time.time + 0.2f;
        Instantiate(puff);
    }
}
`,
    silence:
      'A call behind input or a timer is left alone. Silence it in a coroutine that spreads a fixed amount of work over frames.',
    links: [{ title: 'ObjectPool', url: 'https://docs.unity3d.com/ScriptReference/Pool.ObjectPool_1.html' }],
  },
  visit: perFrameVisitors(costAt),
});

function costAt(model: Model, node: Node): Cost | undefined {
  if (node.kind !== 'invocation' || calleeName(node) !== 'Instantiate') return undefined;
  if (!isNamed(model.callOf(node)?.method.container, 'UnityEngine.Object')) return undefined;
  const why = 'The number of objects then depends on the frame rate; use a timer or a pool.';
  return { what: '`Instantiate`', symbol: 'Instantiate', kind: 'instantiate', why };
}
