import { stateAt } from '../../analysis/null-flow/index.js';
import { describeBlindTest, sequelOfUse, type Suspect, suspectOf } from '../../analysis/null-tests/index.js';
import { guardChain } from '../../fixes/chain-rewrite.js';
import { together } from '../../fixes/edits.js';
import { mentionsLike } from '../../fixes/uncovered-uses.js';
import { conditionalLinksOf } from '../../fixes/unity-guard.js';
import { canReach } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { chainEnd, withWrappers } from '../../syntax/expressions.js';
import type { ElementAccess, Expression, MemberAccess } from '../../syntax/tree.js';
import { code, defineRule, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'unity-null-conditional',
  family: 'lifetime',
  summary: '`?.` or `?[]` on a Unity object, which lets a destroyed object through',
  aliases: ['UNT0008', 'Unity.NoNullPropagation'],
  guidance: {
    why: `A Unity object has a native half. Destroying it frees that half, while the C# half lives on for as long as something refers to it. Unity overloads \`==\` so that such a shell equals null, but \`?.\` never calls an overload: it only tests the reference. The call goes ahead, and throws \`MissingReferenceException\` at the first engine member.

In the editor, empty Inspector slots and \`GetComponent\` of a missing built-in component can give the same kind of shell.`,
    bad: `using UnityEngine;

public class Turret : MonoBehaviour
{
    Rigidbody target;

    public void Aim(Rigidbody body) => target = body;

    public void Fire()
    {
        target?.AddForce(Vector3.up);
    }
}
`,
    good: `using UnityEngine;

public class Turret : MonoBehaviour
{
    Rigidbody target;

    public void Aim(Rigidbody body) => target = body;

    public void Fire()
    {
        if (target != null) target.AddForce(Vector3.up);
    }
}
`,
    silence: `Delegates, \`UnityEvent\`s and plain classes are left alone, and so is a value that Unity's own test has passed. It is a warning where a value that is kept over time, or can be the editor's fake null, is then acted on. It is a notice where no code or change of scene is seen to destroy the object first. A value that is shown to be live, a read of plain state, clean-up that works on a destroyed object, a comparer and a worker thread are reported only if you name the rule. If an object is never destroyed, mark it \`[NotDestroyed]\` or list its type in the settings.`,
    links: [
      {
        title: 'UNT0008 Null propagation on Unity objects',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0008.md',
      },
      { title: 'Object.operator ==', url: 'https://docs.unity3d.com/ScriptReference/Object-operator_eq.html' },
    ],
  },
  visit: { member: checkLink, element: checkLink },
});

/** A chain gets one finding and one fix, made when its last `?.` is visited. */
function checkLink(node: MemberAccess | ElementAccess, { model, report }: RuleContext): void {
  if (!node.conditional || !isLastConditional(node)) return;
  const chain = chainEnd(node);
  const suspects = suspectsIn(model, chain);
  const worst = suspects.find(({ suspect }) => suspect.isHazard) ?? suspects[0];
  if (!worst) return;

  const { link, suspect } = worst;
  const operator = link.kind === 'member' ? '?.' : '?[]';
  const others = chainsBeside(model, link.target);
  const edits = together(
    [chain, ...others].map((each) => guardChain(model, each, suspectsIn(model, each).at(-1)!.link)),
  );
  const beside = others.flatMap((other) => suspectsIn(model, other).map((each) => each.suspect));
  report({
    at: link,
    span: { start: link.target.kind === 'member' ? link.target.nameSpan.start : link.start, end: link.end },
    ...describeBlindTest(model, suspect, { name: operator, consequence: `still ${actionOf(link)}`, edits, beside }),
  });
}

function suspectsIn(model: Model, chain: Expression): { link: MemberAccess | ElementAccess; suspect: Suspect }[] {
  return conditionalLinksOf(chain).flatMap((link) => {
    const suspect = suspectOf(model, link.target, () => sequelOfUse(model, link.target));
    return suspect && !isDeliberate(model, link) ? { link, suspect } : [];
  });
}

/** The other hazardous `value?.` chains that the same run of the function passes. They would throw instead. */
function chainsBeside(model: Model, value: Expression): Expression[] {
  return mentionsLike(value).flatMap((mention) => {
    const link = withWrappers(mention).parent;
    if (mention === value || link?.kind !== 'member' || !link.conditional) return [];
    const chain = chainEnd(link);
    const isInSameRun = canReach(mention, value) || canReach(value, mention);
    return isInSameRun && suspectsIn(model, chain).some(({ suspect }) => suspect.isHazard) ? chain : [];
  });
}

/** Where Unity's test has just found the object gone, `?.` is the way to read what is left of it. */
function isDeliberate(model: Model, link: MemberAccess | ElementAccess): boolean {
  const { status, mayBeDestroyed } = stateAt(model, link.target);
  const member = status === 'null' && mayBeDestroyed ? model.symbolOf(link) : undefined;
  return (member?.kind === 'field' || member?.kind === 'property') && member.declaration !== undefined;
}

function isLastConditional(link: MemberAccess | ElementAccess): boolean {
  for (let above = link.parent; above?.start === link.start; above = above.parent) {
    if (above.kind === 'member' || above.kind === 'element') {
      if (above.conditional) return false;
    } else if (above.kind !== 'invocation' && above.kind !== 'postfix') break;
  }
  return true;
}

function actionOf(link: MemberAccess | ElementAccess): string {
  if (link.kind === 'element') return 'indexes it';
  return link.parent?.kind === 'invocation' ? `calls ${code(`${link.name}()`)} on it` : `reads its ${code(link.name)}`;
}
