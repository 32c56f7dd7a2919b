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
import type { Site } from './sites.js';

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

function symbolsIn(model: Model, path: string): TypeSymbol[] {
  return typesIn(model, path).map((declaration) => model.declaredSymbol(declaration));
}

function isWhole({ declarations }: TypeSymbol): boolean {
  return declarations.every(({ incomplete }) => !incomplete);
}

/** The node that names a stored member. */
export function declarationOf(member: StoredMember): Node {
  return member.declaration!;
}

/** The lines of the texts that hold a word, without white space. */
export function linesWith(word: string, texts: readonly string[]): string[] {
  const pattern = wordPattern(word);
  return texts
    .flatMap((text) => linesHolding(word, text))
    .filter((line) => line.search(pattern) >= 0)
    .map((line) => line.trim().replace(/\s+/g, ' '));
}

/** Found by searching, since a file can be long and is asked about once for each of its fields. */
function linesHolding(part: string, text: string): string[] {
  const isInLine = (at: number): boolean => at >= 0 && at < text.length && text[at] !== '\n' && text[at] !== '\r';
  const lines: string[] = [];
  let start = text.indexOf(part);
  while (start >= 0 && start < text.length) {
    let end = start;
    while (isInLine(start - 1)) start--;
    while (isInLine(end)) end++;
    lines.push(text.slice(start, end));
    start = text.indexOf(part, end + 1);
  }
  return lines;
}

export function wordPattern(identifier: string): RegExp {
  return new RegExp(`(?<![\\p{L}\\p{N}_])${identifier.replace(/[^\p{L}\p{N}_]/gu, '.')}(?![\\p{L}\\p{N}_])`, 'gu');
}

/**
 * The sites whose value the change left as it was. `before` is asked for only when an asset that holds one was
 * edited too.
 */
export function unmigrated({ changes }: ChangeContext, sites: readonly Site[], before: () => readonly Site[]): Site[] {
  const basePaths = new Map(changes.map(({ basePath, headPath }) => [headPath, basePath]));
  if (!sites.some(({ path }) => basePaths.has(path))) return [...sites];
  const signature = (path: string | undefined, { identity, value }: Site): string =>
    [path, identity, value.text, ...(value.items ?? []).map(({ text }) => text)].join('\n');
  const old = new Set(before().map((site) => signature(site.path, site)));
  return sites.filter((site) => !basePaths.has(site.path) || old.has(signature(basePaths.get(site.path), site)));
}
