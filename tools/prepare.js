// npm runs this on every install from source. Under `-g` or NODE_ENV=production it has left out the build tools.
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkout, installApart, manifest, runIn } from './build-apart.js';

const buildTools = ['esbuild', 'typescript', '@types/node'];

async function buildIn(folder) {
  const options = { stdio: ['ignore', 'inherit', 'inherit'] };
  await runIn(folder, process.execPath, ['tools/build.js'], options);
  await runIn(
    folder,
    process.execPath,
    ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly', '--noCheck'],
    options,
  );
}

async function buildApart() {
  const folder = mkdtempSync(join(tmpdir(), 'ghostref-'));
  try {
    await installApart(folder, [...buildTools, ...manifest.bundleDependencies]);
    await buildIn(folder);
    rmSync(join(checkout, 'dist'), { recursive: true, force: true });
    for (const path of ['dist', ...manifest.bundleDependencies.map((name) => `node_modules/${name}`)]) {
      cpSync(join(folder, path), join(checkout, path), { recursive: true });
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

// For `npm install -g GIT_URL`, npm runs a second install in a temporary clone. That one is global too, and puts a link to
// the clone where the package belongs; npm then unpacks through the link and deletes the clone. So the link is taken away
// again. package.json bundles one small package, since only then does npm unpack ghostref before its dependencies.
const {
  npm_config_global: isGlobal,
  npm_config_global_prefix: prefix,
  _PACOTE_NO_PREPARE_: isSecondInstall,
} = process.env;
const isGlobalFromGit = isGlobal === 'true' && prefix !== undefined && /[\\/]git-clone[^\\/]*[\\/]?$/.test(checkout);

function removeLinkToClone() {
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', manifest.name);
  if (!existsSync(place) || realpathSync(place) !== realpathSync(checkout)) return;
  unlinkSync(place);
  mkdirSync(place);
}

if (buildTools.every((name) => existsSync(join(checkout, 'node_modules', name)))) {
  await buildIn(checkout);
} else if (!isGlobalFromGit) {
  await buildApart();
} else if (!isSecondInstall) {
  removeLinkToClone();
  await buildApart();
}
