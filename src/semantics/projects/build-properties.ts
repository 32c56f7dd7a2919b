import { posix } from 'node:path';
import { decode } from '../../syntax/decode.js';
import { memoized, type Model, perModel } from '../model.js';

const buildFiles = perModel((model) => model.snapshot.list('.csproj', '.props').map(({ path }) => path));

const textOfFile = memoized((model: Model, path: string): string => {
  const bytes = model.snapshot.read(path);
  return bytes ? decode(bytes).text.replace(/<!--[^]*?-->/g, '') : '';
});

const textsAbove = memoized((model: Model, folder: string): readonly string[] => {
  const own = buildFiles(model).filter((path) => posix.dirname(path) === folder);
  const above = folder === '.' ? [] : textsAbove(model, posix.dirname(folder));
  return [...own.map((path) => textOfFile(model, path)), ...above];
});

/** The text of the `.csproj` and `.props` files in the folders above a source file, the nearest first. */
export function projectFilesOf(model: Model, path: string): readonly string[] {
  return textsAbove(model, posix.dirname(path));
}

/** The value of an MSBuild property, such as `Nullable`, for a source file. Conditions are not evaluated. */
export function projectProperty(model: Model, path: string, name: string): string | undefined {
  const element = new RegExp(`<${name}>([^<]*)</${name}>`);
  for (const text of projectFilesOf(model, path)) {
    const value = element.exec(text)?.[1];
    if (value !== undefined) return value.trim().toLowerCase();
  }
  return undefined;
}
