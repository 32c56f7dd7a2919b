// When code that we cannot see may have put a new value in a path.
import {
  assignmentsTo,
  bodiesOf,
  bodyAround,
  isPlainStorage,
  isVariable,
  prefixesOf,
  thisPath,
  type AccessPath,
  type Body,
} from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { VariableSymbol } from '../../semantics/symbols.js';
import { derivesFrom, isNamed, isValueType } from '../../semantics/types.js';
import { calleeName, unwrap } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { isLogging } from './asserts.js';
import { isNullValue } from './facts.js';
import { isDoomed, type State, UNKNOWN } from './state.js';
import { isStore, storeBehind } from './subjects.js';

/** Null and destroyed are facts of proof, so they end at a node that may replace the value out of our sight. */
export function afterUnseenCode(model: Model, body: Body, path: AccessPath, node: Node, state: State): State {
  if ((state.status !== 'null' && !isDoomed(state) && !state.values.some(isNullValue)) || path === thisPath)
    return state;
  if (!isShared(model, path, body) || !mayWriteUnseen(model, node, path)) return state;
  if (state.status === 'null') return { ...UNKNOWN, guard: state.guard, entry: state.entry };
  if (!isDoomed(state)) return withoutNulls(state);

  const method = node.kind === 'invocation' ? model.callOf(node)?.method : undefined;
  const callsLibrary = method !== undefined && !method.declaration && method.name !== 'Invoke';
  return callsLibrary || node.kind === 'new' || !isWrittenElsewhere(model, path, body) ? state : UNKNOWN;
}

/** The state once other code may have set the path. */
export function withoutNulls(state: State): State {
  return { ...state, values: state.values.filter((value) => !isNullValue(value)), foundNullAt: undefined };
}

function symbolsOf(path: AccessPath): VariableSymbol[] {
  return prefixesOf(path).flatMap(({ symbol }) => symbol ?? []);
}

/** Whether other code can write the path at all: it is a member, or a local that another body assigns. */
export function isShared(model: Model, path: AccessPath, body: Body): boolean {
  return symbolsOf(path).some(
    (symbol) =>
      'container' in symbol ||
      (symbol.kind === 'parameter' && symbol.modifier !== undefined) ||
      isAssignedOutside(model, symbol, body),
  );
}

/** Whether some other code does write the path. */
function isWrittenElsewhere(model: Model, path: AccessPath, body: Body): boolean {
  return symbolsOf(path).some((symbol) => !isPlainStorage(symbol) || isAssignedOutside(model, symbol, body));
}

function isAssignedOutside(model: Model, symbol: VariableSymbol, body: Body): boolean {
  return !symbol.declaration || assignmentsTo(model, symbol).some(({ at }) => bodyAround(at) !== body);
}

export function holdsWhatIsWritten(model: Model, path: AccessPath): boolean {
  return symbolsOf(path).every((symbol) => isPlainStorage(isStore(symbol) ? storeBehind(model, symbol) : symbol));
}

const inertTypes = ['UnityEngine.Debug', 'UnityEngine.Mathf', 'System.Math', 'System.String', 'System.Object'];

/** Whether evaluating the node may run the project's code, or write the path under another name. */
function mayWriteUnseen(model: Model, node: Node, path: AccessPath): boolean {
  switch (node.kind) {
    case 'invocation': {
      if (calleeName(node) === 'nameof') return false;
      const container = model.callOf(node)?.method.container;
      return !isNamed(container, ...inertTypes) && !isLogging(model, node);
    }
    case 'new': {
      const type = model.typeOf(node);
      return !isValueType(type) && !derivesFrom(type, 'System.Exception');
    }
    case 'name':
    case 'member':
    case 'element': {
      const symbol = model.symbolOf(node);
      return symbol?.kind === 'property' && symbol !== path.symbol && bodiesOf(symbol).length > 0;
    }
    case 'assignment': {
      const symbol = model.symbolOf(unwrap(node.left));
      return !isVariable(symbol) || !isPlainStorage(symbol) || symbolsOf(path).includes(symbol);
    }
    default:
      return false;
  }
}

/** Whether an `#if` branch above the node assigns the path. The tree holds only one configuration at a time. */
export function isAssignedUnderDirective(body: Body, node: Node, { symbol }: AccessPath): boolean {
  const { branches, text } = body.file;
  return branches.some(
    ({ start, end }) =>
      body.start < start &&
      end <= node.start &&
      [...text.slice(start, end).matchAll(/(\w+)\s*=(?![=>])|\b(?:out|ref)\s+(\w+)/g)].some(
        ([, assigned, passed]) => (assigned ?? passed) === symbol?.name,
      ),
  );
}
