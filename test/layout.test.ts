import { readdirSync } from 'node:fs';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { families, loadRules } from '../src/rules/registry.js';

const eslint = new ESLint();
const rawAssets = 'A rule does not read raw assets. Ask the scene graph or an analysis.';

test.each([
  ['src/semantics/new.ts', '../rules/rule.js', 'semantics lies below rules.'],
  ['src/github/api/new.ts', '../checks/find.js', 'api lies below checks.'],
  ['src/github/api/new.ts', '../../server/config.js', 'github lies below server.'],
  ['src/server/queue/new.ts', '../http/listen.js', 'queue lies below http.'],
  ['src/analysis/lifetime/new.ts', '../callbacks/index.js', 'lifetime lies below callbacks.'],
  ['src/fixes/new.ts', '../analysis/lifetime/tracker.js', 'Enter analysis/lifetime through its index.ts.'],
  ['src/utils/new.ts', '../syntax/tree.js', 'Give "utils" its place in tools/layers.js.'],
  ['src/review/new.ts', 'web-tree-sitter', 'Only syntax/ may import tree-sitter.'],
  ['src/fixes/new.ts', '../assets/scene-graph/nodes.js', 'Enter assets/scene-graph through its index.ts.'],
  ['src/rules/wiring/new.ts', '../../assets/store.js', rawAssets],
  ['src/rules/wiring/new.ts', '../../assets/scene-graph/index.js', undefined],
  ['src/fixes/new.ts', '../analysis/lifetime/index.js', undefined],
])('the linter judges %s importing %s', async (filePath, name, message) => {
  const [{ messages }] = await eslint.lintText(`import '${name}';\n`, { filePath });
  expect(messages.map((found) => found.message)).toEqual(message ? [message] : []);
});

test.each(['model.snapshot.read(path)', 'graph.asset.summary.objects'])(
  'the linter keeps %s out of rules',
  async (text) => {
    const [{ messages }] = await eslint.lintText(`export default ${text};\n`, { filePath: 'src/rules/wiring/new.ts' });
    expect(messages.map((found) => found.message)).toEqual([rawAssets]);
  },
);

test.each(families)('every file in the family %s is a rule', async (family) => {
  const files = readdirSync(new URL(`../src/rules/${family}`, import.meta.url));
  expect((await loadRules([family])).map(({ id }) => `${id}.ts`).sort()).toEqual(files.sort());
});
