import type { Model } from '../../semantics/model.js';
import { textOf } from '../../syntax/expressions.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';

const keywords = new Set(
  `abstract as await base bool break byte case catch char checked class const continue decimal default delegate do double
  else enum event explicit extern false field finally fixed float for foreach goto if implicit in int interface internal is
  lock long namespace new null object operator out override params private protected public readonly ref return sbyte
  sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe
  ushort using value var virtual void volatile while`.split(/\s+/),
);

/**
 * A name for a new local at `at`, made from a hint such as a type's name. It is used nowhere in the member, so it
 * neither clashes with a local nor hides a field that the member reads.
 */
export function freshName(_model: Model, at: Node, hint: string): string {
  const member = ancestor(at, 'method', 'property', 'field') ?? at.file.root;
  const used = new Set(textOf(member).match(/[\p{L}\p{N}_]+/gu));
  const base = hint.replace(/[^\p{L}\p{N}]/gu, '').replace(/^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (head) => head.toLowerCase());
  const stem = /^\p{L}/u.test(base) ? base : 'found';
  const isFree = (name: string): boolean => !used.has(name) && !keywords.has(name);
  if (isFree(stem)) return stem;
  const found = `found${stem[0]!.toUpperCase()}${stem.slice(1)}`;
  for (let number = 1; ; number++) {
    const name = number === 1 ? found : `${found}${number}`;
    if (isFree(name)) return name;
  }
}
