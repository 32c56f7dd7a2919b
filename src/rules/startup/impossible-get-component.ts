import { nonComponentSoughtBy } from '../../analysis/lookup-results/index.js';
import { replace } from '../../fixes/edits.js';
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { displayType, isNamed } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Invocation } from '../../syntax/tree.js';
import { code, defineRule, type ProposedFix } from '../rule.js';

export default defineRule({
  id: 'impossible-get-component',
  family: 'startup',
  summary: '`GetComponent` asks for a type that is neither a component nor an interface',
  aliases: ['UNT0014'],
  guidance: {
    why: `\`GetComponent<T>\` compiles for any \`T\`, but a GameObject holds only components. A material, a sprite, a \`ScriptableObject\`, a plain class or the \`GameObject\` itself is never found. Get the component that holds it. A class that an editor imported by mistake, such as \`UnityEngine.UIElements.Image\` for \`UnityEngine.UI.Image\`, fails in the same way.`,
    bad: `using UnityEngine;

public class Glaze : MonoBehaviour
{
    public Material Coat() => GetComponent<Material>();
}
`,
    good: `using UnityEngine;

[RequireComponent(typeof(MeshRenderer))]
public class Glaze : MonoBehaviour
{
    public Material Coat() => GetComponent<MeshRenderer>().material;
}
`,
    silence:
      'Interfaces, type parameters, classes whose base is unknown or depends on `#if`, and tests are left alone.',
    links: [
      {
        title: 'UNT0014 Invalid type for call to GetComponent',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0014.md',
      },
    ],
  },
  visit: {
    invocation(node, { model, report }) {
      const sought = nonComponentSoughtBy(model, node);
      if (!sought) return;
      const name = code(displayType(sought));
      report({
        at: node,
        kind: 'not-a-component',
        dropIf: { 'test-code': isTestCode(model, node) },
        title: `${code(calleeName(node)!)} can never find ${name}`,
        message: `${code(sought.symbol.fullName)} is neither a component nor an interface. No GameObject holds one, so this lookup always fails.`,
        symbol: sought.symbol.name,
        evidence: sought.symbol.declarations
          .slice(0, 1)
          .map((declaration) => ({ node: declaration, note: `${name} does not derive from \`MonoBehaviour\`` })),
        fix: isNamed(sought, 'UnityEngine.GameObject') ? ownObjectFix(model, node) : undefined,
      });
    },
  },
});

function ownObjectFix(model: Model, node: Invocation): ProposedFix | undefined {
  const { callee } = node;
  if (calleeName(node) !== 'GetComponent' || node.args.length > 0 || node.parent?.kind === 'expressionStatement')
    return undefined;
  const fix = { safety: 'review', description: 'Use the GameObject itself' } as const;
  if (callee.kind !== 'member') return { ...fix, edits: [replace(node, 'gameObject')] };
  const isObject = isNamed(model.typeOf(callee.target), 'UnityEngine.GameObject');
  const text = isObject
    ? textOf(callee.target)
    : `${node.file.text.slice(node.start, callee.nameSpan.start)}gameObject`;
  return { ...fix, edits: [replace(node, text)] };
}
