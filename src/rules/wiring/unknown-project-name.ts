import {
  changedNameSources,
  namesBrokenBy,
  type ProjectNameFault,
  projectNameFaultsAt,
} from '../../analysis/string-names/index.js';
import { useNearestName } from '../../fixes/string-name.js';
import type { Model } from '../../semantics/model.js';
import type { Node } from '../../syntax/tree.js';
import { ancestor } from '../../syntax/walk.js';
import { exampleScript } from '../../wording/example-assets.js';
import { code, defineRule, type Report, type RuleContext } from '../rule.js';

const example = (tag: string): Record<string, string> => ({
  'Assets/Trap.cs': exampleScript('Trap', `public bool Catches(Collider other) => other.CompareTag("${tag}");`),
  'ProjectSettings/TagManager.asset': '%YAML 1.1\n--- !u!78 &1\nTagManager:\n  tags:\n  - Enemy\n',
});

export default defineRule({
  id: 'unknown-project-name',
  family: 'wiring',
  summary: 'A constant tag, layer, scene or animator parameter that the project lacks',
  guidance: {
    why: `Tags and layers are defined in \`ProjectSettings/TagManager.asset\`, scenes in the build list, and parameters in animator controllers.
Code names them in strings, which nothing checks. A search by an unknown tag throws, an unknown layer is -1 and matches nothing, a scene
that is not built does not load, and an unknown parameter plays no animation. Often the name exists on its author's machine, and the settings were
not saved or not committed.`,
    bad: example('enemy'),
    good: example('Enemy'),
    silence: `Left alone are a layer that is compared with -1; a scene that a bundle, Addressables, a build profile or a build script supplies; a
parameter where a controller is unknown or the script is on no object yet; names that an editor script adds; and packages. In a script that only
unbuilt scenes and prefabs hold, it is a notice. So are a spare layer in a mask that has others, and a name that the change takes
from code which nothing runs.`,
    links: [
      { title: 'Tags and layers', url: 'https://docs.unity3d.com/Manual/class-TagManager.html' },
      {
        title: 'SceneManager.LoadScene',
        url: 'https://docs.unity3d.com/ScriptReference/SceneManagement.SceneManager.LoadScene.html',
      },
    ],
  },
  visit: { invocation: check, name: check, member: check },
  compare(context) {
    const { users, controllerOf } = changedNameSources(context);
    for (const fault of namesBrokenBy(context, users, projectNameFaultsAt)) {
      const path = fault.source ?? controllerOf.get(fault.name);
      const known = reportOn(context.model, fault);
      if (path !== undefined) context.report({ ...known, cause: { ...known.cause!, at: { path } } });
    }
  },
});

function check(node: Node, { model, report }: RuleContext): void {
  for (const fault of projectNameFaultsAt(model, node)) report(reportOn(model, fault));
}

const throws = ({ kind, api }: ProjectNameFault): boolean => kind === 'tag' && (api === '=' || api.startsWith('Find'));

/** No object can be on a layer that does not exist, so a mask that has others works, unless the name is a slip for one. */
function isSpareLayer(model: Model, { api, node, nearest }: ProjectNameFault): boolean {
  const call = api === 'GetMask' && nearest === undefined ? ancestor(node, 'invocation') : undefined;
  return call !== undefined && projectNameFaultsAt(model, call).length < call.args.length;
}

function kindOf(fault: ProjectNameFault): string {
  if (fault.kind === 'tag') return throws(fault) ? 'tag-throws' : 'tag-never-matches';
  return fault.unlisted ? 'unbuilt-scene' : `unknown-${fault.kind}`;
}

function lackOf({ kind, name, unlisted }: ProjectNameFault): string {
  if (kind === 'parameter') return `No animator controller has a parameter ${code(name)}`;
  return unlisted ? `The scene ${code(name)} is not in the build` : `The project has no ${kind} ${code(name)}`;
}

function outcomeOf(fault: ProjectNameFault): string {
  const { kind, api } = fault;
  if (kind === 'scene') return `${code(api)} logs an error, and the scene does not load`;
  if (kind === 'parameter') return `${code(api)} logs a warning and does nothing`;
  if (kind === 'layer')
    return api === 'GetMask' ? '`GetMask` leaves it out of the mask' : '`NameToLayer` returns -1, which is no layer';
  if (throws(fault)) return `${api === '=' ? 'setting it' : code(api)} fails with "Tag is not defined"`;
  return api === '=='
    ? 'no object has it, and the two are never equal'
    : '`CompareTag` logs an error and is never true';
}

function reportOn(model: Model, fault: ProjectNameFault): Report {
  const { node, kind, name, nearest, source, unlisted } = fault;
  const lack = lackOf(fault);
  const list = kind === 'scene' ? 'The build list enables no scene' : `\`TagManager.asset\` lists no ${kind}`;
  return {
    at: node,
    kind: kindOf(fault),
    title: lack,
    message: `${source ? `${list} ${code(name)}` : lack}, so ${outcomeOf(fault)}.${nearest === undefined ? '' : ` Was ${code(nearest)} meant?`}`,
    symbol: name,
    evidence: [
      ...(source ? [{ path: source, line: 1, note: `lacks ${code(name)}` }] : []),
      ...(unlisted ? [{ path: unlisted, line: 1, note: 'exists, and is not built' }] : []),
    ],
    dropIf: { 'may-be-defined-elsewhere': fault.mayBeDefined },
    lowerIf: { 'spare-layer-in-mask': () => isSpareLayer(model, fault) },
    cause: { key: `${kind}:${name}` },
    fix: useNearestName(model, fault, projectNameFaultsAt),
  };
}
