// Why something that is loaded by its name may be loaded: a load can compute the name, or code or an asset holds it.
import { basename } from 'node:path/posix';
import { asBuffer } from '../../assets/documents.js';
import { canSee } from '../../assets/roots.js';
import { storedNamesOf } from '../../assets/stored-names.js';
import { nodesMentioning } from '../../semantics/mentions.js';
import { type Model, perModel } from '../../semantics/model.js';
import { groupBy } from '../../source/group.js';
import type { Node } from '../../syntax/tree.js';
import { isEditorOnly } from '../builds/index.js';
import { useOf } from './code.js';
import { assumed, type Fact, type Reason } from './facts.js';
import { type Load, resourceLoadsOf, sceneLoadsOf, type Target } from './loads.js';
import type { BuiltScene } from './roots.js';

/** The last part of a path, without its extension and in lower case, as Unity compares names. */
const plain = (name: string): string => basename(name.toLowerCase()).replace(/\.(?:unity|prefab)$/, '');

const storedByPlainName = perModel((model) =>
  groupBy([...storedNamesOf(model).values()].flat(), ({ text }) => plain(text)),
);

/** `holders` are the unreadable assets that can store a name. */
export function* reasonsToLoadScene(model: Model, scene: BuiltScene, holders: readonly string[]): Generator<Reason> {
  const { path, index, root } = scene;
  const loads = index === 0 ? [] : sceneLoadsOf(model).filter(({ call }) => canSee(model, call.file.path, path));
  // A game that shows no load has its own way, such as a package or a visual script. Assets store `2` as a number.
  if (loads.length === 0 || /^[\d.-]+$/.test(plain(path))) return yield { needs: [], root };
  const fits = (target: Target): boolean => {
    if ('index' in target) return target.index === index;
    return 'name' in target ? plain(target.name) === plain(path) : isPrefixOf(target.prefix, path);
  };
  for (const namer of namersOf(model, path, loads, fits)) yield { needs: [namer], root };
  for (const holder of holders) yield { needs: [holder], root };
  if (isInTextAsset(model, path)) yield { needs: [], root };
}

/** For an asset in a `Resources` folder. */
export function* reasonsToLoadResource(model: Model, path: string, holders: readonly string[]): Generator<Reason> {
  const fits = (target: Target): boolean =>
    !('index' in target) && isPrefixOf('name' in target ? target.name : target.prefix, path);
  for (const namer of namersOf(model, path, resourceLoadsOf(model), fits)) yield { needs: [namer] };
  for (const holder of holders) yield assumed(holder);
  if (isInTextAsset(model, path)) yield assumed();
}

/** A name can start at any folder of the path. */
function isPrefixOf(prefix: string, path: string): boolean {
  return `/${path}`.toLowerCase().includes(`/${prefix.toLowerCase()}`);
}

/** A package may load whatever is named, so a string counts even where no load is seen to take it. */
function* namersOf(
  model: Model,
  path: string,
  loads: readonly Load[],
  fits: (target: Target) => boolean,
): Generator<Fact> {
  const usesOf = (nodes: readonly Node[]): Fact[] =>
    nodes.flatMap((node) => (isEditorOnly(model, node) ? [] : (useOf(model, node) ?? [])));
  yield* usesOf(loads.filter(({ targets }) => targets.some(fits)).map(({ call }) => call));
  const word = basename(path).replace(/\.\w+$/, '');
  const literals = nodesMentioning(model, model.pathsMentioning(word), { kind: 'literal', word });
  yield* usesOf(literals.filter(({ value }) => plain(value) === plain(path)));
  for (const { path: holder } of storedByPlainName(model).get(plain(path)) ?? []) yield holder;
}

const textSuffixes = ['.json', '.txt', '.xml', '.csv', '.tsv', '.yaml', '.yml', '.bytes', '.ink', '.yarn', '.lua'];

/** A list of levels or a dialogue can name it. */
function isInTextAsset(model: Model, path: string): boolean {
  const word = basename(path).replace(/\.\w+$/, '');
  const files = model.snapshot.list(...textSuffixes).map((entry) => entry.path);
  const own = files.filter((file) => /(?:^|\/)Assets\//.test(file) && canSee(model, file, path));
  return Array.from(model.snapshot.readMany(own), ([, bytes]) => bytes && asBuffer(bytes).includes(word)).includes(
    true,
  );
}
