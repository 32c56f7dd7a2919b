import { basename } from 'node:path/posix';
import { changedPaths } from '../../analysis/stored-data/index.js';
import { assetsDeclaring } from '../../assets/catalogue.js';
import { metasOf, pathsWithGuid } from '../../assets/meta.js';
import { ownerNameOf } from '../../assets/names.js';
import { scriptClassIn, type ScriptFile } from '../../assets/scripts.js';
import { selfType } from '../../semantics/generics.js';
import type { Model } from '../../semantics/model.js';
import { decode } from '../../syntax/decode.js';
import { LineMap } from '../../syntax/lines.js';
import { walkMentions } from '../../syntax/walk.js';
import { countAssets, listAssets, maxEvidence, objectLabel } from '../../wording/assets.js';
import { exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type AssetPlace, type ChangeContext, code, defineRule, type ProposedFix } from '../rule.js';

const example = (meta: string): Record<string, string> => ({
  'Lantern.cs': exampleScript('Lantern', '[SerializeField] float radius;'),
  'Lantern.cs.meta.before': exampleMeta(),
  'Lantern.cs.meta': meta,
  'Lantern.prefab': examplePrefab('Lantern', ['radius: 6']),
});

export default defineRule({
  id: 'missing-script',
  family: 'serialization',
  summary: 'A script is deleted, or its guid changes, while assets still refer to it',
  levels: ['error', 'notice'],
  guidance: {
    why: `Assets know a script only by the guid in its \`.meta\` file. When the script is deleted, or is moved or renamed without its
\`.meta\` so that Unity makes a new guid, every object that had it shows "Missing (Mono Script)". Its code no longer runs,
references to it are null, and a prefab that holds it cannot be saved. Keep the \`.meta\` with the script, or remove the component
from the assets in the same change.`,
    bad: example(exampleMeta('9a8b7c6d5e4f40312233445566778899')),
    good: example(exampleMeta()),
    silence: `A script that is moved or renamed with its \`.meta\` is left alone. So is a deleted one that may now come from a package: when
the change adds a submodule or adds or updates a package, or when the remaining code still uses the class. Where \`Assets\` or \`Packages\` holds a
submodule, whose files ghostref does not see, a deleted script is only a notice.`,
    links: [{ title: 'Asset metadata', url: 'https://docs.unity3d.com/Manual/AssetMetadata.html' }],
  },
  compare(context) {
    for (const script of vanishedScripts(context)) checkScript(context, script);
  },
});

/** The scripts whose guid no script has any longer. */
function vanishedScripts({ base, model, changes }: ChangeContext): ScriptFile[] {
  const touched = changedPaths(changes, 'basePath').map((path) => path.replace(/\.meta$/, ''));
  const suspects = [...new Set(touched)].filter((path) => {
    if (!path.endsWith('.cs') || !base.snapshot.entry(path)) return false;
    return (
      !model.snapshot.entry(path) ||
      base.snapshot.entry(`${path}.meta`)?.id !== model.snapshot.entry(`${path}.meta`)?.id
    );
  });
  return [...metasOf(base.snapshot, suspects)].flatMap(([path, { guid }]) => {
    if (!guid || pathsWithGuid(model, '.cs', guid, path).length > 0) return [];
    const type = scriptClassIn(base, path);
    return type && base.isUnityObject(selfType(type)) !== false ? { type, path, guid } : [];
  });
}

