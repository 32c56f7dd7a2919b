import type { Snapshot, SnapshotEntry } from '../../source/snapshot.js';
import { ProjectFiles } from '../projects/project-files.js';
import { Projects } from '../projects/projects.js';
import type { SourceCache } from '../source-cache.js';
import { Mentions } from './mentions.js';
import { NameIndex } from './name-index.js';
import { SourceFiles } from './source-files.js';

/** A snapshot's C# files and projects. Nothing is listed or read before a question needs it. */
export class SourceIndex {
  readonly files: SourceFiles;
  #entries: readonly SnapshotEntry[] | undefined;
  #names: NameIndex | undefined;
  #mentions: Mentions | undefined;
  #projects: Projects | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly cache: SourceCache,
  ) {
    this.files = new SourceFiles(snapshot, cache);
  }

  get names(): NameIndex {
    return (this.#names ??= new NameIndex(this.entries, this.files, this.cache));
  }

  get projects(): Projects {
    return (this.#projects ??= new Projects(new ProjectFiles(this.snapshot, this.files)));
  }

  get mentions(): Mentions {
    return (this.#mentions ??= new Mentions(this.entries, this.files, this.cache));
  }

  /** Those of the paths whose text passes the test. */
  pathsWhere(paths: readonly string[], test: (text: string, path: string) => boolean): string[] {
    const passed = new Set<string>();
    for (const [{ path }, text] of this.files.texts(paths.flatMap((path) => this.snapshot.entry(path) ?? []))) {
      if (test(text, path)) passed.add(path);
    }
    return paths.filter((path) => passed.has(path));
  }

  private get entries(): readonly SnapshotEntry[] {
    return (this.#entries ??= this.snapshot.list('.cs'));
  }
}
