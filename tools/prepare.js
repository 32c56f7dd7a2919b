// npm runs this on every install from source. Under `-g` or NODE_ENV=production it has left out the build tools.
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkout, installApart, runIn } from './build-apart.js';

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

if (buildTools.every((name) => existsSync(join(checkout, 'node_modules', name)))) {
  await buildIn(checkout);
} else {
  const folder = mkdtempSync(join(tmpdir(), 'ghostref-'));
  try {
    await installApart(folder, buildTools);
    await buildIn(folder);
    rmSync(join(checkout, 'dist'), { recursive: true, force: true });
    cpSync(join(folder, 'dist'), join(checkout, 'dist'), { recursive: true });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
