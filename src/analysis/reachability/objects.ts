// Whether something can switch on an object or a control that is saved as switched off.
import { classOf, type SceneComponent, type SceneObject, targetOf, textAt } from '../../assets/scene-graph/index.js';
import { scriptFamilyOf } from '../../assets/scripts.js';
import { storedNamesOf } from '../../assets/stored-names.js';
import { assignmentsTo } from '../../semantics/flow/index.js';
import { callsNamed, nodesMentioning } from '../../semantics/mentions.js';
import { type Model, perModel } from '../../semantics/model.js';
import type { FieldSymbol } from '../../semantics/symbols.js';
import { baseChain } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Expression } from '../../syntax/tree.js';

/** The ways to get hold of an inactive object from one of its ancestors, and from anywhere. */
const childFinders = [
  ['GetChild'],
  ['Find'],
  ['GetComponentInChildren'],
  ['GetComponentsInChildren'],
  ['foreach', 'Transform'],
];
const sceneFinders = ['FindObjectsOfTypeAll', 'FindObjectsInactive', 'GetRootGameObjects'];
const typeFinders = ['FindObjectOfType', 'FindObjectsOfType'];

const findersOf = perModel((model) => ({
  ofChildren: new Set(childFinders.flatMap((words) => model.pathsMentioning('SetActive', ...words))),
  areEverywhere:
    sceneFinders.some((word) => model.pathsMentioning(word, 'SetActive').length > 0) ||
    // `FindObjectOfType<Shop>(true)`
    typeFinders.some((word) => callsNamed(model, word).some(({ args }) => args.at(-1)?.expression.kind === 'literal')),
}));

/** Whether a field or an event refers to it or to one of its components. */
function isHeld(object: SceneObject): boolean {
  return object.isReferenced || object.components.some(({ isReferenced }) => isReferenced);
}

function hasScriptIn(object: SceneObject, paths: ReadonlySet<string>): boolean {
  return object.components
    .flatMap((component) => (component.scriptGuid && classOf(component)) || [])
    .flatMap((script) => baseChain(script).flatMap(({ declarations }) => declarations))
    .some(({ file }) => paths.has(file.path));
}

function isAnimated({ components }: SceneObject): boolean {
  return components.some(({ className }) => className === 'Animator' || className === 'Animation');
}

/** Whoever spawns a prefab holds its root. */
export function mayBeActivated(model: Model, object: SceneObject): boolean {
  if (object.activeInHierarchy) return true;
  const { graph, lineage } = object;
  const { ofChildren, areEverywhere } = findersOf(model);
  // A timeline's bindings are not followed.
  if (areEverywhere || graph.componentsOfClass('PlayableDirector').length > 0) return true;
  const isInHand = (one: SceneObject): boolean => isHeld(one) || (graph.kind === 'prefab' && !one.parent);
  const reachesDown = (above: SceneObject): boolean =>
    isAnimated(above) || hasScriptIn(above, ofChildren) || (ofChildren.size > 0 && isInHand(above));
  return lineage.every((one, depth) => one.activeSelf || isInHand(one) || lineage.slice(depth + 1).some(reachesDown));
}

/** What stands before the dot in each `button.interactable = …` that can switch a control on. */
const unlockedBy = perModel((model): readonly Expression[] => {
  const word = 'interactable';
  return nodesMentioning(model, model.pathsMentioning(word), { kind: 'assignment', word }).flatMap(
    ({ left, right }) => {
      const value = unwrap(right);
      if (!('name' in left) || left.name !== word || (value.kind === 'literal' && value.value === 'false')) return [];
      return left.kind === 'member' ? left.target : left;
    },
  );
});

/** True for any component that is not saved with Interactable off. */
export function mayBeInteractable(model: Model, control: SceneComponent): boolean {
  if (textAt(control.field('m_Interactable')) !== '0') return true;
  const lineage = control.object?.lineage ?? [];
  if (lineage.some(isAnimated) || (control.isReferenced && storedNamesOf(model).has('set_interactable'))) return true;
  return unlockedBy(model).some((receiver) => {
    const field = variableOf(model, receiver);
    if (field?.kind === 'field' && assignmentsTo(model, field).length === 0) return mayHold(model, field, control);
    const paths = new Set([receiver.file.path]);
    const searchesScene = ['Find', 'FindWithTag', 'FindGameObjectWithTag', ...typeFinders].some((word) =>
      model.pathsMentioning(word).includes(receiver.file.path),
    );
    return searchesScene || lineage.some((one) => isHeld(one) || hasScriptIn(one, paths));
  });
}

/** Whether a field that only the Inspector fills refers to the component. */
function mayHold(model: Model, field: FieldSymbol, component: SceneComponent): boolean {
  const scripts = scriptFamilyOf(model, field.container);
  if (scripts.length === 0 || field.attributes.some(({ name }) => name === 'FormerlySerializedAs'))
    return component.isReferenced;
  return scripts
    .flatMap(({ guid }) => component.graph.componentsWithScript(guid))
    .flatMap((holder) => holder.field(field.name) ?? [])
    .map(targetOf)
    .some((target) => target.kind === 'node' && target.node === component);
}
