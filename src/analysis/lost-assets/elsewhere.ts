// A package or a submodule keeps the guids of the files that are moved into it, and its files are not in the repository.
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Model } from '../../semantics/model.js';
import { decode } from '../../syntax/decode.js';

/** Whose packages or submodules the change adds or updates, if any. */
export function gainsPackage({ base, model, changes }: ChangeContext): 'foreign' | 'unity' | undefined {
  const sourcesIn = ({ snapshot }: Model, path: string): string[] => {
    const { text } = decode(snapshot.read(path) ?? new Uint8Array());
    return (text.match(/^\s{0,16}(?:"[^"\n]+": "[^"\n]*|\[submodule .*)/gm) ?? []).map((name) => name.trim());
  };
  const gained = changes.flatMap(({ headPath }) => {
    if (!headPath || !/(?:^|\/)(?:Packages\/manifest\.json|\.gitmodules)$/.test(headPath)) return [];
    const known = sourcesIn(base, headPath);
    return sourcesIn(model, headPath).filter((name) => !known.includes(name));
  });
  if (gained.length === 0) return undefined;
  return gained.every((name) => name.startsWith('"com.unity.')) ? 'unity' : 'foreign';
}

export function submoduleInProject({ snapshot }: Model): string | undefined {
  const modules = decode(snapshot.read('.gitmodules') ?? new Uint8Array()).text;
  const paths = Array.from(modules.matchAll(/^[ \t]*path[ \t]*=(.*)/gm), ([, path]) => path!.trim());
  return paths.find((path) => /(?:^|\/)(?:Assets|Packages)\//.test(path));
}
