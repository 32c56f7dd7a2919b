// Whether the GameObjects that hold a script have a given component too.
import { memoized, type Model } from '../semantics/model.js';
import type { Type, TypeSymbol } from '../semantics/symbols.js';
import { baseChain, derivesFrom, hasUnknownBase } from '../semantics/types.js';
import { nameOf } from './names.js';
import { arePlacementsCut, lineOf, type Placement, placementsOf } from './placements.js';
import { scriptClassOf, scriptFamilyOf } from './scripts.js';
import { siblingsOf } from './siblings.js';
import type { Component } from './summary.js';

export interface Presence {
  readonly verdict: 'yes' | 'no' | 'unknown';
  readonly lacking: readonly { readonly path: string; readonly line: number; readonly note: string }[];
}

/** Where the engine's components are declared. An asset gives only their simple names. */
const engineNamespaces = ['', '.AI', '.Animations', '.Playables', '.Rendering', '.Tilemaps', '.U2D', '.VFX', '.Video'];

const engineClassNamed = memoized((model, name: string) =>
  engineNamespaces.map((inner) => model.findType(`UnityEngine${inner}.${name}`)).find((type) => type !== undefined),
);

/** Undefined when the GameObject has a script, or may have a component, that is not known. */
export function hasSibling(model: Model, placement: Placement, wanted: TypeSymbol): boolean | undefined {
  const { components, areComplete } = siblingsOf(model, placement);
  const answers = [...components.values()].map((component) => isA(model, component, wanted, placement.asset.path));
  if (answers.includes(true)) return true;
  return areComplete && !answers.includes(undefined) ? false : undefined;
}

function isA(model: Model, { className, guid }: Component, wanted: TypeSymbol, from: string): boolean | undefined {
  if (className !== 'MonoBehaviour') {
    const type = engineClassNamed(model, className);
    if (type) return derivesFrom(type, wanted.fullName);
    return wanted.declarations.length > 0 ? false : undefined;
  }
  const script = guid === undefined ? undefined : scriptClassOf(model, guid, from);
  if (script && derivesFrom(script, wanted.fullName)) return true;
  // The API tables merge the versions of a package, between which a class can change its namespace.
  const isOutside = wanted.declarations.length === 0;
  if (script && isOutside && baseChain(script).some(({ name }) => name === wanted.name)) return undefined;
  return script && !hasUnknownBase(script) ? false : undefined;
}

const verdicts = memoized((_model, _script: TypeSymbol) => new Map<TypeSymbol, Presence>());

/**
 * Answers for the readable assets that hold the script or a subclass; `unknown` when there are none.
 * The first question reads every scene and prefab, so ask it last.
 */
export function componentPresence(model: Model, script: TypeSymbol, component: Type): Presence {
  if (component.kind !== 'named') return { verdict: 'unknown', lacking: [] };
  const known = verdicts(model, script);
  if (!known.has(component.symbol)) known.set(component.symbol, findPresence(model, script, component.symbol));
  return known.get(component.symbol)!;
}

function findPresence(model: Model, script: TypeSymbol, wanted: TypeSymbol): Presence {
  const placements = scriptFamilyOf(model, script).flatMap((file) => placementsOf(model, file));
  const answers = placements.map((placement) => hasSibling(model, placement, wanted));
  const lacking = placements
    .filter((_, index) => answers[index] === false)
    .map((placement) => ({
      path: placement.asset.path,
      line: lineOf(placement),
      note: `${nameOf(model, placement).replaceAll('`', "'") || 'A GameObject'} has no ${wanted.name}`,
    }));
  if (lacking.length > 0) return { verdict: 'no', lacking };
  const isProven = answers.length > 0 && !answers.includes(undefined) && !arePlacementsCut(model);
  return { verdict: isProven ? 'yes' : 'unknown', lacking };
}
