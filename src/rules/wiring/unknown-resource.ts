import { basename } from 'node:path/posix';
import {
  namesBrokenBy,
  removedResources,
  type ResourceFault,
  resourceFaultsAt,
  resourceKeyOf,
} from '../../analysis/string-names/index.js';
import { useNearestName } from '../../fixes/string-name.js';
import type { Model } from '../../semantics/model.js';
import { exampleScript } from '../../wording/example-assets.js';
import { type ChangeContext, code, defineRule, type Report } from '../rule.js';

const example = (path: string): Record<string, string> => ({
  'Assets/Credits.cs': exampleScript('Credits', `public string Read() => Resources.Load<TextAsset>("${path}").text;`),
  'Assets/Resources/Text/Credits.txt': 'Thank you for playing.\n',
});

export default defineRule({
  id: 'unknown-resource',
  family: 'wiring',
  summary: 'A constant `Resources` path that cannot load',
  guidance: {
    why: `\`Resources.Load\` takes the path below a \`Resources\` folder, without the extension. For any other path it returns null and logs
nothing, so the failure shows later, where the result is used. No tool updates the string when the file is moved, renamed or deleted.`,
    bad: example('Text/Credits.txt'),
    good: example('Text/Credits'),
    silence: `It is an error when the path is misspelt for a file that exists, or when the change takes the file away. A path that no file of
the repository has is a warning, since a package may supply it, and is left alone if resources are ignored by git or may lie in a submodule. A
result that is tested for null, a path that is computed, a folder that is still empty, and code outside a Unity project are left alone.`,
    links: [{ title: 'Resources.Load', url: 'https://docs.unity3d.com/ScriptReference/Resources.Load.html' }],
  },
  visit: {
    invocation(node, { model, report }) {
      for (const fault of resourceFaultsAt(model, node))
        report({
          ...reportOn(model, fault),
          dropIf: {
            'empty-folder': () => fault.isEmptyFolder,
            'may-be-outside-repository': () => fault.mayLieElsewhere(),
          },
        });
    },
  },
  compare(context) {
    const removed = removedResources(context);
    const users = removed.size > 0 ? context.model.pathsMentioning('Resources') : [];
    for (const fault of namesBrokenBy(context, users, resourceFaultsAt)) {
      const change = removed.get(resourceKeyOf(fault.name));
      if (!change) continue;
      const { basePath, headPath } = change;
      const known = reportOn(context.model, fault);
      context.report({
        ...known,
        kind: headPath ? 'file-moved' : 'file-deleted',
        title: `${code(basename(basePath))} is ${headPath ? 'moved' : 'deleted'}, but code still loads it as ${code(fault.name)}`,
        message: `${code(basename(fault.node.file.path))} loads ${code(fault.name)}, which was ${code(basePath)}. ${outcomeOf(fault)}`,
        cause: { ...known.cause!, at: { path: headPath ?? basePath } },
        dropIf: headPath ? undefined : { 'now-ignored-by-git': () => isNowIgnored(context, fault) },
      });
    }
  },
});

/** Files can leave git and stay on disk. */
function isNowIgnored({ changes }: ChangeContext, fault: ResourceFault): boolean {
  return changes.some(({ headPath }) => /\.git(ignore|modules)$/.test(headPath ?? '')) && fault.mayLieElsewhere();
}

function outcomeOf({ loadsAll, nearest }: ResourceFault): string {
  const advice = nearest === undefined ? '' : ` The path that loads is ${code(nearest)}.`;
  return `The call returns ${loadsAll ? 'an empty array' : 'null'} and logs nothing.${advice}`;
}

function reportOn(model: Model, fault: ResourceFault): Report {
  const { node, name, reason, file } = fault;
  const why =
    reason === 'absent'
      ? `No \`Resources\` folder of the repository holds ${code(name)}.`
      : /(^|\/)Resources\//i.test(name)
        ? 'A path starts below the `Resources` folder, and has no extension.'
        : 'A `Resources` path has no extension.';
  return {
    at: node,
    kind: reason === 'spelling' ? 'misspelt-path' : 'no-such-file',
    title: reason === 'spelling' ? `${code(name)} can never load` : `There is no resource ${code(name)}`,
    message: `${why} ${outcomeOf(fault)}`,
    symbol: name,
    evidence: file === undefined ? [] : [{ path: file, line: 1, note: `loads as ${code(fault.nearest!)}` }],
    cause: { key: `resource:${name}` },
    fix: useNearestName(model, fault, resourceFaultsAt),
  };
}
