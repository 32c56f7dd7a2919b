// Sorts files into assemblies without the model's help, so that a mistake of the model is not made twice.
import { posix } from 'node:path';
import type { Snapshot } from '../../src/source/snapshot.js';
import { decode } from '../../src/syntax/decode.js';

export interface Unit {
  readonly name: string;
  /** The names or `GUID:`s of definitions, or the paths of project files. */
  readonly references: readonly string[];
  readonly defines: readonly string[];
  readonly usings: readonly string[];
  /** For the assemblies that Unity makes by itself: the project's folder, and the phase that compiles it. */
  readonly predefined?: { readonly project: string; readonly phase: number };
  readonly paths: string[];
}

const implicitUsings = ['', '.Collections.Generic', '.IO', '.Linq', '.Net.Http', '.Threading', '.Threading.Tasks'].map(
  (name) => `System${name}`,
);

export class Assemblies {
  private readonly byReference = new Map<string, Unit>();
  private readonly byFolder = new Map<string, Unit>();
  private readonly units = new Map<string, Unit>();

  constructor(private readonly snapshot: Snapshot) {
    for (const { path } of snapshot.list('.csproj')) this.addProject(path);
    for (const { path } of snapshot.list('.asmdef')) this.addDefinition(path);
    for (const { path } of snapshot.list('.asmref')) {
      const unit = this.byReference.get(this.json(path).reference ?? '');
      if (unit) this.byFolder.set(posix.dirname(path), unit);
    }
    for (const { path } of snapshot.list('.cs')) (this.ownerOf(path) ?? this.predefinedFor(path)).paths.push(path);
  }

  /** Every assembly that has files, after those that it sees. */
  ordered(): Unit[] {
    const entered = new Set<Unit>();
    const visit = (unit: Unit): Unit[] => {
      if (entered.has(unit)) return [];
      entered.add(unit);
      return [...this.seenBy(unit).flatMap(visit), unit];
    };
    return [...this.units.values()].flatMap(visit).filter(({ paths }) => paths.length > 0);
  }

  seenBy({ predefined, references }: Unit): Unit[] {
    if (predefined) {
      const isEarlier = (other: typeof predefined) =>
        other.project === predefined.project && other.phase < predefined.phase;
      return [...this.units.values()].filter((unit) => !unit.predefined || isEarlier(unit.predefined));
    }
    const seen = new Set(references);
    // Project references are transitive; those of assembly definitions are not.
    for (const reference of seen) {
      if (reference.endsWith('.csproj')) this.byReference.get(reference)?.references.forEach((next) => seen.add(next));
    }
    return [...seen].flatMap((reference) => this.byReference.get(reference) ?? []);
  }

  private addDefinition(path: string): void {
    const { name = path, references = [], versionDefines = [] } = this.json(path);
    const guid = /^guid: *(\w+)/m.exec(this.text(`${path}.meta`))?.[1];
    const defines = versionDefines.map(({ define }) => define.trim()).filter(Boolean);
    this.add(path, [name, `GUID:${guid}`], { name, references, defines, usings: [], paths: [] });
  }

  private addProject(path: string): void {
    const folder = posix.dirname(path);
    // Unity writes project files for the IDE's sake, and compiles without them.
    if (this.snapshot.entry(posix.join(folder, 'ProjectSettings/ProjectVersion.txt'))) return;
    const text = this.text(path).replaceAll('\\', '/');
    const included = (item: string) =>
      Array.from(text.matchAll(new RegExp(`<${item} +Include="([^"]+)"`, 'g')), (match) => match[1]!);
    const references = included('ProjectReference').map((other) => posix.join(folder, other));
    const usings = [...(/<ImplicitUsings>(enable|true)/.test(text) ? implicitUsings : []), ...included('Using')];
    this.add(path, [path], { name: posix.basename(path, '.csproj'), references, defines: [], usings, paths: [] });
  }

  private add(path: string, aliases: readonly string[], named: Unit): void {
    const unit = this.units.has(named.name) ? { ...named, name: `${named.name}.${this.units.size}` } : named;
    this.units.set(unit.name, unit);
    this.byFolder.set(posix.dirname(path), unit);
    for (const alias of aliases) this.byReference.set(alias, unit);
  }

  private ownerOf(path: string): Unit | undefined {
    const folder = posix.dirname(path);
    return this.byFolder.get(folder) ?? (folder === '.' ? undefined : this.ownerOf(folder));
  }

  private predefinedFor(path: string): Unit {
    // Unity does not compile a folder such as `Samples~`, which may hold copies of the project's own classes.
    const project = /^.*?~\//.exec(path)?.[0] ?? /^(.*?\/)??Assets\//.exec(path)?.[1] ?? '';
    const isEditor = /(^|\/)Editor\//.test(path.slice(project.length));
    const isFirstPass = /^Assets\/(Plugins|(Pro )?Standard Assets)\//.test(path.slice(project.length));
    const name = `${project.replaceAll('/', '.')}Assembly-CSharp${isEditor ? '-Editor' : ''}${isFirstPass ? '-firstpass' : ''}`;
    const predefined = { project, phase: (isFirstPass ? 0 : 2) + (isEditor ? 1 : 0) };
    if (!this.units.has(name))
      this.units.set(name, { name, references: [], defines: [], usings: [], predefined, paths: [] });
    return this.units.get(name)!;
  }

  private json(path: string): {
    name?: string;
    reference?: string;
    references?: string[];
    versionDefines?: { define: string }[];
  } {
    try {
      return JSON.parse(this.text(path).replace(/,(?=\s*[\]}])/g, ''));
    } catch (cause) {
      throw new Error(`${path} is not valid JSON.`, { cause });
    }
  }

  private text(path: string): string {
    return textIn(this.snapshot, path);
  }
}

export function textIn(snapshot: Snapshot, path: string): string {
  return decode(snapshot.read(path) ?? new Uint8Array()).text;
}
