// Which files are assets, and which of those can be read.
import { maxPointerBytes } from '../source/lfs/pointer.js';
import { asBuffer } from './documents.js';

/** The files that can hold scripts. Animator controllers and timelines hold them as `.asset` files do. */
export const assetSuffixes = ['.unity', '.prefab', '.asset', '.controller', '.playable'] as const;

export type AssetKind = 'scene' | 'prefab' | 'data';

export const maxAssetBytes = 200 * 1024 * 1024;

export interface Unreadable {
  readonly cause: 'absent' | 'tooLarge' | 'pointer' | 'binary' | 'conflict';
  readonly reason: string;
}

export function kindOf(path: string): AssetKind {
  if (path.endsWith('.unity')) return 'scene';
  return path.endsWith('.prefab') ? 'prefab' : 'data';
}

/** The names that Unity gives to data which it saves in binary whatever the settings say. It holds no scripts. */
export function isNamedAsBaked(path: string): boolean {
  return /(^|\/)(LightingData|OcclusionCullingData|NavMesh(-[^/]*)?|New Terrain[ \d]*|TerrainData_[^/]*)\.asset$/.test(
    path,
  );
}

/** The size of the file that a Git LFS pointer stands for, or undefined when the bytes are no pointer. */
export function pointedSize(bytes: Uint8Array): number | undefined {
  if (bytes.length > maxPointerBytes) return undefined;
  const text = asBuffer(bytes).toString('latin1');
  if (!text.startsWith('version https://git-lfs')) return undefined;
  return Number(/^size (\d+)/m.exec(text)?.[1] ?? 0);
}

export function refuseSize(size: number | undefined): Unreadable | undefined {
  if (size === undefined || size <= maxAssetBytes) return undefined;
  const megabytes = Math.ceil(size / 1024 / 1024);
  return { cause: 'tooLarge', reason: `the asset has ${megabytes} MB, and those over 200 MB are not read` };
}

export const absent: Unreadable = { cause: 'absent', reason: 'the content of the asset is not available' };

export function refuseContent(bytes: Buffer): Unreadable | undefined {
  if (pointedSize(bytes) !== undefined) {
    return { cause: 'pointer', reason: 'the asset is in Git LFS, and only its pointer is here' };
  }
  if (hasConflict(bytes)) return { cause: 'conflict', reason: 'the asset holds an unresolved merge conflict' };
  if (!/^\uFEFF?(?:%YAML|--- !u!)/.test(bytes.toString('utf8', 0, 16))) {
    const isEmpty = bytes.length <= 16 && bytes.toString().trim() === '';
    const reason = isEmpty ? 'the file is empty' : 'the asset is not saved as text (Asset Serialization: Force Text)';
    return { cause: 'binary', reason };
  }
  return undefined;
}

/** Git writes a marker wider than 7 where it took two files for renames of each other. */
export function hasConflict(bytes: Buffer): boolean {
  const marker = '<<<<<<< ';
  for (let found = bytes.indexOf(marker); found >= 0; found = bytes.indexOf(marker, found + marker.length)) {
    let start = found;
    while (bytes[start - 1] === bytes[found]) start--;
    if (start === 0 || bytes[start - 1] === 0x0a) return true;
  }
  return false;
}
