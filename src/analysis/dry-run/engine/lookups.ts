// `GetComponent`, `Find` and their relatives. A lookup gives null only where nothing that we cannot see could match.
import { sceneGraphOf } from '../../../assets/scene-graph/index.js';
import { remember } from '../../../semantics/collections.js';
import { memoized } from '../../../semantics/model.js';
import type { NamedType, Type, TypeSymbol } from '../../../semantics/symbols.js';
import { derivesFrom, displayType } from '../../../semantics/types.js';
import { groupBy } from '../../../source/group.js';
import { descendants } from '../../../syntax/walk.js';
import { resourceKeyOf } from '../../string-names/index.js';
import { isSubtype } from '../language/conversions.js';
import type { LibraryCall } from '../language/machine.js';
import { declaredChainOf } from '../language/members.js';
import {
  asBoolean,
  asString,
  type Instance,
  Null,
  Num,
  TypeValue,
  Unsure,
  unsure,
  type Value,
} from '../language/values.js';
import { collectionOf, type Models } from '../library/index.js';
import { type Component, type EngineObject, type GameObject } from './objects.js';
import { isEverAdded, mayExistUnseen, type Sought } from './unseen.js';
import type { World } from './world.js';

function notFound({ node }: LibraryCall, sought: string, on?: Instance): Null {
  return new Null(node ? { kind: 'lookup', node, sought, on } : { kind: 'code', node });
}

export function wantedType({ typeArguments, args }: LibraryCall): Type {
  const type = typeArguments[0] ?? args.find((arg) => arg instanceof TypeValue)?.type;
  return type?.kind === 'named' ? type : unsure();
}

function isDeclared(type: Type): boolean {
  return type.kind === 'named' && type.symbol.declarations.length > 0;
}

/** Whether the component is of the type. A script from a package can only be of a class that is a script too. */
function testFor(world: World, wanted: Type): (component: Component) => boolean {
  const answers = new Map<Type, boolean | undefined>();
  const canBeScript = derivesFrom(wanted, 'UnityEngine.MonoBehaviour') || !derivesFrom(wanted, 'UnityEngine.Component');
  const answerFor = (type: Type): boolean | undefined => {
    if (type.kind === 'named') return isSubtype(type, wanted);
    if (isDeclared(wanted)) return hasMetaFile(world.m.model, (wanted as NamedType).symbol) ? false : undefined;
    const base = type.kind === 'unknown' ? type.provenBase : undefined;
    return base && (isSubtype(base, wanted) || (canBeScript ? undefined : false));
  };
  return ({ type }) =>
    remember(answers, type, () => answerFor(type)) ?? doubt('a script that is not in the repository');
}

/** Without one, a script of unknown class may be this one. */
const hasMetaFile = memoized(({ snapshot }, { declarations }: TypeSymbol) =>
  declarations.some(({ file }) => snapshot.entry(`${file.path}.meta`)),
);

function doubt(reason: string): never {
  throw new Unsure(reason);
}

export const requiredBy = memoized((model, script: TypeSymbol): Type[] =>
  declaredChainOf(model, script)
    .flatMap(({ attributes }) => attributes)
    .flatMap(({ name, node }) => (name === 'RequireComponent' && node ? descendants(node, 'typeOperator') : []))
    .flatMap(({ type }) => (type ? model.resolveType(type) : [])),
);

