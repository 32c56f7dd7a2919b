// What may have happened where the run did not look: in skipped code, in earlier scenes, or in play that it jumped over.
import { type SceneGraph, type SceneObject, sceneGraphOf } from '../../../assets/scene-graph/index.js';
import { scriptFamilyOf } from '../../../assets/scripts.js';
import { assignmentsTo, isWritten, mentionsOf, type Write } from '../../../semantics/flow/index.js';
import { nodesMentioning } from '../../../semantics/mentions.js';
import { memoized, type Model, perModel } from '../../../semantics/model.js';
import type { MemberSymbol, Type, TypeSymbol, VariableSymbol } from '../../../semantics/symbols.js';
import { derivesFrom } from '../../../semantics/types.js';
import { calleeName, textOf, withWrappers } from '../../../syntax/expressions.js';
import type { Expression, Node } from '../../../syntax/tree.js';
import { contains, enclosingFunction } from '../../../syntax/walk.js';
import { isEditorOnly } from '../../builds/index.js';
import { isSubtype } from '../language/conversions.js';
import { isMutator } from '../language/effects.js';
import { typeOfField } from '../language/storage.js';
import { type Cell, Collection, Delegate, Instance, isMissing, Null } from '../language/values.js';
import { componentsOf, hasUnreadableObjects } from './holders.js';
import { Component } from './objects.js';
import type { World } from './world.js';

export type Sought = { readonly type: Type } | { readonly name: string } | { readonly tag: string };

function playerCalls(model: Model, word: string): Node[] {
  const calls = nodesMentioning(model, model.pathsMentioning(word), { kind: 'invocation', word });
  return calls.filter((call) => calleeName(call) === word && !isEditorOnly(model, call));
}

/** The types that `AddComponent` is given. */
const addedTypes = perModel((model): Type[] =>
  playerCalls(model, 'AddComponent').flatMap((call) => {
    if (call.kind !== 'invocation') return [];
    const argument = call.args[0]?.expression;
    const written = 'typeArguments' in call.callee ? call.callee.typeArguments[0] : undefined;
    const node = written ?? (argument?.kind === 'typeOperator' ? argument.type : undefined);
    return node ? model.resolveType(node) : { kind: 'unknown' };
  }),
);

export function isEverAdded(model: Model, wanted: Type): boolean {
  return addedTypes(model).some((type) => type.kind !== 'named' || isSubtype(type, wanted) !== false);
}

/** What can be there from another scene. */
const survivorsOf = perModel((model): { readonly classes: readonly TypeSymbol[]; readonly isAnything: boolean } => {
  const calls = playerCalls(model, 'DontDestroyOnLoad');
  const isOwn = (call: Node): boolean =>
    /\((this|(this\.|base\.)?(transform\.)?(root\.)?(gameObject|transform))\)$/.test(textOf(call).replace(/\s/g, ''));
  const isAdditive = ['Additive', 'LoadLevelAdditive', 'LoadLevelAdditiveAsync'].some((word) =>
    model
      .pathsMentioning(word)
      .some((path) => !model.assemblyOf(path).isEditor && /LoadSceneMode|LoadLevelAdditive/.test(model.textOf(path))),
  );
  return {
    classes: calls.flatMap((call) => model.enclosingType(call) ?? []),
    isAnything: isAdditive || !calls.every(isOwn),
  };
});

/** The objects of a scene or a prefab that keep themselves through a scene load, with all below them. */
const keptObjectsIn = memoized((model, graph: SceneGraph): ReadonlySet<SceneObject> => {
  const scripts = survivorsOf(model).classes.flatMap((type) => scriptFamilyOf(model, type));
  const kept = new Set(
    scripts.flatMap(({ guid }) => graph.componentsWithScript(guid)).flatMap(({ object }) => object?.root ?? []),
  );
  for (const object of kept) for (const child of object.children) kept.add(child);
  return kept;
});

const allKeptObjects = perModel((model): SceneObject[] => {
  const graphs = new Set(
    survivorsOf(model).classes.flatMap((type) => Array.from(componentsOf(model, type), ({ graph }) => graph)),
  );
  return [...graphs].flatMap((graph) => [...keptObjectsIn(model, graph)]);
});

/** Whether a search that finds nothing in the run could find something in the game. */
export function mayExistUnseen(world: World, sought: Sought): boolean {
  const { model } = world.m;
  const { scenes, isOffRoute, unseenAt, jumpedAt, mayHaveRenamedObjects } = world.state;
  const symbol = 'type' in sought && sought.type.kind === 'named' ? sought.type.symbol : undefined;
  const script = symbol?.declarations.length ? symbol : undefined;
  const gaps = scenes.flatMap(({ path }) => sceneGraphOf(model, path)!.gaps);
  if (gaps.some(({ prefabPath }) => prefabPath?.endsWith('.prefab') ?? !script)) return true;
  if (!script && !('tag' in sought) && gaps.length > 0) return true;
  if (!('type' in sought) && mayHaveRenamedObjects) return true;

  const hasPlayed = unseenAt >= 0 || scenes.some(({ roots }) => roots.some(({ born }) => born < jumpedAt));
  if (!hasPlayed && !isOffRoute) return false;
  const { classes, isAnything } = isOffRoute ? survivorsOf(model) : { classes: [], isAnything: false };
  if (!hasPlayed && !isAnything && classes.length === 0) return false;
  if (!script && (hasPlayed || isAnything || symbol)) return true;
  if (hasUnreadableObjects(model)) return true;
  const isElsewhere = ({ graph }: { graph: { path: string } }): boolean =>
    scenes.every(({ path }) => path !== graph.path);
  if (!script) {
    const matches = (object: SceneObject): boolean =>
      'tag' in sought ? object.tag === sought.tag : 'name' in sought && sought.name.startsWith(object.name);
    return allKeptObjects(model).some((object) => isElsewhere(object) && matches(object));
  }
  if (isEverAdded(model, (sought as { type: Type }).type)) return true;
  for (const component of componentsOf(model, script)) {
    const { graph, object } = component;
    if (
      !isElsewhere(component)
        ? hasPlayed && !object?.activeInHierarchy
        : isAnything || (hasPlayed && graph.kind !== 'scene')
    )
      return true;
    if (isOffRoute && isElsewhere(component) && object && keptObjectsIn(model, graph).has(object)) return true;
  }
  return false;
}

