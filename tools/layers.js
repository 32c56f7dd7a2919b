// The lint rule that keeps imports pointing down. docs/architecture.md has the picture.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The parts of a folder, from the top down. Each imports only those after it, and an unlisted one is an error. */
const order = {
  '': [
    'index',
    'cli',
    'server',
    'github',
    'report',
    'review',
    'rules',
    'wording',
    'fixes',
    'analysis',
    'unity',
    'assets',
    'diagnostics',
    'semantics',
    'syntax',
    'source',
  ],
  server: [
    'serve',
    'setup',
    'app',
    'http',
    'pages',
    'dispatch',
    'workers',
    'github-clients',
    'queue',
    'telemetry',
    'config',
  ],
  github: ['token', 'jobs', 'webhooks', 'checks', 'publish', 'comments', 'history', 'marks', 'api', 'service'],
  analysis: [
    'dry-run',
    'string-names',
    'asset-diff',
    'import-settings',
    'text-flow',
    'equality',
    'per-frame',
    'nullness',
    'start-up',
    'null-tests',
    'lookup-results',
    'script-needs',
    'callbacks',
    'coroutines',
    'threads',
    'lifetime',
    'inspector-calls',
    'file-health',
    'lost-assets',
    'stored-data',
    'reachability',
    'builds',
    'asset-graph',
    'null-flow',
    'call-graph',
  ],
};

/** What a rule may import from `assets/`. The rest reads bytes, scans them or holds summaries. */
const assetsForRules = ['scene-graph', 'formats', 'ignored', 'links', 'media', 'meta', 'problems', 'roots', 'scripts'];
const rawAssets = 'A rule does not read raw assets. Ask the scene graph or an analysis.';

const source = fileURLToPath(new URL('../src', import.meta.url));
const partsOf = (file) =>
  relative(source, file)
    .replace(/\.[jt]s$/, '')
    .split(sep);

function faultOf(from, to) {
  const fork = from.findIndex((part, index) => part !== to[index]);
  const folder = from.slice(0, fork).join('/');
  const parts = order[folder] ?? [];
  const unlisted = folder in order && [from[fork], to[fork]].find((part) => !parts.includes(part));
  if (unlisted) return `Give "${unlisted}" its place in tools/layers.js.`;
  if (parts.indexOf(to[fork]) < parts.indexOf(from[fork])) return `${from[fork]} lies below ${to[fork]}.`;
  if (to[0] === 'analysis' && fork < 2 && to[2] !== 'index') return `Enter analysis/${to[1]} through its index.ts.`;
  if (to[1] === 'scene-graph' && fork < 2 && to[2] !== 'index') return 'Enter assets/scene-graph through its index.ts.';
  if (from[0] === 'rules' && to[0] === 'assets' && !assetsForRules.includes(to[1])) return rawAssets;
  if (to[0] === 'rules' && to.length > 2) return 'A rule is loaded by the registry, and imported by nothing.';
  return undefined;
}

export const layers = {
  create(context) {
    const from = partsOf(context.filename);
    const check = ({ source: node }) => {
      const name = node?.value;
      if (typeof name !== 'string') return;
      const message = name.startsWith('.')
        ? faultOf(from, partsOf(resolve(dirname(context.filename), name)))
        : name.includes('tree-sitter') && from[0] !== 'syntax' && 'Only syntax/ may import tree-sitter.';
      if (message) context.report({ node, message });
    };
    const reportRaw = (node) => from[0] === 'rules' && context.report({ node, message: rawAssets });
    return {
      'CallExpression > MemberExpression.callee[property.name=/^read(Many)?$/]': reportRaw,
      'MemberExpression[property.name="summary"][object.property.name="asset"]': reportRaw,
      'ImportSpecifier[imported.name="bytesOf"]': reportRaw,
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
