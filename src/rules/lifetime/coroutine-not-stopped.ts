import { callTaking, codeCallersOf } from '../../analysis/call-graph/index.js';
import { unstartedEnumeratorIn } from '../../analysis/coroutines/index.js';
import { callsIn } from '../../semantics/mentions.js';
import { isTestCode } from '../../semantics/test-code.js';
import { isNamed } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import { enclosingFunction } from '../../syntax/walk.js';
import { messageAround } from '../../unity/lifecycle/index.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'coroutine-not-stopped',
  family: 'lifetime',
  summary: '`StopCoroutine` is given a new enumerator, and stops nothing',
  guidance: {
    why: `Each call of a coroutine method makes a new enumerator, and \`StopCoroutine\` looks for the very one that was started. Given a new one it finds nothing and says nothing. The coroutine goes on, and starting it again runs two at once.

Keep the \`Coroutine\` that \`StartCoroutine\` returns, and stop that.`,
    bad: `using System.Collections;
using UnityEngine;

public class Windmill : MonoBehaviour
{
    public void Release() => StartCoroutine(Turn());
    public void Brake() => StopCoroutine(Turn());

    IEnumerator Turn()
    {
        while (true) { transform.Rotate(0, 0, 1); yield return null; }
    }
}
`,
    good: `using System.Collections;
using UnityEngine;

public class Windmill : MonoBehaviour
{
    Coroutine turning;

    public void Release() => turning = StartCoroutine(Turn());
    public void Brake() { if (turning != null) StopCoroutine(turning); }

    IEnumerator Turn()
    {
        while (true) { transform.Rotate(0, 0, 1); yield return null; }
    }
}
`,
    silence:
      'It is left alone where the coroutine ends anyway: in `OnDestroy`, beside `StopAllCoroutines`, and as the last statement of the coroutine itself.',
    links: [
      {
        title: 'MonoBehaviour.StopCoroutine',
        url: 'https://docs.unity3d.com/ScriptReference/MonoBehaviour.StopCoroutine.html',
      },
    ],
  },
  visit: {
    invocation(node, { model, report }) {
      if (calleeName(node) !== 'StopCoroutine' || node.args.length !== 1) return;
      const made = unstartedEnumeratorIn(model, node.args[0]!.expression);
      if (!made || !isNamed(model.callOf(node)?.method.container, 'UnityEngine.MonoBehaviour')) return;
      const routine = model.callOf(made)!.method;
      const owner = enclosingFunction(node);
      const isLastOfRoutine =
        owner === routine.declaration && owner?.body?.kind === 'block' && owner.body.statements.at(-1) === node.parent;

      const name = code(routine.name);
      report({
        at: node,
        kind: 'new-enumerator',
        dropIf: {
          'last-statement-of-coroutine': isLastOfRoutine,
          'in-on-destroy': messageAround(model, node)?.name === 'OnDestroy',
          'beside-stop-all': callsIn(owner ?? node, 'StopAllCoroutines').length > 0,
          'test-code': isTestCode(model, node),
        },
        title: `This does not stop ${name}`,
        message: `${code(textOf(made))} makes a new enumerator, and \`StopCoroutine\` stops only the one that was started. A running ${name} goes on: keep what \`StartCoroutine\` returns, and stop that.`,
        symbol: routine.name,
        cause: { key: `unstopped:${routine.container.fullName}.${routine.name}` },
        evidence: () =>
          codeCallersOf(model, routine.declaration!)
            .flatMap(({ site }) => callTaking(site) ?? [])
            .filter((call) => calleeName(call) === 'StartCoroutine')
            .slice(0, 1)
            .map((start) => ({ node: start, note: 'It is started here' })),
      });
    },
  },
});
