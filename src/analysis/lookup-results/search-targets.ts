// Whether the project's assets show that a search has something to find.
import { componentsOfClass, sceneGraphsOf } from '../../assets/scene-graph/index.js';
import { storeOf } from '../../assets/store.js';
import { constantTextOf } from '../../semantics/constant-text.js';
import { isVariable, mentionsOf } from '../../semantics/flow/index.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import { type Model, perModel } from '../../semantics/model.js';
import { derivesFrom } from '../../semantics/types.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { type Lookup, lookupOf } from '../../unity/lookups.js';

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
  const isPlaced = componentsOfClass(model, sought.symbol).length > 0;
  const adding = nodesMentioning(model, model.pathsMentioning('AddComponent', sought.symbol.name), {
    kind: 'invocation',
    word: 'AddComponent',
  });
  const isAdded = adding.some(
    (call) => calleeName(call) === 'AddComponent' && derivesFrom(model.typeOf(call), sought.symbol.fullName),
  );
  return isPlaced || isAdded || storeOf(model).unreadable.size > 0;
}

const objectNames = perModel(
  (model) =>
    new Set(sceneGraphsOf(model, hierarchies(model)).flatMap(({ objects }) => objects.map(({ name }) => name))),
);

/** Code can name an object too, and the inside of an imported model cannot be read. */
function hasObjectNamed(model: Model, path: string, { scope }: Lookup): boolean {
  const name = path
    .split('/')
    .at(-1)!
    .replace(/\(Clone\)$/, '');
  if (objectNames(model).has(name) || storeOf(model).unreadable.size > 0) return true;
  if (scope === 'children' && model.snapshot.list('.fbx.meta', '.FBX.meta', '.blend.meta').length > 0) return true;
  const words = name.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
  const literals =
    words.length > 0
      ? nodesMentioning(model, model.pathsMentioning(...words), { kind: 'literal', word: `"${name}"` })
      : [];
  // The text of a search, or of a constant that only searches use, names no object.
  const isSought = (text: Node): boolean => {
    const constant = text.parent?.kind === 'variable' ? model.declaredSymbol(text.parent) : undefined;
    const call = text.parent?.parent;
    return isVariable(constant)
      ? mentionsOf(model, constant).every(isSought)
      : call?.kind === 'invocation' && !!lookupOf(model, call);
  };
  return words.length === 0 || !literals.every(isSought);
}
