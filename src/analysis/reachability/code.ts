// Why a body may run, a class may have an instance, and a field may be read.
import { scriptFilesOf } from '../../assets/scripts.js';
import { storedNamesOf } from '../../assets/stored-names.js';
import { type Body, bodyAround } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import { callsNamed, nodesMentioning } from '../../semantics/mentions.js';
import { type Model, perModel } from '../../semantics/model.js';
import type { MemberSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { isTestCode } from '../../semantics/test-code.js';
import { baseChain, derivesFrom, hasAttribute } from '../../semantics/types.js';
import { linesOf } from '../../syntax/lines.js';
import { calleeName, withWrappers } from '../../syntax/expressions.js';
import type { NamedTypeNode, Node } from '../../syntax/tree.js';
import { ancestor, isFunction } from '../../syntax/walk.js';
import { lookupOf } from '../../unity/lookups.js';
import { isEditorOnly } from '../builds/index.js';
import {
  assetCallersOf,
  baseMembersOf,
  codeCallersOf,
  externalCallOf,
  literalsOf,
  mayMean,
  memberOf,
} from '../call-graph/index.js';
import { assumed, type Fact, type Reason } from './facts.js';

/** What must hold for the node to be evaluated. Outside a body, that its class has an instance. */
export function placeOf(model: Model, node: Node): Body | TypeSymbol | undefined {
  const declaration = node.kind === 'type' ? node : ancestor(node, 'type');
  const isInSignature = ancestor(node, 'attribute', 'parameter') !== undefined;
  return (isInSignature ? undefined : bodyAround(node)) ?? (declaration && model.declaredSymbol(declaration));
}

/** What must hold for the node's value to be used: that of an initializer only if the field is read. */
export function useOf(model: Model, node: Node): Fact | undefined {
  const place = placeOf(model, node);
  return (place && 'file' in place && !isFunction(place) && memberOf(model, place)) || place;
}

function* reasonsAmong(facts: Iterable<Fact | undefined>, ...otherNeeds: Fact[]): Generator<Reason> {
  for (const fact of facts) yield fact ? { needs: [fact, ...otherNeeds] } : assumed();
}

/** `holders` gives the unreadable assets that may store a call. */
export function* reasonsToRun(model: Model, body: Body, holders: () => readonly string[]): Generator<Reason> {
  if (isTestCode(model, body)) return;
  if (isEditorOnly(model, body)) return yield assumed();
  const member = memberOf(model, body);
  const instance = member && !member.isStatic ? [member.container] : [];
  const isInitializer = body.kind === 'lambda' && bodyAround(body) === body;
  if (isInitializer || externalCallOf(model, body)) {
    if (member && hasAttribute(member, 'RuntimeInitializeOnLoadMethod')) {
      const { line } = linesOf(body.file).positionAt(body.start);
      yield { needs: [], root: { kind: 'startup', path: body.file.path, line } };
    } else yield instance.length > 0 ? { needs: instance } : assumed();
  }
  // A call on `this` leads to a message soonest, and so gives the shortest way.
  for (const { kind, site } of codeCallersOf(model, body).toSorted((a, b) => +b.onThis - +a.onThis)) {
    if (kind === 'name') yield* reasonsAmong([useOf(model, site)], ...instance);
    else yield* reasonsAmong([placeOf(model, site)], ...(kind === 'dispatch' ? instance : []));
  }
  if (!member || body.kind === 'localFunction' || model.isUnityObject(selfType(member.container)) === false) return;
  for (const { kind, site } of assetCallersOf(model, body)) {
    // Code can make a `PlayerInput`, and the events of a model's clips are stored in its `.meta`.
    if (kind === 'input-action') yield assumed(...instance);
    else yield { needs: [site.path.replace(/\.meta$/, ''), ...instance] };
  }
  // `SendMessage(state.ToString())`
  if (isEnumMember(model, member.name)) yield assumed(...instance);
  // The Inspector offers only public members, and a clip can call any.
  const mayCall = (holder: string): boolean => member.accessibility === 'public' || holder.endsWith('.anim');
  for (const holder of holders().filter(mayCall)) yield assumed(holder, ...instance);
}

function isEnumMember(model: Model, word: string): boolean {
  const members = nodesMentioning(model, model.pathsMentioning(word, 'enum'), { kind: 'enumMember', word });
  return members.some(({ name }) => name === word);
}

export function* reasonsToExist(model: Model, type: TypeSymbol): Generator<Reason> {
  const isScript = derivesFrom(type, 'UnityEngine.Component') || derivesFrom(type, 'UnityEngine.ScriptableObject');
  const [declaration] = type.declarations;
  // A serializer or a container can make a plain class, and a package can make its own kinds of `ScriptableObject`.
  if (!isScript || !declaration || isEditorOnly(model, declaration) || isMadeByLibrary(type)) return yield assumed();

  const files = scriptFilesOf(model, [type]);
  yield* reasonsAmong(files.map(({ path }) => path));
  const hasMeta = type.declarations.every(({ file }) => model.snapshot.entry(`${file.path}.meta`));
  if (!hasMeta && !type.modifiers.includes('abstract')) yield assumed();
  yield* reasonsAmong(model.subtypesOf(type));

  const { name } = type;
  const paths = model.pathsMentioning(name).filter((path) => !model.assemblyOf(path).isEditor);
  const written = nodesMentioning(model, paths, { kind: 'namedType', word: name }).filter((node) => node.name === name);
  const makers: Node[] = written.filter((node) => mayCreate(model, node));
  // `class Music : Singleton<Music>` may be made when `Music.Instance` is first read.
  if (written.some((node) => node.parent?.kind === 'namedType' && node.parent.parent?.kind === 'type'))
    makers.push(...nodesMentioning(model, paths, { kind: 'name', word: name }).filter((node) => node.name === name));
  yield* reasonsAmong(makers.map((node) => placeOf(model, node)));
  yield* reasonsAmong(
    [...literalsOf(model, name), ...literalsOf(model, type.fullName)].map((node) => useOf(model, node)),
  );
  for (const { path } of storedNamesOf(model).get(name) ?? []) yield assumed(path);
  for (const call of reflectiveCreationsOf(model)) {
    const isForComponents = calleeName(call) === 'AddComponent';
    if (isForComponents === derivesFrom(type, 'UnityEngine.Component')) yield assumed(placeOf(model, call) ?? type);
  }
}

/** A `StateMachineBehaviour`, a `PlayableAsset` and the like. */
function isMadeByLibrary(type: TypeSymbol): boolean {
  const base = baseChain(type).find(({ declarations }) => declarations.length === 0);
  return !derivesFrom(type, 'UnityEngine.Component') && base?.fullName !== 'UnityEngine.ScriptableObject';
}

/** True for `AddComponent<T>()`, `typeof(T)` and `Pool<T>`. False for `GetComponent<T>()`, `List<T>` and `T field`. */
function mayCreate(model: Model, { parent }: NamedTypeNode): boolean {
  if (parent?.kind === 'typeOperator' || parent?.kind === 'new') return true;
  if (parent?.kind === 'namedType') {
    const generic = model.resolveType(parent);
    return parent.parent?.kind !== 'type' && (generic.kind !== 'named' || generic.symbol.declarations.length > 0);
  }
  if (parent?.kind !== 'name' && parent?.kind !== 'member') return false;
  const call = parent.parent;
  return (
    call?.kind !== 'invocation' || !(lookupOf(model, call) ?? /^(?:TryGetComponent|Instantiate)$/.test(parent.name))
  );
}

/** `AddComponent(Type.GetType(name))` can add any script. */
const reflectiveCreationsOf = perModel((model) =>
  ['AddComponent', 'CreateInstance']
    .flatMap((name) => ['GetType', 'GetTypes'].flatMap((finder) => callsNamed(model, name, finder)))
    .filter((call) => {
      const argument = call.args[0]?.expression;
      const isEngines = model.possibleCallsOf(call)[0]?.method.container.namespace === 'UnityEngine';
      // `AddComponent(original.GetType())` copies a script that exists.
      const isCopy = argument?.kind === 'invocation' && argument.args.length === 0;
      return isEngines && argument && argument.kind !== 'typeOperator' && !isCopy && !isEditorOnly(model, call);
    }),
);

export function* reasonsToRead(model: Model, field: MemberSymbol): Generator<Reason> {
  for (const member of [field, ...baseMembersOf(model, field)]) {
    if (!member.declaration) return yield assumed();
    const reads = model.namesakesOf(member).filter((use) => {
      const { parent } = withWrappers(use);
      const isOnlySet = parent?.kind === 'assignment' && parent.operator === '=' && parent.left === withWrappers(use);
      return !isOnlySet && (model.symbolOf(use) === member || mayMean(model, use, member));
    });
    yield* reasonsAmong(reads.map((use) => (field.isStatic ? useOf(model, use) : placeOf(model, use))));
  }
  // `GetField("speed")`. The editor's `FindProperty("speed")` only shows it.
  const literals = literalsOf(model, field.name).filter((literal) => !isEditorOnly(model, literal));
  yield* reasonsAmong(literals.map((literal) => useOf(model, literal)));
  if (field.declaration?.file.errors.length) yield assumed();
}
