import { storeOf } from '../../analysis/lookup-results/index.js';
import { isUnityCheckOf, memberAround, type NullCheck, nullCheckOf } from '../../analysis/null-flow/index.js';
import { hasComment, replace } from '../../fixes/edits.js';
import { asTryGetComponent } from '../../fixes/try-get-component.js';
import { usesOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { canDeclareAt } from '../../semantics/statements.js';
import { displayType, sameType } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import { descendants } from '../../syntax/walk.js';
import { hasTryGetComponent, type Lookup, lookupOf } from '../../unity/lookups.js';
import { code, defineRule, type TextEdit } from '../rule.js';

export default defineRule({
  id: 'prefer-try-get-component',
  family: 'startup',
  summary: '`GetComponent` followed by a null test, where `TryGetComponent` does both',
  aliases: ['UNT0026'],
  guidance: {
    why: `\`TryGetComponent\` looks and tests in one step, so the result cannot be used unchecked. In the editor it also spares the allocation that a failed \`GetComponent\` makes for its error message, which clutters the profiler. In a build the two cost the same.`,
    bad: `using UnityEngine;

public class Broom : MonoBehaviour
{
    public void Sweep(GameObject litter)
    {
        var body = litter.GetComponent<Rigidbody>();
        if (body != null) body.WakeUp();
    }
}
`,
    good: `using UnityEngine;

public class Broom : MonoBehaviour
{
    public void Sweep(GameObject litter)
    {
        if (litter.TryGetComponent(out Rigidbody body)) body.WakeUp();
    }
}
`,
    silence:
      'Projects before Unity 2019.2, which lack the method, are left alone, and so is a result that is kept in a field.',
    links: [
      {
        title: 'Component.TryGetComponent',
        url: 'https://docs.unity3d.com/ScriptReference/Component.TryGetComponent.html',
      },
      {
        title: 'UNT0026 GetComponent always allocates',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0026.md',
      },
    ],
  },
  visit: {
    invocation(node, { model, report }) {
      if (calleeName(node) !== 'GetComponent') return;
      const lookup = lookupOf(model, node);
      if (!lookup || !asTryGetComponent(lookup, '_') || !hasTryGetComponent(model, node.file.path)) return;
      const local = storeOf(model, node);
      const tested = local?.kind === 'local' ? usesOf(model, local).find((use) => use.start > node.end) : node;
      const test = tested && isUnityCheckOf(tested) && nullCheckOf(tested);
      if (!test) return;

      // `out _` would throw away what the next line looks up again.
      const isRepeated = descendants(memberAround(node), 'invocation').some(
        (call) => call.start > node.start && textOf(call) === textOf(node),
      );
      const canRewrite = canDeclareAt(model, node) && !hasComment(test.node) && (local || !isRepeated);
      const edits = canRewrite
        ? local
          ? merged(model, lookup, local.name, test)
          : [rewritten(lookup, '_', test)]
        : undefined;
      report({
        at: node,
        kind: 'lookup-then-check',
        title: '`TryGetComponent` can look and test in one step',
        message: `The ${code(displayType(lookup.sought))} is looked up and then tested for null. In the editor, a \`GetComponent\` that finds nothing also allocates.`,
        symbol: displayType(lookup.sought),
        fix: edits && { safety: 'safe', description: 'Use `TryGetComponent`', edits },
      });
    },
  },
});

function rewritten(lookup: Lookup, name: string, { node, isTrueForNull }: NullCheck): TextEdit {
  return replace(node, `${isTrueForNull ? '!' : ''}${asTryGetComponent(lookup, name)!}`);
}

/** Folds the declaration into the test, when that is the very next thing to run. */
function merged(model: Model, lookup: Lookup, name: string, test: NullCheck): TextEdit[] | undefined {
  const variable = lookup.node.parent;
  const declaration = variable?.parent;
  const block = declaration?.parent;
  if (variable?.kind !== 'variable' || declaration?.kind !== 'localDeclaration' || block?.kind !== 'block')
    return undefined;
  const local = model.declaredSymbol(variable);
  if (declaration.variables.length > 1 || declaration.modifiers.length > 0) return undefined;
  if (local?.kind !== 'local' || !sameType(local.type, lookup.sought)) return undefined;

  const next = block.statements[block.statements.indexOf(declaration) + 1];
  const first = next?.kind === 'if' ? next.condition : next?.kind === 'return' ? next.expression : undefined;
  if (!next || first?.start !== test.node.start) return undefined;
  const removed = { start: declaration.start, end: next.start };
  return hasComment(declaration, removed) ? undefined : [replace(removed, ''), rewritten(lookup, name, test)];
}
