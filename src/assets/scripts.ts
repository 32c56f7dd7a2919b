// Between C# classes and the script guids that assets know them by.
import { basename } from 'node:path/posix';
import { memoized, type Model } from '../semantics/model.js';
import type { TypeSymbol } from '../semantics/symbols.js';
import type { CompilationUnit, NamespaceDeclaration, TypeDeclaration } from '../syntax/tree.js';
import { metasOf, pathOfGuid } from './meta.js';

export interface ScriptFile {
  readonly type: TypeSymbol;
  readonly path: string;
  readonly guid: string;
}

/** The class that Unity attaches for a file: the one named like the file, or else the only one. */
export const scriptClassIn = memoized((model, path: string): TypeSymbol | undefined => {
  const root = model.file(path)?.root;
  const classes = root ? topLevelTypes(root).filter(canBeScript) : [];
  const fileName = basename(path, '.cs');
  const declaration = classes.find(({ name }) => name === fileName) ?? (classes.length === 1 ? classes[0] : undefined);
  return declaration && model.declaredSymbol(declaration);
});

function topLevelTypes({ members }: CompilationUnit | NamespaceDeclaration): TypeDeclaration[] {
  return members.flatMap((member) => (member.kind === 'type' ? [member] : topLevelTypes(member)));
}

function canBeScript({ keyword, typeParameters, modifiers }: TypeDeclaration): boolean {
  return keyword === 'class' && typeParameters.length === 0 && !modifiers.includes('static');
}

/** The class behind a guid in the asset at `from`. Undefined for a script that is not in the repository. */
export function scriptClassOf(model: Model, guid: string, from: string): TypeSymbol | undefined {
  const path = pathOfGuid(model, '.cs', guid, from);
  return path === undefined ? undefined : scriptClassIn(model, path);
}

/** The files by which assets can refer to the classes. It reads their `.meta` files and no asset. */
export function scriptFilesOf(model: Model, types: readonly TypeSymbol[]): ScriptFile[] {
  const typeByPath = new Map<string, TypeSymbol>();
  for (const type of types) {
    for (const { file } of type.declarations) {
      if (scriptClassIn(model, file.path) === type) typeByPath.set(file.path, type);
    }
  }
  return [...metasOf(model.snapshot, [...typeByPath.keys()])].flatMap(([path, { guid }]) =>
    guid ? [{ type: typeByPath.get(path)!, path, guid }] : [],
  );
}

/** The script files of a class and of all that derive from it. */
export const scriptFamilyOf = memoized((model, type: TypeSymbol) =>
  scriptFilesOf(model, [type, ...model.subtypesOf(type)]),
);
