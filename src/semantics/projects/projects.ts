// Which assembly a file is compiled into, and which other assemblies it sees.
import { addTo, highest, remember } from '../collections.js';
import type { Assembly } from '../model.js';
import { readAssemblyDefinition, stringProperty, type AssemblyDefinition } from './asmdef.js';
import { readCsProject, type CsProject, type ProjectUsing } from './csproj.js';
import { fileNameOf, folderOf, foldersFrom, joinPath, sharedDepth } from './paths.js';
import type { ProjectFiles } from './project-files.js';
import { csharpOfUnity, parseUnityVersion } from './versions.js';

/** How well one assembly sees another; more is better. */
export const Sight = {
  /** They belong to different Unity projects. */
  none: 0,
  /** No reference that we could read leads there. Its types count only when nothing else has the name. */
  unreferenced: 1,
  referenced: 2,
  own: 3,
} as const;

export interface ProjectAssembly extends Assembly {
  readonly usings: readonly ProjectUsing[];
  readonly source:
    | { readonly kind: 'asmdef'; readonly path: string; readonly definition: AssemblyDefinition }
    | { readonly kind: 'csproj'; readonly path: string; readonly project: CsProject }
    | { readonly kind: 'folders'; readonly isFirstPass: boolean };
}

const FIRST_PASS_FOLDER = /^Assets\/(?:Plugins|Standard Assets|Pro Standard Assets)(?:\/|$)/;

export class Projects {
  private readonly byPath = new Map<string, ProjectAssembly>();
  private readonly byFolder = new Map<string, ProjectAssembly>();
  private readonly byKey = new Map<string, ProjectAssembly>();
  private readonly references = new Map<ProjectAssembly, ReadonlySet<ProjectAssembly>>();
  private definitionsByName: Map<string, string[]> | undefined;

  constructor(private readonly files: ProjectFiles) {}

  assemblyOf(path: string): ProjectAssembly {
    return remember(this.byPath, path, () => {
      const folder = folderOf(path);
      return remember(this.byFolder, folder, () => this.place(folder));
    });
  }

  sight(from: ProjectAssembly, to: ProjectAssembly): number {
    if (from === to) return Sight.own;
    if (this.referencesOf(from).has(to)) return Sight.referenced;
    const areInProjects = from.unityProject !== undefined && to.unityProject !== undefined;
    if (areInProjects && from.unityProject !== to.unityProject) return Sight.none;
    return seesByDefault(from, to) ? Sight.referenced : Sight.unreferenced;
  }

  private place(folder: string): ProjectAssembly {
    const marker = this.files.nearest(folder, '.asmdef', '.asmref');
    const definition = marker?.endsWith('.asmref')
      ? this.findDefinition(stringProperty(this.files.text(marker), 'reference'), marker)
      : marker;
    if (definition) return this.defined(definition);

    const unityProject = this.unityProjectOf(folder);
    const project = this.files.nearest(folder, '.csproj');
    const isProvenUnity = unityProject !== undefined && this.files.versionText(unityProject) !== undefined;
    return project && !isProvenUnity ? this.built(project) : this.predefined(folder, unityProject);
  }

  /** Where `ProjectVersion.txt` is not committed, the folder that holds `Assets`. */
  private unityProjectOf(folder: string): string | undefined {
    const folders = foldersFrom(folder);
    const isScriptRoot = (above: string): boolean => /^(?:Assets|Packages)$/.test(fileNameOf(above));
    const proven = folders.find(
      (above) => isScriptRoot(above) && this.files.versionText(folderOf(above)) !== undefined,
    );
    const root = proven ?? folders.findLast((above) => fileNameOf(above) === 'Assets');
    if (root !== undefined) return folderOf(root);
    const isInProject = (above: string): boolean => this.files.versionText(above) !== undefined;
    return this.files.nearest(folder, '.csproj') ? undefined : folders.find(isInProject);
  }

  /** Outside a project, the version is the oldest that the package promises to support. */
  private unitySettings(folder: string): Omit<ProjectAssembly, 'name' | 'isEditor' | 'isTest' | 'source'> {
    const unityProject = this.unityProjectOf(folder);
    const versionText = unityProject === undefined ? undefined : this.files.versionText(unityProject);
    const editorVersion = parseUnityVersion(/m_EditorVersion:(.*)/.exec(versionText ?? '')?.[1]);
    const manifests = foldersFrom(folder).map((above) => this.files.text(joinPath(above, 'package.json')));
    const promised = manifests.map((text) => parseUnityVersion(stringProperty(text, 'unity'))).find(Boolean);
    const unityVersion = editorVersion ?? promised;
    return { unityProject, unityVersion, languageVersion: csharpOfUnity(unityVersion), usings: [] };
  }

