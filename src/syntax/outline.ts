// Most files are read only for their declarations, so the grammar is first shown them without their bodies.
import { slotsPerNode, type FlatTree } from './raw-tree.js';
import { islandAt, skipTrivia } from './scanner.js';
import type { Span } from './tree.js';

/** What the grammar is shown only the first and last character of. */
export interface Body extends Span {
  /** Set for what is never parsed: a type of another configuration, or comments with the space around them. */
  readonly isUnwanted: boolean;
}

/** A shorter body costs less to parse now than to come back to. */
const shortestBody = 60;

const opensType = /(?:^|\s)(?:class|struct|interface|record|namespace)\s+@?[\p{L}_]/u;
const opensNamespace = /(?:^|\s)namespace\s/;
const opensBody = /\)$|(?:^|\s)(?:get|set|init|add|remove)$/;
const commentRun = /(?:\/\/[^\r\n]*[\r\n][ \t\r\n]*){1,200}/y;
const bracketed = /\([^()]*\)/g;

/**
 * The bodies of methods and accessors, braces included, found by counting braces. What it is unsure of is left out,
 * and so is parsed with the declarations. Undefined when the braces do not balance. An outermost type or namespace for which
 * `isUnwanted` holds counts as one body.
 */
export function bodiesIn(text: string, isUnwanted?: (span: Span) => boolean): Body[] | undefined {
  const bodies: Body[] = [];
  const landmark = /[{};/"']/g;
  let head = '';
  let headStart = 0;
  let copied = 0;
  let depth = 0;
  /** How many of the open braces are those of namespaces whose own heads are not wanted. */
  let openNamespaces = 0;
  for (let match = landmark.exec(text); match; match = landmark.exec(text)) {
    const { 0: char, index } = match;
    if (char !== '{' && char !== '}' && char !== ';') {
      const island = islandAt(text, index);
      if (!island) continue;
      head += `${text.slice(copied, island.start)} `;
      const comments = island.kind === 'comment' ? spacedComments(text, island.start) : undefined;
      if (comments) bodies.push({ ...comments, isUnwanted: true });
      copied = landmark.lastIndex = comments?.end ?? island.end;
      continue;
    }
    head += char === '{' ? text.slice(copied, index) : '';
    const role = char === '{' ? roleOfBrace(head.trimEnd(), depth) : undefined;
    if (role === 'container') {
      const mayDrop = depth === openNamespaces && isUnwanted?.({ start: headStart, end: index }) === true;
      const end = mayDrop ? closingBraceAfter(text, index) : undefined;
      if (end !== undefined && isUnwanted!({ start: index, end })) {
        bodies.push({ start: index, end, isUnwanted: true });
        landmark.lastIndex = end;
      } else {
        depth++;
        if (mayDrop && opensNamespace.test(head)) openNamespaces++;
      }
    } else if (char === '}') {
      openNamespaces = Math.min(openNamespaces, --depth);
    } else if (role) {
      const end = closingBraceAfter(text, index);
      if (end === undefined) return undefined;
      if (role === 'body' && end - index >= shortestBody && !continuesExpression(text, end))
        bodies.push({ start: index, end, isUnwanted: false });
      landmark.lastIndex = end;
    }
    head = '';
    headStart = copied = landmark.lastIndex;
  }
  return depth === 0 ? bodies : undefined;
}

/** The comments from `offset` on, if white space stands on both sides of them and they do not open or close the file. */
function spacedComments(text: string, offset: number): Span | undefined {
  commentRun.lastIndex = offset;
  const end = commentRun.test(text) ? commentRun.lastIndex : text.length;
  const isSpaced = /[ \t\n]/.test(text.charAt(offset - 1)) && end < text.length;
  return isSpaced && text.slice(0, offset).trimStart() !== '' ? { start: offset - 1, end } : undefined;
}

function roleOfBrace(head: string, depth: number): 'container' | 'body' | 'other' {
  const outside = head.replace(bracketed, '@').replace(bracketed, '@');
  // What follows an initializer's braces, or lies in an open parenthesis, is still part of an expression.
  if (/[=()]|^\s*[,.?:]/.test(outside)) return 'other';
  if (opensType.test(outside.replace(/\swhere\s[^]*/, ''))) return 'container';
  if (depth === 0 || /\benum\s/.test(outside)) return 'other';
  if (opensBody.test(head)) return 'body';
  return /@\s*(where\s[^]*)$/.test(outside) ? 'body' : 'container';
}

function continuesExpression(text: string, offset: number): boolean {
  return /[,.?:;)]/.test(text.charAt(skipTrivia(text, offset)));
}

function closingBraceAfter(text: string, open: number): number | undefined {
  const landmark = /[{}/"']/g;
  landmark.lastIndex = open;
  for (let depth = 0; landmark.test(text);) {
    const index = landmark.lastIndex - 1;
    if (text[index] === '{') depth++;
    else if (text[index] !== '}') landmark.lastIndex = islandAt(text, index)?.end ?? index + 1;
    else if (--depth === 0) return index + 1;
  }
  return undefined;
}

/** The text with each body emptied to `{}`. */
export function withoutBodies(text: string, bodies: readonly Span[]): string {
  const kept = bodies.map(({ start }, index) => text.slice(index === 0 ? 0 : bodies[index - 1]!.end - 1, start + 1));
  return kept.join('') + text.slice(bodies.length === 0 ? 0 : bodies.at(-1)!.end - 1);
}

/** Moves the offsets of a tree of `withoutBodies` to those of the whole text. */
export function restoreOffsets(tree: FlatTree, bodies: readonly Span[]): FlatTree {
  /** Where each body's closing brace stands in the short text, and how much was cut up to it. */
  const closings: number[] = [];
  const cuts = [0];
  for (const { start, end } of bodies) {
    closings.push(start + 1 - cuts.at(-1)!);
    cuts.push(cuts.at(-1)! + end - start - 2);
  }
  let passed = 0;
  for (let index = 0; index < tree.length; index += slotsPerNode) {
    const [start, end] = [tree[index + 1]!, tree[index + 2]!];
    while (passed < closings.length && closings[passed]! <= start) passed++;
    let within = passed;
    while (within < closings.length && closings[within]! < end) within++;
    tree[index + 1] = start + cuts[passed]!;
    tree[index + 2] = end + cuts[within]!;
  }
  return tree;
}
