import { declarationsOf } from '../../analysis/callbacks/index.js';
import {
  engineUseThrough,
  isGuarded,
  isGuardedByCallers,
  isInTests,
  persistenceOf,
  sceneChangeOf,
  sceneSearchesFilling,
  throwSite,
} from '../../analysis/lifetime/index.js';
import { assignmentsTo, bodyAround, mentionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { FieldSymbol, PropertySymbol, TypeSymbol } from '../../semantics/symbols.js';
import { textOf } from '../../syntax/expressions.js';
import type { Expression, Node, TypeDeclaration } from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { codeOfMessages } from '../../unity/lifecycle/index.js';
import { code, defineRule, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'stale-scene-reference',
  family: 'lifetime',
  summary: 'An object that is kept across scenes holds on to an object of one scene',
  levels: ['warning'],
  guidance: {
    why: `\`DontDestroyOnLoad\` keeps an object and its children, but nothing that it refers to. \`Awake\` and \`Start\` do not
run again in the next scene, so a camera or a player that they found is destroyed with the first one, and each later use
throws \`MissingReferenceException\`. It works for as long as you test a single scene.

Look the object up again on \`SceneManager.sceneLoaded\`, or whenever the reference \`== null\`.`,
    bad: `using UnityEngine;

public class Listener : MonoBehaviour
{
    Camera view;

    void Awake()
    {
        DontDestroyOnLoad(gameObject);
        view = Camera.main;
    }

    void LateUpdate()
    {
        transform.position = view.transform.position;
    }
}
`,
    good: `using UnityEngine;

public class Listener : MonoBehaviour
{
    Camera view;

    void Awake()
    {
        DontDestroyOnLoad(gameObject);
    }

    void LateUpdate()
    {
        if (view == null) view = Camera.main;
        if (view != null) transform.position = view.transform.position;
    }
}
`,
    silence: `Only references that a scene search fills at start-up are followed. Assets, the object's own children, objects
that are kept themselves, guarded uses and classes that listen for scene changes are left alone. If what you find is
kept by other means, mark the field \`[NotDestroyed]\`.`,
    links: [
      {
        title: 'Object.DontDestroyOnLoad',
        url: 'https://docs.unity3d.com/ScriptReference/Object.DontDestroyOnLoad.html',
      },
      {
        title: 'SceneManager.sceneLoaded',
        url: 'https://docs.unity3d.com/ScriptReference/SceneManagement.SceneManager-sceneLoaded.html',
      },
    ],
  },
  visit: { type: check },
});

const sceneSearch = /\bFind(WithTag|GameObjectWithTag|\w*Object(Of|By)Type)?\s*[(<]|Camera\.main/;
const sceneListener = /\b(sceneLoaded|activeSceneChanged|OnLevelWasLoaded)\b/;

function check(type: TypeDeclaration, { model, report }: RuleContext): void {
  const mayHoldSearch = type.modifiers.includes('partial') || (type.bases.length > 0 && sceneSearch.test(textOf(type)));
  const script = mayHoldSearch ? model.declaredSymbol(type) : undefined;
  const parts = script ? declarationsOf(script).map(textOf) : [];
  if (!script || !parts.some((text) => sceneSearch.test(text)) || parts.some((text) => sceneListener.test(text)))
    return;
  const kept = persistenceOf(model, script);
  if (!kept || isInTests(model, type)) return;

  for (const member of script.members) {
    if ((member.kind !== 'field' && member.kind !== 'property') || !model.isUnityObject(member.type)) continue;
    const [search] = sceneSearchesFilling(model, member);
    const use = search && staleUse(model, script, member, type);
    if (!use) continue;
    const change = sceneChangeOf(model);
    report({
      at: use.at,
      level: 'warning',
      title: `${code(member.name)} does not survive a change of scene`,
      message: `${code(script.name)} is kept across scenes, but it finds ${code(member.name)} only once, in the first. After the next scene loads that object is destroyed, and this use throws.`,
      symbol: member.name,
      evidence: [
        { node: kept, note: `${code(script.name)} is kept here` },
        { node: search, note: `${code(member.name)} is found here` },
        ...throwSite(use),
        ...(change ? [{ node: change, note: 'The scene changes here' }] : []),
      ],
    });
  }
}

/** The first unguarded engine use after start-up, provided that only start-up fills the member. */
function staleUse(
  model: Model,
  script: TypeSymbol,
  member: FieldSymbol | PropertySymbol,
  within: TypeDeclaration,
): { at: Expression; engineUse: Expression } | undefined {
  const startUp = codeOfMessages(model, script, 'Awake', 'OnEnable', 'Start');
  const isAtStartUp = (node: Node): boolean => startUp.some((body) => body === bodyAround(node));
  const fills = assignmentsTo(model, member).filter(({ value }) => value?.kind !== 'literal');
  if (!fills.every(({ at }) => isAtStartUp(at) && runsOnlyOnce(model, at, isAtStartUp))) return undefined;

  for (const mention of mentionsOf(model, member)) {
    const access = mention.parent;
    if (access?.kind !== 'member' || !contains(within, mention) || isAtStartUp(mention)) continue;
    if (isGuarded(model, mention) === 'unity' || isGuardedByCallers(model, mention)) continue;
    const engineUse = engineUseThrough(model, mention);
    if (engineUse) return { at: access, engineUse };
  }
  return undefined;
}

/** A helper that other code calls too refreshes the reference. */
function runsOnlyOnce(model: Model, fill: Node, isAtStartUp: (node: Node) => boolean): boolean {
  const body = bodyAround(fill);
  const method = body?.kind === 'method' ? model.declaredSymbol(body) : undefined;
  if (!method) return false;
  return ['Awake', 'OnEnable', 'Start'].includes(method.name) || model.referencesTo(method).every(isAtStartUp);
}
