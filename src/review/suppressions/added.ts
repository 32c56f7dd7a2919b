import type { Rule } from '../../rules/rule.js';
import { groupBy } from '../../source/group.js';
import { linesOf } from '../../syntax/lines.js';
import type { SuppressionNote } from '../finding.js';
import type { Comparison } from '../introduced.js';
import type { Runner } from '../runner.js';
import { namesRule, type Suppression } from './suppression.js';
import { notesOf } from './suppressions.js';

/** The suppressions of our rules that a head file holds and its old version does not. */
export function addedSuppressions(headPath: string, comparison: Comparison, rules: readonly Rule[]): SuppressionNote[] {
  const listIn = (runner: Runner, path: string | undefined): Listed[] => {
    const file = path === undefined ? undefined : runner.model.file(path);
    if (!file) return [];
    return runner.suppressions
      .in(file)
      .filter((found) => found.source === 'ghostref' || rules.some((rule) => namesRule(found, rule)))
      .map((suppression) => {
        const { source, names, line, firstLine, lastLine } = suppression;
        const kind = [source, names, firstLine === lastLine].join(' ');
        const lines = [line, firstLine].map((shown) => linesOf(file).lineText(shown).replace(/\s/g, ''));
        return { suppression, kind, exact: [kind, ...lines].join('\n') };
      });
  };

  let added = listIn(comparison.head, headPath);
  let old = added.length === 0 ? [] : listIn(comparison.base, comparison.basePathOf(headPath));
  for (const likeness of ['exact', 'kind'] as const) {
    const waiting = groupBy(old, (listed) => listed[likeness]);
    added = added.filter((listed) => !waiting.get(listed[likeness])?.pop());
    old = [...waiting.values()].flat();
  }
  return notesOf(
    headPath,
    added.map(({ suppression }) => suppression),
  );
}

interface Listed {
  readonly suppression: Suppression;
  /** Equal for suppressions that silence the same rules in the same way. */
  readonly kind: string;
  /** Equal only if they also stand at the same code. */
  readonly exact: string;
}
