import { constantNumberOf } from '../../semantics/constant-number.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import { mentionsOf, thisPath } from '../../semantics/flow/index.js';
import { memoized, perModel, type Model } from '../../semantics/model.js';
import type { TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { baseChain, isNamed } from '../../semantics/types.js';
import { calleeName, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { refersTo, type Subject } from './subjects.js';

export interface DestroyCall {
  readonly target: Expression;
  readonly immediate: boolean;
  /** `Destroy(x, seconds)`. */
  readonly delayed: boolean;
}

export function destroyCallOf(model: Model, call: Invocation): DestroyCall | undefined {
  const name = calleeName(call);
  const [first, second] = call.args;
  if (!first || (name !== 'Destroy' && name !== 'DestroyImmediate')) return undefined;
  if (!isNamed(model.callOf(call)?.method.container, 'UnityEngine.Object')) return undefined;
  const immediate = name === 'DestroyImmediate';
  const delayed = !immediate && second !== undefined && constantNumberOf(model, second.expression) !== 0;
  return { target: first.expression, immediate, delayed };
}

/**
 * The objects that go with the target: `x.gameObject` takes `x` along. `undefined` stands for an implicit `this`.
 */
export function ownersOf(model: Model, target: Expression): (Expression | undefined)[] {
  const node = unwrap(target);
  if (node.kind === 'this') return [undefined];
  const hops = ['gameObject', 'transform'];
  if ((node.kind !== 'name' && node.kind !== 'member') || !hops.includes(node.name)) return [node];
  const symbol = model.symbolOf(node);
  if (symbol?.kind !== 'property' || symbol.container.namespace !== 'UnityEngine') return [node];
  return [node, ...(node.kind === 'name' ? [undefined] : ownersOf(model, node.target))];
}

/** Whether doing something to the target, such as destroying it, does it to the object at the path. */
export function reachesPath(model: Model, target: Expression, path: Subject): boolean {
  return ownersOf(model, target).some((owner) => (owner ? refersTo(model, owner, path) : path === thisPath));
}

/** The calls that destroy the value of a variable, or instances of a type. */
export const destroySitesOf = memoized((model, subject: VariableSymbol | TypeSymbol): readonly Invocation[] => {
  if (subject.kind !== 'type') {
    // `Singleton<A>.Instance` is not `Singleton<B>.Instance`, so such a call counts for the type `A` alone.
    const isPerType = 'isStatic' in subject && subject.isStatic && subject.type.kind === 'typeParameter';
    return mentionsOf(model, subject).flatMap((mention) => {
      const call = callTaking(mention);
      if (!call || (isPerType && model.typeOf(mention).kind === 'named')) return [];
      return destroyCallOf(model, call) ? [call] : [];
    });
  }
  // Any `GameObject` or `Transform` is destroyed somewhere, which says nothing of this one.
  if (subject.declarations.length === 0) return [];
  return callsOnInstancesOf(model, subject, ['Destroy', 'DestroyImmediate']);
});

/** The call whose first argument is the expression, or its `gameObject`. */
export function callTaking(expression: Expression): Invocation | undefined {
  let outer = withWrappers(expression);
  while (outer.parent?.kind === 'member' && ['gameObject', 'transform'].includes(outer.parent.name)) {
    outer = withWrappers(outer.parent);
  }
  const call = outer.parent?.kind === 'argument' ? outer.parent.parent : undefined;
  return call?.kind === 'invocation' && call.args[0] === outer.parent ? call : undefined;
}

/** Calls of these static methods of `UnityEngine.Object` on an instance of the type: its own code's first. */
export function callsOnInstancesOf(model: Model, type: TypeSymbol, methods: readonly string[]): Invocation[] {
  const chain = baseChain(type);
  const inherited = chain.flatMap(({ declarations }) => declarations).map(({ file }) => file.path);
  const isInstance = (call: Invocation, owner: Expression | undefined): boolean => {
    if (!owner) return chain.includes(model.enclosingType(call)!);
    const held = model.typeOf(owner);
    return held.kind === 'named' && baseChain(held.symbol).includes(type);
  };
  const paths = new Set([...inherited, ...methods.flatMap((method) => model.pathsMentioning(type.name, method))]);
  return [...paths]
    .flatMap((path) => methods.flatMap((method) => callsNamed(model, path, method)))
    .filter(({ args: [first] }) => first !== undefined)
    .filter((call) => ownersOf(model, call.args[0]!.expression).some((owner) => isInstance(call, owner)))
    .filter((call) => isNamed(model.callOf(call)?.method.container, 'UnityEngine.Object'));
}

/** The calls of a method in a file, found without parsing the bodies that do not mention it. */
export function callsNamed(model: Model, path: string, name: string): Invocation[] {
  return nodesMentioning(model, [path], { kind: 'invocation', word: name }).filter((call) => calleeName(call) === name);
}

/** Whether the call unloads the open scenes by the next frame, or by the end of the `await` or `yield` around it. */
export function unloadsScenes(model: Model, call: Invocation): boolean {
  const name = calleeName(call);
  if (name !== 'LoadScene' && !(name === 'LoadSceneAsync' && isWaitedFor(call))) return false;
  return isSingleModeLoad(model, call);
}

function isWaitedFor({ parent }: Node): boolean {
  return parent?.kind === 'await' || parent?.kind === 'yieldReturn';
}

/** One call in the game's own code that replaces the open scenes, and so destroys all that is not kept. */
export const sceneChangeOf = perModel((model) =>
  sceneCallOf(model, ['LoadScene', 'LoadSceneAsync'], (call) => isSingleModeLoad(model, call)),
);

/** The game's change of scene, if it has only one. */
export const onlySceneChangeOf = perModel((model) => {
  const first = sceneChangeOf(model);
  const isOther = (call: Invocation): boolean => call !== first && isSingleModeLoad(model, call);
  return sceneCallOf(model, ['LoadScene', 'LoadSceneAsync'], isOther) || sceneUnloadOf(model) ? undefined : first;
});

/** One that unloads a scene and leaves the others open. */
export const sceneUnloadOf = perModel((model) =>
  sceneCallOf(model, ['UnloadSceneAsync', 'UnloadScene'], (call) => isOfSceneManager(model, call)),
);

/** A library's demo changes scenes too, but the game's own call is the better example. */
const sideFolder = /(demo|example|sample|plugin|third.?party|test)\w*\//i;

function sceneCallOf(model: Model, methods: string[], fits: (call: Invocation) => boolean): Invocation | undefined {
  const paths = [...new Set(methods.flatMap((method) => model.pathsMentioning('SceneManager', method)))];
  for (const path of paths.sort((a, b) => Number(sideFolder.test(a)) - Number(sideFolder.test(b)))) {
    const { isTest, isEditor } = model.assemblyOf(path);
    if (isTest || isEditor) continue;
    const found = methods.flatMap((method) => callsNamed(model, path, method)).find(fits);
    if (found) return found;
  }
  return undefined;
}

function isSingleModeLoad(model: Model, call: Invocation): boolean {
  const mode = call.args[1]?.expression;
  if (mode && !('name' in mode && mode.name === 'Single')) return false;
  return isOfSceneManager(model, call);
}

function isOfSceneManager(model: Model, call: Invocation): boolean {
  return isNamed(model.callOf(call)?.method.container, 'UnityEngine.SceneManagement.SceneManager');
}
