import { isSerialized } from '../../analysis/stored-data/index.js';
import { initializersOf, mainThreadUsesIn, staticInitializerUsesIn } from '../../analysis/threads/index.js';
import { apiName, callEvidence, through } from '../../diagnostics/call-paths.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { derivesFrom, elementTypeOf, hasAttribute } from '../../semantics/types.js';
import type { Node, TypeDeclaration } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'unity-api-in-constructor',
  family: 'startup',
  summary: 'Engine API in a constructor or field initializer that Unity runs while it loads an object',
  guidance: {
    why: `Unity runs the constructors and field initializers of scripts, and of the serializable classes in them, while it deserializes them, often on its loading thread. Most of the engine's API refuses to run there and throws a \`UnityException\`, which leaves the remaining fields uninitialized. Move the call to \`Awake\`, or for a \`ScriptableObject\` to \`OnEnable\`.`,
    bad: `using UnityEngine;

public class Footing : MonoBehaviour
{
    int ground = LayerMask.NameToLayer("Ground");

    public bool IsGround(GameObject other) => other.layer == ground;
}
`,
    good: `using UnityEngine;

public class Footing : MonoBehaviour
{
    int ground;

    void Awake() => ground = LayerMask.NameToLayer("Ground");

    public bool IsGround(GameObject other) => other.layer == ground;
}
`,
    silence:
      'Reading a static of another class is a warning, since its initializer may have run before. Thread-safe API, such as `Mathf`, `Debug.Log`, `Animator.StringToHash` and `Shader.PropertyToID`, is left alone. So are lambdas and `=>` members, which run later, and constructors with parameters, which Unity never calls.',
    links: [
      {
        title: 'Script serialization errors',
        url: 'https://docs.unity3d.com/2022.3/Documentation/Manual/script-Serialization-Errors.html',
      },
    ],
  },
  visit: {
    type(node, { model, report }) {
      if (node.keyword !== 'class') return;
      const type = model.declaredSymbol(node);
      const base = ['MonoBehaviour', 'ScriptableObject'].find((name) => derivesFrom(type, `UnityEngine.${name}`));
      if (!base && !hasAttribute(type, 'Serializable')) return;

      // The editor runs the static part of an `[InitializeOnLoad]` class by itself, where engine calls are allowed.
      const includesStatics = base !== undefined && !hasAttribute(type, 'InitializeOnLoad');
      for (const start of loadingCodeOf(node, includesStatics)) {
        const direct = mainThreadUsesIn(model, start).filter(({ isCertain }) => isCertain);
        for (const use of [...direct, ...staticInitializerUsesIn(model, start)]) {
          const { member, path } = use;
          const isDirect = direct.includes(use);
          const api = code(apiName(member));
          const place = start.kind === 'method' ? 'constructor' : 'initializer';
          report({
            at: path[0],
            kind: isDirect ? 'engine-call' : 'through-static-initializer',
            title: `${api} cannot run in ${place === 'constructor' ? 'a' : 'an'} ${place}`,
            message: `${code(type.name)} is ${base ? `a \`${base}\`` : 'serialized'}, so Unity runs this ${place} while it loads one. ${isDirect ? 'It' : 'Unless other code has come first, it'} reaches ${api}${through(path.slice(0, -1))}, which throws a \`UnityException\` at that time.`,
            cause: { key: `loading:${type.fullName}` },
            symbol: apiName(member),
            evidence:
              path.length > 1 ? [...callEvidence(path.slice(1, -1)), { node: path.at(-1)!, note: `uses ${api}` }] : [],
            dropIf: { 'not-stored-by-unity': () => !base && !isStoredByUnity(model, type) },
          });
        }
      }
    },
  },
});

function loadingCodeOf(type: TypeDeclaration, includesStatics: boolean): Node[] {
  const constructors = type.members.filter(
    (member) => member.kind === 'method' && member.form === 'constructor' && member.parameters.length === 0,
  );
  return [
    ...initializersOf(type, false),
    ...(includesStatics ? initializersOf(type, true) : []),
    ...constructors.filter(({ modifiers }) => includesStatics || !modifiers.includes('static')),
  ];
}

/** `[Serializable]` also serves JSON and binary formatters. Unity constructs the class only for a field that it stores. */
function isStoredByUnity(model: Model, type: TypeSymbol): boolean {
  const fields = model
    .pathsMentioning(type.name)
    .flatMap((path) => model.file(path)?.root ?? [])
    .flatMap((root) => descendants(root, 'field'));
  return fields.some(({ variables: [variable] }) => {
    const field = model.declaredSymbol(variable!);
    if (field?.kind !== 'field' || !derivesFrom(field.container, 'UnityEngine.Object')) return false;
    const held = elementTypeOf(field.type) ?? field.type;
    return held.kind === 'named' && held.symbol === type && isSerialized(model, field);
  });
}
