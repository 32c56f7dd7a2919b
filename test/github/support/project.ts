// A tiny Unity project, and scripts with a known number of hazards.
import type { Files } from '../../support/github/index.js';

export const settingsPath = '.github/ghostref.yml';

export const project: Files = {
  'Assets/Enemy.cs': `using UnityEngine;
public class Enemy : MonoBehaviour
{
    public void Hit(string how = "") { Destroy(gameObject); }
}
`,
};

export function script(name: string, ...members: string[]): string {
  const body = members.flatMap((member) => member.split('\n')).map((line) => `    ${line}\n`);
  return `using UnityEngine;\npublic class ${name} : MonoBehaviour\n{\n${body.join('')}}\n`;
}

/** Two lines: a field, and a method with a warning (`unity-null-conditional`) that has a safe fix. */
export function hazard(field: string): string {
  return `public Enemy ${field};\npublic void Hit_${field}() { ${field}?.Hit(); }`;
}

export function mended(field: string): string {
  return `public Enemy ${field};\npublic void Hit_${field}() { if (${field} != null) ${field}.Hit(); }`;
}

/** One line with an error (`new-unity-object`). */
export const blunder = 'public Enemy Spawn() { return new Enemy(); }';

export function turret(...members: string[]): Files {
  return { 'Assets/Turret.cs': script('Turret', ...members) };
}

/** Errors that each have a cause of their own. */
export function blunders(count: number): Files {
  const names = Array.from({ length: count }, (_, index) => `Spawner${String(index).padStart(2, '0')}`);
  return Object.fromEntries(
    names.map((name) => [`Assets/${name}.cs`, script(name, `public ${name} Copy() { return new ${name}(); }`)]),
  );
}

export function hazards(count: number): string[] {
  return Array.from({ length: count }, (_, index) => hazard(`enemy${index}`));
}
