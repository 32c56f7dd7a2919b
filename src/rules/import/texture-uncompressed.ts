import { basename, dirname } from 'node:path/posix';
import { BMP } from 'image-size/types/bmp';
import { JPG } from 'image-size/types/jpg';
import { PNG } from 'image-size/types/png';
import { PSD } from 'image-size/types/psd';
import { TGA } from 'image-size/types/tga';
import {
  fieldAt,
  numberAt,
  type Setting,
  importersOf,
  megabyte,
  megabytes,
  metaSuffixes,
  placeOf,
  setValue,
} from '../../analysis/import-settings/index.js';
import { type Media, mediaOf } from '../../assets/media.js';
import { examplePointer } from '../../wording/example-assets.js';
import { code, defineRule, type RuleContext } from '../rule.js';

const compressions = { none: 0, normal: 1 };
const automaticFormat = -1;
/** RGB24, RGBA32 and ARGB32. */
const rawFormats = [3, 4, 5];
/** Cursors must be raw, and single-channel textures and cookies take one byte a pixel. */
const exemptTypes = [4, 7, 10];
const spriteType = 8;
const pointFilter = 0;
/** 1024 by 1024 pixels. */
const largeTexture = 4 * megabyte;
/** No smaller file holds so large an image. */
const smallestFile = 2048;

const headers = { png: PNG, jpg: JPG, jpeg: JPG, tga: TGA, psd: PSD, bmp: BMP };

const example = (compression: number): Record<string, string> => ({
  'Assets/Art/Cliffs.png': examplePointer(9 * megabyte),
  'Assets/Art/Cliffs.png.meta': `fileFormatVersion: 2
guid: 7c1d9e0f2a3b4c5d8e6f7a8b9c0d1e2f
TextureImporter:
  platformSettings:
  - buildTarget: DefaultTexturePlatform
    maxTextureSize: 2048
    textureFormat: -1
    textureCompression: ${compression}
    overridden: 0
`,
});

export default defineRule({
  id: 'texture-uncompressed',
  family: 'import',
  summary: 'A large texture is imported without compression',
  guidance: {
    why: `A PNG or JPEG is small only on disk. Imported without compression it takes four bytes a pixel in video memory and in the
build, and a third more with mipmaps: 21 MB for 2048 by 2048. The usual GPU formats take a quarter to an eighth of that.`,
    bad: example(compressions.none),
    good: example(compressions.normal),
    silence: `Textures under 4 MB, point-filtered pixel art, cursors, editor folders, and a raw default that a platform overrides with
a compressed format are left alone. Keep the setting for look-up tables and other textures whose exact values matter. There is no
fix for an image that must be resized first: Unity compresses only sides that are multiples of four, or with mipmaps powers of two.`,
    links: [{ title: 'Texture Import Settings', url: 'https://docs.unity3d.com/Manual/class-TextureImporter.html' }],
  },
  assets: { suffixes: metaSuffixes(...Object.keys(headers)), check },
});

interface RawPlatform {
  readonly target: string;
  readonly maxSize: number;
  /** The setting that makes it raw. */
  readonly cause: Setting;
  readonly compression: Setting | undefined;
}

