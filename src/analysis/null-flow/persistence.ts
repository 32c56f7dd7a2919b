// What outlives a scene.
import { assignmentsTo, isVariable, mentionsOf, originsOf, type AccessPath } from '../../semantics/flow/index.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { CodeSymbol, Type, TypeSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom, hasAttribute } from '../../semantics/types.js';
import { calleeName, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';

import { callsNamed, callsOnInstancesOf, callTaking } from './destroy.js';

/** The `DontDestroyOnLoad` call that keeps instances of the type across scenes. */
export const persistenceOf = memoized((model, type: TypeSymbol): Node | undefined => {
  if (type.declarations.length === 0 || model.pathsMentioning('DontDestroyOnLoad').length === 0) return undefined;
  return callsOnInstancesOf(model, type, ['DontDestroyOnLoad'])[0] ?? keptHostOf(model, type);
});

/** `var host = new GameObject(); host.AddComponent<T>(); DontDestroyOnLoad(host);` */
function keptHostOf(model: Model, type: TypeSymbol): Invocation | undefined {
  const chain = baseChain(type);
  const inherited = chain.flatMap(({ declarations }) => declarations).map(({ file }) => file.path);
  const candidates = model.pathsMentioning('AddComponent', 'DontDestroyOnLoad');
  const named = model.pathsMentioning('AddComponent', 'DontDestroyOnLoad', type.name);
  // A generic singleton base adds its own type parameter.
  const addsType = (call: Invocation, added: Type | undefined): boolean =>
    added?.kind === 'named'
      ? added.symbol === type
      : added?.kind === 'typeParameter' &&
        chain.includes(model.enclosingType(call)!) &&
        type.typeParameters.length === 0;

  for (const path of candidates.filter((path) => named.includes(path) || inherited.includes(path))) {
    for (const call of callsNamed(model, path, 'AddComponent')) {
      if (call.callee.kind !== 'member') continue;
      const kept =
        addsType(call, model.callOf(call)?.typeArguments[0]) &&
        keepingCallOf(model, model.symbolOf(unwrap(call.callee.target)));
      if (kept) return kept;
    }
  }
  return undefined;
}

/** The `DontDestroyOnLoad` call that is given this variable. */
export function keepingCallOf(model: Model, symbol: CodeSymbol | undefined): Invocation | undefined {
  if (!isVariable(symbol) || !symbol.declaration) return undefined;
  return mentionsOf(model, symbol)
    .map(callTaking)
    .find((call) => call && calleeName(call) === 'DontDestroyOnLoad');
}

/** Whether instances of the type survive a change of scene. */
export function isPersistent(model: Model, type: TypeSymbol): boolean {
  return isNeverDestroyed(model, type) || persistenceOf(model, type) !== undefined;
}

/** Whether the team has said, by `[NotDestroyed]` or in its settings, that this lives as long as the game. */
export function isNeverDestroyed(model: Model, subject: VariableSymbol | TypeSymbol): boolean {
  if ('attributes' in subject && hasAttribute(subject, 'NotDestroyed')) return true;
  if (subject.kind !== 'type') return subject.type.kind === 'named' && isNeverDestroyed(model, subject.type.symbol);
  const { neverDestroyed } = model.options;
  return baseChain(subject).some(
    (type) =>
      hasAttribute(type, 'NotDestroyed') ||
      neverDestroyed.includes(type.name) ||
      neverDestroyed.includes(type.fullName),
  );
}

const sceneSearch = /^Find(WithTag|GameObjectWithTag|(First|Any)?Object(Of|By)Type)?$/;
const sameObjectMembers = /^(gameObject|transform|GetComponent(InChildren|InParent)?)$/;

/** The search of the open scenes that gave this value, as in `GameObject.Find("Boss").transform` or `Camera.main`. */
export function sceneSearchOf(model: Model, expression: Expression, depth = 4): Expression | undefined {
  const searches = originsOf(model, expression).map((origin) => {
    const access = origin.kind === 'invocation' ? origin.callee : origin;
    if (access.kind !== 'name' && access.kind !== 'member') return undefined;
    const symbol = model.symbolOf(access);
    if ((symbol?.kind !== 'method' && symbol?.kind !== 'property') || symbol.container.namespace !== 'UnityEngine') {
      return undefined;
    }
    if (symbol.isStatic) {
      const isMainCamera = symbol.name === 'main' && symbol.container.name === 'Camera';
      const isSearch = sceneSearch.test(symbol.name) && ['Object', 'GameObject'].includes(symbol.container.name);
      return isMainCamera || isSearch ? origin : undefined;
    }
    const isSameObject = access.kind === 'member' && sameObjectMembers.test(symbol.name) && depth > 0;
    return isSameObject ? sceneSearchOf(model, access.target, depth - 1) : undefined;
  });
  return searches.every(Boolean) ? searches[0] : undefined;
}

/** The scene searches that fill the variable, when nothing else does and no script keeps what they find. */
export function sceneSearchesFilling(model: Model, symbol: VariableSymbol): Expression[] {
  if (!symbol.declaration || isNeverDestroyed(model, symbol)) return [];
  const values = assignmentsTo(model, symbol)
    .map(({ value }) => value)
    .filter((value) => value?.kind !== 'literal');
  const searches = values.flatMap((value) => (value && sceneSearchOf(model, value)) ?? []);
  if (searches.length === 0 || searches.length < values.length) return [];

  const types = [symbol.type, ...searches.map((search) => model.typeOf(search))];
  const isKept =
    types.some((type) => type.kind === 'named' && isPersistent(model, type.symbol)) ||
    keepingCallOf(model, symbol) !== undefined;
  return isKept ? [] : searches;
}

/** Whether a single-mode scene load destroys the object at the path, as far as the code shows. */
export function belongsToScene(model: Model, path: AccessPath, at: Node): boolean {
  if (path.symbol) return sceneSearchesFilling(model, path.symbol).length > 0;
  const type = model.enclosingType(at);
  return type !== undefined && derivesFrom(type, 'UnityEngine.Component') && !isPersistent(model, type);
}
