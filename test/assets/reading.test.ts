// What the rules read, and what they do with files that cannot be read.
import { describe, expect, it } from 'vitest';
import { check } from '../../src/review/check.js';
import { review } from '../../src/review/review.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import type { Snapshot } from '../../src/source/snapshot.js';
import { maxDownloads } from '../../src/assets/media.js';
import { asset, behaviour, gameObject, lfsPointer, script, withMeta } from '../support/assets.js';

type Files = Record<string, string | Uint8Array>;

/** A snapshot that records each batch of paths that is read. */
function watched(files: Files, changes: Partial<Snapshot> = {}) {
  const inner = memorySnapshot(files);
  const batches: string[][] = [];
  const readMany: Snapshot['readMany'] = (paths) => (batches.push([...paths]), inner.readMany(paths));
  const snapshot = { ...inner, readMany, read: (path: string) => [...readMany([path])][0][1], ...changes };
  const readsOf = (kind: RegExp) =>
    batches.map((batch) => batch.filter((path) => kind.test(path))).filter((batch) => batch.length > 0);
  return { snapshot, readsOf };
}

const assets = /\.(prefab|unity|asset)$/;
const torch = (more = '') =>
  behaviour('Torch', `[SerializeField] Light flame;\nvoid Start() { flame.enabled = true; }\n${more}`);
const unlit = (name: string) => asset(gameObject(1, name), script('Torch.cs', 2, 1, 'flame: {fileID: 0}'));
const rules = ['unassigned-serialized-field'];

describe('reading scenes and prefabs', () => {
  it('reads no asset to review an ordinary change to a script', async () => {
    const lookup = 'void Update() { GetComponent<Rigidbody>().mass = 1f; }';
    const prefab = withMeta('Torch.prefab', unlit('Never read'));
    const base = watched({ ...torch(lookup), ...prefab });
    const head = watched({ ...torch(`${lookup}\n[SerializeField] float fuel;\nvoid Burn() { fuel--; }`), ...prefab });
    await review({ base: base.snapshot, head: head.snapshot });
    expect([...base.readsOf(/\.(prefab|meta)$/), ...head.readsOf(assets)]).toEqual([]);
  });

  it('reads only the changed asset when it has no fault', async () => {
    const others = { ...torch(), 'Other.unity': unlit('Left alone') };
    const head = watched({ ...others, 'New.prefab': asset(gameObject(1, 'Harmless')) });
    await review({ base: memorySnapshot(others), head: head.snapshot });
    expect(head.readsOf(assets)).toEqual([['New.prefab']]);
  });

  it('reads assets in one batch, and not again for another snapshot', async () => {
    const scene = (name: string) => ({ [`${name}.unity`]: asset(gameObject(1, `Batch ${name}`)) });
    const files = { ...torch(), ...scene('A'), ...scene('B') };
    const [first, second] = [watched(files), watched({ ...files, ...scene('C') })];
    await check({ snapshot: first.snapshot, rules });
    await check({ snapshot: second.snapshot, rules });
    expect(first.readsOf(assets)).toEqual([['A.unity', 'B.unity']]);
    expect(second.readsOf(assets)).toEqual([['C.unity']]);
  });

  it.each([
    ['Git LFS', lfsPointer(5000)],
    ['not saved as text', new Uint8Array([0, 0, 1, 2, 0, 22])],
    ['merge conflict', asset('<<<<<<< HEAD\n', gameObject(1, 'Ours'))],
  ])('lets a scene that it cannot read (%s) excuse a prefab, and lists it', async (reason, scene) => {
    const files = { ...torch(), 'Torch.prefab': unlit('Template'), 'Resources/Spawned.prefab': unlit('Spawned') };
    const { findings, skipped } = await check({ snapshot: memorySnapshot({ ...files, 'Cave.unity': scene }), rules });
    expect(findings.map(({ path }) => path)).toEqual(['Resources/Spawned.prefab']);
    expect(skipped).toEqual([{ path: 'Cave.unity', reason: expect.stringContaining(reason) }]);
  });

  it.each([
    ['no prefab', {}],
    ['a prefab that holds the default', { 'Torch.prefab': asset(script('Torch.cs', 2, 1, 'fuel: 0')) }],
  ])(
    'lists an LFS scene beside a rename, which it takes for migrated when the change saves the scene: %s',
    async (_, prefab) => {
      const base = memorySnapshot({
        ...behaviour('Torch', 'public int fuel;'),
        ...prefab,
        'Cave.unity': lfsPointer(5000),
      });
      const reviewWith = (scene: string) => {
        const head = memorySnapshot({ ...behaviour('Torch', 'public int fuelLeft;'), ...prefab, 'Cave.unity': scene });
        return review({ base, head, rules: ['serialized-field-renamed'] });
      };
      expect(await reviewWith(lfsPointer(5000))).toMatchObject({
        findings: [{ level: 'warning' }],
        skipped: [{ path: 'Cave.unity' }],
      });
      expect(await reviewWith(lfsPointer(5004))).toMatchObject({ findings: [], skipped: [{ path: 'Cave.unity' }] });
    },
  );

  it.each([
    ['warning', {}],
    ['notice', { 'Assets/Torch.prefab': asset(script('Torch.cs', 2, 1, 'fuel: 0')) }],
  ])('gives a %s for a rename in a game that has an unreadable scene', async (level, prefab) => {
    const game = (members: string) =>
      memorySnapshot({
        'ProjectSettings/ProjectVersion.txt': 'm_EditorVersion: 2022.3.20f1',
        'Assets/Cave.unity': lfsPointer(5000),
        ...Object.fromEntries(
          Object.entries(behaviour('Torch', members)).map(([path, text]) => [`Assets/${path}`, text]),
        ),
        ...prefab,
      });
    const [base, head] = [game('public int fuel;'), game('public int fuelLeft;')];
    const { findings } = await review({ base, head, rules: ['serialized-field-renamed'] });
    expect(findings).toMatchObject([{ level, message: expect.stringContaining('`Cave.unity`') }]);
  });

  it('takes a spawnable prefab with several empty references for a template of an unreadable scene', async () => {
    const template = `${unlit('Template')}  halo: {fileID: 0}\n`;
    const files = { ...torch('public Light halo;'), 'Resources/Torch.prefab': template };
    const countWith = async (more: Files) =>
      (await check({ snapshot: memorySnapshot({ ...files, ...more }), rules })).findings.length;
    expect([await countWith({}), await countWith({ 'Cave.unity': lfsPointer(5000) })]).toEqual([1, 0]);
  });

  it('refuses an asset over 200 MB without reading it', async () => {
    const scene = { 'Huge.unity': unlit('Huge') };
    const sizeOf = (path: string) => (path === 'Huge.unity' ? 201 * 2 ** 20 : 100);
    const head = watched({ ...behaviour('Torch', 'public int fuelLeft;'), ...scene }, { sizeOf });
    const base = memorySnapshot({ ...behaviour('Torch', 'public int fuel;'), ...scene });
    const { skipped } = await review({ base, head: head.snapshot, rules: ['serialized-field-renamed'] });
    expect(skipped).toEqual([{ path: 'Huge.unity', reason: expect.stringContaining('200 MB') }]);
    expect(head.readsOf(assets)).toEqual([]);
  });

  it('lists an asset whose blob is absent, and reads it once it is there', async () => {
    const files = { ...torch(), 'Late.unity': unlit('Late') };
    const whole = memorySnapshot(files);
    const readMany: Snapshot['readMany'] = (paths) =>
      paths.map((path) => [path, assets.test(path) ? undefined : whole.read(path)]);
    const partial = await check({ snapshot: { ...whole, readMany }, rules });
    expect(partial).toMatchObject({ findings: [], skipped: [{ path: 'Late.unity' }] });
    expect((await check({ snapshot: whole, rules })).findings).toHaveLength(1);
  });
});

