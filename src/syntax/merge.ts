// Folds the trees of a file's `#if` configurations into one.
import type { CompilationUnit, Member, NamespaceDeclaration, Span, TypeDeclaration } from './tree.js';

type Container = CompilationUnit | NamespaceDeclaration | TypeDeclaration;
type Declaration = NamespaceDeclaration | TypeDeclaration | Member;

/** The parts of a span that lie in the branches. */
export function clipped(span: Span, branches: readonly Span[]): Span[] {
  return branches
    .filter((branch) => overlaps(branch, span))
    .map(({ start, end }) => ({ start: Math.max(start, span.start), end: Math.min(end, span.end) }));
}

function overlaps(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

/** Adds to `target` what `other` has in the `fresh` branches, which no earlier configuration switched on. */
export function mergeConfiguration(target: Container, other: Container, fresh: readonly Span[]): void {
  const isFresh = (span: Span): boolean => fresh.some((branch) => overlaps(branch, span));
  if ('usings' in target && 'usings' in other) {
    Object.assign(target, { usings: inOrder([...target.usings, ...other.usings.filter(isFresh)]) });
  }
  if ('attributes' in target && 'attributes' in other) {
    Object.assign(target, { attributes: inOrder([...target.attributes, ...other.attributes.filter(isFresh)]) });
  }
  if (target.kind === 'type' && other.kind === 'type' && other.incomplete) Object.assign(target, { incomplete: true });

  const members: Declaration[] = [...target.members];
  for (const declaration of other.members.filter(isFresh)) {
    const known = members.find((member) => isSameDeclaration(member, declaration));
    if (!known) members.push(declaration);
    else if ('alternates' in known) Object.assign(known, { alternates: [...known.alternates, declaration] });
    else mergeConfiguration(known, declaration as Container, fresh);
  }
  Object.assign(target, { members: inOrder(members) });
}

/** Branches can give one body several headers, or one header several bodies. */
function isSameDeclaration(a: Declaration, b: Declaration): boolean {
  return a.kind === b.kind && (a.end === b.end || nameStart(a) === nameStart(b));
}

function nameStart(declaration: Declaration): number {
  if (declaration.kind === 'namespace') return declaration.start;
  return declaration.kind === 'field' ? declaration.variables[0]!.start : declaration.nameSpan.start;
}

function inOrder<Item extends Span>(items: Item[]): Item[] {
  return items.sort((a, b) => a.start - b.start);
}
