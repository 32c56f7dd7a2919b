// A rule's guidance as Markdown: the one source of docs/rules, `explain`, the served pages and the comments.
import type { Grade, Rule } from '../rules/rule.js';
import { groupBy } from '../source/group.js';
import { codeSpan, link, tableCell } from './markdown.js';
import { fixedExample, reportedExample } from './rule-example.js';

export function rulePage(rule: Rule): string {
  const { why, bad, good, links } = rule.guidance;
  const blocks = [
    `# ${rule.id}`,
    rule.summary,
    factsOf(rule),
    '## Why it fails',
    why.trim(),
    '## Example',
    ...reportedExample(bad),
    '## How to fix it',
    ...fixedExample(bad, good),
    '## Levels',
    ...kindsOf(rule),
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
  if (!rule.visit && !rule.assets) facts.push('It compares two versions, so it runs in a review and not in `check`');
  return facts.map((fact) => `- ${fact}`).join('\n');
}

const gradeNames: Record<Grade, string> = {
  error: 'Error',
  warning: 'Warning',
  notice: 'Notice',
  advice: 'Style advice, shown only if you turn the rule on by name',
};

function kindsOf({ kinds }: Rule): string[] {
  const byGrade = groupBy(Object.keys(kinds), (kind) => kinds[kind]!);
  const rows = Object.entries(gradeNames).flatMap(([grade, name]) => {
    const members = byGrade.get(grade as Grade);
    return members ? `- ${name}: ${members.map(codeSpan).join(', ')}` : [];
  });
  return [
    'The level depends on the kind of evidence that ghostref found. It can be lower where no player is affected.',
    rows.join('\n'),
  ];
}

function silencing({ id, aliases = [], guidance, assets, family }: Rule): string[] {
  const comment = `To silence one finding, put ${codeSpan(`// ghostref-ignore ${id}: reason`)} on or above its line.`;
  const ways = [
    family !== 'import' &&
      (assets
        ? `${comment} For a finding in an asset, put it on the field or class that the finding is about.`
        : comment),
    `To turn the rule off, set ${codeSpan(`${id}: off`)} under \`rules\` in \`.github/ghostref.yml\`. Use \`overrides\` to do that for some folders only.`,
    aliases.length > 0 && `If you already suppress ${aliases.map(codeSpan).join(', ')}, that silences this rule too.`,
  ];
  return [guidance.silence.trim(), ways.flatMap((way) => (way ? `- ${way}` : [])).join('\n')];
}
