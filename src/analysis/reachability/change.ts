// What a change shows to be in use, though it may not ship yet.
import type { Change } from '../../diagnostics/context.js';
import type { Body } from '../../semantics/flow/index.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { memberOf } from '../call-graph/index.js';

/** Nobody works on more scenes, prefabs and data assets than this at once. */
const maxWorkedOn = 50;

/** The files that the change adds or edits. An import or an upgrade saves assets wholesale, and then only scripts count. */
export function workedOn({ snapshot }: Model, { base, changes }: Change): ReadonlySet<string> {
  const edited = changes.flatMap(({ basePath, headPath }) => {
    if (headPath === undefined) return [];
    const isOnlyMoved =
      basePath !== undefined &&
      basePath !== headPath &&
      base.snapshot.entry(basePath)!.id === snapshot.entry(headPath)!.id;
    return isOnlyMoved ? [] : headPath;
  });
  const assets = edited.filter((path) => /\.(?:unity|prefab|asset)$/.test(path));
  return new Set(assets.length > maxWorkedOn ? edited.filter((path) => path.endsWith('.cs')) : edited);
}

/** Whether the base lacks the class, or has no member of that name in it. */
export function isAdded(model: Model, { base }: Change, code: Body | TypeSymbol): boolean {
  const member = 'file' in code && code.kind !== 'localFunction' ? memberOf(model, code) : undefined;
  const type = 'file' in code ? member?.container : code;
  if (!type) return false;
  const former = base.findType(type.fullName, type.declarations[0]?.typeParameters.length);
  return !former || (member !== undefined && former.membersNamed(member.name).length === 0);
}
