import { rootOf, runGrammar } from '../grammar.js';
import { maskForGrammar } from '../mask.js';
import type { RawNode } from '../raw-tree.js';
import type { Span } from '../tree.js';

/** Parses a piece that the grammar misread, set in a statement where it has only one reading. */
export function reread(text: string, { start, end }: Span, prefix: string, suffix: string): RawNode | undefined {
  const source = maskForGrammar(prefix + text.slice(start, end) + suffix, []);
  const root = rootOf(runGrammar(source), start - prefix.length);
  return root.isDamaged ? undefined : root.find('global_statement')?.child(0);
}

/** The target of an assignment as it was written, where `maskRareForms` showed the grammar a name. */
export function unmaskedTarget(raw: RawNode, text: string): RawNode {
  const isName = raw.type === 'identifier' || raw.type === 'member_access_expression';
  const isMasked = isName && (text[raw.end - 1] === ')' || text[raw.start] === '*');
  return (isMasked && reread(text, raw, '_=', ';')?.child(0).child(2)) || raw;
}
