// Who a licence, a manifest or a file's header says that code belongs to.
import { foldersAbove } from '../../source/paths.js';
import type { Snapshot } from '../../source/snapshot.js';
import { decode } from '../../syntax/decode.js';

const licenceNames = ['LICENSE', 'License', 'license', 'LICENCE', 'Licence', 'licence', 'COPYING'].flatMap((name) =>
  ['', '.txt', '.TXT', '.md'].map((extension) => name + extension),
);
const copyright = /(?:copyright[ \t:]*(?:\(c\)|©)?|©)[ \t]*(?:[\d, \t–-]|present|by\b)*([^\r\n]{0,100})/gi;
/** The text of a licence speaks of copyright in general, and of its own authors. */
const boilerplate =
  /^(?:[a-z]+ |[<[{(]|notice|holder|owner|law|licen[cs]e|and |Free Software Foundation|(?:HOLDER|OWNER|NOTICE)S?\b)/;
const filler =
  /\b(the|and|its|all rights reserved|team|contributors|authors|games?|studios?|software|project|ltd|inc|llc|pty|gmbh|aps|com|org|net|io|dev|unity|technologies|defaultcompany)\b/g;
const mostBytes = 4096;

export interface Claim {
  /** The licence and the manifest, as far as the folder has them. */
  readonly licence: string | undefined;
  readonly manifest: string | undefined;
}

export function claimIn(snapshot: Snapshot, folder: string): Claim {
  const present = (name: string): string | undefined => snapshot.entry(folder + name)?.path;
  return { licence: licenceNames.map(present).find(Boolean), manifest: present('package.json') };
}

/** The copyright holders, authors and package names that a folder's claim gives. */
export function ownersIn(snapshot: Snapshot, { licence, manifest }: Claim): string[] {
  return [...holdersIn(startOf(snapshot, licence)), ...authorsIn(snapshot, manifest)];
}

export function holdersIn(text: string): string[] {
  return Array.from(text.matchAll(copyright), ([whole, holder]) => ({ whole, holder: holder!.trim() }))
    .filter(({ whole, holder }) => holder !== '' && !boilerplate.test(/\d{4}/.test(whole) ? capital(holder) : holder))
    .map(({ holder }) =>
      holder.replace(/[.,]? *(all rights reserved|[<(]|https?:|\*\/|(?<=\w{4})\. ).*/i, '').replace(/[ .,]+$/, ''),
    );
}

const capital = (text: string): string => text[0]!.toUpperCase() + text.slice(1);

/** The names under which the repository and the Unity project around `path` go. */
export function ownNames(snapshot: Snapshot, projectRoot: string | undefined): string[] {
  const claimed = foldersAbove(projectRoot ?? '').flatMap((folder) => ownersIn(snapshot, claimIn(snapshot, folder)));
  const settings = startOf(snapshot, `${projectRoot ?? ''}ProjectSettings/ProjectSettings.asset`);
  const player = Array.from(settings.matchAll(/^ {2}(?:companyName|productName): *(.*)/gm), ([, name]) => name!);
  return [...claimed, ...player].filter((name) => gistOf(name) !== '');
}

/** `The Fairground Team` is the owner of `com.fairground.lantern`. */
export function isSameOwner(one: string, other: string): boolean {
  const [shorter = '', longer = ''] = [gistOf(one), gistOf(other)].sort((a, b) => a.length - b.length);
  return shorter.length >= 4 ? longer.includes(shorter) : shorter !== '' && shorter === longer;
}

function gistOf(name: string): string {
  return name
    .toLowerCase()
    .replace(filler, '')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function authorsIn(snapshot: Snapshot, manifest: string | undefined): string[] {
  const bytes = manifest === undefined ? undefined : snapshot.read(manifest);
  try {
    const { name, author } = JSON.parse(bytes ? decode(bytes).text : '{}') as Record<string, unknown>;
    const names = [(author as { name?: unknown } | null)?.name ?? author, name];
    return names.flatMap((written) => (typeof written === 'string' ? written.replace(/ *[<(].*/, '') : []));
  } catch {
    return [];
  }
}

function startOf(snapshot: Snapshot, path: string | undefined): string {
  const bytes = path !== undefined && snapshot.entry(path) ? snapshot.read(path) : undefined;
  return bytes ? decode(bytes.subarray(0, mostBytes)).text : '';
}