function check(metaPaths: readonly string[], { model, report }: RuleContext): void {
  const importers = importersOf(
    model,
    metaPaths,
    'TextureImporter',
    /textureCompression: 0| {4}textureFormat: [345]\s/,
  );
  const paths = [...importers].filter(([, { settings }]) => rawPlatformOf(settings)).map(([path]) => path);
  for (const media of mediaOf(model, paths, smallestFile)) {
    const importer = importers.get(media.path)!;
    const platform = rawPlatformOf(importer.settings)!;
    const { bytes, sides } = measure(media, platform.maxSize);
    if (bytes < largeTexture) continue;

    const hasMipmaps = numberAt(importer.settings, 'mipmaps', 'enableMipMap') === 1;
    const memory = `${sides ? 'about' : 'at least'} ${megabytes(hasMipmaps ? (bytes * 4) / 3 : bytes)}`;
    const name = basename(media.path);
    const where = platform.target === 'DefaultTexturePlatform' ? '' : ` for ${code(platform.target)}`;
    const edits = [];
    if (platform.compression?.text === '0') edits.push(setValue(importer, platform.compression, compressions.normal));
    if (platform.cause !== platform.compression) edits.push(setValue(importer, platform.cause, automaticFormat));
    report({
      at: placeOf(importer, platform.cause, platform.target),
      kind: 'large-texture',
      title: `${code(name)} takes ${memory} without compression`,
      message:
        `${code(name)} is imported without compression${where}. ` +
        `It takes ${memory} of video memory, four to eight times what a compressed format needs.`,
      symbol: name,
      // The files of a folder are selected and set in one go.
      cause: { key: `uncompressed-textures:${dirname(media.path)}` },
      fix:
        sides && !canCompress(importer.settings, sides, hasMipmaps)
          ? undefined
          : { safety: 'review', description: 'Compress the texture', edits },
    });
  }
}

/** The settings that leave a possibly large texture raw: a platform's override, or a default that none overrides. */
function rawPlatformOf(settings: Setting): RawPlatform | undefined {
  if (exemptTypes.includes(numberAt(settings, 'textureType') ?? 0)) return undefined;
  if (numberAt(settings, 'textureSettings', 'filterMode') === pointFilter) return undefined;

  const platforms = fieldAt(settings, 'platformSettings')?.items ?? [];
  const overrides = platforms.filter((platform) => numberAt(platform, 'overridden') === 1);
  const defaults = platforms.filter((platform) => fieldAt(platform, 'buildTarget')?.text === 'DefaultTexturePlatform');
  for (const platform of overrides.length > 0 ? overrides : defaults) {
    const format = numberAt(platform, 'textureFormat') ?? automaticFormat;
    const compression = fieldAt(platform, 'textureCompression');
    const isRaw = format === automaticFormat ? compression?.text === '0' : rawFormats.includes(format);
    const maxSize = numberAt(platform, 'maxTextureSize') ?? 2048;
    if (!isRaw || maxSize * maxSize * 4 < largeTexture) continue;
    const cause = format === automaticFormat ? compression! : fieldAt(platform, 'textureFormat')!;
    return { target: fieldAt(platform, 'buildTarget')?.text ?? '', maxSize, cause, compression };
  }
  return undefined;
}

/** Block formats need sides that are multiples of four, and with mipmaps powers of two. Otherwise Unity keeps it raw. */
function canCompress(settings: Setting, sides: readonly number[], hasMipmaps: boolean): boolean {
  const isRescaled = numberAt(settings, 'textureType') !== spriteType && (numberAt(settings, 'nPOTScale') ?? 0) !== 0;
  return isRescaled || sides.every((side) => (hasMipmaps ? Number.isInteger(Math.log2(side)) : side % 4 === 0));
}

/** The bytes of the top level. Without a header, a flat image is taken to be no smaller than its file. */
function measure({ path, size, bytes }: Media, maxSize: number): { bytes: number; sides?: number[] } {
  const extension = path.slice(path.lastIndexOf('.') + 1).toLowerCase() as keyof typeof headers;
  const image = bytes && dimensionsOf(bytes, extension);
  if (image) {
    const scale = Math.min(1, maxSize / Math.max(image.width, image.height));
    const [width, height] = [Math.round(image.width * scale), Math.round(image.height * scale)];
    return { bytes: width * height * 4, sides: [width, height] };
  }
  const isFlat = !bytes && extension !== 'psd';
  return { bytes: isFlat ? Math.min(size, maxSize * maxSize * 4) : 0 };
}

function dimensionsOf(bytes: Buffer, extension: keyof typeof headers): { width: number; height: number } | undefined {
  const header = headers[extension];
  try {
    return header.validate(bytes) ? header.calculate(bytes) : undefined;
  } catch {
    // A damaged header: Unity will say so.
    return undefined;
  }
}
