// What may be missing by the time `OnDisable` or `OnDestroy` runs.
import { componentsOfClass } from '../../assets/scene-graph/index.js';
import { code } from '../../diagnostics/quote.js';
import type { Conditions, ReportedEvidence } from '../../diagnostics/report.js';
import { pathOf, thisPath } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { FieldSymbol, PropertySymbol, TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom, isReferenceType } from '../../semantics/types.js';
import type { Expression } from '../../syntax/tree.js';
import { codeOfMessages } from '../../unity/lifecycle/index.js';
import { engineUseThrough, isNeverDestroyed, sceneSearchOf } from '../null-flow/index.js';
import { isSerialized } from '../stored-data/index.js';
import { isKeptWithRoot, livesForEver, throwSite } from './mortality.js';
import { clearingOf, isEngineSingleton, singletonOf } from './singletons.js';
import { stopIn } from './stopping.js';
import { occasionsOf, startOnlyWrite } from './timing.js';

export interface TeardownHazard {
  readonly kind: string;
  /** Completes "`X` …". */
  readonly headline: string;
  readonly reason: string;
  readonly evidence: readonly ReportedEvidence[];
  /** Whether a null test mends it. It does not when reading the value is the hazard. */
  readonly canBeGuarded: boolean;
  readonly lowerIf?: Conditions;
}

const anyOrder = 'When a scene unloads or the game quits, objects are destroyed in no fixed order';

export function singletonHazard(
  model: Model,
  script: TypeSymbol,
  member: FieldSymbol | PropertySymbol,
  value: Expression,
): TeardownHazard | undefined {
  const gone = { headline: 'may already be gone', canBeGuarded: true } as const;
  if (isEngineSingleton(member)) {
    return {
      ...gone,
      kind: 'engine-singleton',
      reason: `${anyOrder}, and if it goes first this throws.`,
      evidence: [],
    };
  }
  const singleton = singletonOf(model, member);
  const type = model.typeOf(value);
  if (!singleton || type.kind !== 'named' || isNeverDestroyed(model, type.symbol)) return undefined;
  if (baseChain(script).includes(type.symbol) || !derivesFrom(type, 'UnityEngine.Component')) return undefined;

  if (singleton.creation) {
    return {
      ...gone,
      kind: 'singleton-remade',
      // One that is kept across scenes goes only when the game quits, and a new one then hurts nobody.
      lowerIf: {
        'kept-across-scenes': () => livesForEver(model, type.symbol),
        'under-kept-root': () => isKeptWithRoot(model, type.symbol),
      },
      reason: `${anyOrder}, and if it goes first its getter makes a new one in the scene that is closing.`,
      evidence: [{ node: singleton.creation, note: 'A new instance is made here' }],
      canBeGuarded: false,
    };
  }
  const cleared = clearingOf(model, singleton, type.symbol);
  const search =
    singleton.lazy && singleton.assignments.find(({ value: written }) => written && sceneSearchOf(model, written));
  const evidence = cleared
    ? [{ node: cleared.at, note: 'It is cleared when its object goes' }]
    : search
      ? [{ node: search.at, note: 'This finds nothing once it is destroyed' }]
      : throwingUseOf(model, value);
  const kind = cleared ? 'singleton-cleared' : search ? 'singleton-searched' : 'singleton-destroyed';
  return evidence && { ...gone, kind, reason: `${anyOrder}, and if it goes first this throws.`, evidence };
}

/** A destroyed singleton that nobody clears still serves its plain C# members. */
function throwingUseOf(model: Model, value: Expression): ReportedEvidence[] | undefined {
  const engineUse = engineUseThrough(model, value);
  return engineUse && throwSite({ at: value.parent as Expression, engineUse });
}

export function startOnlyHazard(
  model: Model,
  script: TypeSymbol,
  member: FieldSymbol | PropertySymbol,
  value: Expression,
): TeardownHazard | undefined {
  if (pathOf(model, value)?.parent !== thisPath || !isReferenceType(member.type)) return undefined;
  const setter = isSerialized(model, member) ? undefined : startOnlyWrite(model, member);
  if (!setter) return undefined;
  const exit = codeOfMessages(model, script, 'Awake', 'OnEnable')
    .map((body) => stopIn(model, body, 'own'))
    .find(Boolean);
  // A script that is saved disabled gets no `OnDisable` until something has enabled it.
  const isSavedDisabled = (): boolean =>
    occasionsOf(model, value).some(({ message }) => message === 'OnDestroy') &&
    componentsOfClass(model, script).some(({ enabled }) => !enabled);
  return {
    kind: 'set-only-in-start',
    headline: 'is set only in `Start`, which may not have run',
    reason: 'An object that is disabled or destroyed before its first frame gets no `Start`, and then this throws.',
    evidence: [
      { node: setter, note: `${code(member.name)} is set only here` },
      ...(exit ? [{ node: exit, note: 'This can come before `Start`' }] : []),
    ],
    canBeGuarded: true,
    lowerIf: { 'start-never-skipped': () => !exit && !isSavedDisabled() },
  };
}
