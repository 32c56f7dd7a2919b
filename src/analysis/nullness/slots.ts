// Inspector slots that the code treats as optional, and that an asset does leave empty.
import { componentsOfClass } from '../../assets/scene-graph/index.js';
import { memoized } from '../../semantics/model.js';
import type { Store } from '../null-flow/index.js';
import { demandOf, referenceNeedsOf } from '../script-needs/index.js';
import type { Origin } from './hazard.js';

/** It reads assets, so ask it last. A slot that the code demands is for `unassigned-serialized-field`. */
export const emptyFieldOf = memoized((model, store: Store): Origin | undefined => {
  const need = referenceNeedsOf(model, store.container).find(
    ({ member, name }) => member === store && name === store.name,
  );
  if (!need || demandOf(need)) return undefined;
  const components = componentsOfClass(model, store.container);
  const empty = components.filter((component) => need.referenceAt(component)?.isEmpty);
  // A prefab may be completed by its instances.
  const component = empty.find(({ graph }) => graph.kind !== 'prefab' || empty.length === components.length);
  if (!component) return undefined;
  const line = need.referenceAt(component)?.place?.line ?? component.line;
  return { kind: 'slot', asset: { path: component.graph.path, line } };
});