describe('reading audio and textures', () => {
  const audioMeta = 'AudioImporter:\n  defaultSettings:\n    loadType: 0\n';
  const textureMeta =
    'TextureImporter:\n  platformSettings:\n  - buildTarget: DefaultTexturePlatform\n    maxTextureSize: 2048\n    textureCompression: 0\n';
  const titlesIn = async (files: Files) => {
    const { findings } = await check({ snapshot: memorySnapshot(files) });
    return findings.map(({ title }) => title);
  };

  it('downloads only a few files of unknown size, and lists the rest', async () => {
    const clips = Array.from({ length: 30 }, (_, index) => ({
      [`${index}.ogg`]: 'x',
      [`${index}.ogg.meta`]: audioMeta,
    }));
    const { snapshot, readsOf } = watched(Object.assign({}, ...clips), { sizeOf: () => undefined });
    const { skipped } = await check({ snapshot });
    expect(readsOf(/\.ogg$/).flat()).toHaveLength(maxDownloads);
    expect(skipped).toHaveLength(30 - maxDownloads);
  });

  it('takes the length of a clip from its header', async () => {
    const wave = Buffer.alloc(45 * 2 ** 20);
    wave.write('RIFF....WAVEfmt ');
    wave.writeUInt16LE(2, 22);
    wave.writeUInt32LE(48_000, 24);
    wave.writeUInt32LE(48_000 * 2 * 3, 28);
    const vorbis = Buffer.alloc(4 * 2 ** 20);
    vorbis.write('\x01vorbis\0\0\0\0\x01', 28, 'latin1');
    vorbis.writeUInt32LE(44_100, 40);
    vorbis.write('OggS', vorbis.length - 100);
    vorbis.writeUInt32LE(20 * 2 ** 20, vorbis.length - 94);
    expect(
      await titlesIn({ 'A.wav': wave, 'A.wav.meta': audioMeta, 'B.ogg': vorbis, 'B.ogg.meta': audioMeta }),
    ).toEqual(['`A.wav` takes about 30 MB once it is loaded', '`B.ogg` takes about 40 MB once it is loaded']);
  });

  it('takes the size of a texture from its header, and passes over a damaged one', async () => {
    const png = Buffer.alloc(4096);
    png.write('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1');
    png.writeUInt32BE(4096, 16);
    png.writeUInt32BE(2048, 20);
    const damaged = Buffer.from(png).fill(7, 12, 16);
    expect(
      await titlesIn({ 'A.png': png, 'A.png.meta': textureMeta, 'B.png': damaged, 'B.png.meta': textureMeta }),
    ).toEqual(['`A.png` takes about 8 MB without compression']);
  });
});
