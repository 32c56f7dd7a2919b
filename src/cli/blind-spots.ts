// What in a project's set-up hides hazards from ghostref.
import { counted } from '../report/plain.js';
import type { Git } from '../source/git.js';
import type { Snapshot } from '../source/snapshot.js';
import { decode } from '../syntax/decode.js';

const sampledAssets = 40;

export function blindSpotsOf(snapshot: Snapshot, git: Git | undefined): string[] {
  return [...unreadableAssets(snapshot), ...absentMetas(snapshot, git), ...submodules(snapshot)];
}

function unreadableAssets(snapshot: Snapshot): string[] {
  const assets = snapshot.list('.unity', '.prefab').map(({ path }) => path);
  const sample = assets.filter((_, index) => index % Math.ceil(assets.length / sampledAssets) === 0);
  const starts = Array.from(snapshot.readMany(sample), ([path, bytes]) => ({ path, start: bytes?.subarray(0, 64) }));
  const binary = starts.find(({ start }) => start?.includes(0) && !decode(start).text.includes('%YAML'));
  const pointer = starts.find(({ start }) => start && decode(start).text.startsWith('version https://git-lfs'));
  return [
    binary &&
      `${binary.path} is saved in binary, so the values in it cannot be checked. ` +
        'In Project Settings > Editor, set Asset Serialization to Force Text.',
    pointer && `${pointer.path} is only a Git LFS pointer here. Run "git lfs pull", so that it can be read.`,
  ].filter((warning) => warning !== undefined);
}

function absentMetas(snapshot: Snapshot, git: Git | undefined): string[] {
  const script = snapshot.list('.cs').find(({ path }) => /(^|\/)Assets\//.test(path));
  if (!script || snapshot.list('.cs.meta').length > 0) return [];
  const isIgnored = git?.tryText(['check-ignore', '--', `${script.path}.meta`]) !== undefined;
  const cause = isIgnored ? 'Git ignores the .meta files' : 'The scripts have no .meta files';
  return [`${cause}, so neither ghostref nor a teammate's Unity can find the scripts that a scene uses. Commit them.`];
}

function submodules(snapshot: Snapshot): string[] {
  const bytes = snapshot.entry('.gitmodules') && snapshot.read('.gitmodules');
  const count = bytes ? (decode(bytes).text.match(/^\s*\[submodule /gm)?.length ?? 0) : 0;
  return count > 0
    ? [`The code in ${counted(count, 'submodule')} is not read, so code that uses its types is not fully checked.`]
    : [];
}
