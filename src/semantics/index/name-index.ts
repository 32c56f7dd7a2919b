import type { SnapshotEntry } from '../../source/snapshot.js';
import { addTo } from '../collections.js';
import type { SourceCache } from '../source-cache.js';
import { scan, type Scan } from './scan.js';
import type { SourceFiles } from './source-files.js';

export interface ScannedFile {
  readonly path: string;
  readonly scan: Scan;
}

/** Which files may declare a name. Building it reads every file that the cache has not seen, and parses none. */
export class NameIndex {
  private readonly types = new Map<string, ScannedFile[]>();
  private readonly extensions = new Map<string, string[]>();
  private readonly namespaces = new Map<string, string[]>();
  private readonly unityObjects = new Map<string, string[]>();
  private readonly derived = new Map<string, string[]>();
  readonly pathsWithGlobalUsings: string[] = [];

  constructor(entries: readonly SnapshotEntry[], files: SourceFiles, cache: SourceCache) {
    const scans = new Map(entries.map((entry) => [entry, cache.scans.get(entry.id)]));
    for (const [entry, text] of files.texts(entries.filter((entry) => !scans.get(entry)))) {
      const found = scan(text);
      scans.set(entry, found);
      cache.scans.set(entry.id, found);
    }
    for (const [{ path }, found] of scans) if (found) this.add({ path, scan: found });
  }

  filesWithType(name: string): readonly ScannedFile[] {
    return this.types.get(name) ?? [];
  }

  /** The names of the types and aliases that may derive from a type of that name, at any distance, nearest first. */
  heirs(name: string): string[] {
    const names = new Set(this.derived.get(name));
    for (const base of names) this.derived.get(base)?.forEach((derived) => names.add(derived));
    return [...names];
  }

  pathsWithExtension(name: string): readonly string[] {
    return this.extensions.get(name) ?? [];
  }

  /** Those that declare the namespace or one inside it. */
  pathsWithNamespace(fullName: string): readonly string[] {
    return this.namespaces.get(fullName) ?? [];
  }

  pathsUsingAsUnityObject(typeName: string): readonly string[] {
    return this.unityObjects.get(typeName) ?? [];
  }

  private add(file: ScannedFile): void {
    const { typeNames, derivations, extensionNames, namespaces, unityObjectNames, hasGlobalUsings } = file.scan;
    for (const name of typeNames) addTo(this.types, name, file);
    for (const [derived, base] of derivations) addTo(this.derived, base, derived);
    for (const name of extensionNames) addTo(this.extensions, name, file.path);
    for (const name of unityObjectNames) addTo(this.unityObjects, name, file.path);
    for (const name of namespaces) {
      for (let end = name.length; end > 0; end = name.lastIndexOf('.', end - 1)) {
        addTo(this.namespaces, name.slice(0, end), file.path);
      }
    }
    if (hasGlobalUsings) this.pathsWithGlobalUsings.push(file.path);
  }
}
