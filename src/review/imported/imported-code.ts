// Tells the code that a team imported from the code that it wrote.
import { fileNameOf, folderOf } from '../../semantics/projects/paths.js';
import { groupBy } from '../../source/group.js';
import { foldersAbove } from '../../source/paths.js';
import type { Snapshot } from '../../source/snapshot.js';
import { decode } from '../../syntax/decode.js';
import type { Imported } from '../finding.js';
import { headerOf } from '../generated.js';
import { importedByName } from './folder-names.js';
import { claimIn, holdersIn, isSameOwner, ownersIn, ownNames } from './owners.js';

const storeOrigin = /^(licenseType: Store|AssetOrigin:)/m;
const sampledScripts = 30;
const fewestImportedScripts = 10;
const manual = /\.pdf$|\/readme[^/]*\.(?:txt|md|html)$/i;

export class ImportedCode {
  private readonly reasons = new Map<string, string | undefined>();
  private readonly names = new Map<string | undefined, string[]>();
  private readonly lists = new Map<string, string[]>();
  private sampledHolders: string[][] | undefined;
  private scriptsByFolder: Map<string, string[]> | undefined;

  /** In a review `base` is the merge base, so that a licence put beside old scripts does not switch off their review. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly base: Snapshot,
  ) {}

  /** The outermost imported folder around a file, among those whose path is longer than `from`. */
  byFolder(path: string, from: number): Imported | undefined {
    for (const folder of foldersAbove(path)) {
      if (folder === '' || folder.length - 1 <= from) continue;
      if (!this.reasons.has(folder)) {
        this.reasons.set(
          folder,
          importedByName(this.snapshot, folder) ?? this.foreignClaim(folder) ?? this.arrivesWhole(folder),
        );
      }
      const reason = this.reasons.get(folder);
      if (reason) return { path: folder.slice(0, -1), reason };
    }
    return undefined;
  }

  /** By the `.meta` files and headers of a script and its neighbours. That costs reads, so ask only about findings. */
  byContent(script: string): Imported | undefined {
    const reason = this.storeOriginOf(script) ?? this.foreignHeaderOf(script);
    return reason ? { path: script, reason } : undefined;
  }

  private foreignClaim(folder: string): string | undefined {
    const { snapshot } = this;
    const claim = claimIn(snapshot, folder);
    const projectRoot = this.projectRootOf(folder);
    const isInAssets = projectRoot !== undefined && folder.startsWith(`${projectRoot}Assets/`);
    // Unity writes its own project files at the root, so one among the assets came with its code, unless tests build it.
    const buildFile =
      isInAssets && !/\/Tests?\//.test(folder)
        ? this.list('.csproj').find((path) => `${folderOf(path)}/` === folder)
        : undefined;
    const sign = claim.licence ?? claim.manifest ?? buildFile;
    if (sign === undefined || folder === `${projectRoot}Assets/` || this.holdsProject(folder)) return undefined;

    const scripts = this.list('.cs');
    const inside = scripts.filter((path) => path.startsWith(folder));
    if (inside.length === 0 || inside.length === scripts.length) return undefined;
    if (!this.base.entry(sign) && inside.some((path) => this.base.entry(path))) return undefined;
    const rootLicence = claimIn(snapshot, '').licence;
    if (rootLicence && snapshot.entry(rootLicence)!.id === snapshot.entry(sign)!.id) return undefined;

    const owners = ownersIn(snapshot, claim);
    if (owners.some((owner) => this.isOwn(owner, folder))) return undefined;
    const what = claim.licence ? 'licence' : 'manifest';
    const isOther = owners.length > 0 && this.ownNamesAt(folder).length > 0;
    if (isOther && (isInAssets || claim.licence)) return `its ${what} names ${owners[0]}`;
    // With no names to compare, it takes a place among a game's assets, and the smaller share of the code.
    return isInAssets && inside.length * 2 <= scripts.length ? `it has a ${what} of its own` : undefined;
  }

