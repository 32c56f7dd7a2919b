import { basename } from 'node:path/posix';
import {
  type Before,
  conflictedAmong,
  damageAmong,
  markersIn,
  type NamedDamage,
} from '../../analysis/file-health/index.js';
import { referrerSuffixes } from '../../assets/links.js';
import { isHidden } from '../../assets/roots.js';
import { endsWithAny } from '../../source/paths.js';
import { maxEvidence, objectLabel } from '../../wording/assets.js';
import { exampleMeta } from '../../wording/example-assets.js';
import { code, defineRule, type RuleContext } from '../rule.js';

const suffixes = ['.meta', ...referrerSuffixes];

export default defineRule({
  id: 'merge-damage',
  family: 'wiring',
  summary: 'A merge leaves conflict markers, or a doubled or dangling id, in an asset or a `.meta` file',
  guidance: {
    why: `No compiler reads assets, so a merge that went wrong in one is easily committed. Unity cannot parse a file with conflict
markers: a scene or prefab does not load, and a \`.meta\` may give its file the wrong guid or lose its import settings. Git also takes
two small \`.meta\` files for renames of each other, and writes markers into files that nobody edited. A merge by lines can
leave two objects with one id, or a hierarchy that names an object which is not in the file; Unity then drops objects as it loads.
Merge the file again, best with Unity's own merge tool, or take one side and redo the other's edit in the editor.`,
    bad: {
      'Assets/Audio.meta': `fileFormatVersion: 2
<<<<<<<< HEAD:Assets/Audio.meta
guid: 9a8b7c6d5e4f40312233445566778899
========
guid: 1b2c3d4e5f6040718293a4b5c6d7e8f9
>>>>>>>> music:Assets/Songs.meta
`,
    },
    good: { 'Assets/Audio.meta': exampleMeta('9a8b7c6d5e4f40312233445566778899') },
    silence: `Files that Unity does not import are left alone, and a review reports only damage that the change brings in. Ids are
checked in the hierarchy of scenes and prefabs, not in the fields of scripts.`,
    links: [{ title: 'Smart merge', url: 'https://docs.unity3d.com/Manual/SmartMerge.html' }],
  },
  survey(paths, context) {
    checkFiles(
      context,
      paths.filter((path) => endsWithAny(path, suffixes)),
    );
  },
  compare(context) {
    const { base, model, changes } = context;
    const edited = changes.filter(({ basePath, headPath }) => {
      if (!headPath || !endsWithAny(headPath, suffixes)) return false;
      return basePath === undefined || base.snapshot.entry(basePath)?.id !== model.snapshot.entry(headPath)?.id;
    });
    const basePaths = new Map(edited.map(({ basePath, headPath }) => [headPath!, basePath]));
    checkFiles(context, [...basePaths.keys()], { base, pathOf: (path) => basePaths.get(path) });
  },
});

function checkFiles(context: RuleContext, all: readonly string[], before?: Before): void {
  const { model, report } = context;
  const paths = all.filter((path) => !isHidden(model, path));
  const conflicted = conflictedAmong(model, paths);
  const old = new Set(
    before &&
      conflictedAmong(
        before.base,
        conflicted.flatMap((path) => before.pathOf(path) ?? []),
      ),
  );
  for (const at of markersIn(
    model,
    conflicted.filter((path) => !old.has(before?.pathOf(path) ?? '')),
  )) {
    const file = code(basename(at.path));
    report({
      at,
      kind: at.path.endsWith('.meta') ? 'markers-in-meta' : 'markers-in-asset',
      title: `${file} holds conflict markers`,
      message: `${file} is committed with an unresolved merge conflict. Unity cannot parse it, ${
        at.path.endsWith('.meta') ? 'and may use the wrong guid or drop the import settings' : 'so it does not load'
      }.`,
      symbol: basename(at.path),
      cause: { key: 'conflict-markers' },
      isOwnDoing: true,
    });
  }
  const hierarchies = paths.filter((path) => endsWithAny(path, ['.unity', '.prefab']));
  for (const [path, [first, ...rest]] of damageAmong(model, hierarchies, before)) {
    if (first) reportDamage(context, path, first, rest);
  }
}

function reportDamage({ report }: RuleContext, path: string, first: NamedDamage, rest: readonly NamedDamage[]): void {
  const describe = ({ kind, id, role, objectName }: NamedDamage): string => {
    if (kind === 'doubled') return `Two objects have the id ${id}`;
    return `${objectName === undefined ? 'A component' : objectLabel(objectName)} names a ${role} that is not in the file`;
  };
  const { classId, id, line } = first.document;
  const file = code(basename(path));
  const isDoubled = first.kind === 'doubled';
  report({
    at: { path, line, text: `--- !u!${classId} &${id}`, key: 'ids' },
    kind: isDoubled ? 'doubled-id' : 'dangling-id',
    title: isDoubled ? `${file} has two objects with one id` : `${file} has lost an object that it still names`,
    message:
      `${describe(first)}, as a merge by lines can leave it. Unity logs an error when it loads ${file}, ` +
      `and ${isDoubled ? 'cannot tell which of them is meant' : 'leaves that part of the hierarchy out'}.`,
    symbol: basename(path),
    evidence: rest
      .slice(0, maxEvidence)
      .map((damage) => ({ path, line: damage.document.line, note: describe(damage) })),
  });
}
