import {
  describeUse,
  isScript,
  type LeftOver,
  leftOversIn,
  type SecondLookup,
  secondLookupsIn,
  throwSite,
} from '../../analysis/lifetime/index.js';
import {
  destroyedPathsIn,
  invocationsIn,
  type LateUse,
  lateUsesIn,
  nameOfPath,
  pathsDestroyedAtOnceIn,
  uncheckedUseOf,
  unloadsScenes,
} from '../../analysis/null-flow/index.js';
import { type AccessPath, isCoroutine, isDeferred, pathOf, thisPath } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { FunctionNode, TypeDeclaration } from '../../syntax/tree.js';
import { ancestor, descendants } from '../../syntax/walk.js';
import { code, defineRule, type Report, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'use-after-destroy',
  family: 'lifetime',
  summary: 'An object is used through the engine after it was destroyed',
  guidance: {
    why: `A destroyed object keeps its C# half, but each member that needs the engine (\`name\`, \`transform\`,
\`GetComponent\` and so on) throws: \`MissingReferenceException\` in the editor, \`NullReferenceException\` in a build.

\`DestroyImmediate\` acts at once. \`Destroy\` acts later in the frame and a single-mode \`LoadScene\` in the next, so the
following line still works, but code that resumes after a \`yield\` or an \`await\` does not. Until the frame ends,
\`GetComponent\` still finds a component that was passed to \`Destroy\`. Read what you need before you destroy the object.

A field or a list goes on holding an object that was destroyed. Test it before each later use, or take it out.`,
    bad: `using System.Collections;
using UnityEngine;

public class Demolition : MonoBehaviour
{
    IEnumerator Collapse(GameObject wall)
    {
        Destroy(wall);
        yield return new WaitForSeconds(1);
        transform.position = wall.transform.position;
    }
}
`,
    good: `using System.Collections;
using UnityEngine;

public class Demolition : MonoBehaviour
{
    IEnumerator Collapse(GameObject wall)
    {
        Vector3 site = wall.transform.position;
        Destroy(wall);
        yield return new WaitForSeconds(1);
        transform.position = site;
    }
}
`,
    silence: `The rest of the frame after \`Destroy\` is left alone, as are a script's own fields, a variable that was
reassigned or tested, \`Destroy\` with a delay, and an object that only some paths destroy. A coroutine stops with its own
object, so nothing in it runs too late. After \`LoadScene\`, only the script itself and what a scene search found count.
A use in another method is reported only when nothing refills or empties the field, and no test of the game's state
comes before it.`,
    links: [
      { title: 'Object.Destroy', url: 'https://docs.unity3d.com/ScriptReference/Object.Destroy.html' },
      {
        title: 'Object.DestroyImmediate',
        url: 'https://docs.unity3d.com/ScriptReference/Object.DestroyImmediate.html',
      },
    ],
  },
  visit: { method: check, accessor: check, lambda: check, localFunction: check, type: checkFields },
});

function checkFields(type: TypeDeclaration, { model, report }: RuleContext): void {
  if (!textOf(type).includes('Destroy') || !isScript(model, type) || isTestCode(model, type)) return;
  for (const leftOver of leftOversIn(model, type)) report(leftOverReport(leftOver));
}

function leftOverReport({ field, isCollection, destroy, at, engineUse }: LeftOver): Report {
  const name = code(field.name);
  const destroyer = code(ancestor(destroy, 'method')!.name);
  return {
    at,
    kind: isCollection ? 'left-in-collection' : 'left-in-field',
    title: `${name} can hold a destroyed object here`,
    message: `${destroyer} destroys ${isCollection ? `objects that ${name} holds, and nothing takes them out` : `${name}, and nothing gives it a new value`}. From then on ${describeUse({ at })} throws, since no test comes before it.`,
    symbol: field.name,
    evidence: [{ node: destroy, note: 'This destroys it' }, ...throwSite({ at, engineUse })],
  };
}

function check(body: FunctionNode, { model, report }: RuleContext): void {
  const destroyed = (isDeferred(body) ? destroyedPathsIn : pathsDestroyedAtOnceIn)(model, body);
  const paths = new Set([...destroyed, ...pathsInUnloadedScene(model, body)]);
  // A lambda that uses a destroyed object in a test is there to throw.
  if (paths.size > 0 && body.kind === 'lambda' && isTestCode(model, body)) return;

  for (const path of paths) {
    const use = lateUsesIn(model, body, path).find(
      ({ state }) => state.status === 'destroyed' && !(path === thisPath && isCoroutine(body) && state.suspension),
    );
    if (use) report(lateUseReport(use, path));
  }

  for (const second of secondLookupsIn(model, body)) {
    const isReplaced = second.isGone && second.replacement;
    if (!isReplaced && uncheckedUseOf(model, second.lookup)) report(secondLookupReport(second));
  }
}

function pathsInUnloadedScene(model: Model, body: FunctionNode): AccessPath[] {
  if (
    !isDeferred(body) ||
    !textOf(body).includes('LoadScene') ||
    !invocationsIn(model, body).some((call) => unloadsScenes(model, call))
  )
    return [];
  return [thisPath, ...descendants(body, 'name').flatMap((name) => pathOf(model, name) ?? [])];
}

function lateUseReport(use: LateUse, path: AccessPath): Report {
  const { cause, suspension } = use.state;
  const name = nameOfPath(path);
  const by = code((cause?.kind === 'invocation' && calleeName(cause)) || 'Destroy');
  const wait = code(suspension?.kind === 'yieldReturn' ? 'yield' : 'await');
  return {
    at: use.at,
    kind: suspension ? 'after-wait' : use.at === use.engineUse ? 'after-destroy-immediate' : 'through-call',
    title: `${code(name)} is used after it was destroyed`,
    message: suspension
      ? `${by} has taken effect by the time the ${wait} resumes. ${describeUse(use)} then needs the engine's object, and throws.`
      : `${by} removes the object at once. ${describeUse(use)} then needs the engine's object, and throws.`,
    symbol: name,
    evidence: [
      ...(cause ? [{ node: cause, note: `${code(name)} is destroyed here` }] : []),
      ...(suspension ? [{ node: suspension, note: 'The frame ends here' }] : []),
      ...throwSite(use),
    ],
  };
}

function secondLookupReport({ destroy, lookup, isGone, replacement }: SecondLookup): Report {
  const outcome = isGone
    ? 'Unless the object has a second one, the lookup finds nothing and the use throws.'
    : `Until the frame ends the lookup still finds that one${replacement ? ', not its replacement' : ''}, and what is done to it is lost.`;
  return {
    at: lookup,
    kind: 'second-lookup',
    title: `${code(textOf(lookup))} looks up a component that was just destroyed`,
    message: `The same component was passed to ${code(calleeName(destroy)!)} above. ${outcome}`,
    symbol: textOf(lookup),
    evidence: [{ node: destroy, note: 'It is destroyed here' }],
  };
}
