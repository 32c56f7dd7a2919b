import picocolors from 'picocolors';
import { levelsOf, rulePage } from '../report/rule-page.js';
import { wrap } from '../report/wrap.js';
import { loadRules } from '../rules/registry.js';
import { groupBy } from '../source/group.js';
import { columnsOf, usesColour, type Terminal } from './terminal.js';

/** With less room than this, a summary goes below its rule. */
const minSummaryWidth = 40;

export async function rulesCommand(format: 'text' | 'json', terminal: Terminal): Promise<void> {
  const rules = await loadRules();
  if (format === 'json') {
    const listed = rules.map(({ id, family, levels, summary, offByDefault = false, aliases = [], guidance }) => {
      return { id, family, levels, summary, offByDefault, aliases, guidance: guidance.links[0].url };
    });
    terminal.stdout.write(`${JSON.stringify(listed, null, 2)}\n`);
    return;
  }

  const { bold, dim } = picocolors.createColors(usesColour(terminal));
  const idWidth = Math.max(...rules.map(({ id }) => id.length));
  const levelWidth = Math.max(...rules.map((rule) => levelsOf(rule).length));
  const width = columnsOf(terminal) ?? Infinity;
  const column = idWidth + levelWidth + 6;
  for (const [family, members] of groupBy(rules, (rule) => rule.family)) {
    const rows = members.flatMap((rule) => {
      const head = `  ${rule.id.padEnd(idWidth)}  `;
      return width - column < minSummaryWidth
        ? [head + dim(levelsOf(rule)), ...wrap(rule.summary, width, '      ')]
        : wrap(rule.summary, width, `${head}${dim(levelsOf(rule).padEnd(levelWidth))}  `, ' '.repeat(column));
    });
    terminal.stdout.write(`${bold(family)}\n${rows.join('\n')}\n\n`);
  }
  terminal.stdout.write('"ghostref explain RULE" prints a rule\'s page.\n');
}

const widestText = 100;

/** `name` is a rule, a family, or another tool's id for a rule. */
export async function explainCommand(name: string, terminal: Terminal): Promise<void> {
  const isName = (other: string): boolean => other.toLowerCase() === name.toLowerCase();
  const meant = (await loadRules()).filter(({ id, aliases = [] }) => isName(id) || aliases.some(isName));
  const rules = meant.length > 0 ? meant : await loadRules([name]);
  const { markdownForTerminal } = await import('../report/terminal-markdown.js');
  const options = { width: Math.min(columnsOf(terminal) ?? 80, widestText), colour: usesColour(terminal) };
  terminal.stdout.write(rules.map((rule) => markdownForTerminal(rulePage(rule), options)).join('\n'));
}
