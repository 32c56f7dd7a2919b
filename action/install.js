// dist/ is not committed, so the Action builds it: in a temporary folder, from the lock file, without the test tools.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const neededToBuild = ['src', 'data', 'tools/build.js', 'tools/bundle.js', 'package-lock.json', 'tsconfig.json'];

/** The path of the built command line program. */
export function findProgram() {
  const isBuilt = [manifest.bin.ghostref, 'node_modules'].every((path) => existsSync(join(checkout, path)));
  return join(isBuilt ? checkout : build(), manifest.bin.ghostref);
}

function build() {
  const folder = mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'ghostref-'));
  for (const path of neededToBuild) cpSync(join(checkout, path), join(folder, path), { recursive: true });
  const devDependencies = { esbuild: manifest.devDependencies.esbuild };
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, scripts: {}, devDependencies }));

  const { INPUT_TOKEN: _input, GITHUB_TOKEN: _token, ...env } = process.env;
  const step = (what, command, args, options) => {
    const { status, error } = spawnSync(command, args, { cwd: folder, env, stdio: 'inherit', ...options });
    if (status !== 0) throw new Error(`${what} failed (${error?.message ?? `exit code ${status}`}).`);
  };
  // On Windows npm is a batch file, which only a shell can start.
  const install = 'npm install --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
  step('Installing ghostref with npm', install, [], { shell: true });
  step('Building ghostref', process.execPath, ['tools/build.js']);
  return folder;
}