function getComponents(world: World, self: GameObject, call: LibraryCall): Value | undefined {
  const { m, name, args } = call;
  const wanted = wantedType(call);
  const isPlural = name.startsWith('GetComponents');
  if (isPlural && call.type.kind !== 'array') return undefined;
  const flag = args.find((arg) => !(arg instanceof TypeValue));
  const withInactive = name !== 'TryGetComponent' && flag !== undefined && asBoolean(flag);
  const [goesDown, goesUp] = [name.endsWith('InChildren'), name.endsWith('InParent')];
  // Versions differ on what is found from an inactive object.
  if ((goesDown || goesUp) && !withInactive && !self.isActive) doubt('a search from an inactive object');
  const objects = goesDown ? self.subtree((child) => withInactive || child.activeSelf) : goesUp ? self.lineage : [self];
  m.spend(objects.length >> 2);

  const isWanted = testFor(world, wanted);
  const found: Component[] = [];
  for (const object of objects) {
    const own = isPlural ? object.components.filter(isWanted) : [firstOf(object.components, isWanted)];
    found.push(...own.filter((each) => each !== undefined));
    if (!isPlural && found.length > 0) break;
    if (object.hasUnknownChildren && (goesDown || object.hasHiddenParts)) doubt('an object that cannot be read');
    if ((object.hasHiddenParts && !isDeclared(wanted)) || (goesUp && object.hasUnknownParent))
      doubt('a part of a model');
    // The editor adds what `[RequireComponent]` asks for when it loads the object.
    const required = object.components.flatMap(({ type }) =>
      type.kind === 'named' ? requiredBy(m.model, type.symbol) : [],
    );
    if (found.length === 0 && required.some((type) => isSubtype(type, wanted) !== false)) doubt('[RequireComponent]');
  }
  if (isPlural || found.length === 0) {
    const { unseenAt, jumpedAt, mayHaveMovedObjects } = world.state;
    const mayHaveChanged = Math.max(unseenAt, jumpedAt) > self.born;
    if (mayHaveChanged && isEverAdded(m.model, wanted)) doubt('`AddComponent` in code that was skipped');
    const hasInactive = goesDown && !withInactive && self.subtree().length > objects.length;
    const isRearranged = mayHaveMovedObjects || (jumpedAt > self.born && !self.hasUnknownParent);
    if ((goesDown || goesUp) && (isRearranged || (mayHaveChanged && hasInactive)))
      doubt('a hierarchy that may have changed');
  }
  if (isPlural) return collectionOf(m, call.type, found);
  const result = found[0] ?? notFound(call, displayType(wanted), self);
  if (name !== 'TryGetComponent') return result;
  call.refs.at(-1)!.set(result);
  return found.length > 0;
}

/** A known match will do, although a script of unknown class stands before it. */
function firstOf(components: readonly Component[], isWanted: (component: Component) => boolean): Component | undefined {
  return components.find((each) => each.type.kind === 'named' && isWanted(each)) ?? components.find(isWanted);
}

function childAt(self: GameObject, path: string): GameObject | undefined {
  let object: GameObject | undefined = self;
  for (const name of path.split('/')) {
    if (name === '' || name === '..' || name === '.') unsure();
    const next: GameObject | undefined = object?.children.find((child) => child.name === name);
    if (object && !next && !hasKnownChildren(object)) doubt('a part of a model');
    object = next;
  }
  return object;
}

export function hasKnownChildren(object: GameObject): boolean {
  return (
    !object.hasHiddenParts &&
    !object.hasUnknownChildren &&
    object.children.every(({ name }) => typeof name === 'string')
  );
}

export function componentLookups(world: World): Models<GameObject> {
  const names = ['', 's'].flatMap((plural) =>
    ['', 'InChildren', 'InParent'].map((where) => `GetComponent${plural}${where}`),
  );
  return {
    ...Object.fromEntries(
      [...names, 'TryGetComponent'].map((name) => [
        name,
        (self: GameObject, call: LibraryCall) => getComponents(world, self, call),
      ]),
    ),
    Find: (self, call) => {
      const path = asString(call.args[0]);
      const { mayHaveMovedObjects, mayHaveRenamedObjects, jumpedAt } = world.state;
      const found = childAt(self, path)?.transform;
      if (!found && (mayHaveMovedObjects || mayHaveRenamedObjects || jumpedAt > self.born)) return undefined;
      return found ?? notFound(call, `"${path}"`, self);
    },
  };
}

function objectsIn(world: World, withInactive: boolean): GameObject[] {
  const counts = (object: GameObject): boolean => withInactive || object.activeSelf;
  const objects = world.roots.filter(counts).flatMap((root) => root.subtree(counts));
  world.m.spend(objects.length >> 2);
  return objects;
}

/** Which of several matches a search gives is not defined. */
function conclude(
  world: World,
  call: LibraryCall,
  found: readonly EngineObject[],
  sought: Sought,
  label: string,
): Value {
  const isPlural = call.type.kind === 'array';
  if (found[0]) world.notice(found[0].born);
  if (found.length > 1 && !isPlural) doubt('a search with several matches');
  if (found.some(({ isDoomed }) => isDoomed) && (!isPlural || world.state.frame > 0))
    doubt('an object that is being destroyed');
  if (found.length === 0 && mayExistUnseen(world, sought))
    doubt('an object that another scene or skipped code may add');
  if (!isPlural) return found[0] ?? notFound(call, label);
  const matches = collectionOf(world.m, call.type, world.order === 'listed' ? [...found] : found.toReversed());
  return Object.assign(matches, {
    mayBeLonger: found.length > 0 && (world.state.jumpedAt >= 0 || world.state.unseenAt >= 0),
  });
}

