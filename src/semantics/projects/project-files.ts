import type { Snapshot } from '../../source/snapshot.js';
import { addTo } from '../collections.js';
import type { SourceFiles } from '../index/source-files.js';
import { fileNameOf, folderOf, foldersFrom, joinPath } from './paths.js';

const VERSION_FILE = 'ProjectSettings/ProjectVersion.txt';
const SUFFIXES = ['.asmdef', '.asmdef.meta', '.asmref', '.csproj', 'Directory.Build.props', VERSION_FILE];
/** Unity writes these for the editor's sake; they do not define its assemblies. */
const GENERATED_PROJECT = /^Assembly-CSharp/;

/** The files that say how a repository is built, read in one batch. */
export class ProjectFiles {
  private readonly texts = new Map<string, string>();
  private readonly byFolder = new Map<string, string[]>();

  constructor(snapshot: Snapshot, files: SourceFiles) {
    const manifests = snapshot.list('package.json').filter(({ path }) => !path.includes('node_modules/'));
    const entries = [...snapshot.list(...SUFFIXES), ...manifests];
    for (const [{ path }, text] of files.texts(entries)) this.texts.set(path, text);
    for (const { path } of entries) {
      if (!GENERATED_PROJECT.test(fileNameOf(path)) || !path.endsWith('.csproj'))
        addTo(this.byFolder, folderOf(path), path);
    }
  }

  text(path: string): string | undefined {
    return this.texts.get(path);
  }

  all(suffix: string): string[] {
    return [...this.byFolder.values()].flat().filter((path) => path.endsWith(suffix));
  }

  /** The nearest file with one of the suffixes, in the folder or above it. */
  nearest(folder: string, ...suffixes: string[]): string | undefined {
    for (const above of foldersFrom(folder)) {
      const found = this.byFolder.get(above)?.find((path) => suffixes.some((suffix) => path.endsWith(suffix)));
      if (found) return found;
    }
    return undefined;
  }

  /** The text of `ProjectVersion.txt`, if the folder is the root of a Unity project. */
  versionText(folder: string): string | undefined {
    return this.text(joinPath(folder, VERSION_FILE));
  }
}
