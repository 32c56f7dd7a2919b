import { readFile, rename, writeFile } from 'node:fs/promises';
import { parseEnv } from 'node:util';
import type { Environment } from '../config.js';

export async function readEnvFile(path: string): Promise<Environment> {
  return parseEnv(await textOf(path)) as Environment;
}

/** Sets variables and keeps every other line. The file holds secrets, so only its owner may read it. */
export async function writeEnvFile(path: string, values: Readonly<Record<string, string>>): Promise<void> {
  const text = await textOf(path);
  // Of two lines for one name, the later counts.
  const added = Object.entries(values).map(([name, value]) => `${name}="${value.replaceAll('\n', '\\n')}"\n`);
  const draft = `${path}.${process.pid}.tmp`;
  await writeFile(draft, [text, text === '' || text.endsWith('\n') ? '' : '\n', ...added].join(''), { mode: 0o600 });
  await rename(draft, path);
}

function textOf(path: string): Promise<string> {
  return readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return '';
    throw error;
  });
}
