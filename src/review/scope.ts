import { isWithin } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';
import { decode } from '../syntax/decode.js';
import { skipTrivia } from '../syntax/scanner.js';
import { folderFiles } from './folder-files.js';
import { filePattern, pathPatterns, type PathTest } from './patterns.js';
import type { Settings } from './settings/settings.js';

const vendoredFolder =
  /(?<=^|\/)(plugins|(third|3rd)[-_ ]?part(y|ies)|standard assets|textmesh pro|asset ?store ?tools|packagecache|node_modules)\//gi;
/** Deeper down, these are ordinary words: a game has vendors and libraries of its own. */
const vendoredTopFolder = /(?<=^|(^|\/)Assets\/)(vendors?|externals?)\//gi;
/** Where widely used SDKs from the Asset Store install themselves. */
const sdks = [
  'AstarPathfindingProject',
  'Demigiant',
  'ExternalDependencyManager',
  'FacebookSDK',
  'Firebase',
  'GoogleMobileAds',
  'GooglePlayGames',
  'Oculus',
  'Photon',
  'PlayFabSDK',
  'PlayMaker',
  'Rewired',
  'Sirenix',
  'Spine',
  'SteamVR',
  'Wwise',
];
/** The package manager imports a sample to `Samples/PACKAGE/VERSION`. */
const importedFolder = new RegExp(`(?<=(^|/)Assets/)(${sdks.join('|')}|Samples/[^/]+/\\d+\\.\\d[^/]*)/`, 'g');
const buildFolder = /(?<=^|\/)(Library|Temp|obj)\//g;
const generatedName = /\.(g|g\.i|gen|generated|designer)\.cs$/i;
const generatedHeader =
  /<auto-?generated|@generated|\b(auto(matically)?[- ]?generated|generated (automatically|code|by))\b/i;
const headerBytes = 2048;

interface AttributeLine {
  readonly matches: PathTest;
  readonly attribute: string;
  readonly isSet: boolean;
}

/** Decides which files are checked. All the others are still indexed. */
export class Scope {
  private readonly ignores: PathTest;
  private readonly includes: PathTest;
  private readonly attributeFiles;

  /** `named` are the paths that the user asked for, and `conventions` holds the `.gitattributes` files. */
  constructor(
    private readonly snapshot: Snapshot,
    conventions: Snapshot,
    private readonly settings: Settings,
    private readonly named: readonly string[] | undefined,
  ) {
    this.ignores = pathPatterns(settings.ignore);
    this.includes = pathPatterns(settings.include);
    this.attributeFiles = folderFiles(conventions, '.gitattributes', (lines) => lines.flatMap(parseAttributeLine));
  }

  /** Decides by the path alone. */
  covers(path: string): boolean {
    const origin = this.originOf(path);
    if (origin === undefined) return false;
    if (origin === path) return true;
    // Naming a folder lifts what excludes the folder itself, and nothing that excludes only a part of it.
    const { pathPrefix } = this.settings;
    if (this.ignores(pathPrefix + path) && !(origin && this.ignores(pathPrefix + origin))) return false;
    if (this.includes(pathPrefix + path)) return true;
    const marked = this.markedAsForeign(path);
    if (marked === undefined) return !this.looksForeign(path, origin.length);
    return !marked || (origin !== '' && this.markedAsForeign(`${origin}/_`) === true);
  }

  /** The C# files to check among `paths`. It reads their headers. */
  scriptsAmong(paths: readonly string[]): string[] {
    const covered = paths.filter((path) => path.endsWith('.cs') && this.covers(path));
    const scripts: string[] = [];
    for (const [path, bytes] of this.snapshot.readMany(covered)) {
      if (!bytes || !hasGeneratedHeader(bytes) || this.isAskedFor(path)) scripts.push(path);
    }
    return scripts;
  }

  private isAskedFor(path: string): boolean {
    const isIncluded = this.includes(this.settings.pathPrefix + path);
    return isIncluded || this.originOf(path) === path || this.markedAsForeign(path) === false;
  }

  /** The closest named path that holds this one. */
  private originOf(path: string): string | undefined {
    if (!this.named) return '';
    return this.named.filter((named) => isWithin(path, named)).sort((a, b) => b.length - a.length)[0];
  }

  private looksForeign(path: string, from: number): boolean {
    const starts = (folder: RegExp): number[] =>
      Array.from(path.matchAll(folder), ({ index }) => index).filter((index) => index >= from);
    const isProjectRoot = (end: number): boolean =>
      end === 0 || this.snapshot.entry(`${path.slice(0, end)}ProjectSettings/ProjectVersion.txt`) !== undefined;
    return (
      generatedName.test(path) ||
      starts(vendoredFolder).length > 0 ||
      starts(vendoredTopFolder).length > 0 ||
      starts(importedFolder).length > 0 ||
      starts(buildFolder).some(isProjectRoot)
    );
  }

  /** What `linguist-generated` and `linguist-vendored` say, if they say anything. */
  private markedAsForeign(path: string): boolean | undefined {
    const values = new Map<string, boolean>();
    for (const { parsed, relativePath } of this.attributeFiles(path)) {
      for (const { matches, attribute, isSet } of parsed) if (matches(relativePath)) values.set(attribute, isSet);
    }
    return values.size === 0 ? undefined : [...values.values()].includes(true);
  }
}

function parseAttributeLine(line: string): AttributeLine[] {
  if (line.startsWith('#') || !line.includes('linguist-')) return [];
  const [, quoted, bare, rest = ''] = /^(?:"([^"]+)"|(\S+))(.*)/.exec(line) ?? [];
  const marks = rest.matchAll(/\s([-!]?)linguist-(generated|vendored)(=\S+)?(?!\S)/g);
  return Array.from(marks, ([, negation, attribute, value]) => ({
    matches: filePattern(quoted ?? bare!),
    attribute: attribute!,
    isSet: !negation && value !== '=false',
  }));
}

function hasGeneratedHeader(bytes: Uint8Array): boolean {
  const { text } = decode(bytes.subarray(0, headerBytes));
  // A documentation comment describes the type below it, not the file.
  const header = text.slice(0, skipTrivia(text, 0)).replace(/\/\/\/ *<summary>[^]*/, '');
  return generatedHeader.test(header);
}
