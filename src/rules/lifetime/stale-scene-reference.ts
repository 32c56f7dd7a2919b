import {
  canRunAt,
  isScript,
  isUnderKeptRoot,
  livesForEver,
  runsOnlyAt,
  throwSite,
  unkeptReferencesOf,
} from '../../analysis/lifetime/index.js';
import {
  engineUseThrough,
  isGuarded,
  isGuardedByCallers,
  isNeverDestroyed,
  isSceneObject,
  mentionsIn,
  persistenceOf,
  sceneChangeOf,
  sceneSearchesFilling,
} from '../../analysis/null-flow/index.js';
import { isSerialized } from '../../analysis/stored-data/index.js';
import { assignmentsTo, mentionsOf } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { FieldSymbol, PropertySymbol, Type, TypeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { baseChain } from '../../semantics/types.js';
import type { Expression, TypeDeclaration } from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { code, defineRule, type ReportedEvidence, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'stale-scene-reference',
  family: 'lifetime',
  summary: 'An object that is kept across scenes holds on to an object of one scene',
  guidance: {
    why: `\`DontDestroyOnLoad\` keeps an object and its children, but nothing that it refers to. \`Awake\` and \`Start\` do not
run again in the next scene, so a camera or a player that they found, or that was set in the Inspector, is destroyed with the first one, and each later use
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
    silence: `Only references that a scene search fills at start-up, or that a scene stores, are followed. Assets, the object's own children, objects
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

const sceneListeners = ['sceneLoaded', 'activeSceneChanged', 'OnLevelWasLoaded'];

function check(type: TypeDeclaration, { model, report }: RuleContext): void {
  if (model.pathsMentioning('DontDestroyOnLoad').length === 0 || !isScript(model, type)) return;
  const script = model.declaredSymbol(type);
  const listens = (base: TypeSymbol): boolean =>
    sceneListeners.some((name) =>
      base.declarations.some((part) => mentionsIn(part).has(name) || base.membersNamed(name).length > 0),
    );
  const kept = persistenceOf(model, script);
  if (!kept || baseChain(script).some(listens) || isTestCode(model, type)) return;

  for (const member of script.members) {
    if ((member.kind !== 'field' && member.kind !== 'property') || !model.isUnityObject(member.type)) continue;
    const source = searchFor(model, member) ?? slotFor(model, script, member);
    const use = source && staleUse(model, member, type);
    if (!use) continue;
    const change = sceneChangeOf(model);
    report({
      at: use.at,
      kind: source.kind,
      title: `${code(member.name)} does not survive a change of scene`,
      message: `${code(script.name)} is kept across scenes, but ${source.description}. After the next scene loads that object is destroyed, and this use throws.`,
      symbol: member.name,
      cause: { key: `kept:${script.fullName}` },
      evidence: () => [
        { node: kept, note: `${code(script.name)} is kept here` },
        ...source.evidence(),
        ...throwSite(use),
        ...(change ? [{ node: change, note: 'The scene changes here' }] : []),
      ],
      dropIf: { 'target-is-kept': source.survives },
      about: source.scenes,
    });
  }
}

/** How a member comes by an object of one scene. The functions read assets. */
interface Source {
  readonly kind: string;
  readonly description: string;
  readonly evidence: () => ReportedEvidence[];
  readonly survives: () => boolean;
  readonly scenes?: () => string[];
}

function searchFor(model: Model, member: FieldSymbol | PropertySymbol): Source | undefined {
  const [search] = sceneSearchesFilling(model, member);
  if (!search) return undefined;
  const found = [member.type, model.typeOf(search)].flatMap((type) => (type.kind === 'named' ? type.symbol : []));
  return {
    kind: 'found-once',
    description: `it finds ${code(member.name)} only once, in the first`,
    evidence: () => [{ node: search, note: `${code(member.name)} is found here` }],
    survives: () => found.some((type) => isUnderKeptRoot(model, type)),
  };
}

function slotFor(model: Model, script: TypeSymbol, member: FieldSymbol | PropertySymbol): Source | undefined {
  if (member.kind !== 'field' || !isSceneObject(member.type) || !isSerialized(model, member)) return undefined;
  if (isNeverDestroyed(model, member) || !sceneChangeOf(model) || !livesForEver(model, script)) return undefined;
  if (mayKeepItself(member.type) || assignmentsTo(model, member).some(({ value }) => value?.kind !== 'literal'))
    return undefined;
  const slots = (): ReturnType<typeof unkeptReferencesOf> => unkeptReferencesOf(model, script, member);
  return {
    kind: 'set-in-inspector',
    description: `${code(member.name)} is set in the Inspector to an object that is not kept with it`,
    evidence: () =>
      slots()
        .slice(0, 3)
        .map((slot) => ({ ...slot, note: `${code(member.name)} refers to another root of this scene` })),
    survives: () => slots().length === 0,
    scenes: () => slots().map(({ path }) => path),
  };
}

/** A package's manager, such as that of a network library, whose code we cannot read. */
function mayKeepItself(type: Type): boolean {
  if (type.kind !== 'named') return true;
  return baseChain(type.symbol).some(
    (base) =>
      base.declarations.length === 0 && ['Singleton', 'Instance'].some((name) => base.membersNamed(name).length > 0),
  );
}

/** The first unguarded engine use after start-up, provided that only start-up fills the member. */
function staleUse(
  model: Model,
  member: FieldSymbol | PropertySymbol,
  within: TypeDeclaration,
): { at: Expression; engineUse: Expression } | undefined {
  const fills = assignmentsTo(model, member).filter(({ value }) => value?.kind !== 'literal');
  if (!fills.every(({ at }) => runsOnlyAt(model, at, 'startup'))) return undefined;

  for (const mention of mentionsOf(model, member)) {
    const access = mention.parent;
    if (access?.kind !== 'member' || !contains(within, mention) || canRunAt(model, mention, 'startup')) continue;
    if (isGuarded(model, mention) === 'unity' || isGuardedByCallers(model, mention)) continue;
    const engineUse = engineUseThrough(model, mention);
    if (engineUse) return { at: access, engineUse };
  }
  return undefined;
}
