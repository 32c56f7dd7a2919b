// A rule's guidance as Markdown: the one source of docs/rules, `explain`, the served pages and the comments.
import type { Rule } from '../rules/rule.js';
import { groupBy } from '../source/group.js';
import { codeSpan, link, tableCell } from './markdown.js';
import { mendedExample, reportedExample } from './rule-example.js';

export function rulePage(rule: Rule): string {
  const { why, bad, good, links } = rule.guidance;
  const blocks = [
    `# ${rule.id}`,
    rule.summary,
    factsOf(rule),
    '## Why it fails',
    why.trim(),
    '## Reported',
    ...reportedExample(bad),
    '## Mended',
    ...mendedExample(bad, good),
    '## When to silence it',
    ...silencing(rule),
    '## Further reading',
    links.map(({ title, url }) => `- ${link(title, url)}`).join('\n'),
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** A table of rules for each family. */
export function ruleIndex(rules: readonly Rule[], hrefOf: (rule: Rule) => string): string {
  const sections = Array.from(
    groupBy(rules, (rule) => rule.family),
    ([family, members]) => {
      const rows = members.map(
        (rule) => `| [${rule.id}](${hrefOf(rule)}) | ${levelsOf(rule)} | ${tableCell(rule.summary)} |`,
      );
      return [`## ${family}`, '', '| Rule | Level | Reports |', '|---|---|---|', ...rows].join('\n');
    },
  );
  return `${['# Rules', ...sections].join('\n\n')}\n`;
}

export function levelsOf(rule: Rule): string {
  return rule.offByDefault ? 'off' : rule.levels.join(', ');
}

function factsOf(rule: Rule): string {
  const facts = [`Family: ${rule.family}`, `Level: ${rule.levels.join(', ')}`];
  if (rule.offByDefault) facts.push(`Off by default: set ${codeSpan(`${rule.id}: on`)} under \`rules\``);
  if (!rule.visit && !rule.assets) facts.push('Compares two versions, so it runs in a review only');
  return facts.map((fact) => `- ${fact}`).join('\n');
}

function silencing({ id, aliases = [], guidance, assets, family }: Rule): string[] {
  const setting = `set ${codeSpan(`${id}: off`)} under \`rules\` or \`overrides\` in \`.github/ghostref.yml\``;
  const comment = `put ${codeSpan(`// ghostref-ignore ${id}: reason`)} on or above the line`;
  const inAssets = assets ? ' (for a finding in an asset, the field or class that it is about)' : '';
  const ways = family === 'import' ? setting : `${comment}${inAssets}, or ${setting}`;
  const others = aliases.length > 0 ? ` Suppressions of ${aliases.map(codeSpan).join(', ')} count too.` : '';
  return [guidance.silence.trim(), `To silence it, ${ways}.${others}`];
}
