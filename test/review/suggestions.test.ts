// One suggestion, applied alone, removes the whole hazard. Otherwise none is offered.
import { expect, test } from 'vitest';
import { check, memorySnapshot } from '../../src/index.js';
import { applyEdits } from '../../src/review/edits.js';
import { analyseProject, readProject } from '../support/projects.js';

async function commentsOn(project: Parameters<typeof analyseProject>[0]) {
  const { findings } = await analyseProject(project);
  return findings.filter(({ level }) => level !== 'notice');
}

test.each([
  'guard-after-a-helper-that-throws',
  'guard-misses-the-frame-callback',
  'one-of-two-parameter-uses',
  'second-editor-using-stays',
])('any one suggestion in %s leaves nothing to report', async (name) => {
  const project = readProject(`suggestions/${name}`);
  const comments = await commentsOn(project);
  expect(comments).not.toEqual([]);
  for (const { path, fix } of comments) {
    const files = { ...project.files, [path]: applyEdits(project.files[path], fix!.edits) };
    expect(await commentsOn({ ...project, files })).toEqual([]);
  }
});

test.each(['flipped-test-still-throws', 'test-added-after-the-read-that-throws'])(
  '%s is reported without a suggestion',
  async (name) => expect(await commentsOn(readProject(`suggestions/${name}`))).toMatchObject([{ fix: null }]),
);

test.each([
  { width: 1200, mipmaps: 0, rescale: 0, hasFix: true },
  { width: 1202, mipmaps: 0, rescale: 0, hasFix: false },
  { width: 1200, mipmaps: 1, rescale: 0, hasFix: false },
  { width: 1202, mipmaps: 1, rescale: 1, hasFix: true },
])('compression is suggested only where Unity can apply it: %o', async ({ width, mipmaps, rescale, hasFix }) => {
  const image = Buffer.alloc(1 << 20);
  image.write('BM');
  image.writeUInt32LE(width, 18);
  image.writeUInt32LE(1024, 22);
  const meta = `TextureImporter:
  mipmaps:
    enableMipMap: ${mipmaps}
  nPOTScale: ${rescale}
  platformSettings:
  - buildTarget: DefaultTexturePlatform
    textureCompression: 0
`;
  const snapshot = memorySnapshot({ 'Assets/Map.bmp': image, 'Assets/Map.bmp.meta': meta });
  const { findings } = await check({ snapshot, rules: ['texture-uncompressed'] });
  expect(findings.map(({ fix }) => fix !== null)).toEqual([hasFix]);
});
