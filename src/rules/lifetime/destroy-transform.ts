import { destroyCallOf } from '../../analysis/null-flow/index.js';
import { gameObjectFix } from '../../fixes/game-object.js';
import { isNamed } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'destroy-transform',
  family: 'lifetime',
  summary: '`Destroy` is given a `Transform`, which Unity refuses to destroy',
  aliases: ['UNT0030'],
  guidance: {
    why: `\`Destroy\` removes just the component that it is given, and a GameObject cannot be without its \`Transform\`. Unity logs an error and leaves the object where it is. Pass the \`gameObject\`.`,
    bad: `using UnityEngine;

public class Shelf : MonoBehaviour
{
    public void Clear()
    {
        foreach (Transform item in transform) Destroy(item);
    }
}
`,
    good: `using UnityEngine;

public class Shelf : MonoBehaviour
{
    public void Clear()
    {
        foreach (Transform item in transform) Destroy(item.gameObject);
    }
}
`,
    silence: 'A `RectTransform` is left alone, since Unity can put a plain `Transform` in its place.',
    links: [
      {
        title: 'UNT0030 Calling Destroy or DestroyImmediate on a Transform',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0030.md',
      },
    ],
  },
  visit: {
    invocation(node, { model, report }) {
      const target = destroyCallOf(model, node)?.target;
      if (!target || !isNamed(model.typeOf(target), 'UnityEngine.Transform')) return;
      report({
        at: node,
        kind: 'transform-passed',
        title: `${code(calleeName(node)!)} cannot remove a \`Transform\``,
        message: `${code(textOf(target))} is a \`Transform\`, which a GameObject cannot be without. Unity logs an error, and the object stays.`,
        symbol: textOf(target),
        fix: gameObjectFix(model, target),
      });
    },
  },
});
