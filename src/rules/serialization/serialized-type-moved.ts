import { movedTypes, sitesOfMove, type TypeMove } from '../../analysis/stored-data/index.js';
import { addAttribute } from '../../fixes/edits.js';
import type { Model } from '../../semantics/model.js';
import { qualifiedNameAt } from '../../semantics/type-names.js';
import { hasAttribute } from '../../semantics/types.js';
import { countAssets, listAssets, maxEvidence, objectLabel, pathsOf } from '../../wording/assets.js';
import { exampleMeta, examplePrefab, exampleScript } from '../../wording/example-assets.js';
import { type Cause, type ChangeContext, code, defineRule, type ProposedFix } from '../rule.js';

const reward = (namespace: string, attribute = '', preamble = ''): string =>
  `${preamble}namespace ${namespace}\n{\n    ${attribute}[System.Serializable]\n    public class Coins\n    {\n        public int amount;\n    }\n}\n`;

const example = (script: string): Record<string, string> => ({
  'Coins.cs.before': reward('Game'),
  'Coins.cs': script,
  'Chest.cs': exampleScript('Chest', '[SerializeReference] object reward;'),
  'Chest.cs.meta': exampleMeta(),
  'Chest.prefab': examplePrefab('Chest', [
    'reward:',
    '  rid: 1',
    'references:',
    '  RefIds:',
    '  - rid: 1',
    '    type: {class: Coins, ns: Game, asm: Assembly-CSharp}',
    '    data:',
    '      amount: 40',
  ]),
});

export default defineRule({
  id: 'serialized-type-moved',
  family: 'serialization',
  summary: 'A class that assets store by name is renamed or moved without `[MovedFrom]`',
  guidance: {
    why: `A \`[SerializeReference]\` field stores the name, namespace and assembly of its object's class. When one of them changes, Unity
cannot find the class, and the field loads as null. Adding or renaming an assembly definition does this to every class below it.
\`[MovedFrom]\` tells Unity the old name.`,
    bad: example(reward('Game.Loot')),
    good: example(
      reward('Game.Loot', '[MovedFrom(true, "Game")]\n    ', 'using UnityEngine.Scripting.APIUpdating;\n\n'),
    ),
    silence: `Classes that no readable asset stores, assets that the same change saves with the new name, and scripts, which assets know by
their guid, are left alone. So is a class that is deleted with nothing to take its place.`,
    links: [{ title: 'SerializeReference', url: 'https://docs.unity3d.com/ScriptReference/SerializeReference.html' }],
  },
  compare(context) {
    for (const move of movedTypes(context)) checkMove(context, move);
  },
});

function checkMove({ model, report }: ChangeContext, move: TypeMove): void {
  const sites = sitesOfMove(model, move);
  if (sites.length === 0) return;
  const { before, after, from, to } = move;
  const whatChanged =
    before.fullName === after.fullName
      ? `moved from the assembly ${code(from.assembly)} to ${code(to.assembly)}`
      : `is now ${code(after.fullName)}`;
  const stores = countAssets(sites, 'still stores', 'still store');
  report({
    at: after.declarations[0]!,
    kind: 'stored-by-old-name',
    title: `Assets store ${code(after.name)} under a name that it no longer has`,
    message:
      `${code(before.fullName)} ${whatChanged}, and ${stores} the old name: ` +
      `${listAssets(sites, ({ objectName }) => objectLabel(objectName))}. ` +
      'Unity finds a `[SerializeReference]` object by its class, namespace and assembly, so these load as null.',
    symbol: after.name,
    evidence: sites.slice(0, maxEvidence).map(({ path, line, objectName }) => ({
      path,
      line,
      note: `${objectLabel(objectName)} stores a ${code(before.name)}`,
    })),
    about: pathsOf(sites),
    cause: causeOf(move),
    fix: addMovedFrom(model, move),
  });
}

function causeOf({ from, to, definition }: TypeMove): Cause | undefined {
  if (from.className !== to.className) return undefined;
  if (definition !== undefined) return { key: `moved:${definition}`, at: { path: definition } };
  // A new root namespace is one cause for all the namespaces below it.
  const [old, fresh] = [from.namespace.split('.'), to.namespace.split('.')];
  while (old.length > 0 && old.at(-1) === fresh.at(-1)) {
    old.pop();
    fresh.pop();
  }
  const isSame = from.namespace === to.namespace;
  return { key: isSame ? `moved:${from.assembly} ${to.assembly}` : `moved:${old.join('.')} ${fresh.join('.')}` };
}

function addMovedFrom(model: Model, { after, from, to }: TypeMove): ProposedFix | undefined {
  const isRenamed = from.className !== to.className;
  // A class can have only one, and how it would spell a nested class is not documented.
  if (hasAttribute(after, 'MovedFrom') || (isRenamed && `${from.className}${to.className}`.includes('/')))
    return undefined;
  const declaration = after.declarations[0]!;
  const name = qualifiedNameAt(model, 'UnityEngine.Scripting.APIUpdating.MovedFromAttribute', declaration);
  const parameters = { namespace: 'sourceNamespace', assembly: 'sourceAssembly', className: 'sourceClassName' };
  const args = (['namespace', 'assembly', 'className'] as const)
    .filter((part) => from[part] !== to[part])
    .map((part) => `${parameters[part]}: ${JSON.stringify(from[part])}`);
  return {
    safety: isRenamed ? 'review' : 'safe',
    description: 'Add `[MovedFrom]`',
    edits: [addAttribute(declaration, `${name.replace(/Attribute$/, '')}(true, ${args.join(', ')})`)],
  };
}
