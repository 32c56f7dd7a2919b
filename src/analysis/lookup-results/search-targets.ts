// Whether the project's assets show that a search has something to find.
import { placementsOf } from '../../assets/placements.js';
import { scriptFamilyOf } from '../../assets/scripts.js';
import { storeOf } from '../../assets/store.js';
import { type Model, perModel } from '../../semantics/model.js';
import { initializerOf, variableOf } from '../../semantics/variables.js';
import { unwrap } from '../../syntax/expressions.js';
import type { Expression } from '../../syntax/tree.js';
import type { Lookup } from '../../unity/lookups.js';

const hierarchies = perModel((model) => model.snapshot.list('.unity', '.prefab').map(({ path }) => path));

/** Whether the project has scenes or prefabs to judge a lookup by. */
export function hasHierarchies(model: Model): boolean {
  return hierarchies(model).length > 0;
}

/**
 * True in a project with assets unless they lack what is sought. The risk that remains, a later rename, is not worth
 * a comment.
 */
export function isLikelyFound(model: Model, lookup: Lookup): boolean {
  if (!hasHierarchies(model)) return false;
  const key = lookup.node.args[0] && constantTextOf(model, lookup.node.args[0].expression);
  // A path or a tag that the project lacks is for the wiring rules to report.
  if (lookup.scope === 'resources' || lookup.name.endsWith('WithTag')) return true;
  if (lookup.name === 'Find' || lookup.name === 'FindChild')
    return key === undefined || hasObjectNamed(model, key, lookup);

  const { sought } = lookup;
  if (sought.kind !== 'named' || sought.symbol.declarations.length === 0) return true;
  const isPlaced = scriptFamilyOf(model, sought.symbol).some((script) => placementsOf(model, script).length > 0);
  const isAdded = (path: string): boolean => model.textOf(path).includes(`AddComponent<${sought.symbol.name}>`);
  return (
    isPlaced ||
    storeOf(model).unreadable.size > 0 ||
    model.pathsMentioning('AddComponent', sought.symbol.name).some(isAdded)
  );
}

function constantTextOf(model: Model, expression: Expression): string | undefined {
  const variable = variableOf(model, expression);
  const value =
    variable?.kind === 'field' && variable.modifiers.includes('const') ? initializerOf(variable) : unwrap(expression);
  return value?.kind === 'literal' && value.literal === 'string' ? value.value : undefined;
}

const objectNames = perModel((model) => {
  const names = new Set<string>();
  for (const { summary } of storeOf(model).load(hierarchies(model))) {
    for (const { name } of summary.objects.values()) names.add(name);
    const overrides = [...summary.instances.values()].flatMap((instance) => [...instance.overrides.values()].flat());
    for (const { path, value } of overrides) if (path === 'm_Name') names.add(value);
  }
  return names;
});

/** Code can name an object too, and the inside of an imported model cannot be read. */
function hasObjectNamed(model: Model, path: string, { scope }: Lookup): boolean {
  const name = path
    .split('/')
    .at(-1)!
    .replace(/\(Clone\)$/, '');
  if (objectNames(model).has(name) || storeOf(model).unreadable.size > 0) return true;
  if (scope === 'children' && model.snapshot.list('.fbx.meta', '.FBX.meta', '.blend.meta').length > 0) return true;
  const words = name.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
  const isGiven = (text: string): boolean =>
    text
      .split(`"${name}"`)
      .slice(0, -1)
      .some((before) => !/Find(Child)?\s*\(\s*$/.test(before.slice(-20)));
  return words.length === 0 || model.pathsMentioning(...words).some((file) => isGiven(model.textOf(file)));
}