  private defined(path: string): ProjectAssembly {
    return remember(this.byKey, path, () => {
      const definition = readAssemblyDefinition(this.files.text(path));
      return {
        ...this.unitySettings(folderOf(path)),
        name: definition.name ?? fileNameOf(path).replace(/\.asmdef$/, ''),
        isEditor: definition.isEditor,
        isTest: definition.isTest,
        source: { kind: 'asmdef', path, definition },
      };
    });
  }

  private built(path: string): ProjectAssembly {
    return remember(this.byKey, path, () => {
      const shared = this.files.nearest(folderOf(path), 'Directory.Build.props');
      const sources = [shared ?? [], path].flat().map((file) => ({ path: file, text: this.files.text(file) ?? '' }));
      const project = readCsProject(path, sources);
      return {
        name: fileNameOf(path).replace(/\.csproj$/, ''),
        unityProject: undefined,
        unityVersion: undefined,
        languageVersion: project.languageVersion,
        isEditor: false,
        isTest: project.isTest,
        usings: project.usings,
        source: { kind: 'csproj', path, project },
      };
    });
  }

  /** The assemblies that Unity makes of scripts outside any definition. Loose files are treated alike. */
  private predefined(folder: string, unityProject: string | undefined): ProjectAssembly {
    const inside = unityProject ? folder.slice(unityProject.length + 1) : folder;
    const isEditor = inside.split('/').includes('Editor');
    const isFirstPass = FIRST_PASS_FOLDER.test(inside);
    const name = `Assembly-CSharp${isEditor ? '-Editor' : ''}${isFirstPass ? '-firstpass' : ''}`;
    const settings = this.unitySettings(folder);
    return remember(this.byKey, `${name} ${unityProject ?? '/'} ${settings.unityVersion?.join()}`, () => ({
      ...settings,
      name,
      isEditor,
      isTest: false,
      source: { kind: 'folders', isFirstPass },
    }));
  }

  private findDefinition(reference: string | undefined, from: string): string | undefined {
    if (!this.definitionsByName) {
      this.definitionsByName = new Map();
      for (const path of this.files.all('.asmdef')) {
        addTo(this.definitionsByName, this.defined(path).name, path);
        const guid = /^guid:\s*(\w+)/m.exec(this.files.text(`${path}.meta`) ?? '')?.[1];
        if (guid) addTo(this.definitionsByName, `GUID:${guid}`, path);
      }
    }
    return highest(this.definitionsByName.get(reference ?? '') ?? [], (path) => sharedDepth(path, from))[0];
  }

  private referencesOf(assembly: ProjectAssembly): ReadonlySet<ProjectAssembly> {
    return remember(this.references, assembly, () => {
      const found = new Set(this.directReferences(assembly));
      // Project references are transitive; those of assembly definitions are not.
      if (assembly.source.kind === 'csproj') {
        for (const reached of found) this.directReferences(reached).forEach((next) => found.add(next));
      }
      return found;
    });
  }

  private directReferences({ source }: ProjectAssembly): ProjectAssembly[] {
    if (source.kind === 'folders') return [];
    if (source.kind === 'csproj') {
      const present = source.project.references.filter((path) => this.files.text(path) !== undefined);
      return present.map((path) => this.built(path));
    }
    const paths = source.definition.references.flatMap((name) => this.findDefinition(name, source.path) ?? []);
    return paths.map((path) => this.defined(path));
  }
}

/** Unity's predefined assemblies see every auto-referenced definition, and those of earlier compilation phases. */
function seesByDefault(from: ProjectAssembly, to: ProjectAssembly): boolean {
  if (from.source.kind !== 'folders' || to.source.kind === 'csproj') return false;
  if (to.source.kind === 'asmdef') return to.source.definition.isAutoReferenced;
  if (from.unityProject !== to.unityProject) return false;
  return (from.isEditor || !to.isEditor) && (to.source.isFirstPass || !from.source.isFirstPass);
}
