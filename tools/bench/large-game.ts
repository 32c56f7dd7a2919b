// A large generated game, and what it costs to review the deletion of one of its prefabs.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import type { Commit } from '../replay/history.js';
import { measureApp } from './app.js';
import { script } from './generate.js';
import { measureCommand, median, typical } from './measure.js';

const size = { scripts: 4000, prefabs: 10_000, scenes: 100, sceneBytes: 5 * 2 ** 20 };
const deletedPrefabs = [7, 1011, 5003];
const header = '%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n';

const guidOf = (kind: 'a' | 'b' | 'c', index: number): string =>
  createHash('md5')
    .update(kind + index)
    .digest('hex');
const metaOf = (guid: string): string => `fileFormatVersion: 2\nguid: ${guid}\n`;
const prefabPath = (index: number): string => `Assets/Prefabs/Set${Math.floor(index / 100)}/Prop${index}.prefab`;
const scenePath = (index: number): string => `Assets/Scenes/Level${index}.unity`;
/** Digits that vary as a level designer's do, so that git cannot pack them tighter than a real scene. */
const coordinate = (seed: number): string => ((Math.sin(seed) * 43758.5453) % 500).toFixed(5);
const common = `  m_ObjectHideFlags: 0
  m_CorrespondingSourceObject: {fileID: 0}
  m_PrefabInstance: {fileID: 0}
  m_PrefabAsset: {fileID: 0}`;

function object(id: number, seed: number): string {
  return `--- !u!1 &${id}
GameObject:
${common}
  serializedVersion: 6
  m_Component:
  - component: {fileID: ${id + 1}}
  - component: {fileID: ${id + 2}}
  m_Layer: 0
  m_Name: Object ${seed}
  m_TagString: Untagged
  m_IsActive: 1
--- !u!4 &${id + 1}
Transform:
${common}
  m_GameObject: {fileID: ${id}}
  m_LocalRotation: {x: 0, y: 0, z: 0, w: 1}
  m_LocalPosition: {x: ${coordinate(seed)}, y: ${coordinate(seed + 0.3)}, z: ${coordinate(seed + 0.6)}}
  m_LocalScale: {x: 1, y: 1, z: 1}
  m_Children: []
  m_Father: {fileID: 0}
--- !u!114 &${id + 2}
MonoBehaviour:
${common}
  m_GameObject: {fileID: ${id}}
  m_Enabled: 1
  m_Script: {fileID: 11500000, guid: ${guidOf('a', seed % size.scripts)}, type: 3}
  m_Name: 
  Energy${seed % size.scripts}: ${coordinate(seed + 0.9)}
`;
}

function instance(id: number, seed: number): string {
  const guid = guidOf('b', seed % size.prefabs);
  const overrides = ['x', 'y', 'z'].map(
    (axis, index) => `    - target: {fileID: 101, guid: ${guid}, type: 3}
      propertyPath: m_LocalPosition.${axis}
      value: ${coordinate(seed + index / 7)}
      objectReference: {fileID: 0}
`,
  );
  return `--- !u!1001 &${id}
PrefabInstance:
  m_ObjectHideFlags: 0
  serializedVersion: 2
  m_Modification:
    m_TransformParent: {fileID: 0}
    m_Modifications:
${overrides.join('')}    m_RemovedComponents: []
  m_SourcePrefab: {fileID: 100100000, guid: ${guid}, type: 3}
`;
}

/** Each scene draws on 300 prefabs, so a prefab is placed in about three. */
function scene(index: number): string {
  let text = header;
  for (let count = 0; text.length < size.sceneBytes; count++) {
    const prefab = count * size.prefabs + index * 100 + (count % 300);
    text += object(100 + count * 10, index * 10_000 + count) + instance(105 + count * 10, prefab);
  }
  return text;
}

