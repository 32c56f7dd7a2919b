// Whether what was stored for one type can be loaded into another.
import type { ChangeContext } from '../../diagnostics/context.js';
import type { Model } from '../../semantics/model.js';
import type { NamedType, Type } from '../../semantics/symbols.js';
import { baseChain, displayType, hasUnknownBase, keywordOf } from '../../semantics/types.js';
import { keysOf, storedMembersOf, storedNameOf } from './members.js';
import { storedElementOf } from './types.js';

type Shape = 'number' | 'text' | 'reference' | 'inline' | 'list';

/** True when the values are lost, false when they are kept, undefined when that depends on them or is not known. */
export function isLostBetween(context: ChangeContext, before: Type, after: Type): boolean | undefined {
  const [oldShape, newShape] = [shapeOf(context.base, before), shapeOf(context.model, after)];
  if (!oldShape || !newShape) return undefined;
  if (oldShape === 'number' && newShape === 'text') return undefined;
  if (oldShape !== newShape) return true;
  if (oldShape === 'list') return isLostBetween(context, storedElementOf(before)!, storedElementOf(after)!);
  if (oldShape === 'number' || oldShape === 'text' || displayType(before) === displayType(after)) return false;
  if (before.kind !== 'named' || after.kind !== 'named') return undefined;
  if (mayBeRenamedByUnity(context, before, after)) return undefined;
  return oldShape === 'reference'
    ? isReferenceLost(context.model, before, after)
    : isInlineLost(context, before, after);
}

/** The old names of engine classes, with what Unity's API updater makes of them. */
const renamedByUnity = new Map([['UnityEngine.PhysicMaterial', 'UnityEngine.PhysicsMaterial']]);

/** An upgrade can give an engine type a new name, under which the same data loads. */
function mayBeRenamedByUnity({ changes }: ChangeContext, { symbol: old }: NamedType, { symbol }: NamedType): boolean {
  return (
    renamedByUnity.get(old.fullName) === symbol.fullName ||
    (old.declarations.length + symbol.declarations.length === 0 &&
      changes.some(({ basePath, headPath }) => basePath && headPath?.endsWith('ProjectSettings/ProjectVersion.txt')))
  );
}

function shapeOf(model: Model, type: Type): Shape | undefined {
  if (storedElementOf(type)) return 'list';
  if (type.kind !== 'named') return undefined;
  const keyword = keywordOf(type);
  if (keyword === 'string') return 'text';
  if (keyword || type.symbol.keyword === 'enum') return 'number';
  // A layer mask is written as a number or as a struct, depending on the version.
  if (type.symbol.fullName === 'UnityEngine.LayerMask') return undefined;
  const isUnityObject = model.isUnityObject(type);
  if (isUnityObject === undefined) return undefined;
  return isUnityObject ? 'reference' : 'inline';
}

function isReferenceLost(head: Model, before: NamedType, after: NamedType): boolean | undefined {
  // The old class may have been renamed, or given another base, by the same change.
  const old = head.findType(before.symbol.fullName, before.symbol.typeParameters.length);
  if (!old || hasUnknownBase(old)) return undefined;
  if (baseChain(old).some(({ fullName }) => fullName === after.symbol.fullName)) return false;
  return baseChain(after.symbol).some(({ fullName }) => fullName === old.fullName) ? undefined : true;
}

/** Inline objects are matched field by field, whatever their types are called. */
function isInlineLost({ base, model }: ChangeContext, before: NamedType, after: NamedType): boolean | undefined {
  const oldKeys = engineKeys(before) ?? storedMembersOf(base, before.symbol).map(storedNameOf);
  const newKeys = engineKeys(after) ?? storedMembersOf(model, after.symbol).flatMap(keysOf);
  if (oldKeys.some((key) => newKeys.includes(key))) return false;
  const isOpaque = (type: NamedType): boolean =>
    !engineKeys(type) &&
    baseChain(type.symbol).some(({ namespace, declarations }) => declarations.length === 0 && namespace !== 'System');
  return oldKeys.length === 0 || isOpaque(before) || isOpaque(after) ? undefined : true;
}

function engineKeys({ symbol: { fullName } }: NamedType): string[] | undefined {
  if (/^UnityEngine\.(?:Vector[234](?:Int)?|Quaternion|Rect)$/.test(fullName)) return ['x', 'y'];
  return fullName === 'UnityEngine.Color' ? ['r', 'g', 'b', 'a'] : undefined;
}
