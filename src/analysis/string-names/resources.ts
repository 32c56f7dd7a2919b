// Paths that are given to `Resources.Load`.
import { canSee, homeOf, isHidden } from '../../assets/roots.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import { constantTextOf } from '../../semantics/constant-text.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { fileNameOf } from '../../semantics/projects/paths.js';
import { groupBy } from '../../source/group.js';
import { foldersAbove } from '../../source/paths.js';
import { decode } from '../../syntax/decode.js';
import { calleeName } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { isEngineCall, isResultTested, type NameUse, nearMissOf } from './uses.js';

export interface ResourceFault extends NameUse {
  /** `spelling`: the path is written in a way that never loads. `absent`: no file of the repository has it. */
  readonly reason: 'spelling' | 'absent';
  readonly loadsAll: boolean;
  /** `LoadAll` is given a folder that is there, and waits for its content. */
  readonly isEmptyFolder: boolean;
  /** The file that `nearest` loads. */
  readonly file: string | undefined;
  /** Whether files that we cannot see, ignored or in a submodule, could hold it. */
  mayLieElsewhere(): boolean;
}

const withoutExtension = (path: string): string => path.replace(/\.[^./]*$/, '');

/** What follows each `Resources` folder on the way to a file, without its extension. */
function loadPathsOf(file: string): string[] {
  const path = withoutExtension(file);
  return Array.from(path.matchAll(/(?<=^|\/)Resources\//gi), ({ index }) => path.slice(index + 'Resources/'.length));
}

/** Unity ignores the case. */
export const resourceKeyOf = (name: string): string => name.toLowerCase().replace(/\/+$/, '');

const resourcesOf = perModel((model) => {
  const paths = model.snapshot.list('').flatMap(({ path }) => (/(^|\/)Resources\//i.test(path) ? path : []));
  const folders = new Set(paths.flatMap(foldersAbove));
  // A `.meta` may be committed for a file that is not.
  const files = [...new Set(paths.map((path) => path.replace(/\.meta$/, '')))].filter(
    (file) => !folders.has(`${file}/`) && !isHidden(model, file),
  );
  const all = files.flatMap((file) => loadPathsOf(file).map((name) => ({ name, file })));
  const folderKeys = new Set([...folders].flatMap(loadPathsOf).map(resourceKeyOf));
  return { all, folderKeys, byKey: groupBy(all, ({ name }) => resourceKeyOf(name)) };
});

export function resourceFaultsAt(model: Model, call: Node): ResourceFault[] {
  if (call.kind !== 'invocation' || !/^Load(All|Async)?$/.test(calleeName(call) ?? '')) return [];
  const { path } = call.file;
  const node = call.args[0]?.expression;
  const name = node && call.file.text.includes('Resources') ? constantTextOf(model, node) : undefined;
  const { project } = homeOf(model, path);
  if (!node || !name || project === undefined || !isEngineCall(model, call, 'UnityEngine.Resources')) return [];

  const { all, byKey, folderKeys } = resourcesOf(model);
  const loadsAll = calleeName(call) === 'LoadAll';
  const isVisible = ({ file }: { file: string }): boolean => canSee(model, file, path);
  const find = (wanted: string): (typeof all)[number] | undefined => {
    const key = resourceKeyOf(wanted);
    const isBelow = (entry: (typeof all)[number]): boolean => resourceKeyOf(entry.name).startsWith(`${key}/`);
    const below = loadsAll ? all.find((entry) => isBelow(entry) && isVisible(entry)) : undefined;
    return below ? { ...below, name: below.name.slice(0, key.length) } : byKey.get(key)?.find(isVisible);
  };
  // What Unity makes of backslashes and stray slashes differs between platforms.
  if (/\\|^\/|\/\/|^\.+\//.test(name) || find(name) || isResultTested(model, call)) return [];

  const bare = name.replace(/^(.*\/)?Resources\//i, '');
  const respelt = find(bare) ?? find(withoutExtension(name)) ?? find(withoutExtension(bare));
  const meant = respelt ?? find(namesakeOf(bare, all.filter(isVisible)) ?? '\0');
  const mayLieElsewhere = (): boolean => !respelt && hasUnseenResources(model, project);
  const reason = respelt ? 'spelling' : 'absent';
  const isEmptyFolder = loadsAll && folderKeys.has(resourceKeyOf(name));
  return [{ node, name, reason, loadsAll, isEmptyFolder, nearest: meant?.name, file: meant?.file, mayLieElsewhere }];
}

/** The one resource with this file name in another folder, or else a near miss. */
function namesakeOf(name: string, resources: readonly { name: string }[]): string | undefined {
  const lastPart = (path: string): string => resourceKeyOf(fileNameOf(path));
  const names = [...new Set(resources.map((resource) => resource.name))];
  const [only, other] = names.filter((known) => lastPart(known) === lastPart(name));
  return only !== undefined && other === undefined ? only : nearMissOf(name, names);
}

const hasUnseenResources = memoized(({ snapshot }, project: string): boolean => {
  const lists = snapshot.list('.gitignore', '.gitmodules').map(({ path }) => path);
  return [...snapshot.readMany(lists)].some(([path, bytes]) => {
    const text = bytes ? decode(bytes).text : '';
    if (path.endsWith('.gitmodules')) return /^\s*path\s*=.*\b(Assets|Packages)\//m.test(text);
    const isNear = path.startsWith(project) || project.startsWith(path.slice(0, -'.gitignore'.length));
    return isNear && (/\/Resources\//i.test(path) || /^[^#!\n]*\bresources\b/im.test(text));
  });
});

/** The files that the change deletes from a `Resources` folder, or moves, by the keys that loaded them. */
export function removedResources({
  changes,
}: ChangeContext): Map<string, { basePath: string; headPath: string | undefined }> {
  return new Map(
    changes.flatMap(({ basePath, headPath }) => {
      if (basePath === undefined || basePath === headPath || basePath.endsWith('.meta')) return [];
      const keys = loadPathsOf(basePath).flatMap((name) => [name, ...foldersAbove(name)]);
      return keys.map((key) => [resourceKeyOf(key), { basePath, headPath }] as const);
    }),
  );
}
