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
