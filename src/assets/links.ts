// The guids that each asset mentions. Only they are kept, by blob id, so an unchanged asset is searched once.
import { LRUCache } from 'lru-cache';
import type { Snapshot } from '../source/snapshot.js';
import { asBuffer } from './documents.js';
import { absent, hasConflict, kindOf, refuseContent, refuseSize, type Unreadable } from './formats.js';
import { type GuidList, guidListOf, guidsInBinary, guidsInText } from './guids.js';

/** The files that Unity saves as YAML documents and that can refer to others. */
export const yamlSuffixes =
  `.unity .prefab .asset .mat .controller .overrideController .anim .playable .preset .spriteatlas
  .spriteatlasv2 .terrainlayer .mixer .lighting .guiskin .fontsettings .flare .brush .vfx .vfxoperator .vfxblock`.split(
    /\s+/,
  );
/** Those whose changes are told as the Inspector would show them. */
export const toldSuffixes = ['.unity', '.prefab', '.asset', '.mat'];
const otherTextSuffixes = ['.shadergraph', '.shadersubgraph', '.uxml', '.uss', '.tss'];
export const referrerSuffixes = [...yamlSuffixes, ...otherTextSuffixes];

export interface Links {
  readonly guids: GuidList;
  /** Set for a file that decides what is built. */
  readonly role?: 'buildProfile' | 'addressables' | undefined;
  readonly hasConflict?: boolean;
  /** Known here without asking git. */
  readonly size?: number;
  /** Set when `guids` may lack some. */
  readonly unreadable?: Unreadable | undefined;
}

const entryBytes = 200;
const byBlobId = new LRUCache<string, Links>({
  maxSize: 64 * 2 ** 20,
  sizeCalculation: ({ guids }) => guids.length + entryBytes,
});

/** By path, for the files among `paths`. What is not cached is streamed, and no content is kept. */
export function linksOf(snapshot: Snapshot, paths: readonly string[]): Map<string, Links> {
  const links = new Map<string, Links>();
  const uncached: string[] = [];
  for (const path of paths) {
    const entry = snapshot.entry(path);
    if (!entry) continue;
    const known = byBlobId.get(entry.id) ?? refused(refuseSize(snapshot.sizeOf(path)));
    links.set(path, known ?? { guids: '', unreadable: absent });
    if (!known) uncached.push(path);
  }
  for (const [path, bytes] of uncached.length > 0 ? snapshot.readMany(uncached, { isFleeting: true }) : []) {
    if (!bytes) continue;
    const found = scanLinks(path, asBuffer(bytes));
    links.set(path, found);
    // The content behind a pointer may be there next time.
    if (found.unreadable?.cause !== 'pointer') byBlobId.set(snapshot.entry(path)!.id, found);
  }
  return links;
}

function refused(unreadable: Unreadable | undefined): Links | undefined {
  return unreadable && { guids: '', unreadable };
}

function scanLinks(path: string, bytes: Buffer): Links {
  // Its first bytes tell a pointer and a binary file. A conflict hides no guid.
  const refusal = refuseContent(bytes.subarray(0, 2048));
  if (refusal?.cause === 'pointer') return refused(refusal)!;
  if (refusal?.cause === 'binary' && !otherTextSuffixes.some((suffix) => path.endsWith(suffix))) {
    // Terrain and lighting are binary in every project, and must not make all of it unknown.
    return kindOf(path) === 'data' ? { guids: guidListOf(guidsInBinary(bytes)) } : refused(refusal)!;
  }
  return {
    guids: guidsInText(bytes),
    size: bytes.length,
    hasConflict: hasConflict(bytes),
    role: path.endsWith('.asset') ? roleOf(bytes) : undefined,
  };
}

function roleOf(bytes: Buffer): Links['role'] {
  // Only a script's own keys are sought, and those come early.
  const text = bytes.toString('latin1', 0, 2 ** 16);
  if (text.includes('\n  m_SerializeEntries:')) return 'addressables';
  return text.includes('\n  m_BuildTarget:') && text.includes('\n  m_Scenes:') ? 'buildProfile' : undefined;
}
