// A package or a submodule keeps the guids of the files that are moved into it, and its files are not in the repository.
import type { ChangeContext } from '../../diagnostics/context.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import { decode } from '../../syntax/decode.js';

const manifestsAmong = memoized((_model, changes: ChangeContext['changes']) =>
  changes.flatMap(({ headPath = '' }) =>
    /(?:^|\/)(?:Packages\/manifest\.json|\.gitmodules)$/.test(headPath) ? headPath : [],
  ),
);

/** Whose packages or submodules the change adds or updates, if any. */
export function gainsPackage({ base, model, changes }: ChangeContext): 'foreign' | 'unity' | undefined {
  const sourcesIn = ({ snapshot }: Model, path: string): string[] => {
    const { text } = decode(snapshot.read(path) ?? new Uint8Array());
    return (text.match(/^\s{0,16}(?:"[^"\n]+": "[^"\n]*|\[submodule .*)/gm) ?? []).map((name) => name.trim());
  };
  const gained = manifestsAmong(model, changes).flatMap((headPath) => {
    const known = sourcesIn(base, headPath);
    return sourcesIn(model, headPath).filter((name) => !known.includes(name));
  });
  if (gained.length === 0) return undefined;
  return gained.every((name) => name.startsWith('"com.unity.')) ? 'unity' : 'foreign';
}

export const submoduleInProject = perModel(({ snapshot }): string | undefined => {
  const modules = decode(snapshot.read('.gitmodules') ?? new Uint8Array()).text;
  const paths = Array.from(modules.matchAll(/^[ \t]*path[ \t]*=(.*)/gm), ([, path]) => path!.trim());
  return paths.find((path) => /(?:^|\/)(?:Assets|Packages)\//.test(path));
});
