// Small rules with obvious behaviour, so that these tests judge the engine and not a real rule.
import { check } from '../../src/review/check.js';
import type { Analysis } from '../../src/review/finding.js';
import type { AnalysisOptions } from '../../src/review/options.js';
import { review } from '../../src/review/review.js';
import { defineRule, type Report, type Rule } from '../../src/rules/rule.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { textOf } from '../../src/syntax/expressions.js';
import type { MemberAccess } from '../../src/syntax/tree.js';

export type Files = Record<string, string | Uint8Array>;

/** Reports every `?.`: as an error in a file that says `Grave`, or else as a warning. */
export function probeWith(extra: (node: MemberAccess) => Partial<Report> = () => ({}), rule: Partial<Rule> = {}): Rule {
  return defineRule(
    {
      id: 'probe',
      family: 'lifetime',
      summary: 'Every conditional access',
      aliases: ['UNT0008', 'CS0660', 'Unity.NoNullPropagation'],
      guidance: { why: '', bad: '', good: '', silence: '', links: [{ title: 'Docs', url: 'https://example.com/' }] },
      visit: {
        member(node, { report }) {
          if (!node.conditional) return;
          const kind = node.file.text.includes('Grave') ? 'error' : 'warning';
          report({ at: node, kind, title: 'Title', message: 'Message.', symbol: textOf(node.target), ...extra(node) });
        },
      },
      ...rule,
    },
    { error: 'error', warning: 'warning', notice: 'notice' },
  );
}

export const probe = probeWith();

/** Reports each line of a prefab that starts with `empty`, with the cause in `empty KIND:NAME`. Throws on `throw`. */
export const assetProbe = probeWith(undefined, {
  id: 'asset-probe',
  visit: {},
  assets: {
    suffixes: ['.prefab'],
    check(paths, { model, report }) {
      for (const [path, bytes] of model.snapshot.readMany(paths)) {
        for (const [index, text] of Buffer.from(bytes!).toString().split('\n').entries()) {
          if (text === 'throw') throw new Error('broken');
          if (!text.startsWith('empty')) continue;
          const at = { path, line: index + 1, text, key: text };
          const cause = text.includes(':') ? { key: text.split(' ')[1] } : undefined;
          report({ at, kind: 'warning', title: 'Title', message: 'Message.', symbol: text, cause });
        }
      }
    },
  },
});

/** A class whose first member line is line 2. */
export const type = (name: string, ...members: string[]) => [`class ${name} {`, ...members, '}', ''].join('\n');

/** A class with one method, whose first statement line is line 3. */
export const script = (...statements: string[]) => type('A', 'void Run() {', ...statements, '}');

export const checked = (files: Files, options: AnalysisOptions = {}) =>
  check({ snapshot: memorySnapshot(files), rules: [probe], ...options });

export const reviewed = (base: Files, head: Files, options: AnalysisOptions = {}) =>
  review({ base: memorySnapshot(base), head: memorySnapshot(head), rules: [probe], ...options });

export const placesOf = ({ findings }: Analysis) => findings.map(({ path, line }) => `${path}:${line}`);
