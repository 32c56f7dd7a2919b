// How the life of an object that a script refers to compares with the script's own.
import {
  assignmentsTo,
  bodiesOf,
  isVariable,
  originsOf,
  receiverOf,
  valuesOfGetter,
  type Write,
} from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { EventSymbol, FieldSymbol, PropertySymbol, VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom, hasAttribute } from '../../semantics/types.js';
import { calleeName, isNullLiteral } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { messageAround } from '../../unity/lifecycle/handlers.js';
import { factories, isSceneObject, sceneSearchOf } from '../null-flow/index.js';
import { isSerialized } from '../stored-data/index.js';

/** In rising order of how surely the object outlives the script. */
const holdings = ['own', 'assigned', 'unknown', 'found', 'injected', 'asset', 'static'] as const;

export interface Holding {
  /**
   * `own`: the script itself, its components, or what it made. `assigned`: a scene object set in the Inspector.
   * `found`: the result of a scene search. `static`: reached through a static member, such as a singleton.
   */
  readonly kind: (typeof holdings)[number];
  /** The variable that shows it, for `injected`, `asset` and `static`. */
  readonly through?: VariableSymbol;
}

const deepestHolding = 5;

/** `undefined` stands for an implicit `this`. */
export function holdingOf(model: Model, expression: Expression | undefined, depth = 0): Holding {
  if (!expression) return { kind: 'own' };
  if (depth > deepestHolding) return { kind: 'unknown' };
  if (sceneSearchOf(model, expression)) return { kind: 'found' };
  return strongest(originsOf(model, expression).map((origin) => holdingOfOrigin(model, origin, depth + 1)));
}

function strongest(candidates: readonly Holding[]): Holding {
  const rank = ({ kind }: Holding): number => holdings.indexOf(kind);
  return candidates.reduce((best, next) => (rank(next) > rank(best) ? next : best), { kind: 'own' });
}

function holdingOfOrigin(model: Model, origin: Expression, depth: number): Holding {
  switch (origin.kind) {
    case 'this':
    case 'base':
    case 'new':
    case 'literal':
      return { kind: 'own' };
    case 'element':
      return holdingOf(model, origin.target, depth);
    case 'invocation': {
      const call = model.callOf(origin);
      if (makesObject(model, origin)) return { kind: 'own' };
      if (!call || (call.method.isStatic && !call.method.isExtension)) return { kind: 'unknown' };
      return call.method.declaration && !call.receiver ? { kind: 'unknown' } : holdingOf(model, call.receiver, depth);
    }
    default: {
      const symbol = model.symbolOf(origin);
      return isVariable(symbol) ? holdingOfVariable(model, symbol, receiverOf(origin), depth) : { kind: 'unknown' };
    }
  }
}

/** `new`, a factory of the engine's or of a library, or a method of the project's that returns what it has made. */
export function makesObject(model: Model, value: Expression, depth = 2): boolean {
  if (value.kind !== 'invocation') return value.kind === 'new';
  const name = calleeName(value) ?? '';
  const [body] = bodiesOf(model.callOf(value)?.method);
  if (!body) return factories.includes(name) || /^(Create|Clone$)/.test(name);
  const results = depth > 0 ? returnedExpressions(body).flatMap((result) => originsOf(model, result)) : [];
  return results.some((result) => makesObject(model, result, depth - 1));
}

function holdingOfVariable(
  model: Model,
  symbol: VariableSymbol,
  receiver: Expression | undefined,
  depth: number,
): Holding {
  if (symbol.kind === 'parameter') {
    const owner = symbol.declaration?.parent;
    const method = owner?.kind === 'method' ? model.declaredSymbol(owner) : undefined;
    return method && hasAttribute(method, 'Inject') ? { kind: 'injected', through: symbol } : { kind: 'unknown' };
  }
  if (symbol.kind === 'local') return holdingOfLocal(model, symbol.declaration.parent?.parent, depth);
  if (symbol.isStatic) return { kind: 'static', through: symbol };
  if (receiver && receiver.kind !== 'this' && receiver.kind !== 'base') return holdingOf(model, receiver, depth);
  if (!symbol.declaration) return { kind: 'own' };
  if (hasAttribute(symbol, 'Inject')) return { kind: 'injected', through: symbol };

  return holdingsOfMember(model, symbol)(depth);
}

const holdingsOfMember = memoized((model, member: FieldSymbol | PropertySymbol | EventSymbol) => {
  const byDepth: Holding[] = [];
  return (depth: number): Holding => (byDepth[depth] ??= holdingOfMember(model, member, depth));
});

function holdingOfMember(model: Model, symbol: FieldSymbol | PropertySymbol | EventSymbol, depth: number): Holding {
  const [getter] = bodiesOf(symbol);
  // What `Reset` and `OnValidate` find is stored as if it had been set in the Inspector.
  const isAtRunTime = ({ at }: Write): boolean => messageAround(model, at)?.phase !== 'editor';
  const values = getter
    ? valuesOfGetter(symbol)
    : assignmentsTo(model, symbol)
        .filter(isAtRunTime)
        .flatMap(({ value }) => value ?? []);
  const held = values.map((value) => holdingOf(model, value, depth));
  if (getter || symbol.kind === 'event' || !isSerialized(model, symbol)) return strongest(held);

  if (derivesFrom(symbol.type, 'UnityEngine.ScriptableObject')) {
    return values.some((value) => !isNullLiteral(value)) ? strongest(held) : { kind: 'asset', through: symbol };
  }

  return strongest([...held, { kind: isSceneObject(symbol.type) ? 'assigned' : 'own' }]);
}

/** A local with no plain assignment: the variable of a `foreach`, an `out` argument or a pattern. */
function holdingOfLocal(model: Model, binder: Node | undefined, depth: number): Holding {
  if (binder?.kind === 'foreach') return holdingOf(model, binder.collection, depth);
  if (binder?.kind === 'is') return holdingOf(model, binder.operand, depth);
  const call = binder?.kind === 'argument' ? binder.parent : undefined;
  const isLookup = call?.kind === 'invocation' && calleeName(call) === 'TryGetComponent';
  return isLookup ? holdingOf(model, receiverOf(call), depth) : { kind: 'unknown' };
}