function* files(): Generator<[path: string, text: string]> {
  const withMeta = (path: string, text: string, guid: string): [string, string][] => [
    [path, text],
    [`${path}.meta`, metaOf(guid)],
  ];
  const scenes = Array.from({ length: size.scenes }, (_, index) => index);
  const buildList = scenes.map(
    (index) => `  - enabled: 1\n    path: ${scenePath(index)}\n    guid: ${guidOf('c', index)}\n`,
  );
  yield ['ProjectSettings/ProjectVersion.txt', 'm_EditorVersion: 2022.3.10f1\n'];
  yield [
    'ProjectSettings/EditorBuildSettings.asset',
    `${header}--- !u!1045 &1\nEditorBuildSettings:\n  m_Scenes:\n${buildList.join('')}`,
  ];
  for (let index = 0; index < size.scripts; index++) {
    const path = `Assets/Scripts/System${Math.floor(index / 25)}/Part${index}.cs`;
    yield* withMeta(path, script(index, size.scripts, 0), guidOf('a', index));
  }
  for (let index = 0; index < size.prefabs; index++) {
    yield* withMeta(prefabPath(index), header + object(100, index) + object(110, index + 1), guidOf('b', index));
  }
  for (const index of scenes) yield* withMeta(scenePath(index), scene(index), guidOf('c', index));
}

/** Writes a bare repository, with one branch off `main` for each deletion. */
export async function generateLargeGame(folder: string): Promise<Commit[]> {
  execFileSync('git', ['init', '--quiet', '--bare', '--initial-branch=main', folder]);
  const importer = spawn('git', ['-C', folder, 'fast-import', '--quiet', '--depth=0'], {
    stdio: ['pipe', 'ignore', 'inherit'],
  });
  const send = async (text: string): Promise<unknown> => importer.stdin.write(text) || once(importer.stdin, 'drain');
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const commit = (branch: string): string =>
    `commit refs/heads/${branch}\ncommitter bench <bench@example.invalid> 0 +0000\n${data(branch)}`;

  await send(commit('main'));
  for (const [path, text] of files()) await send(`M 100644 inline ${path}\n${data(text)}`);
  for (const index of deletedPrefabs) {
    await send(
      `${commit(`delete-${index}`)}from refs/heads/main\nD ${prefabPath(index)}\nD ${prefabPath(index)}.meta\n`,
    );
  }
  importer.stdin.end();
  const [code] = (await once(importer, 'close')) as [number];
  if (code !== 0) throw new Error('git could not write the large game.');
  const idOf = (branch: string): string => execFileSync('git', ['-C', folder, 'rev-parse', branch]).toString().trim();
  return deletedPrefabs.map((index) => ({ sha: idOf(`delete-${index}`), parent: idOf('main'), subject: '' }));
}

/** The time that git takes to read the scenes, the prefabs and their `.meta` files. */
function floorSeconds(folder: string): number {
  const listing = execFileSync('git', ['-C', folder, 'ls-tree', '-r', 'main'], { maxBuffer: 2 ** 28 }).toString();
  const ids = Array.from(listing.matchAll(/ (\w+)\t.*\.(?:unity|prefab)(?:\.meta)?$/gm), ([, id]) => `${id}\n`);
  const started = performance.now();
  spawnSync('git', ['-C', folder, 'cat-file', '--batch', '--buffer'], {
    input: ids.join(''),
    stdio: ['pipe', 'ignore'],
  });
  return (performance.now() - started) / 1000;
}

export async function benchLargeGame(folder: string): Promise<void> {
  const commits = await generateLargeGame(folder);
  const rounds = commits.map(({ sha, parent }) => ({
    floor: floorSeconds(folder),
    review: measureCommand(folder, 'review', '--base', parent, '--head', sha),
  }));
  const floor = median(rounds.map((round) => round.floor));
  const cold = typical(rounds.map((round) => round.review));
  const [first, ...later] = (await measureApp(folder, commits)).map(({ opened }) => opened);
  if ([first!, ...later].some(({ conclusion }) => conclusion !== 'failure'))
    throw new Error('A deletion was not reported.');
  const next = median(later.map(({ analysisSeconds }) => analysisSeconds));

  console.log(`large game: git reads its assets in ${floor.toFixed(2)} s (the floor)`);
  console.log(
    `large game: a cold review that deletes a prefab ${cold.seconds.toFixed(2)} s, ` +
      `${(cold.seconds / floor).toFixed(2)} × floor, peak ${cold.peakMegabytes.toFixed(0)} MB`,
  );
  console.log(
    `large game: the App's first analysis ${first!.analysisSeconds.toFixed(2)} s, the next ${next.toFixed(2)} s, ` +
      `${(next / cold.seconds).toFixed(2)} × the cold review`,
  );
}
