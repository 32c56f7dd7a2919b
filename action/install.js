// dist/ is not committed, so the Action builds the command line: in a temporary folder, and with only what it needs.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkout, installApart, manifest, npm, runIn } from '../tools/build-apart.js';

const grammar = 'tree-sitter-c-sharp';
/** The server's, and the Markdown parser of `explain`. */
const notForReview = /^(markdown-it|probot|@probot\/.*|bullmq|ioredis|pino|prom-client|smee-client)$/;

export const packagesForReview = Object.keys(manifest.dependencies).filter((name) => !notForReview.test(name));

/** The path of the built command line program. */
export async function findProgram() {
  const isBuilt = [manifest.bin.ghostref, 'node_modules'].every((path) => existsSync(join(checkout, path)));
  return join(isBuilt ? checkout : await build(), manifest.bin.ghostref);
}

async function build() {
  const scratch = () => mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'ghostref-'));
  const [folder, download] = [scratch(), scratch()];
  symlinkSync(join(checkout, 'data'), join(folder, 'data'), 'junction');
  const installing = installApart(folder, ['esbuild', ...packagesForReview.filter((name) => name !== grammar)]);
  const building = installing.then(() => runIn(folder, process.execPath, ['tools/build.js', '--only-command-line']));
  await Promise.all([building, fetchGrammar(download)]);
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  renameSync(join(download, 'package'), join(folder, 'node_modules', grammar));
  rmSync(download, { recursive: true });
  return folder;
}

/** Over nine tenths of the grammar's package is C and native builds. Only its WebAssembly is unpacked. */
async function fetchGrammar(folder) {
  const lock = JSON.parse(readFileSync(join(checkout, 'package-lock.json'), 'utf8'));
  const { version, integrity } = lock.packages[`node_modules/${grammar}`];
  await npm(folder, `pack ${grammar}@${version}`);
  const [archive] = readdirSync(folder);
  const hash = createHash('sha512')
    .update(readFileSync(join(folder, archive)))
    .digest('base64');
  if (`sha512-${hash}` !== integrity) throw new Error(`${archive} does not match the lock file.`);
  const wanted = ['package.json', 'LICENSE', 'tree-sitter-c_sharp.wasm'].map((name) => `package/${name}`);
  await runIn(folder, 'tar', ['-xzf', archive, ...wanted]);
}
