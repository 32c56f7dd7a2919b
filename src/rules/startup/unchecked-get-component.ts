import {
  doubtedComponentsIn,
  hasHierarchies,
  isKnownToBeThere,
  isSurelyThere,
  nonComponentSoughtBy,
  unknownReceiverReason,
  uncheckedUseOf,
} from '../../analysis/lookup-results/index.js';
import { addAttribute } from '../../fixes/edits.js';
import { skipFix } from '../../fixes/lookup-guard.js';
import type { Model } from '../../semantics/model.js';
import { isTestCode } from '../../semantics/test-code.js';
import { qualifiedNameAt, typeNameAt } from '../../semantics/type-names.js';
import { derivesFrom, displayType, isNamed } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import { ancestor } from '../../syntax/walk.js';
import { isComponentLookup, isOwnObject, type Lookup, lookupOf } from '../../unity/lookups.js';
import { code, defineRule, type ProposedFix } from '../rule.js';

export default defineRule({
  id: 'unchecked-get-component',
  family: 'startup',
  summary: 'The result of `GetComponent` is used without a check',
  aliases: ['UNT0039'],
  guidance: {
    why: `\`GetComponent\` gives null when the object has no such component. On a collider, a raycast hit or an element of someone else's list, that is up to whoever builds the level: the first wall or pick-up without the component throws.

On the script's own object, \`[RequireComponent]\` records the need and makes the editor add the component along with the script. It does not repair objects that already exist.`,
    bad: `using UnityEngine;

public class JumpPad : MonoBehaviour
{
    void OnTriggerEnter(Collider other)
    {
        other.GetComponent<Rigidbody>().AddForce(Vector3.up);
    }
}
`,
    good: `using UnityEngine;

public class JumpPad : MonoBehaviour
{
    void OnTriggerEnter(Collider other)
    {
        if (other.TryGetComponent(out Rigidbody body)) body.AddForce(Vector3.up);
    }
}
`,
    silence: `It is left alone in tests, after an assert, and where the component is required, was just added, or is on every prefab and scene object that holds the script. On the script's own object, on one that the script was given, and after a test of the tag or layer, it is a notice if the same file tests for that component elsewhere or the project has no assets to tell. Name the rule to see the rest. Silence it where the collision matrix lets only suitable objects through.`,
    links: [
      {
        title: 'Component.TryGetComponent',
        url: 'https://docs.unity3d.com/ScriptReference/Component.TryGetComponent.html',
      },
      { title: 'RequireComponent', url: 'https://docs.unity3d.com/ScriptReference/RequireComponent.html' },
    ],
  },
  visit: {
    invocation(node, { model, report }) {
      const lookup = lookupOf(model, node);
      if (!lookup || !isComponentLookup(lookup) || lookup.findsMany || isTestCode(model, node)) return;
      const unchecked = uncheckedUseOf(model, node);
      if (!unchecked || isKnownToBeThere(model, lookup) || nonComponentSoughtBy(model, node)) return;

      const sought = code(displayType(lookup.sought));
      const script =
        isOwnObject(model, lookup.receiver) && lookup.scope === 'object' ? model.enclosingType(node) : undefined;
      const stranger = unknownReceiverReason(model, lookup);
      const subject = stranger
        ? `${code(textOf(lookup.receiver!))} is ${stranger}, and may have no ${sought}.`
        : `Nothing ensures that there is a ${sought} to find.`;
      report({
        at: node,
        kind: stranger ? 'on-any-object' : 'on-known-object',
        title: `${sought} is used without a check that it was found`,
        message: `${subject} Then ${code(lookup.name)} gives null, and ${unchecked.variable ? `the use of ${code(unchecked.variable.name)}` : 'this line'} throws.`,
        symbol: displayType(lookup.sought),
        evidence: unchecked.variable
          ? [{ node: unchecked.use, note: `${code(unchecked.variable.name)} is used here` }]
          : [],
        fix: stranger ? skipFix(model, lookup, unchecked) : script && requireFix(model, lookup),
        adviceIf: { 'never-checked-in-file': !stranger && (() => hasHierarchies(model) && !isDoubted(model, lookup)) },
        // Where an asset lacks the component, `missing-component` says so.
        dropIf: {
          'component-is-there': () => isSurelyThere(model, lookup),
        },
      });
    },
  },
});

function isDoubted(model: Model, { node, sought }: Lookup): boolean {
  return doubtedComponentsIn(model, node.file).has(displayType(sought));
}

/** Not abstract in C#, but the editor cannot add them. */
const families = ['Component', 'Behaviour', 'MonoBehaviour', 'Collider', 'Collider2D', 'Renderer', 'Joint', 'Joint2D'];

function requireFix(model: Model, { node, sought }: Lookup): ProposedFix | undefined {
  if (sought.kind !== 'named' || sought.args.length > 0 || sought.symbol.modifiers.includes('abstract'))
    return undefined;
  const script = ancestor(node, 'type');
  const name = script?.parent && typeNameAt(model, sought, script.parent);
  const canBeAdded =
    derivesFrom(sought, 'UnityEngine.Component') &&
    !isNamed(sought, ...families.map((family) => `UnityEngine.${family}`));
  if (!name || !canBeAdded) return undefined;
  const attribute = `${qualifiedNameAt(model, 'UnityEngine.RequireComponent', script)}(typeof(${name}))`;
  return { safety: 'review', description: 'Require the component', edits: [addAttribute(script, attribute)] };
}
