// Joins the reasons for assets and for code, which lead to each other, into one answer.
import { metaOf } from '../../assets/meta.js';
import { homeOf } from '../../assets/roots.js';
import { type SceneComponent, type SceneNode, SceneObject } from '../../assets/scene-graph/index.js';
import { scriptClassOf } from '../../assets/scripts.js';
import type { Change } from '../../diagnostics/context.js';
import { remember } from '../../semantics/collections.js';
import { memoized, type Model, perModel } from '../../semantics/model.js';
import type { MemberSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { derivesFrom, findMembers } from '../../semantics/types.js';
import type { Node } from '../../syntax/tree.js';
import { buildListPath, referrersOf, sizeOfAsset } from '../asset-graph/index.js';
import { isAdded, workedOn } from './change.js';
import { placeOf, reasonsToExist, reasonsToRead, reasonsToRun } from './code.js';
import { assumed, type Fact, type Reason, type Way } from './facts.js';
import { reasonsToLoadResource, reasonsToLoadScene } from './names.js';
import { mayBeActivated, mayBeInteractable } from './objects.js';
import { mentionsOfAsset, References } from './references.js';
import { hasBuildList, isCrashBackup, scenesInBuilds, scenesOf } from './roots.js';
import { Solver } from './solver.js';

export interface Reach {
  /** False only where it is proven that no player can get there. */
  readonly isReachable: boolean;
  /** Undefined where it is unreachable, or is only assumed to be reachable. */
  readonly way?: Way;
  /** It is unreachable, but it is, or is used by, code that may only be waiting for its first caller. */
  readonly isNew?: boolean;
}

/** Whether a finding there deserves a comment. */
export function isLive({ isReachable, isNew = false }: Reach): boolean {
  return isReachable || isNew;
}

/** These are compiled, copied or found by name, whether or not an asset refers to them. */
const needsNoReference =
  /\.(?:cs|asmdef|asmref|rsp|dll|so|a|aar|jar|jslib|dylib|shader|cginc|hlsl|spriteatlas|spriteatlasv2)$|\/(?:StreamingAssets|ProjectSettings)\//;

const hasScenes = memoized((model, project: string) => scenesOf(model, project).length > 0);

export class Reachability {
  private readonly edited: ReadonlySet<string>;
  private readonly references = new Map<string, References>();
  private readonly solver = new Solver((fact) => this.reasonsFor(fact));
  private readonly solverWithNewCode = new Solver((fact) => this.reasonsWithNewCode(fact));

  constructor(
    private readonly model: Model,
    private readonly change: Change | undefined,
  ) {
    this.edited = change ? workedOn(model, change) : new Set();
  }

  /** Whether the game can load the asset. The first question searches every asset. */
  ofAsset(path: string): Reach {
    if (needsNoReference.test(`/${path}`) || !this.model.snapshot.entry(path)) return { isReachable: true };
    const reach = this.of(path);
    return reach.isReachable || !this.edited.has(`${path}.meta`) ? reach : { isReachable: true };
  }

  /** Whether the node can run. For a declaration, whether its class can have an instance. */
  ofCode(node: Node): Reach {
    const place = placeOf(this.model, node);
    return place ? this.of(place) : { isReachable: true };
  }

  /** Whether code that can run reads the field or property. */
  ofField(member: MemberSymbol): Reach {
    return this.of(member);
  }

  /** Whether an asset or code can make an instance of the class. */
  ofClass(type: TypeSymbol): Reach {
    return this.of(type);
  }

  /**
   * Whether the object can be in the game and active, as this graph has it. A prefab counts only if it is spawned: where it
   * is placed, ask about the instance.
   */
  mayBeActive(node: SceneNode): boolean {
    const { path, kind } = node.graph;
    const object = node instanceof SceneObject ? node : node.object;
    if (object && !mayBeActivated(this.model, object)) return false;
    return kind === 'prefab' ? this.maySpawn(path) : isLive(this.of(path));
  }

  /** The same, and a control that is saved as not interactable must be one that something can switch on. */
  mayBeUsed(component: SceneComponent): boolean {
    return mayBeInteractable(this.model, component) && this.mayBeActive(component);
  }

  /** Whether the prefab can come into the game as it was saved, and not only where a scene or a prefab places it. */
  maySpawn(prefab: string): boolean {
    const references = this.referencesAround(prefab);
    if (!references) return true;
    const root = references.roots.get(prefab);
    // A prefab that is being worked on, and is not placed, is there to be spawned.
    if (root?.kind === 'edited' ? !references.referrers.has(prefab) : root && root.kind !== 'resources') return true;
    const holders = this.holdersOfNames(prefab);
    const loads = root?.kind === 'resources' ? reasonsToLoadResource(this.model, prefab, holders) : [];
    for (const reasons of [this.reasonsToHold(prefab, references, true), loads]) {
      for (const { needs } of reasons) if (needs.every((need) => isLive(this.of(need)))) return true;
    }
    return false;
  }

  /** The proven part of `maySpawn`: a loaded asset holds the prefab in a field of the project's scripts that live code reads. */
  isHeldByCode(prefab: string): boolean {
    const references = this.referencesAround(prefab);
    const reasons = references ? [...this.reasonsToHold(prefab, references, true)] : [];
    return reasons.some(({ needs }) => needs.length > 1 && needs.every((need) => this.of(need).isReachable));
  }

  private of(fact: Fact): Reach {
    const way = this.solver.wayTo(fact);
    if (way) return way.root.kind === 'assumed' ? { isReachable: true } : { isReachable: true, way };
    return { isReachable: false, isNew: !!this.solverWithNewCode.wayTo(fact) };
  }

  /** Undefined in a package or a library, and in a project without scenes: anything there may be used. */
  private referencesAround(path: string): References | undefined {
    const { project = '', package: inPackage } = homeOf(this.model, path);
    if (inPackage !== undefined || !hasScenes(this.model, project)) return undefined;
    return remember(this.references, project, () => new References(this.model, project, this.edited));
  }

  /** A build list that is absent, binary or in Git LFS tells nothing about where the game starts. */
  private isInGame(path: string): boolean {
    const { model } = this;
    const { project = '' } = homeOf(model, path);
    return hasBuildList(model, path) && hasScenes(model, project) && sizeOfAsset(model, buildListPath(project)) > 0;
  }

  private *reasonsFor(fact: Fact): Generator<Reason> {
    const { model } = this;
    const path = pathOf(fact);
    if (path === undefined || !this.isInGame(path)) yield assumed();
    else if (typeof fact === 'string') yield* this.reasonsToLoad(fact, this.referencesAround(fact)!);
    else if ('file' in fact) yield* reasonsToRun(model, fact, () => this.holdersOfNames(path));
    else yield* fact.kind === 'type' ? reasonsToExist(model, fact) : reasonsToRead(model, fact);
  }

  private *reasonsWithNewCode(fact: Fact): Generator<Reason> {
    const { model, change } = this;
    const path = pathOf(fact) ?? '';
    const root = { kind: 'new', path, line: 1 } as const;
    if (typeof fact !== 'string' && ('file' in fact || fact.kind === 'type')) {
      if (change && this.edited.has(path) && isAdded(model, change, fact)) yield { needs: [], root };
      // Without a base nothing tells what is new, and a button can be given a script's public method at any time.
      const method = !change && fact.kind === 'method' ? model.declaredSymbol(fact) : undefined;
      if (method?.accessibility === 'public' && derivesFrom(method.container, 'UnityEngine.Object'))
        yield { needs: [method.container], root };
    }
    if (typeof fact === 'string' && fact.endsWith('.cs') && this.isUsedBesideOnlyScene(fact)) yield { needs: [], root };
    yield* this.reasonsFor(fact);
  }

  /** A new project lists its one scene. A team that plays its other scenes in the editor can leave it so for months. */
  private isUsedBesideOnlyScene(script: string): boolean {
    const { model } = this;
    const { project = '' } = homeOf(model, script);
    const scenes = scenesOf(model, project).filter((path) => !isCrashBackup(path));
    const guid = metaOf(model, script)?.guid;
    if (!guid || scenes.length < 2 || scenesInBuilds(model, project).length !== 1) return false;
    return [...referrersOf(model, new Set([guid])).keys()].some((path) => /\.(?:unity|prefab)$/.test(path));
  }

  private *reasonsToLoad(path: string, references: References): Generator<Reason> {
    const root = references.roots.get(path);
    if (root && root.kind !== 'edited') return yield { needs: [], root };
    const listed = scenesInBuilds(this.model, references.project).filter((scene) => scene.path === path);
    for (const scene of listed) yield* reasonsToLoadScene(this.model, scene, this.holdersOfNames(path));
    // A reference to a scene that is not built loads nothing, but an addressable folder builds its scenes.
    const isHeldByFolder = references.referrers.get(path)?.some((referrer) => !this.model.snapshot.entry(referrer));
    if (!path.endsWith('.unity') || listed.length > 0 || isHeldByFolder)
      yield* this.reasonsToHold(path, references, false);
    if (root) yield { needs: [], root };
  }

  private *reasonsToHold(path: string, references: References, isToSpawn: boolean): Generator<Reason> {
    const { model } = this;
    for (const referrer of references.referrers.get(path) ?? []) {
      // A prefab or a data asset does nothing in a field that nothing reads.
      const mentions = /\.(?:prefab|asset)$/.test(path) ? mentionsOfAsset(model, path, referrer) : [];
      if (mentions.length === 0) yield { needs: [referrer] };
      for (const { script, keys } of mentions) {
        const [key = ''] = keys;
        if (isToSpawn && (referrer === path || /^m_(?:Source|Parent)Prefab$/.test(key))) continue;
        const owner = script === undefined ? undefined : scriptClassOf(model, script, referrer);
        const [field] = owner ? findMembers(owner, /^<(.*)>k__BackingField$/.exec(key)?.[1] ?? key) : [];
        yield { needs: field ? [referrer, field] : [referrer] };
      }
    }
    for (const holder of references.unreadable) if (references.mayHold(holder, path)) yield assumed(holder);
  }

  /** The unreadable assets that can store the name of a method or a scene. */
  private holdersOfNames(path: string): string[] {
    const references = this.referencesAround(path);
    return (
      references?.unreadable.filter((holder) => holder.endsWith('.anim') || references.mayHold(holder, '.cs')) ?? []
    );
  }
}

function pathOf(fact: Fact): string | undefined {
  if (typeof fact === 'string') return fact;
  if ('file' in fact) return fact.file.path;
  return (fact.kind === 'type' ? fact.declarations[0] : fact.declaration)?.file.path;
}

const knownByChanges = perModel(() => new Map<Change['changes'] | undefined, Reachability>());

/** In a review, give the change: what it adds or edits is in use. Nothing is read before the first question. */
export function reachabilityOf(model: Model, change?: Change): Reachability {
  return remember(knownByChanges(model), change?.changes, () => new Reachability(model, change));
}
