// `/ghostref ignore [ID…] REASON`, in a reply or in the pull request's conversation.
import { distance } from 'fastest-levenshtein';
import { digest } from '../../review/fingerprints.js';
import type { Level } from '../../rules/rule.js';
import { hasMarker } from './marker.js';

export type Command =
  /** Without ids, it is about the thread that it is in. The reason may be empty. */
  { readonly kind: 'ignore'; readonly ids: readonly string[]; readonly reason: string } | { readonly kind: 'mistyped' };

/** Undefined for a comment that is not meant as a command. Only a quotation may stand before one. */
export function parseCommand(body: string | undefined): Command | undefined {
  if (body === undefined || hasMarker(body)) return undefined;
  const lines = body.split(/\r?\n/).filter((line) => line.trim() !== '' && !line.startsWith('>'));
  const match = /^ {0,3}\/ghostref +ignore(?:$|[\s:](.*))/i.exec(lines[0] ?? '');
  if (!match) return outsideFences(lines).some(looksLikeCommand) ? { kind: 'mistyped' } : undefined;
  const [, ids, reason] = /^((?:[\s,`]*gr-\w+`?)*)[\s,:]*(.*)/i.exec(match[1] ?? '')!;
  return { kind: 'ignore', ids: ids!.toLowerCase().match(/gr-\w+/g) ?? [], reason: reason!.trim() };
}

function outsideFences(lines: readonly string[]): string[] {
  let isInFence = false;
  return lines.filter((line) => {
    if (/^ {0,3}(```|~~~)/.test(line)) isInFence = !isInFence;
    return !isInFence;
  });
}

/** Such as `/ghostref dismiss`, `/ghostrf ignore`, `/ghostref-ignore` or `@ghostref ignore`. */
function looksLikeCommand(line: string): boolean {
  const words = /^\s*`?([/@]?)([a-z-]{6,20}?)(?:\[bot\]|-?ignore)?(?:$|[\s:`]+(\w*))/.exec(line.toLowerCase());
  const [, sign, name, verb] = words ?? [];
  return name !== undefined && distance(name, 'ghostref') <= 2 && (sign === '/' || verb === 'ignore');
}

/** It holds the level, so that to dismiss a warning is not to dismiss the error that it may become. */
export function findingId({ fingerprint, level }: { readonly fingerprint: string; readonly level: Level }): string {
  return `gr-${digest(fingerprint, level).slice(0, 8)}`;
}

/** The id with which a person lets one commit through, although its review could not finish. */
export function unfinishedId(headSha: string): string {
  return `gr-${digest(headSha).slice(0, 8)}`;
}

/** Names a comment, from its GraphQL id. */
export function commandId(nodeId: string): string {
  return digest(nodeId).slice(0, 12);
}

export function ignoreCommand(id: string): string {
  return `/ghostref ignore ${id} REASON`;
}
