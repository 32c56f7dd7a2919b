// A rule is registered by being a file in its family's folder.
import { idsIn, importRule } from './rule-files.js';
import type { Family, Rule } from './rule.js';

export const families: readonly Family[] = [
  'lifetime',
  'nullness',
  'startup',
  'serialization',
  'wiring',
  'equality',
  'culture',
  'frame',
  'import',
];

let listed: Map<string, Family> | undefined;

function familiesById(): Map<string, Family> {
  return (listed ??= new Map(families.flatMap((family) => idsIn(family).map((id) => [id, family] as const))));
}

/** Every rule's id, family by family. No rule is imported. */
export function ruleIds(): string[] {
  return [...familiesById().keys()];
}

export function familyOf(id: string): Family | undefined {
  return familiesById().get(id);
}

export async function findRule(id: string): Promise<Rule | undefined> {
  const family = familyOf(id);
  if (!family) return undefined;
  const rule = await importRule(family, id);
  if (rule?.id !== id || rule.family !== family) {
    throw new Error(`rules/${family}/${id} must export a rule with that id and family as its default`);
  }
  return rule;
}

/** Imports the rules with these ids or in these families; by default all. It rejects on a name that is neither. */
export async function loadRules(names: readonly string[] = families): Promise<Rule[]> {
  const valid = [...ruleIds(), ...families];
  const unknown = names.find((name) => !valid.includes(name));
  if (unknown !== undefined) {
    const { nearestName } = await import('./nearest-name.js');
    throw new Error(`There is no rule "${unknown}". Did you mean "${nearestName(unknown, valid)}"?`);
  }
  const ids = ruleIds().filter((id) => names.includes(id) || names.includes(familyOf(id)!));
  return Promise.all(ids.map(async (id) => (await findRule(id))!));
}
