import { byPath, isWithin } from '../source/paths.js';
import type { Snapshot } from '../source/snapshot.js';
import type { Imported } from './finding.js';
import { folderFiles } from './folder-files.js';
import { hasGeneratedHeader, hasGeneratedName } from './generated.js';
import { ImportedCode } from './imported/imported-code.js';
import { filePattern, pathPatterns, type PathTest } from './patterns.js';
import type { Settings } from './settings/settings.js';

const buildFolder = /(?<=^|\/)(Library|Temp|obj)\//g;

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
  private readonly importedCode: ImportedCode;
  private readonly leftOut = new Map<string, Imported>();

  /** `named` are the paths that the user asked for, and `conventions` holds the `.gitattributes` files. */
  constructor(
    private readonly snapshot: Snapshot,
    conventions: Snapshot,
    private readonly settings: Settings,
    private readonly named: readonly string[] | undefined,
  ) {
    this.ignores = pathPatterns(settings.ignore);
    this.includes = pathPatterns(settings.include);
    this.importedCode = new ImportedCode(snapshot, conventions);
    this.attributeFiles = folderFiles(conventions, '.gitattributes', (lines) => lines.flatMap(parseAttributeLine));
  }

  /** Decides by the path and the folders around it. */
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

  /** Whether a script that `covers` lets through shows by its content that it is imported. It reads files. */
  provesImported(path: string): boolean {
    if (!path.endsWith('.cs') || this.isAskedFor(path)) return false;
    const imported = this.importedCode.byContent(path);
    if (imported) this.leftOut.set(imported.path, imported);
    return imported !== undefined;
  }

  /** Whether `covers` has left the script out only because we take it for imported, and not by the team's word. */
  leavesOutAsImported(path: string): boolean {
    const { pathPrefix } = this.settings;
    const isExcluded =
      this.originOf(path) === undefined || this.ignores(pathPrefix + path) || this.markedAsForeign(path);
    return !isExcluded && this.importedCode.byFolder(path, 0) !== undefined;
  }

  /** What was left out as imported, of the scripts that were asked about. */
  imported(): Imported[] {
    return [...this.leftOut.values()].sort(byPath);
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
    const isProjectRoot = (end: number): boolean =>
      end === 0 || this.snapshot.entry(`${path.slice(0, end)}ProjectSettings/ProjectVersion.txt`) !== undefined;
    const isBuilt = [...path.matchAll(buildFolder)].some(({ index }) => index >= from && isProjectRoot(index));
    if (isBuilt || hasGeneratedName(path)) return true;
    const imported = this.importedCode.byFolder(path, from);
    if (imported && path.endsWith('.cs')) this.leftOut.set(imported.path, imported);
    return imported !== undefined;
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
