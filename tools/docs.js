// Writes docs/rules/ and the settings schema from the built rules. With --check it only reports what is out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { ruleIndex, rulePage } from '../dist/report/rule-page.js';
import { settingsJsonSchema } from '../dist/review/settings/schema.js';
import { loadRules } from '../dist/rules/registry.js';

const { values: flags } = parseArgs({
  options: {
    check: { type: 'boolean' },
    out: { type: 'string', default: fileURLToPath(new URL('../docs', import.meta.url)) },
  },
});

const notice = '<!-- Written by `npm run docs` from src/rules. Edit the rule, not this page. -->\n\n';
const rules = await loadRules();
const wanted = new Map([
  ['ghostref.schema.json', `${JSON.stringify(settingsJsonSchema(), null, 2)}\n`],
  ['rules/README.md', notice + ruleIndex(rules, ({ id }) => `${id}.md`)],
  ...rules.map((rule) => [`rules/${rule.id}.md`, notice + rulePage(rule)]),
]);

const at = (path) => join(flags.out, path);
const present = existsSync(at('rules')) ? readdirSync(at('rules')).map((name) => `rules/${name}`) : [];
const contentOf = (path) => (existsSync(at(path)) ? readFileSync(at(path), 'utf8') : undefined);
const stale = [...new Set([...wanted.keys(), ...present])].filter((path) => contentOf(path) !== wanted.get(path));

if (!flags.check) {
  mkdirSync(at('rules'), { recursive: true });
  for (const path of stale) {
    if (wanted.has(path)) writeFileSync(at(path), wanted.get(path));
    else rmSync(at(path));
  }
  console.log(`Updated ${stale.length} of ${wanted.size} generated files.`);
} else if (stale.length > 0) {
  console.error(`Out of date; run "npm run docs":\n${stale.map((path) => `  docs/${path}`).join('\n')}`);
  process.exitCode = 1;
}
