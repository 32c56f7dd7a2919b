// Builds ghostref where its development packages are not installed: in a folder apart, with only the packages named.
// It runs from a bare checkout, so it imports only Node's own modules.
import { spawn } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('..', import.meta.url));
export const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));

const neededToBuild = ['src', 'tools/build.js', 'tools/bundle.js', 'package-lock.json', 'tsconfig.json'];

/** Copies the source to `folder`, and installs these packages there at the versions of the lock file. */
export async function installApart(folder, names) {
  for (const path of neededToBuild) cpSync(join(checkout, path), join(folder, path), { recursive: true });
  const versions = { ...manifest.devDependencies, ...manifest.dependencies };
  const dependencies = Object.fromEntries(names.map((name) => [name, versions[name]]));
  const trimmed = { ...manifest, scripts: {}, dependencies, devDependencies: {}, bundleDependencies: [] };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(trimmed));
  await npm(folder, 'install --ignore-scripts --no-audit --no-fund');
}

/** `words` must be our own: on Windows npm is a batch file, which only a shell can start. */
export function npm(folder, words) {
  return runIn(folder, `npm ${words} --loglevel=error`, [], { shell: true });
}

export function runIn(cwd, command, args, options = {}) {
  // No package sees a token. And under `npm install -g`, npm's own variables would make this install global too.
  const isKept = (name) => !/^(INPUT_TOKEN|GITHUB_TOKEN|GH_TOKEN|npm_config_(global|location|prefix))$/i.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => isKept(name)));
  return new Promise((resolve, reject) => {
    const fail = (why) =>
      reject(new Error(`Installing ghostref failed at "${[command, ...args].join(' ')}" (${why}).`));
    spawn(command, args, { cwd, env, stdio: ['ignore', 'ignore', 'inherit'], ...options })
      .on('error', (error) => fail(error.message))
      .on('close', (code) => (code === 0 ? resolve() : fail(`exit code ${code}`)));
  });
}
