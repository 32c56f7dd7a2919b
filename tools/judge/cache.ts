// Keeps Roslyn's account of a project, which takes far longer than ours.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Subject } from './fixes.js';
import type { FileFacts } from './messages.js';

export async function cachedUses({ compiler, project }: Subject, folder: string): Promise<FileFacts[]> {
  const inputs = JSON.stringify([compiler.version, project, project.references.map(lastChangeIn)]);
  const path = join(folder, `${createHash('sha1').update(inputs).digest('hex')}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8'));

  const facts = await compiler.uses(project);
  mkdirSync(folder, { recursive: true });
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, JSON.stringify(facts));
  renameSync(draft, path);
  return facts;
}

function lastChangeIn(folder: string): number {
  const names = ['.', ...(readdirSync(folder, { recursive: true }) as string[])];
  return names.reduce((last, name) => Math.max(last, statSync(join(folder, name)).mtimeMs), 0);
}
