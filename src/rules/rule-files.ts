// Where the rules lie. In the bundled command line, tools/bundle.js puts a fixed list in this module's place.
import { readdirSync } from 'node:fs';
import type { Family, Rule } from './rule.js';

/** `.ts` when run from source, `.js` when built. */
const extension = import.meta.url.slice(import.meta.url.lastIndexOf('.'));

export function idsIn(family: Family): string[] {
  return readdirSync(new URL(`./${family}/`, import.meta.url))
    .filter((name) => name.endsWith(extension))
    .map((name) => name.slice(0, -extension.length))
    .sort();
}

export async function importRule(family: Family, id: string): Promise<Rule | undefined> {
  const location = new URL(`./${family}/${id}${extension}`, import.meta.url);
  return ((await import(location.href)) as { default?: Rule }).default;
}
