import { basename } from 'node:path/posix';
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

const loadTypes = { decompressOnLoad: 0, streaming: 2 };
/** About two and a half minutes of 16-bit stereo at 44.1 kHz. */
const largeClip = 25 * megabyte;
/** Unity's manual gives this factor for Vorbis. */
const lossyExpansion = 10;
const overrideRate = 2;

const example = (loadType: number): Record<string, string> => ({
  'Assets/Music/Harbour.ogg': examplePointer(4 * megabyte),
  'Assets/Music/Harbour.ogg.meta': `fileFormatVersion: 2
guid: 0b6f1c2d3e4f4a5b8c7d6e5f4a3b2c1d
AudioImporter:
  defaultSettings:
    loadType: ${loadType}
    compressionFormat: 1
  platformSettingOverrides: {}
`,
});

export default defineRule({
  id: 'audio-decompress-on-load',
  family: 'import',
  summary: 'A large audio clip is decompressed into memory when it loads',
  guidance: {
    why: `Decompress On Load is Unity's default, and suits short effects. The whole clip is decoded when it loads and stays in
memory as raw samples, about ten times the size of its Vorbis data. For music and ambience that means tens of megabytes a
clip and a stall while it is decoded. Streaming keeps only a small buffer; Compressed In Memory suits clips in between.`,
    bad: example(loadTypes.decompressOnLoad),
    good: example(loadTypes.streaming),
    silence: `Clips estimated at under 25 MB, clips whose load type is overridden for a platform, and editor folders are left alone.
A review is silent in a project that already has such a clip.
Keep the setting where code reads the samples with \`AudioClip.GetData\`, which needs it.`,
    links: [{ title: 'Audio Clip', url: 'https://docs.unity3d.com/Manual/class-AudioClip.html' }],
  },
  assets: { suffixes: metaSuffixes('wav', 'ogg', 'mp3', 'aif', 'aiff', 'flac'), check },
});

function check(metaPaths: readonly string[], { model, report }: RuleContext): void {
  const importers = importersOf(model, metaPaths, 'AudioImporter', /loadType: 0/);
  const candidates = [...importers].filter(([, { settings }]) => isDecompressedEverywhere(settings));
  const paths = candidates.map(([path]) => path);
  for (const media of mediaOf(model, paths, largeClip / lossyExpansion)) {
    const importer = importers.get(media.path)!;
    const memory = estimateMemory(media, importer.settings);
    if (memory < largeClip) continue;

    const loadType = fieldAt(importer.settings, 'defaultSettings', 'loadType')!;
    const name = basename(media.path);
    report({
      at: placeOf(importer, loadType, 'loadType'),
      kind: 'large-clip',
      title: `${code(name)} takes about ${megabytes(memory)} once it is loaded`,
      message:
        `${code(name)} (${megabytes(media.size)} on disk) is set to Decompress On Load. ` +
        `All of it is decoded when it loads and stays in memory, about ${megabytes(memory)}.`,
      symbol: name,
      // How music is loaded is decided once for a project. The word is the one by which a review finds older clips.
      cause: { key: 'decompressed-clips:AudioImporter' },
      fix: {
        safety: 'review',
        description: 'Stream the clip',
        edits: [setValue(importer, loadType, loadTypes.streaming)],
      },
    });
  }
}

function isDecompressedEverywhere(settings: Setting): boolean {
  const overrides = fieldAt(settings, 'platformSettingOverrides')?.fields?.values() ?? [];
  const platforms = [fieldAt(settings, 'defaultSettings'), ...overrides];
  return platforms.every((platform) => numberAt(platform, 'loadType') === loadTypes.decompressOnLoad);
}

interface Format {
  readonly channels: number;
  readonly sampleRate: number;
  readonly seconds: number;
}

/** As 16-bit samples. */
function estimateMemory(media: Media, settings: Setting): number {
  const format = (media.bytes && (waveFormat(media.bytes) ?? vorbisFormat(media.bytes))) ?? usualFormat(media);
  const channels = numberAt(settings, 'forceToMono') === 1 ? 1 : format.channels;
  const defaults = fieldAt(settings, 'defaultSettings');
  const rate =
    numberAt(defaults, 'sampleRateSetting') === overrideRate ? numberAt(defaults, 'sampleRateOverride') : undefined;
  return format.seconds * (rate ?? format.sampleRate) * channels * 2;
}

function usualFormat({ path, size }: Media): Format {
  const expansion = /\.(?:ogg|mp3)$/i.test(path) ? lossyExpansion : 1;
  return { channels: 2, sampleRate: 44_100, seconds: (size * expansion) / (44_100 * 4) };
}

function waveFormat(bytes: Buffer): Format | undefined {
  const chunk = bytes.toString('latin1', 0, 4) === 'RIFF' ? bytes.subarray(0, 4096).indexOf('fmt ') : -1;
  const bytesPerSecond = chunk < 0 ? 0 : bytes.readUInt32LE(chunk + 16);
  if (bytesPerSecond === 0) return undefined;
  const seconds = bytes.length / bytesPerSecond;
  return { channels: bytes.readUInt16LE(chunk + 10), sampleRate: bytes.readUInt32LE(chunk + 12), seconds };
}

/** The last page of an Ogg file gives the number of samples. */
function vorbisFormat(bytes: Buffer): Format | undefined {
  const header = bytes.subarray(0, 128).indexOf('\x01vorbis');
  const lastPage = header < 0 ? -1 : bytes.lastIndexOf('OggS\0', -14);
  const sampleRate = lastPage <= 0 ? 0 : bytes.readUInt32LE(header + 12);
  if (sampleRate === 0) return undefined;
  return { channels: bytes[header + 11]!, sampleRate, seconds: bytes.readUInt32LE(lastPage + 6) / sampleRate };
}
