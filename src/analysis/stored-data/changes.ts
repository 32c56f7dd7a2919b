// The two versions of the types that a change touches.
import { scriptClassIn } from '../../assets/scripts.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import type { FileChange } from '../../source/snapshot.js';
import { textOf } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import type { StoredMember } from './members.js';
import { typesIn } from './routes.js';
import { type Site, writtenValueOf } from './sites.js';

export interface TypeChange {
  readonly before: TypeSymbol;
  readonly after: TypeSymbol;
}

export function changedPaths(changes: readonly FileChange[], side: keyof FileChange, suffix = ''): string[] {
  return changes.flatMap((change) => (change[side]?.endsWith(suffix) ? change[side] : []));
}

/** Types are paired by name; a renamed or moved one by its file. Those that did not parse whole are left out. */
export function changedTypes({ base, model, changes }: ChangeContext): TypeChange[] {
  const anywhere = changedPaths(changes, 'basePath', '.cs').flatMap((path) => symbolsIn(base, path));
  const pairs = new Map<TypeSymbol, TypeSymbol>();
  for (const { basePath, headPath } of changes) {
    if (!headPath?.endsWith('.cs')) continue;
    const hasBase = basePath?.endsWith('.cs') === true;
    const inFile = hasBase ? symbolsIn(base, basePath) : [];
    const present = symbolsIn(model, headPath);
    for (const after of present) {
      const isNamesake = (type: TypeSymbol): boolean =>
        type.fullName === after.fullName && type.typeParameters.length === after.typeParameters.length;
      const gone = inFile.filter((type) => !present.some(({ fullName }) => fullName === type.fullName));
      const formerScript = hasBase && scriptClassIn(model, headPath) === after && scriptClassIn(base, basePath);
      const before =
        inFile.find(isNamesake) ??
        gone.find(({ name }) => name === after.name) ??
        gone.find((type) => type === formerScript) ??
        anywhere.find(isNamesake);
      if (before && isWhole(before) && isWhole(after)) pairs.set(after, before);
    }
  }
  return [...pairs].map(([after, before]) => ({ before, after }));
}

/** Those whose fields or properties are not declared as they were, which takes no binding to tell. */
export function typesWithChangedFields(context: ChangeContext): TypeChange[] {
  return changedTypes(context).filter(({ before, after }) => fieldTextOf(before) !== fieldTextOf(after));
}

function fieldTextOf({ declarations }: TypeSymbol): string {
  const members = declarations.flatMap((declaration) => declaration.members);
  return members
    .filter(({ kind }) => kind === 'field' || kind === 'property')
    .map(textOf)
    .join('\n');
}

export function symbolsIn(model: Model, path: string): TypeSymbol[] {
  return typesIn(model, path).map((declaration) => model.declaredSymbol(declaration));
}

function isWhole({ declarations }: TypeSymbol): boolean {
  return declarations.every(({ incomplete }) => !incomplete);
}

/** The node that names a stored member. */
export function declarationOf(member: StoredMember): Node {
  return member.declaration!;
}

/** The old path of each file that the change adds or edits, by its new one. */
export function basePathsOf(changes: readonly FileChange[]): ReadonlyMap<string | undefined, string | undefined> {
  return new Map(changes.map(({ basePath, headPath }) => [headPath, basePath]));
}

/**
 * The sites whose value the change left as it was. `before` is asked for only when an asset that holds one was
 * edited too.
 */
export function unmigrated({ changes }: ChangeContext, sites: readonly Site[], before: () => readonly Site[]): Site[] {
  const basePaths = basePathsOf(changes);
  if (!sites.some(({ path }) => basePaths.has(path))) return [...sites];
  const signature = (path: string | undefined, site: Site): string =>
    [path, site.identity, writtenValueOf(site.value)].join('\n');
  const old = new Set(before().map((site) => signature(site.path, site)));
  return sites.filter((site) => !basePaths.has(site.path) || old.has(signature(basePaths.get(site.path), site)));
}