  /** Importing a `.unitypackage` adds a finished library in one step: many scripts, an assembly and a manual. */
  private arrivesWhole(folder: string): string | undefined {
    if (this.base === this.snapshot || `${folderOf(folder.slice(0, -1))}/` !== `${this.projectRootOf(folder)}Assets/`)
      return undefined;
    const isInside = (path: string): boolean => path.startsWith(folder);
    const scripts = this.list('.cs').filter(isInside);
    if (scripts.length < fewestImportedScripts || !this.list('.asmdef').some(isInside)) return undefined;
    const oldScripts = this.base.list('.cs').map(({ path }) => path);
    if (oldScripts.length === 0 || oldScripts.some(isInside)) return undefined;
    // A team that moves its own scripts into a new folder keeps their names.
    const oldNames = new Set(oldScripts.map(fileNameOf));
    if (scripts.filter((path) => oldNames.has(fileNameOf(path))).length * 10 > scripts.length) return undefined;
    const hasManual = this.list('').some((path) => isInside(path) && manual.test(path));
    return hasManual ? 'it is added whole, with its own assembly and manual' : undefined;
  }

  /** A team's own script can be a copy of a bought one, and keep the mark. So most of its folder must have it too. */
  private storeOriginOf(script: string): string | undefined {
    const countMarked = (paths: readonly string[]): number => {
      const metas = paths.map((path) => `${path}.meta`).filter((path) => this.snapshot.entry(path));
      return this.textsOf(metas).filter((text) => storeOrigin.test(text)).length;
    };
    if (countMarked([script]) === 0) return undefined;
    this.scriptsByFolder ??= groupBy(this.list('.cs'), folderOf);
    const neighbours = this.scriptsByFolder.get(folderOf(script)) ?? [];
    return countMarked(neighbours) * 2 > neighbours.length ? 'it came from the Asset Store' : undefined;
  }

  /** A name that stands over much of the code is the team's, whatever its licence says. */
  private foreignHeaderOf(script: string): string | undefined {
    const header = headerOf(this.snapshot.read(script) ?? new Uint8Array());
    const holders = holdersIn(header);
    if (holders.length === 0 || !/licen[cs]e|permission|rights reserved/i.test(header)) return undefined;
    if (holders.some((holder) => this.isOwn(holder, script))) return undefined;
    const sample = (this.sampledHolders ??= this.sampleHolders());
    const alike = sample.filter((names) => names.some((holder) => isSameOwner(holder, holders[0]!)));
    return alike.length * 3 < sample.length ? `its header names ${holders[0]}` : undefined;
  }

  /** The names in the header of each of some scripts, spread over the team's folders. */
  private sampleHolders(): string[][] {
    const own = this.list('.cs').filter((path) => !this.byFolder(path, 0));
    const sample = own.filter((_, index) => index % Math.ceil(own.length / sampledScripts) === 0);
    return Array.from(this.snapshot.readMany(sample), ([, bytes]) => holdersIn(bytes ? headerOf(bytes) : ''));
  }

  private isOwn(owner: string, path: string): boolean {
    return this.ownNamesAt(path).some((name) => isSameOwner(name, owner));
  }

  private ownNamesAt(path: string): string[] {
    const root = this.projectRootOf(path);
    if (!this.names.has(root)) this.names.set(root, ownNames(this.snapshot, root));
    return this.names.get(root)!;
  }

  private projectRootOf(path: string): string | undefined {
    return foldersAbove(path).find((folder) => this.snapshot.entry(`${folder}ProjectSettings/ProjectVersion.txt`));
  }

  private holdsProject(folder: string): boolean {
    return this.list('ProjectVersion.txt').some((path) => path.startsWith(folder));
  }

  private list(suffix: string): string[] {
    if (!this.lists.has(suffix))
      this.lists.set(
        suffix,
        this.snapshot.list(suffix).map(({ path }) => path),
      );
    return this.lists.get(suffix)!;
  }

  private textsOf(paths: readonly string[]): string[] {
    if (paths.length === 0) return [];
    return Array.from(this.snapshot.readMany(paths), ([, bytes]) => (bytes ? decode(bytes).text : ''));
  }
}
