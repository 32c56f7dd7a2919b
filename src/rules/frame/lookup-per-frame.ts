import { type Cost, perFrameVisitors } from '../../analysis/per-frame/index.js';
import type { Model } from '../../semantics/model.js';
import type { Node } from '../../syntax/tree.js';
import { isComponentLookup, lookupOf } from '../../unity/lookups.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'lookup-per-frame',
  family: 'frame',
  summary: 'A scene search or `GetComponent` that runs every frame',
  aliases: ['Unity.PerformanceCriticalCodeInvocation'],
  guidance: {
    why: '`GameObject.Find` and `FindObjectOfType` go through the objects of every loaded scene, so their cost grows with the game. `GetComponent` is far cheaper, but still a call into the engine for an answer that seldom changes. Look once, in `Start`, and keep the result.',
    bad: `using UnityEngine;

public class Watcher : MonoBehaviour
{
    void Update() => transform.LookAt(GameObject.Find("Player").transform);
}
`,
    good: `using UnityEngine;

public class Watcher : MonoBehaviour
{
    [SerializeField] Transform player;

    void Update() => transform.LookAt(player);
}
`,
    silence:
      'Scene searches are warnings and `GetComponent` is a notice. A lazy cache is left alone, and so is a branch that input, a timer or another event opens.',
    links: [
      { title: 'GameObject.Find', url: 'https://docs.unity3d.com/ScriptReference/GameObject.Find.html' },
      {
        title: 'Performance critical context and costly methods',
        url: 'https://github.com/JetBrains/resharper-unity/wiki/Performance-critical-context-and-costly-methods',
      },
    ],
  },
  visit: perFrameVisitors(costAt),
});

function costAt(model: Model, node: Node): Cost | undefined {
  const lookup = node.kind === 'invocation' ? lookupOf(model, node) : undefined;
  if (!lookup) return undefined;
  const found = { what: code(lookup.name), symbol: lookup.name };
  if (isComponentLookup(lookup))
    return { ...found, kind: 'component-lookup', why: 'If the answer does not change, look once and keep it.' };
  if (lookup.scope !== 'scene') return undefined;
  // The engine keeps an index by tag.
  if (lookup.name.endsWith('WithTag')) return { ...found, kind: 'tag-search', why: 'Look once and keep the result.' };
  return {
    ...found,
    kind: 'scene-search',
    why: 'It searches every loaded scene each time, so look once and keep the result.',
  };
}
