// Who calls a function. Only the files that hold its name are parsed.
import { isInstanceOf, persistentCallsOf, sceneGraphOf, type Target } from '../../assets/scene-graph/index.js';
import { type StoredName, storedNamesOf } from '../../assets/stored-names.js';
import { type Body, bodyAround, isInitializedMember, isWritten, receiverOf } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import { memoized, type Model } from '../../semantics/model.js';
import { type Use, usesIn } from '../../semantics/references.js';
import type { MemberSymbol, MethodSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { isInNameof, withWrappers } from '../../syntax/expressions.js';
import type { Accessor, Expression, FunctionNode } from '../../syntax/tree.js';
import { ancestor, isFunction } from '../../syntax/walk.js';
import { useOfDelegate } from './delegates.js';
import { type AssetEdge, type CodeEdge, type ExternalEdge, isCodeEdge } from './edges.js';
import { externalCallOf } from './external.js';
import { baseMembersOf, isOnThis, mayMean, memberOf } from './members.js';
import { edgeOfName, literalsOf } from './names.js';

/** Every caller that code shows. It reads no asset: `assetCallersOf` has the rest. */
export function callersOf(model: Model, callee: Body): readonly (CodeEdge | ExternalEdge)[] {
  const external = externalCallOf(model, callee);
  return external ? [external, ...codeCallersOf(model, callee)] : codeCallersOf(model, callee);
}

export const codeCallersOf = memoized((model, callee: Body): readonly CodeEdge[] => {
  if (callee.kind === 'lambda') {
    const use = useOfDelegate(model, callee);
    return use ? [{ ...use, site: callee, caller: bodyAround(callee), callee, onThis: true }] : [];
  }
  const member = memberOf(model, callee);
  if (!member || !isFunction(callee)) return [];
  if (member.kind === 'method' && member.form === 'constructor') return constructorCallsOf(model, member, callee);

  const uses = [member, ...baseMembersOf(model, member).filter(({ declaration }) => declaration)].flatMap((target) =>
    (callee.kind === 'localFunction' ? usesIn(callee.parent!, callee.name) : model.namesakesOf(target)).flatMap(
      (use) => {
        const isUnresolved = model.symbolOf(use) !== target;
        // `base.F()` is not dispatched.
        const isBypassed = target !== member && receiverOf(use)?.kind === 'base';
        if (isBypassed || (isUnresolved && !mayMean(model, use, target))) return [];
        const edge = edgeOfUse(model, use, member, callee);
        if (!edge) return [];
        const kind = target !== member && (edge.kind === 'call' || edge.kind === 'accessor') ? 'dispatch' : edge.kind;
        return isUnresolved ? { ...edge, kind, isUnresolved } : { ...edge, kind };
      },
    ),
  );
  const names = callee.kind === 'method' ? literalsOf(model, member.name) : [];
  return [...uses, ...names.flatMap((name) => edgeOfName(model, name, member, callee) ?? [])];
});

function edgeOfUse(model: Model, use: Use, member: MemberSymbol, callee: FunctionNode): CodeEdge | undefined {
  if (isInNameof(use))
    return callee.kind === 'method' ? edgeOfName(model, ancestor(use, 'invocation')!, member, callee) : undefined;
  const onThis = isOnThis(use) && (callee.kind === 'localFunction' || !member.isStatic) && !isInitializedMember(use);
  const edge = { site: use, caller: bodyAround(use), callee, onThis };
  if (callee.kind === 'accessor') return runsAccessor(use, callee) ? { ...edge, kind: 'accessor' } : undefined;
  const { parent } = withWrappers(use);
  if (parent?.kind === 'invocation') return { ...edge, kind: 'call', site: parent };
  const delegate = useOfDelegate(model, use);
  return delegate && { ...edge, ...delegate };
}

function runsAccessor(use: Expression, { keyword }: Accessor): boolean {
  const outer = withWrappers(use);
  const { parent } = outer;
  const assignment = parent?.kind === 'assignment' && parent.left === outer ? parent : undefined;
  if (keyword === 'add' || keyword === 'remove') return assignment?.operator === (keyword === 'add' ? '+=' : '-=');
  // `new A { Items = { 1 } }` reads `Items`.
  const isOnlySet = assignment?.operator === '=' && assignment.right.kind !== 'initializer';
  return keyword === 'get' ? !isOnlySet : isWritten(use);
}

function constructorCallsOf(model: Model, constructor: MethodSymbol, callee: FunctionNode): CodeEdge[] {
  const { container } = constructor;
  const creations = nodesMentioning(model, model.pathsMentioning(container.name), {
    kind: 'new',
    word: container.name,
  });
  const chained = [container, ...model.subtypesOf(container)]
    .flatMap(({ declarations }) => declarations.flatMap(({ members }) => members))
    .flatMap((member) => (member.kind === 'method' && member.constructorInitializer) || []);
  return [...creations, ...chained]
    .filter((site) => model.callOf(site)?.method === constructor)
    .map((site) => ({ kind: 'constructor', site, caller: bodyAround(site), callee, onThis: site.kind !== 'new' }));
}

/** The assets that store the name of a Unity object's method or setter. It reads all assets, so ask it last. */
export function assetCallersOf(model: Model, callee: Body): AssetEdge[] {
  const isSetter = callee.kind === 'accessor' && callee.keyword === 'set';
  if (callee.kind !== 'method' && !(callee.kind === 'accessor' && isSetter)) return [];
  const member = memberOf(model, callee);
  if (!member || model.isUnityObject(selfType(member.container)) === false) return [];
  const stored = storedNamesOf(model).get(isSetter ? `set_${member.name}` : member.name) ?? [];
  return stored
    .filter((name) => mayTarget(model, name, member.container))
    .map(({ kind, path, line }) => ({ kind, site: { path, line }, callee, phase: 'event' }));
}

/** False if each such call in a scene goes to another class. In a prefab, an instance can give the call any target. */
function mayTarget(model: Model, { kind, path, text }: StoredName, type: TypeSymbol): boolean {
  const graph = kind === 'inspector-event' && path.endsWith('.unity') ? sceneGraphOf(model, path) : undefined;
  const calls = graph?.componentsWithCalls.flatMap(persistentCallsOf).filter(({ method }) => method === text) ?? [];
  const isOther = (target: Target): boolean => target.kind === 'node' && isInstanceOf(target.node, type) === false;
  return calls.length === 0 || !calls.every((call) => isOther(call.target()));
}

/** False if code outside the repository, or code that is not resolved, may call it. Assets are not asked. */
export function areCallersKnown(model: Model, callee: Body): boolean {
  if (isExported(model, callee)) return false;
  return callersOf(model, callee).every((edge) => (isCodeEdge(edge) ? !edge.isUnresolved : edge.kind === 'message'));
}

/** Whether it is part of a library's or a package's interface. A game's own scripts lie under `Assets`. */
export function isExported(model: Model, callee: Body): boolean {
  const member = callee.kind === 'localFunction' ? undefined : memberOf(model, callee);
  if (!member) return false;
  const { path } = callee.file;
  const isInGame = model.assemblyOf(path).unityProject !== undefined && /(^|\/)Assets\//.test(path);
  const isHidden = [member, member.container].some(({ accessibility }) => /private|internal/.test(accessibility));
  return !isInGame && !isHidden;
}

/**
 * The calls of a function that runs only as part of its callers, so that what holds at each of them holds as it starts.
 * Undefined if it has none, or if it can also run in another way. Assets are not asked.
 */
export function callSitesOf(model: Model, callee: Body): readonly CodeEdge[] | undefined {
  if (externalCallOf(model, callee) || isExported(model, callee)) return undefined;
  const edges = codeCallersOf(model, callee);
  const isPlain = ({ kind, isUnresolved }: CodeEdge): boolean =>
    !isUnresolved && (kind === 'call' || kind === 'accessor');
  return edges.length > 0 && edges.every(isPlain) ? edges : undefined;
}
