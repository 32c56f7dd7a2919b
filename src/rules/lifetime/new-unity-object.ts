import { inheritsAt } from '../../analysis/builds/index.js';
import { hasComment, replace } from '../../fixes/edits.js';
import type { Model } from '../../semantics/model.js';
import type { NamedType, TypeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { qualifiedNameAt, typeNameAt } from '../../semantics/type-names.js';
import { baseChain, derivesFrom, displayType } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import type { ObjectCreation } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { code, defineRule, type ProposedFix } from '../rule.js';

export default defineRule({
  id: 'new-unity-object',
  family: 'lifetime',
  summary: '`new` on a component or a `ScriptableObject`',
  aliases: [
    'UNT0010',
    'UNT0011',
    'Unity.IncorrectMonoBehaviourInstantiation',
    'Unity.IncorrectScriptableObjectInstantiation',
  ],
  guidance: {
    why: `A component exists only on a GameObject. \`new\` makes its C# half alone: the result equals null, gets no \`Awake\` or \`Update\`, and throws at the first engine member. Use \`AddComponent\`, or make the class a plain one if it needs no GameObject.

A \`ScriptableObject\` made with \`new\` does get a native half, but Unity does not support that and logs a warning each time. Use \`ScriptableObject.CreateInstance\`.`,
    bad: `using UnityEngine;

public class Shield : MonoBehaviour { }

public class Armoury : MonoBehaviour
{
    public Shield Equip() => new Shield();
}
`,
    good: `using UnityEngine;

public class Shield : MonoBehaviour { }

public class Armoury : MonoBehaviour
{
    public Shield Equip() => gameObject.AddComponent<Shield>();
}
`,
    silence:
      '`GameObject`, `Mesh`, `Material`, textures and arrays are made with `new`, and are left alone. Silence it in a test that wants a component with no native half.',
    links: [
      {
        title: 'UNT0010 Component instance creation',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0010.md',
      },
      {
        title: 'UNT0011 ScriptableObject instance creation',
        url: 'https://github.com/microsoft/Microsoft.Unity.Analyzers/blob/main/doc/UNT0011.md',
      },
    ],
  },
  visit: {
    new(node, { model, report }) {
      const type = model.typeOf(node);
      if (type.kind !== 'named') return;
      const isComponent = derivesFrom(type, 'UnityEngine.Component');
      if (!isComponent && !derivesFrom(type, 'UnityEngine.ScriptableObject')) return;
      if (!inheritsAt(model, type.symbol, node)) return;

      const name = code(displayType(type));
      const [declaration] = type.symbol.declarations;
      const base = type.symbol.baseType;
      report({
        at: node,
        kind: isComponent ? 'new-component' : 'new-scriptable-object',
        // A test makes a bare `Component` to have one that is invalid.
        dropIf: { 'engine-type-in-test': !declaration && isTestCode(model, node) },
        title: `${name} cannot be made with \`new\``,
        message: isComponent
          ? `${name} is a component. Made with \`new\` it belongs to no GameObject: it equals null, gets no messages and throws at the first engine member.`
          : `${name} is a \`ScriptableObject\`. Unity supports making one only through \`CreateInstance\`, and logs a warning each time this line runs.`,
        symbol: type.symbol.name,
        cause: { key: `new:${type.symbol.fullName}` },
        evidence:
          declaration && base ? [{ node: declaration, note: `${name} derives from ${code(displayType(base))}` }] : [],
        fix: fixFor(model, node, type, isComponent),
      });
    },
  },
});

function fixFor(model: Model, node: ObjectCreation, type: NamedType, isComponent: boolean): ProposedFix | undefined {
  const name = node.type ? textOf(node.type) : typeNameAt(model, type, node);
  // Neither call is allowed while a script's fields are initialized or its constructor runs.
  const member = ancestor(node, 'method', 'accessor');
  const runsAtConstruction = !member || (member.kind === 'method' && member.form === 'constructor');
  if (!name || node.args.length > 0 || node.initializer || hasComment(node) || runsAtConstruction) return undefined;

  if (!isComponent) {
    const text = `${qualifiedNameAt(model, 'UnityEngine.ScriptableObject', node)}.CreateInstance<${name}>()`;
    return { safety: 'safe', description: 'Use `CreateInstance`', edits: [replace(node, text)] };
  }
  // Network libraries do not register a behaviour that is added at run time.
  if (isNetworked(type.symbol)) return undefined;
  const owner = hasOwnGameObject(model, node)
    ? 'gameObject'
    : `new ${qualifiedNameAt(model, 'UnityEngine.GameObject', node)}()`;
  const description = owner === 'gameObject' ? 'Add it to this GameObject' : 'Add it to a new GameObject';
  return { safety: 'review', description, edits: [replace(node, `${owner}.AddComponent<${name}>()`)] };
}

/** By the written name, since the library is seldom in the repository. */
function isNetworked(type: TypeSymbol): boolean {
  return baseChain(type).some(({ baseType }) => baseType && /Network|Photon|Pun/.test(displayType(baseType)));
}

function hasOwnGameObject(model: Model, node: ObjectCreation): boolean {
  for (let above = node.parent; above && above.kind !== 'type'; above = above.parent) {
    if ('modifiers' in above && above.modifiers.includes('static')) return false;
  }
  const property = model.lookup('gameObject', node);
  return (
    property?.kind === 'property' &&
    !property.declaration &&
    derivesFrom(model.enclosingType(node), 'UnityEngine.Component')
  );
}
