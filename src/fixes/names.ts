import { memoized, type Model } from '../semantics/model.js';
import { textOf } from '../syntax/expressions.js';
import type { Node } from '../syntax/tree.js';
import { ancestor } from '../syntax/walk.js';

const keywords = new Set(
  `abstract as await base bool break byte case catch char checked class const continue decimal default delegate do double
  else enum event explicit extern false field finally fixed float for foreach goto if implicit in int interface internal is
  lock long namespace new null object operator out override params private protected public readonly ref return sbyte
  sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe
  ushort using value var virtual void volatile while`.split(/\s+/),
);

/** The names that fixes in a member have taken, by the place and hint that asked for them. */
const namesGivenIn = memoized((_model: Model, _member: Node) => new Map<string, string>());

/**
 * A name for a new local at `at`, made from a hint such as a type's name. It hides nothing that is in scope, and
 * neither the member nor another fix in it uses it.
 */
export function freshName(model: Model, at: Node, hint: string): string {
  const member = ancestor(at, 'method', 'property', 'field') ?? at.file.root;
  const given = namesGivenIn(model, member);
  const key = `${at.start}-${at.end} ${hint}`;
  if (!given.has(key)) {
    const used = new Set([...(textOf(member).match(/[\p{L}\p{N}_]+/gu) ?? []), ...given.values(), ...keywords]);
    given.set(
      key,
      firstUnused(camelCase(hint), (name) => used.has(name) || model.lookup(name, at) !== undefined),
    );
  }
  return given.get(key)!;
}

function camelCase(hint: string): string {
  const letters = hint.replace(/^\P{L}+|[^\p{L}\p{N}]/gu, '') || 'item';
  return letters.replace(/^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (head) => head.toLowerCase());
}

function firstUnused(stem: string, isUsed: (name: string) => boolean): string {
  const found = `found${stem[0]!.toUpperCase()}${stem.slice(1)}`;
  let name = isUsed(stem) ? found : stem;
  for (let number = 2; isUsed(name); number++) name = `${found}${number}`;
  return name;
}
