// Checks a generated 10 MB and 100 MB scene, and tells a one-line change to it, each in a process of its own.
// Run `node tools/build.js` first. `node tools/bench/scenes.js` prints the figures and fails when a target is missed.
import { execFileSync } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const sceneTargets = { peakMegabytes: 500, cpuRatio: 12 };

const thisFile = fileURLToPath(import.meta.url);
const megabyte = 2 ** 20;
const scriptGuid = 'a1'.repeat(16);
const prefabGuid = 'b2'.repeat(16);
const header = '%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n';

const script = `using UnityEngine;

[RequireComponent(typeof(BoxCollider))]
public class Beacon : MonoBehaviour
{
    [SerializeField] BoxCollider zone;
    [SerializeField] Transform target;
    [SerializeField] float range;

    void Start()
    {
        zone.size = Vector3.one * range;
        if (target != null) transform.LookAt(target);
    }
}
`;

const opening = (classId, id, className) => `--- !u!${classId} &${id}
${className}:
  m_ObjectHideFlags: 0
  m_CorrespondingSourceObject: {fileID: 0}
  m_PrefabInstance: {fileID: 0}
  m_PrefabAsset: {fileID: 0}`;

const beacon = (id, zone = id + 2) => `${opening(1, id, 'GameObject')}
  m_Component:
  - component: {fileID: ${id + 1}}
  - component: {fileID: ${id + 2}}
  - component: {fileID: ${id + 3}}
  m_Name: Beacon ${id}
  m_IsActive: 1
${opening(4, id + 1, 'Transform')}
  m_GameObject: {fileID: ${id}}
  m_LocalRotation: {x: 0, y: 0, z: 0, w: 1}
  m_LocalPosition: {x: ${id % 977}.25, y: 0, z: ${id % 499}.5}
  m_LocalScale: {x: 1, y: 1, z: 1}
  m_Children: []
  m_Father: {fileID: 0}
${opening(65, id + 2, 'BoxCollider')}
  m_GameObject: {fileID: ${id}}
  m_Enabled: 1
  m_Size: {x: 1, y: 1, z: 1}
${opening(114, id + 3, 'MonoBehaviour')}
  m_GameObject: {fileID: ${id}}
  m_Enabled: 1
  m_Script: {fileID: 11500000, guid: ${scriptGuid}, type: 3}
  m_Name:
  zone: {fileID: ${zone}}
  target: {fileID: 0}
  range: 4
`;

const modification = (target, path, value) => `    - target: {fileID: ${target}, guid: ${prefabGuid}, type: 3}
      propertyPath: ${path}
      value: ${value}
      objectReference: {fileID: 0}
`;

const instance = (id) =>
  [
    `--- !u!1001 &${id}\nPrefabInstance:\n  m_Modification:\n    m_TransformParent: {fileID: 0}\n    m_Modifications:\n`,
    modification(100, 'm_Name', `Placed beacon ${id}`),
    ...['x', 'y', 'z'].map((axis) => modification(101, `m_LocalPosition.${axis}`, id % 311)),
    modification(103, 'range', id % 17),
    `    m_RemovedComponents: []\n  m_SourcePrefab: {fileID: 100100000, guid: ${prefabGuid}, type: 3}\n`,
  ].join('');

/** Objects and prefab instances in turn, all with the script. Only the very last object has a fault. */
function writeProject(dir, megabytes) {
  const assets = join(dir, 'Assets');
  mkdirSync(assets);
  writeFileSync(join(assets, 'Beacon.cs'), script);
  writeFileSync(join(assets, 'Beacon.cs.meta'), `guid: ${scriptGuid}\n`);
  writeFileSync(join(assets, 'Beacon.prefab'), header + beacon(100));
  writeFileSync(join(assets, 'Beacon.prefab.meta'), `guid: ${prefabGuid}\n`);

  writeFileSync(join(assets, 'World.unity.meta'), `guid: ${'c3'.repeat(16)}\n`);
  const scene = openSync(join(assets, 'World.unity'), 'w');
  let id = 1_000_000_000;
  for (let size = writeSync(scene, header); size < megabytes * megabyte; id += 8) {
    size += writeSync(scene, beacon(id) + instance(id + 4));
  }
  writeSync(scene, beacon(id, 0));
  closeSync(scene);
}

async function checkInThisProcess(dir) {
  const { check } = await import('../../dist/review/check.js');
  const { folderSnapshot } = await import('../../dist/source/folder-snapshot.js');
  const { findings, skipped } = await check({ snapshot: folderSnapshot(dir) });
  return { said: [...findings.map(({ rule }) => rule), ...skipped.map(({ reason }) => reason)], ...costSoFar() };
}

/** The base is a commit and the head is on disk, as in `ghostref diff`. */
async function diffInThisProcess(dir) {
  const { diff, folderSnapshot, gitSnapshot } = await import('../../dist/index.js');
  const { assets } = await diff({ base: gitSnapshot(dir, 'HEAD'), head: folderSnapshot(dir) });
  const said = assets
    .flatMap(({ changes }) => changes)
    .map(({ subject, before, after }) => `${subject} ${before} ${after}`);
  return { said, ...costSoFar() };
}

function costSoFar() {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMegabytes: maxRSS / 1024 };
}

function commitAndEdit(dir) {
  const settings = [
    'user.name=bench',
    'user.email=bench@example.invalid',
    'core.compression=1',
    'commit.gpgsign=false',
  ];
  for (const command of ['init -q', 'add -A', 'commit -qm Scene']) {
    execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...command.split(' ')], { cwd: dir });
  }
  const path = join(dir, 'Assets/World.unity');
  const scene = readFileSync(path);
  scene.write('range: 9', scene.indexOf('range: 4', scene.length >> 1));
  writeFileSync(path, scene);
}

const jobs = {
  check: { run: checkInThisProcess, expected: 'unassigned-serialized-field' },
  diff: { run: diffInThisProcess, expected: 'Beacon.range 4 9' },
};

function costOf(job, dir) {
  const output = execFileSync(process.execPath, [thisFile, job, dir], { encoding: 'utf8' });
  const { said, ...cost } = JSON.parse(output);
  if (said.join() !== jobs[job].expected)
    throw new Error(`The ${job} of a scene did not give its one result: ${output}`);
  return cost;
}

function measure(megabytes) {
  const dir = mkdtempSync(join(tmpdir(), 'ghostref-scene-'));
  try {
    writeProject(dir, megabytes);
    const check = costOf('check', dir);
    commitAndEdit(dir);
    return { check, diff: costOf('diff', dir) };
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

/** Prints the CPU time (start-up included) and peak memory of each job, and tells whether `sceneTargets` are met. */
export function benchScenes() {
  const [small, large] = [measure(10), measure(100)];
  const verdicts = Object.keys(jobs).map((job) => {
    const { cpuSeconds, peakMegabytes } = large[job];
    const ratio = cpuSeconds / small[job].cpuSeconds;
    const cost = `${cpuSeconds.toFixed(2)} s of CPU, ${ratio.toFixed(1)} × a 10 MB one, peak ${peakMegabytes.toFixed(0)} MB`;
    console.log(`${job} of a 100 MB scene: ${cost}`);
    return peakMegabytes < sceneTargets.peakMegabytes && ratio <= sceneTargets.cpuRatio;
  });
  return !verdicts.includes(false);
}

if (process.argv[1] === thisFile) {
  const [job, dir] = process.argv.slice(2);
  if (job) console.log(JSON.stringify(await jobs[job].run(dir)));
  else process.exitCode = benchScenes() ? 0 : 1;
}
