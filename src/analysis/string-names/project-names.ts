// Tags, layers, scenes and animator parameters that code names and the project lacks.
import { basename } from 'node:path/posix';
import { homeOf } from '../../assets/roots.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import { constantTextOf, fixedValueOf } from '../../semantics/constant-text.js';
import type { Model } from '../../semantics/model.js';
import { calleeName, textOf, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { buildListPath } from '../asset-graph/index.js';
import { controllersOf, parametersIn, runsOnKnownControllers } from '../inspector-calls/index.js';
import {
  builtScenesOf,
  isSceneNamed,
  mayBeBuiltOtherwise,
  sceneFilesNamed,
  tagManagerPath,
  tagsAndLayersOf,
} from './project-settings.js';
import { isEngineCall, type NameUse, nearMissOf, readsOfResult } from './uses.js';

export type NameKind = 'tag' | 'layer' | 'scene' | 'parameter';

export interface ProjectNameFault extends NameUse {
  readonly kind: NameKind;
  /** The method that is given the name; `=` or `==` for the `tag` property. */
  readonly api: string;
  /** The file that should define the name, where there is just one. */
  readonly source: string | undefined;
  /** A scene of that name which the build list leaves out. */
  readonly unlisted?: string | undefined;
  /** Whether something that the settings do not show may define it. It can read assets. */
  mayBeDefined(): boolean;
}

interface Use {
  readonly kind: NameKind;
  readonly api: string;
  readonly node: Expression;
}

const taggedTypes = ['UnityEngine.GameObject', 'UnityEngine.Component'];
const apis: readonly [kind: NameKind, owners: readonly string[], methods: string][] = [
  ['tag', taggedTypes, 'CompareTag FindWithTag FindGameObjectWithTag FindGameObjectsWithTag'],
  ['layer', ['UnityEngine.LayerMask'], 'NameToLayer GetMask'],
  ['scene', ['UnityEngine.SceneManagement.SceneManager'], 'LoadScene LoadSceneAsync'],
  [
    'parameter',
    ['UnityEngine.Animator'],
    'SetTrigger ResetTrigger SetBool GetBool SetFloat GetFloat SetInteger GetInteger',
  ],
];
const apisByMethod = new Map(
  apis.flatMap(([kind, owners, methods]) => methods.split(' ').map((method) => [method, { kind, owners }] as const)),
);

function usesAt(model: Model, node: Node): Use[] {
  if (node.kind === 'name' || node.kind === 'member') return node.name === 'tag' ? usesOfTagProperty(model, node) : [];
  const api = node.kind === 'invocation' ? (calleeName(node) ?? '') : '';
  const known = apisByMethod.get(api);
  if (!known || node.kind !== 'invocation' || !isEngineCall(model, node, ...known.owners)) return [];
  if (api === 'NameToLayer' && isComparedWithNone(model, node)) return [];
  const args = api === 'GetMask' ? node.args : node.args.slice(0, 1);
  return args.map(({ expression }) => ({ kind: known.kind, api, node: hashedText(model, expression) ?? expression }));
}

function usesOfTagProperty(model: Model, tag: Expression): Use[] {
  const symbol = model.symbolOf(tag);
  if (symbol?.kind !== 'property' || !taggedTypes.includes(symbol.container.fullName)) return [];
  const outer = withWrappers(tag);
  const { parent } = outer;
  const use = (api: string, node: Expression | undefined): Use[] => (node ? [{ kind: 'tag', api, node }] : []);
  if (parent?.kind === 'assignment')
    return parent.left === outer && parent.operator === '=' ? use('=', parent.right) : [];
  if (parent?.kind === 'binary' && (parent.operator === '==' || parent.operator === '!='))
    return use('==', parent.left === outer ? parent.right : parent.left);
  if (parent?.kind === 'member' && parent.name === 'Equals' && parent.parent?.kind === 'invocation')
    return parent.parent.args.length === 1 ? use('==', parent.parent.args[0]!.expression) : [];
  const labels = parent?.kind === 'switch' ? parent.sections.flatMap((section) => section.labels) : [];
  return labels.flatMap(({ pattern }) => (pattern?.kind === 'constantPattern' ? use('==', pattern.expression) : []));
}

/** `"Jump"` in `Animator.StringToHash("Jump")`, directly or through a variable of the same file. */
function hashedText(model: Model, expression: Expression): Expression | undefined {
  const value = unwrap(fixedValueOf(model, expression) ?? expression);
  const isHash = value.kind === 'invocation' && calleeName(value) === 'StringToHash' && value.file === expression.file;
  return isHash ? value.args[0]?.expression : undefined;
}

function isComparedWithNone(model: Model, call: Invocation): boolean {
  return readsOfResult(model, call).some(({ parent }) => {
    if (parent?.kind !== 'binary' || !/^([=!]=|[<>]=?)$/.test(parent.operator)) return false;
    const bound = /^[=!]/.test(parent.operator) ? /^-\s*1$/ : /^(-\s*1|0)$/;
    return [parent.left, parent.right].some((side) => bound.test(textOf(side)));
  });
}

export function projectNameFaultsAt(model: Model, at: Node): ProjectNameFault[] {
  return usesAt(model, at).flatMap((use) => {
    const home = homeOf(model, at.file.path);
    // A package is written for other projects than the one that it is developed in.
    if (home.project === undefined || home.package !== undefined) return [];
    const name = constantTextOf(model, use.node);
    const lack = name ? lackOf(model, home.project, use, name) : undefined;
    return name && lack ? { ...use, name, ...lack } : [];
  });
}

type Lack = Omit<ProjectNameFault, keyof Use | 'name'>;

function lackOf(model: Model, project: string, { kind, node }: Use, name: string): Lack | undefined {
  if (kind === 'scene') {
    const scenes = builtScenesOf(model, project);
    if (!scenes || scenes.some((path) => isSceneNamed(path, name))) return undefined;
    const [unlisted] = sceneFilesNamed(model, project, name);
    const nearest = unlisted
      ? undefined
      : nearMissOf(
          name,
          scenes.map((path) => basename(path, '.unity')),
        );
    return {
      nearest,
      unlisted,
      source: buildListPath(project),
      mayBeDefined: () => mayBeBuiltOtherwise(model, project, name),
    };
  }
  if (kind === 'parameter') {
    const controllers = controllersOf(model, node.file.path);
    if (controllers.length === 0 || controllers.some(({ parameters }) => !parameters || parameters.includes(name)))
      return undefined;
    const script = model.enclosingType(node);
    return {
      nearest: nearMissOf(
        name,
        controllers.flatMap(({ parameters }) => parameters!),
      ),
      source: undefined,
      mayBeDefined: () =>
        isAddedByCode(model, name, 'AddParameter') || !script || !runsOnKnownControllers(model, script),
    };
  }
  const known = tagsAndLayersOf(model, project)?.[kind];
  if (!known || known.includes(name)) return undefined;
  return {
    nearest: nearMissOf(name, known),
    source: tagManagerPath(project),
    mayBeDefined: () => isAddedByCode(model, name, 'TagManager', 'AddTag'),
  };
}

/** An editor script may add the name when the project is opened. */
function isAddedByCode(model: Model, name: string, ...words: string[]): boolean {
  return words
    .flatMap((word) => model.pathsMentioning(word))
    .map((path) => model.textOf(path))
    .some((text) => text.includes('UnityEditor') && text.includes(name));
}

/** The changed files that can take a name away, and the scripts that may use one. Most changes have none. */
export function changedNameSources({ base, model, changes }: ChangeContext): {
  readonly users: readonly string[];
  /** The changed controller that had the parameter. */
  readonly controllerOf: ReadonlyMap<string, string>;
} {
  const kinds = new Set<NameKind>();
  const controllerOf = new Map<string, string>();
  for (const { basePath, headPath } of changes) {
    if (basePath?.endsWith('ProjectSettings/TagManager.asset')) kinds.add('tag').add('layer');
    if (basePath?.endsWith('ProjectSettings/EditorBuildSettings.asset')) kinds.add('scene');
    if (basePath?.endsWith('.unity') && basePath !== headPath) kinds.add('scene');
    if (!basePath?.endsWith('.controller')) continue;
    const namesAt = ({ snapshot }: Model, path: string | undefined): string[] =>
      parametersIn(Buffer.from((path && snapshot.read(path)) || []).toString('utf8'));
    const kept = namesAt(model, headPath);
    for (const name of namesAt(base, basePath)) if (!kept.includes(name)) controllerOf.set(name, headPath ?? basePath);
  }
  if (controllerOf.size > 0) kinds.add('parameter');
  const words = [...apisByMethod].flatMap(([method, { kind }]) => (kinds.has(kind) ? method : []));
  const users = [...words, ...(kinds.has('tag') ? ['tag'] : [])].flatMap((word) => model.pathsMentioning(word));
  return { users, controllerOf };
}
