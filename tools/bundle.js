// Bundles the command line. Loading 350 small modules one by one would slow every cold review.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { build } from 'esbuild';

/** The files that replace `dist/cli/main.js`. */
export async function bundleCommandLine(root, options) {
  const { outputFiles } = await build({
    ...options,
    entryPoints: { main: join(root, 'src/cli/main.ts'), 'lfs-download': join(root, 'src/source/lfs/download-main.ts') },
    outdir: join(root, 'dist/cli'),
    bundle: true,
    splitting: true,
    chunkNames: 'part-[hash]',
    packages: 'external',
    plugins: [listedRules(join(root, 'src/rules')), unbundledServer, ownLocations(join(root, 'src'))],
  });
  return outputFiles;
}

/** The server starts once, and shares its modules with its workers. */
const unbundledServer = {
  name: 'unbundled-server',
  setup: (bundler) => bundler.onResolve({ filter: /\/server\/serve\.js$/ }, ({ path }) => ({ path, external: true })),
};

/** Modules find data relative to themselves, so each keeps the address that it has outside the bundle. */
function ownLocations(source) {
  const load = ({ path }) => {
    const built = `../${relative(source, path).split(sep).join('/').replace(/\.ts$/, '.js')}`;
    const address = `new URL(${JSON.stringify(built)}, import.meta.url).href`;
    return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', address), loader: 'ts' };
  };
  return { name: 'own-locations', setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, load) };
}

function listedRules(folder) {
  const idsIn = (family) =>
    readdirSync(join(folder, family))
      .flatMap((name) => /^(.*)\.ts$/.exec(name)?.[1] ?? [])
      .sort();
  const families = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => [name, idsIn(name)]);
  const rules = families.flatMap(([family, ids]) => ids.map((id) => `${family}/${id}`));
  const contents = `
    ${rules.map((rule, index) => `import rule${index} from './${rule}.js';`).join('\n')}
    const ids = ${JSON.stringify(Object.fromEntries(families))};
    const rules = { ${rules.map((rule, index) => `'${rule}': rule${index}`).join()} };
    export const idsIn = (family) => ids[family];
    export const importRule = async (family, id) => rules[family + '/' + id];`;
  return {
    name: 'listed-rules',
    setup: (bundler) => bundler.onLoad({ filter: /rule-files\.ts$/ }, () => ({ contents, resolveDir: folder })),
  };
}
