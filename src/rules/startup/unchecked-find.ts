import {
  hasHierarchies,
  isLikelyFound,
  type UncheckedUse,
  uncheckedUseOf,
} from '../../analysis/lookup-results/index.js';
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { isNamed } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import type { Expression, MemberAccess } from '../../syntax/tree.js';
import { isComponentLookup, isOwnObject, type Lookup, lookupOf } from '../../unity/lookups.js';
import { code, defineRule, type ReportedEvidence, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'unchecked-find',
  family: 'startup',
  summary: 'The result of `Find`, `Resources.Load` or `Camera.main` is used without a check',
  guidance: {
    why: `A search by name, tag, type or path gives null when nothing matches, and no compiler or refactoring tool sees the link. Renaming an object, deactivating it, or opening the script in another scene turns the next line into a \`NullReferenceException\` that does not say what was missing. Check the result and name what you looked for, or refer to the object through a serialized field.`,
    bad: `using UnityEngine;

public class Chaser : MonoBehaviour
{
    void Start()
    {
        var player = GameObject.Find("Player");
        transform.LookAt(player.transform);
    }
}
`,
    good: `using UnityEngine;

public class Chaser : MonoBehaviour
{
    void Start()
    {
        var player = GameObject.Find("Player");
        if (player == null) { Debug.LogError("The scene has no Player."); return; }
        transform.LookAt(player.transform);
    }
}
`,
    silence:
      'Tests are left alone, and so is a result that is guarded or asserted. In a project with scenes or prefabs it is a warning only when no asset and no code provides what is sought, and otherwise advice, for a team that names the rule. So are `Camera.main`, editor code, and a resource or a tag, which `unknown-resource` and `unknown-project-name` check. It is a notice in a project without scenes or prefabs, and for a child of another object. There is no fix, since skipping the use would hide the fault. Silence it where failing at once is what you want.',
    links: [
      { title: 'GameObject.Find', url: 'https://docs.unity3d.com/ScriptReference/GameObject.Find.html' },
      {
        title: 'Null references',
        url: 'https://docs.unity3d.com/6000.0/Documentation/Manual/null-reference-exception.html',
      },
    ],
  },
  visit: {
    invocation(node, context) {
      const lookup = lookupOf(context.model, node);
      if (lookup && !isComponentLookup(lookup) && !lookup.findsMany) checkSearch(lookup, context);
    },
    member(node, context) {
      if (node.name === 'main') checkMainCamera(node, context);
    },
  },
});

function useOutsideTests(model: Model, node: Expression): UncheckedUse | undefined {
  return isTestCode(model, node) ? undefined : uncheckedUseOf(model, node);
}

function evidenceOf({ use, variable }: UncheckedUse): ReportedEvidence[] {
  return variable ? [{ node: use, note: `${code(variable.name)} is used here` }] : [];
}

const causes: Readonly<Record<string, string>> = {
  scene: 'no active object in the loaded scenes matches',
  children: 'the child is renamed or moved',
  resources: 'the asset is renamed or moved',
};

function checkSearch(lookup: Lookup, { model, report }: RuleContext): void {
  const { node } = lookup;
  const unchecked = useOutsideTests(model, node);
  if (!unchecked) return;
  const { isEditor } = model.assemblyOf(node.file.path);
  const search = node.file.text.slice(
    node.callee.kind === 'member' ? node.callee.nameSpan.start : node.start,
    node.end,
  );
  const canBeShown = !isEditor && hasHierarchies(model);
  const absence = { node, note: 'No scene, prefab or code of the project provides what this looks for' };
  report({
    at: node,
    kind: hasHierarchies(model) ? 'nothing-to-find' : 'no-assets-to-tell',
    title: `The result of ${code(search)} is used without a check`,
    message: `It is null when ${causes[lookup.scope]!}. Then ${unchecked.variable ? `the use of ${code(unchecked.variable.name)}` : 'this line'} throws, without saying what is missing.`,
    symbol: lookup.name,
    evidence: () => [...(canBeShown && !isLikelyFound(model, lookup) ? [absence] : []), ...evidenceOf(unchecked)],
    cause: { key: `search:${search}` },
    // The parent may come from anywhere, and we cannot tell that this is the one that lacks the child.
    lowerIf: { 'child-of-other-object': () => lookup.scope === 'children' && !isOwnObject(model, lookup.receiver) },
    adviceIf: { 'editor-code': isEditor, 'target-exists': () => isLikelyFound(model, lookup) },
  });
}

function checkMainCamera(node: MemberAccess, { model, report }: RuleContext): void {
  const property = model.symbolOf(node);
  const unchecked =
    property?.kind === 'property' && isNamed(property.container, 'UnityEngine.Camera') && useOutsideTests(model, node);
  if (!unchecked) return;
  report({
    at: node,
    kind: 'main-camera',
    title: '`Camera.main` is used without a check',
    message:
      'It is null while no enabled camera is tagged MainCamera, as between scenes or on a server. Then its use throws.',
    symbol: textOf(node),
    evidence: evidenceOf(unchecked),
  });
}
