import type { NameUse } from '../analysis/string-names/index.js';
import { code } from '../diagnostics/quote.js';
import type { ProposedFix } from '../diagnostics/report.js';
import { replace } from './edits.js';

/** Puts the nearest name, by default as a literal, in the place of a literal. A constant may have other uses. */
export function useNearestName({ node, nearest }: NameUse, text = JSON.stringify(nearest)): ProposedFix | undefined {
  if (nearest === undefined || node.kind !== 'literal') return undefined;
  return { safety: 'review', description: `Use ${code(text)}`, edits: [replace(node, text)] };
}
