// How evidence says that a player gets to an asset or to code, or does not.
import { basename, extname } from 'node:path/posix';
import { memberOf } from '../analysis/call-graph/index.js';
import { type Fact, mentionsOfAsset, type Root, type Way } from '../analysis/reachability/index.js';
import type { Obstacle } from '../analysis/script-needs/index.js';
import { sceneGraphOf } from '../assets/scene-graph/index.js';
import { code } from '../diagnostics/quote.js';
import type { ReportedEvidence } from '../diagnostics/report.js';
import { memoized, type Model } from '../semantics/model.js';
import type { Node } from '../syntax/tree.js';
import { ancestor } from '../syntax/walk.js';

const origins: Partial<Record<Root['kind'], string>> = {
  scene: 'In the build',
  resources: 'In the build, through `Resources`',
  addressables: 'In the build, through Addressables',
  bundle: 'In an asset bundle',
  settings: 'In the build, through the project settings',
  startup: 'Runs as the game starts',
  edited: 'Used by an asset that this change edits',
};

/** Of a longer way, only both ends are shown. */
const maxSteps = 7;

/** Such as "In the build: `Level1` → `Spawner` → `Goblin.prefab`" or "`Level1` → `Gate.Start` → `Gate.Open`". */
export const wayEvidence = memoized((model, { root, steps }: Way): readonly ReportedEvidence[] => {
  if (steps.length === 1 && (root.kind === 'edited' || root.kind === 'startup')) return [];
  const [referrer, asset] = [steps.at(-2), steps.at(-1)];
  const [mention] =
    typeof referrer === 'string' && typeof asset === 'string' ? mentionsOfAsset(model, asset, referrer) : [];
  const names = steps.flatMap((step, index) => nameOf(model, step, steps[index + 1]) ?? []);
  const holder =
    mention?.script && (sceneGraphOf(model, referrer as string)?.find(mention.document)?.name ?? mention.holder);
  if (holder && holder !== names.at(-2)) names.splice(-1, 0, holder);
  const shown = names.filter((name, index) => name !== names[index - 1]).map(code);
  if (shown.length > maxSteps) shown.splice(2, shown.length - maxSteps + 1, '…');
  const note = `${origins[root.kind]}: ${shown.join(' → ')}`;
  return [
    mention ? { path: referrer as string, line: mention.line, note } : { path: root.path, line: root.line, note },
  ];
});

/** Undefined for a step that the next one repeats: a script, and a class before its method. */
function nameOf(model: Model, step: Fact, next: Fact | undefined): string | undefined {
  if (typeof step === 'string') return step.endsWith('.cs') ? undefined : basename(step, next ? extname(step) : '');
  if (!('file' in step) && step.kind === 'type') return next ? undefined : step.name;
  const member = 'file' in step ? memberOf(model, step) : step;
  if (!member) return undefined;
  return member.name === '.ctor' ? `new ${member.container.name}` : `${member.container.name}.${member.name}`;
}

export function unloadedEvidence(paths: readonly string[]): ReportedEvidence {
  const others = paths.length > 1 ? ', nor the other assets' : '';
  return { path: paths[0]!, line: 1, note: `Nothing in the build loads ${code(basename(paths[0]!))}${others}` };
}

export function unrunEvidence(node: Node): ReportedEvidence {
  const owner = ancestor(node, 'lambda', 'method', 'property', 'type') ?? node;
  if (owner.kind === 'lambda') return { node: owner, note: 'Nothing in the build calls this lambda' };
  const verb = owner.kind === 'type' ? 'has the script' : 'runs';
  return { node: owner, note: `Nothing in the build ${verb} ${code(('name' in owner && owner.name) || '')}` };
}

const obstacles: Record<Obstacle, string> = {
  'inactive-and-unreferenced': 'The object is inactive, and no field or event refers to it to switch it on.',
  'disabled-and-unreferenced': 'The script is disabled, and nothing refers to it or looks it up to enable it.',
  'prefab-never-spawned': 'Nothing is seen to spawn this prefab, or to run an instance of it.',
  'nothing-can-call-it': 'That waits for a call, and nothing refers to this component or looks it up.',
  'unreachable-use': 'Nothing in the build runs that code.',
};

/** A further sentence for a message, with the space before it. */
export function obstacleSentence(obstacle: Obstacle | undefined): string {
  return obstacle ? ` ${obstacles[obstacle]}` : '';
}
