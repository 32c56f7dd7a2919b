// What code can load by a name or an index: scenes, and the assets in `Resources`.
import { constantTextOf } from '../../semantics/constant-text.js';
import { assignmentsTo, isPlainStorage, valuesOfGetter } from '../../semantics/flow/index.js';
import { callsNamed } from '../../semantics/mentions.js';
import { type Model, perModel } from '../../semantics/model.js';
import type { ParameterSymbol, VariableSymbol } from '../../semantics/symbols.js';
import { isNamed, keywordOf } from '../../semantics/types.js';
import { variableOf } from '../../semantics/variables.js';
import { calleeName, isNullLiteral, unwrap } from '../../syntax/expressions.js';
import type { Expression, Invocation } from '../../syntax/tree.js';
import { codeCallersOf, externalCallOf } from '../call-graph/index.js';

/** A value that a load can be given. The empty prefix stands for any. */
export type Target = { readonly name: string } | { readonly prefix: string } | { readonly index: number };

export interface Load {
  readonly call: Invocation;
  /** Without the strings that assets store, which are searched by name. */
  readonly targets: readonly Target[];
}

const anything: readonly Target[] = [{ prefix: '' }];

/** Unity's, and those of Netcode, Photon and Mirror. */
const sceneLoaders = `LoadScene LoadSceneAsync LoadLevel LoadLevelAsync LoadLevelAdditive LoadLevelAdditiveAsync
  ServerChangeScene`.split(/\s+/);

export const sceneLoadsOf = perModel((model): readonly Load[] =>
  sceneLoaders
    .flatMap((name) => callsNamed(model, name))
    // The project's own `LoadScene` leads to one of the engine's, unless the library itself is in the repository.
    .filter((call) => !model.callOf(call)?.method.declaration)
    .map((call) => loadAt(model, call)),
);

export const resourceLoadsOf = perModel((model): readonly Load[] =>
  ['Load', 'LoadAll', 'LoadAsync']
    .flatMap((name) => callsNamed(model, name, 'Resources'))
    .filter((call) => model.possibleCallsOf(call)[0]?.method.container.fullName === 'UnityEngine.Resources')
    .map((call) => loadAt(model, call)),
);

function loadAt(model: Model, call: Invocation): Load {
  const argument = call.args[0]?.expression;
  return { call, targets: argument ? targetsOf(model, argument, new Set()) : anything };
}

function targetsOf(model: Model, expression: Expression, seen: Set<VariableSymbol>): readonly Target[] {
  const node = unwrap(expression);
  const name = constantTextOf(model, node);
  if (name !== undefined) return [{ name }];
  if (isNullLiteral(node)) return [];
  switch (node.kind) {
    case 'literal':
      return [{ index: Number(node.value) }];
    case 'conditional':
      return [node.whenTrue, node.whenFalse].flatMap((branch) => targetsOf(model, branch, seen));
    case 'binary':
    case 'interpolatedString':
      return [{ prefix: prefixOf(model, node) }];
    case 'member':
      // `GetActiveScene().name` is a scene that is loaded already.
      if (isNamed(model.typeOf(node.target), 'UnityEngine.SceneManagement.Scene') && !isByIndex(node.target)) return [];
  }
  const variable = variableOf(model, node);
  if (!variable) return anything;
  if (seen.has(variable)) return [];
  seen.add(variable);
  return valuesOf(model, variable).flatMap((value) => (value ? targetsOf(model, value, seen) : anything));
}

function isByIndex(scene: Expression): boolean {
  return scene.kind === 'invocation' && calleeName(scene) === 'GetSceneByBuildIndex';
}

/** `Level` in `"Level" + number` and in `$"Level{number}"`. */
function prefixOf(model: Model, node: Expression): string {
  if (node.kind === 'binary' && node.operator === '+')
    return constantTextOf(model, node.left) ?? prefixOf(model, node.left);
  if (node.kind !== 'interpolatedString') return '';
  return /^[$@]*"([^"{\\]*)/.exec(node.file.text.slice(node.start, node.end))?.[1] ?? '';
}

/** Undefined stands for a value that cannot be named. */
function valuesOf(model: Model, variable: VariableSymbol): (Expression | undefined)[] {
  if (!variable.declaration) return [undefined];
  if (!isPlainStorage(variable)) {
    const returned = valuesOfGetter(variable);
    return returned.length > 0 ? returned : [undefined];
  }
  const assigned = assignmentsTo(model, variable).map(({ value }) => value);
  if (variable.kind === 'local' || (variable.kind !== 'parameter' && variable.isStatic)) return assigned;
  // An asset can store any index, and those are not searched.
  if (keywordOf(variable.type) !== 'string') return [undefined];
  return variable.kind === 'parameter' ? [...assigned, ...argumentsOf(model, variable)] : assigned;
}

function argumentsOf(model: Model, parameter: ParameterSymbol): (Expression | undefined)[] {
  const { parent: owner, defaultValue } = parameter.declaration!;
  if ((owner?.kind !== 'method' && owner?.kind !== 'localFunction') || externalCallOf(model, owner)) return [undefined];
  return codeCallersOf(model, owner).flatMap(({ kind, site }) => {
    const call = kind === 'call' && site.kind === 'invocation' ? model.callOf(site) : undefined;
    return [call && (call.args.find((bound) => bound.parameter.name === parameter.name)?.expression ?? defaultValue)];
  });
}