function checkScript(context: ChangeContext, script: ScriptFile): void {
  const { model, changes, report } = context;
  const headPath = model.snapshot.entry(script.path)
    ? script.path
    : changes.find(({ basePath }) => basePath === script.path)?.headPath;
  if (headPath === undefined && mayComeFromPackage(context, script)) return;
  const hasMeta = headPath !== undefined && model.snapshot.entry(`${headPath}.meta`) !== undefined;
  const meta = hasMeta ? guidLineOf(context, `${headPath}.meta`, script.guid) : undefined;
  if (hasMeta && !meta) return;

  const users = assetsDeclaring(model, script).flatMap((asset) =>
    asset.summary.scriptsByGuid.get(script.guid)!.map((user) => {
      return { path: asset.path, line: user.scriptLine, label: objectLabel(ownerNameOf(model, asset, user)) };
    }),
  );
  if (!users[0]) return;

  const file = code(basename(script.path));
  const fate = headPath === undefined ? 'was deleted' : hasMeta ? 'has a new guid' : 'lost its `.meta` file';
  const refer = countAssets(users, 'still refers', 'still refer');
  const text = `  m_Script: {fileID: 11500000, guid: ${script.guid}, type: 3}`;
  const submodule = headPath === undefined ? submoduleInProject(model) : undefined;
  report({
    at: meta?.place ?? { path: users[0].path, line: users[0].line, text, key: script.guid },
    level: submodule ? 'notice' : 'error',
    title: `${code(script.type.name)} becomes a missing script`,
    message:
      `${file} ${fate}, and ${refer} to ${headPath === undefined ? 'it' : 'the old guid'}: ` +
      `${listAssets(users, ({ label }) => label)}. Unity shows "Missing (Mono Script)" there, and the script no longer runs` +
      `${submodule ? `, unless a submodule such as ${code(submodule)} now holds it` : ''}.`,
    symbol: script.type.name,
    evidence: users.slice(0, maxEvidence).map(({ path, line, label }) => {
      return { path, line, note: `${label} has ${code(script.type.name)}` };
    }),
    fix: meta?.fix,
  });
}

/** A package keeps the guids of the scripts that are moved into it. */
function mayComeFromPackage({ base, model, changes }: ChangeContext, { type }: ScriptFile): boolean {
  const sourcesIn = (bytes: Uint8Array | undefined): string[] =>
    bytes
      ? (decode(bytes).text.match(/^\s{0,16}(?:"[^"\n]+": "[^"\n]*|\[submodule .*)/gm) ?? []).map((name) => name.trim())
      : [];
  const gainsPackage = changedPaths(changes, 'headPath')
    .filter((path) => /(?:^|\/)(?:Packages\/manifest\.json|\.gitmodules)$/.test(path))
    .some((path) => {
      const known = sourcesIn(base.snapshot.read(path));
      return sourcesIn(model.snapshot.read(path)).some(
        (name) => !known.includes(name) && !name.startsWith('"com.unity.'),
      );
    });
  return gainsPackage || model.pathsMentioning(type.name).some((path) => usesUnknownType(model, path, type.name));
}

function submoduleInProject({ snapshot }: Model): string | undefined {
  const modules = decode(snapshot.read('.gitmodules') ?? new Uint8Array()).text;
  const paths = Array.from(modules.matchAll(/^[ \t]*path[ \t]*=(.*)/gm), ([, path]) => path!.trim());
  return paths.find((path) => /(?:^|\/)(?:Assets|Packages)\//.test(path));
}

function usesUnknownType(model: Model, path: string, name: string): boolean {
  const root = model.file(path)?.root;
  let isUsed = false;
  if (!root) return false;
  walkMentions(root, name, (node) => {
    isUsed ||= node.kind === 'namedType' && node.name === name && model.resolveType(node).kind === 'unknown';
    return !isUsed;
  });
  return isUsed;
}

function guidLineOf(
  { model }: ChangeContext,
  path: string,
  oldGuid: string,
): { place: AssetPlace; fix: ProposedFix | undefined } | undefined {
  const bytes = model.snapshot.read(path);
  const lines = new LineMap(bytes ? decode(bytes).text : '');
  const match = /^guid: ([0-9a-f]{32})/m.exec(lines.text);
  if (!match) return undefined;

  const { line } = lines.positionAt(match.index);
  const start = match.index + 'guid: '.length;
  const edits = [{ start, end: start + oldGuid.length, text: oldGuid }];
  // Going back would break the assets that already know the new guid.
  const isAdopted = assetsDeclaring(model, { guid: match[1]!, path }).length > 0;
  return {
    place: { path, line, text: lines.lineText(line), key: 'guid' },
    fix: isAdopted ? undefined : { safety: 'review', description: 'Restore the old guid', edits },
  };
}