/** The assignments that can run at any time: all but initializers, and those to `this` as a script starts or ends. */
const laterWritesTo = memoized((model, field: MemberSymbol): readonly Write[] =>
  assignmentsTo(model, field as VariableSymbol).filter(({ at }) => {
    const owner = enclosingFunction(at);
    if (at === field.declaration || isEditorOnly(model, at)) return false;
    const target = at.kind === 'assignment' ? at.left : undefined;
    const isOwn = target?.kind === 'name' || (target?.kind === 'member' && target.target.kind === 'this');
    if (owner?.kind !== 'method' || !isOwn || at.parent?.kind === 'initializer') return true;
    return field.isStatic
      ? owner.form !== 'constructor'
      : owner.form !== 'constructor' && !/^(Awake|Start|OnDestroy|OnValidate|Reset)$/.test(owner.name);
  }),
);

/** How code changes the collection in a field: not at all, only by adding, or in any way. */
const changesTo = memoized((model, field: MemberSymbol): 'none' | 'grows' | 'any' => {
  const changeAt = (mention: Expression): 'none' | 'grows' | 'any' => {
    const { parent } = withWrappers(mention);
    if (parent?.kind === 'member')
      return !isMutator(parent.name) ? 'none' : parent.name.startsWith('Add') ? 'grows' : 'any';
    if (parent?.kind === 'element') return isWritten(parent) ? 'any' : 'none';
    return parent?.kind === 'foreach' || parent?.kind === 'binary' || isWritten(mention) ? 'none' : 'any';
  };
  const changes = mentionsOf(model, field as VariableSymbol)
    .filter((each) => !isEditorOnly(model, each))
    .map(changeAt);
  return changes.includes('any') ? 'any' : changes.includes('grows') ? 'grows' : 'none';
});

const elsewhere = 'what an earlier scene or earlier play may have set';

/** Why the field may by now hold something other than the run has in it. */
export function doubtAbout(
  world: World,
  holder: Instance,
  field: MemberSymbol,
  { value, time, writer }: Cell,
): string | undefined {
  const { model } = world.m;
  const { jumpedAt, unseenAt } = world.state;
  const hasJumped = time < jumpedAt;
  const isEmpty = isMissing(value);
  if (isEmpty && field.isStatic && model.isUnityObject(typeOfField(holder, field)))
    return doubtAboutSingleton(world, holder, field, time);
  if (!hasJumped && (time >= unseenAt || !(isEmpty || value instanceof Collection))) return undefined;
  // Other subscribers do not keep the known ones from being called, and a live object will do for any other.
  if (value instanceof Delegate || (value instanceof Instance && !isEmpty && value.type.kind !== 'tuple'))
    return undefined;
  if (value instanceof Null && derivesFrom(field.type, 'System.Delegate')) return undefined;
  const reason = hasJumped ? elsewhere : 'what an object that skipped code spawns or activates may set';
  const mayHaveWoken = holder instanceof Component && !holder.hasStarted && !holder.object.isActive;
  const writes = mayHaveWoken ? assignmentsTo(model, field as VariableSymbol) : laterWritesTo(model, field);
  // Running `body = GetComponent<Rigidbody>()` again gives the same null.
  const isRepeated = ({ at }: Write): boolean =>
    value instanceof Null && value.origin.kind === 'lookup' && !!writer && contains(at, writer);
  if (writes.some((write) => !isRepeated(write))) return reason;
  if (!(value instanceof Collection)) return undefined;
  const changes = changesTo(model, field);
  return changes === 'none' || (changes === 'grows' && value.items.some(isMissing)) ? undefined : reason;
}

function doubtAboutSingleton(world: World, holder: Instance, field: MemberSymbol, time: number): string | undefined {
  const { model } = world.m;
  const type = typeOfField(holder, field);
  const writers = new Set(laterWritesTo(model, field).flatMap(({ at }) => model.enclosingType(at) ?? []));
  if ([...writers].some((writer) => derivesFrom(writer, 'UnityEngine.ScriptableObject') && writer !== field.container))
    return 'what an asset sets when it loads';
  if (
    !derivesFrom(type, 'UnityEngine.Component') ||
    [...writers].some((writer) => !derivesFrom(type, writer.fullName))
  ) {
    const { jumpedAt, unseenAt } = world.state;
    const isSetByAsset =
      derivesFrom(type, 'UnityEngine.ScriptableObject') &&
      laterWritesTo(model, field).some(({ value }) => value?.kind === 'this');
    const isHere = world.state.scripts.some(
      (script) =>
        script.object.isActive &&
        !script.hasStarted &&
        [...writers].some((writer) => derivesFrom(script.type, writer.fullName)),
    );
    return writers.size > 0 && (isSetByAsset || (time < Math.max(jumpedAt, unseenAt) && !isHere))
      ? elsewhere
      : undefined;
  }
  // The scene's own copy is about to register itself.
  if (
    world.state.scripts.some(
      (script) => script.object.isActive && script.born > world.state.jumpedAt && isSubtype(script.type, type),
    )
  )
    return undefined;
  return writers.size > 0 && mayExistUnseen(world, { type }) ? elsewhere : undefined;
}
