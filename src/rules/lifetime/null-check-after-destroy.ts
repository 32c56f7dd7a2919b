import { isOnThis } from '../../analysis/call-graph/index.js';
import { secondLookupsIn } from '../../analysis/lifetime/index.js';
import {
  destroyedPathsIn,
  factsOf,
  invocationsIn,
  isUnityCheckOf,
  lastNameOf,
  mentionsIn,
  spellingOf,
  stateOfPath,
} from '../../analysis/null-flow/index.js';
import { type AccessPath, isPath } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { calleeName, textOf, unwrap } from '../../syntax/expressions.js';
import type { Expression, FunctionNode, Node } from '../../syntax/tree.js';
import { ancestor, contains, descendants, enclosingFunction } from '../../syntax/walk.js';
import { code, defineRule, type Report, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'null-check-after-destroy',
  family: 'lifetime',
  summary: 'A null test expects `Destroy` to have acted in the same frame',
  guidance: {
    why: `\`Destroy\` only marks the object. Unity removes it later in the frame, and until then \`== null\` is false and
\`GetComponent\` still finds it. A test straight after the call therefore takes the branch for a living object: the
replacement is never made, or the game-over screen never shows.

Set the variable to \`null\` yourself after \`Destroy\`, or wait a frame.`,
    bad: `using UnityEngine;

public class Armoury : MonoBehaviour
{
    [SerializeField] GameObject prefab;
    GameObject shield;

    public void Renew()
    {
        Destroy(shield);
        if (shield == null) shield = Instantiate(prefab);
    }
}
`,
    good: `using UnityEngine;

public class Armoury : MonoBehaviour
{
    [SerializeField] GameObject prefab;
    GameObject shield;

    public void Renew()
    {
        Destroy(shield);
        shield = Instantiate(prefab);
    }
}
`,
    silence: `A test after \`DestroyImmediate\`, after a \`yield\` or an \`await\`, or after a new assignment is left alone. So
is a loop that waits for the object to go, an object that only some paths destroy, and a plain \`!= null\` guard on a
variable that may never have been set.`,
    links: [{ title: 'Object.Destroy', url: 'https://docs.unity3d.com/ScriptReference/Object.Destroy.html' }],
  },
  visit: { method: check, accessor: check, lambda: check, localFunction: check },
});

function check(body: FunctionNode, { model, report }: RuleContext): void {
  for (const path of mayCheckAfterCall(model, body) ? destroyedPathsIn(model, body) : []) {
    for (const operand of checksOf(model, body, path)) {
      const { status, cause, guard } = stateOfPath(model, path, operand);
      if (status !== 'destroyPending' || cause?.kind !== 'invocation' || calleeName(cause) !== 'Destroy') continue;
      report({
        ...reportOn(operand, cause),
        kind: 'same-variable',
        dropIf: { 'may-guard-unset-variable': !guard && !expectsNull(operand) },
      });
    }
  }

  for (const { destroy, lookup, isGone, replacement } of secondLookupsIn(model, body)) {
    if (!isGone && !replacement && seesDestruction(lookup))
      report({ ...reportOn(lookup, destroy), kind: 'second-lookup' });
  }
}

/** Whether a Unity object is checked after a call that can see it. Most checks come first, which spares binding the calls. */
function mayCheckAfterCall(model: Model, body: FunctionNode): boolean {
  const calls = invocationsIn(model, body);
  const follows = (operand: Expression): boolean =>
    calls.some(
      (call) => call.end <= operand.start && (isOnThis(call) || mentionsIn(call).has(lastNameOf(operand) ?? '')),
    );
  const operands = calls.length > 0 ? [...[...mentionsIn(body).values()].flat(), ...descendants(body, 'this')] : [];
  return operands.some(
    (one) => seesDestruction(one) && follows(one) && model.isUnityObject(model.typeOf(one)) === true,
  );
}

function checksOf(model: Model, body: FunctionNode, path: AccessPath): Expression[] {
  const mentions = path.symbol ? (mentionsIn(body).get(path.symbol.name) ?? []) : descendants(body, 'this');
  return mentions.filter((one) => seesDestruction(one) && enclosingFunction(one) === body && isPath(model, one, path));
}

/** Checks that are blind to destruction belong to other rules. */
function seesDestruction(operand: Expression): boolean {
  const call = operand.parent?.kind === 'argument' ? operand.parent.parent : undefined;
  return (
    isUnityCheckOf(operand) || (call?.kind === 'invocation' && /^Assert\.(Is)?Null$/.test(spellingOf(call.callee)))
  );
}

/** All but `if (x != null) …` with no `else`, which may be there for a variable that was never set. */
function expectsNull(operand: Expression): boolean {
  const statement = ancestor(operand, 'if');
  if (!statement || statement.else || !contains(statement.condition, operand)) return true;
  return !factsOf(statement.condition, true).some((claim) => !claim.isNull && unwrap(claim.operand) === operand);
}

function reportOn(operand: Expression, destroy: Node): Omit<Report, 'kind'> {
  const name = textOf(operand);
  return {
    at: operand,
    title: `${code(name)} is not null yet after \`Destroy\``,
    message: `${code(name)} is tested in the frame in which it was passed to \`Destroy\`. Unity removes it only later in the frame, so this test still finds it alive.`,
    symbol: name,
    evidence: [{ node: destroy, note: 'This takes effect later in the frame' }],
  };
}
