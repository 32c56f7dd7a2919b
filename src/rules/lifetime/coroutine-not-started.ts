import { codeCallersOf } from '../../analysis/call-graph/index.js';
import { iteratorCalledBy, newIteratorsIn } from '../../analysis/coroutines/index.js';
import { startFix } from '../../fixes/start-coroutine.js';
import { returnsValue } from '../../semantics/functions.js';
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import type { Invocation } from '../../syntax/tree.js';
import { isFunction } from '../../syntax/walk.js';
import { code, defineRule, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'coroutine-not-started',
  family: 'lifetime',
  summary: 'A coroutine or another iterator is called like a method, so none of it runs',
  aliases: ['UNT0012', 'IteratorMethodResultIsIgnored'],
  guidance: {
    why: `Calling a method that has a \`yield\` in it only makes an enumerator. Not even the lines before the first \`yield\` run until something steps through that. The call compiles, logs nothing and does nothing.

Pass it to \`StartCoroutine\`, or \`yield return\` it from another coroutine. When a change turns a method into an iterator, a review also finds its callers in the files that were not touched.`,
    bad: `using System.Collections;
using UnityEngine;

public class Drawbridge : MonoBehaviour
{
    public void Close()
    {
        Raise();
    }

    IEnumerator Raise()
    {
        yield return new WaitForSeconds(1);
        transform.Rotate(90, 0, 0);
    }
}
`,
    good: `using System.Collections;
using UnityEngine;

public class Drawbridge : MonoBehaviour
{
    public void Close()
    {
        StartCoroutine(Raise());
    }

    IEnumerator Raise()
    {
        yield return new WaitForSeconds(1);
        transform.Rotate(90, 0, 0);
    }
}
`,
    silence:
      'A method that returns an enumerator but has no `yield` of its own does run, and is left alone. So are tests.',
    links: [{ title: 'Coroutines', url: 'https://docs.unity3d.com/Manual/Coroutines.html' }],
  },
  visit: { invocation: check },
  compare(context) {
    const { model, changes } = context;
    const changed = new Set(changes.map(({ headPath }) => headPath));
    for (const method of newIteratorsIn(context)) {
      for (const { site } of codeCallersOf(model, method.declaration!)) {
        if (site.kind !== 'invocation' || changed.has(site.file.path)) continue;
        const cause = { key: `iterator:${method.container.fullName}.${method.name}`, at: method.declaration };
        check(site, { model, report: (found) => context.report({ ...found, cause }) });
      }
    }
  },
});

function check(node: Invocation, { model, report }: RuleContext): void {
  const { parent } = node;
  if (!parent || (parent.kind !== 'expressionStatement' && !isFunction(parent))) return;
  const iterator = iteratorCalledBy(model, node);
  if (!iterator || !isDiscarded(model, node)) return;
  const name = code(iterator.name);
  report({
    at: node,
    kind: 'enumerator-discarded',
    dropIf: { 'test-code': isTestCode(model, node) },
    title: `This call does not run ${name}`,
    message: `${name} is an iterator, so calling it only makes an enumerator. Nothing starts that or steps through it, and none of the method's code runs.`,
    symbol: iterator.name,
    evidence: [{ node: iterator.declaration!, note: `${name} is an iterator` }],
    fix: startFix(model, node),
  });
}

function isDiscarded(model: Model, { parent }: Invocation): boolean {
  return isFunction(parent!) ? returnsValue(model, parent) === false : true;
}