function findByType(world: World, call: LibraryCall): Value {
  const type = wantedType(call);
  if (!derivesFrom(type, 'UnityEngine.Component')) unsure();
  const flag = call.args.find(
    (arg) => !(arg instanceof TypeValue) && !(arg instanceof Num && arg.enumType?.name === 'FindObjectsSortMode'),
  );
  const withInactive = flag instanceof Num ? flag.name === 'Include' : flag !== undefined && asBoolean(flag);
  const candidates = isDeclared(type)
    ? ((world.m.instances.get((type as NamedType).symbol) ?? []) as Component[])
    : objectsIn(world, withInactive).flatMap((object) => object.components);
  world.m.spend(candidates.length >> 3);
  const isThere = ({ object, isDestroyed }: Component): boolean =>
    !isDestroyed && (withInactive ? object.root.scene !== undefined : object.isActive);
  return conclude(world, call, candidates.filter(testFor(world, type)).filter(isThere), { type }, displayType(type));
}

function findByTag(world: World, call: LibraryCall): Value {
  const tag = asString(call.args[0]);
  return conclude(
    world,
    call,
    objectsIn(world, false).filter((object) => object.tag === tag),
    { tag },
    `the tag "${tag}"`,
  );
}

function findByName(world: World, call: LibraryCall): Value {
  const path = asString(call.args[0]);
  const names = path.split('/').filter((name) => name !== '');
  const isAt = (object: GameObject): boolean =>
    names.toReversed().every((name, index) => object.lineage[index]?.name === name);
  // A path can lead through an inactive object.
  const found = objectsIn(world, names.length > 1).filter((object) => object.name === names.at(-1) && isAt(object));
  if (found.some(({ isActive }) => !isActive)) unsure();
  return conclude(world, call, found, { name: names.at(-1) ?? '' }, `the name "${path}"`);
}

/** The prefabs and `.asset` files that `Resources.Load` can give, by the name that loads them. */
const resourcesOf = memoized(({ snapshot }, project: string) => {
  const paths = snapshot
    .list('.prefab', '.asset')
    .flatMap(({ path }) => (path.startsWith(project) && path.includes('/Resources/') ? path : []));
  return groupBy(paths, (path) => resourceKeyOf(path.replace(/^.*\/Resources\/|\.\w+$/g, '')));
});

function loadResource(world: World, call: LibraryCall): Value | undefined {
  const { model } = world.m;
  const wanted = call.typeArguments[0] ?? call.args.find((arg) => arg instanceof TypeValue)?.type;
  const [path, other] = resourcesOf(model, world.project).get(resourceKeyOf(asString(call.args[0]))) ?? [];
  // The rule `unknown-resource` knows when a file that is not found may be ignored by git, or lie in a package.
  if (path === undefined || other !== undefined) return undefined;
  const graph = sceneGraphOf(model, path);
  const node = graph?.roots[0] ?? graph?.find(11400000n);
  const asset = node && (world.asset(node) as EngineObject);
  if (!asset || !wanted || !('type' in asset)) return asset;
  const parts = 'components' in asset ? [asset, ...(asset as GameObject).components] : [asset];
  return parts.find(({ type }) => isSubtype(type, wanted));
}

export function sceneLookups(world: World): Readonly<Record<string, (call: LibraryCall) => Value | undefined>> {
  const byType = [
    'FindObjectOfType',
    'FindObjectsOfType',
    'FindFirstObjectByType',
    'FindAnyObjectByType',
    'FindObjectsByType',
  ];
  const byTag = ['FindWithTag', 'FindGameObjectWithTag', 'FindGameObjectsWithTag'];
  return {
    ...Object.fromEntries(byType.map((name) => [`Object.${name}`, (call: LibraryCall) => findByType(world, call)])),
    ...Object.fromEntries(byTag.map((name) => [`GameObject.${name}`, (call: LibraryCall) => findByTag(world, call)])),
    'GameObject.Find': (call) => findByName(world, call),
    'Resources.Load': (call) => loadResource(world, call),
    'Camera.main': (call) => {
      const tagged = objectsIn(world, false).filter(({ tag }) => tag === 'MainCamera');
      const cameras = tagged.flatMap(({ components }) =>
        components.filter(({ type }) => derivesFrom(type, 'UnityEngine.Camera')),
      );
      if (tagged.length > cameras.length || cameras.some(({ enabled }) => !enabled)) return undefined;
      return conclude(world, call, cameras, { tag: 'MainCamera' }, 'the tag "MainCamera"');
    },
  };
}
