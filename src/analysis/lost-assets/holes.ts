// The references that lead nowhere once a guid or an object is gone, and how much each matters.
import { asBuffer } from '../../assets/documents.js';
import { yamlSuffixes } from '../../assets/links.js';
import { type Mention, mentionsIn, mentionsInMeta, mentionsInText } from '../../assets/mentions.js';
import { canSee } from '../../assets/roots.js';
import { SceneComponent, sceneGraphOf, type SceneNode, type SceneValue } from '../../assets/scene-graph/index.js';
import { scriptClassOf } from '../../assets/scripts.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import { addTo } from '../../semantics/collections.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { groupBy } from '../../source/group.js';
import { endsWithAny } from '../../source/paths.js';
import { referrersOf, sizeOfAsset } from '../asset-graph/index.js';
import { reachabilityOf } from '../reachability/index.js';
import {
  areFieldsKnown,
  isOverriddenWhereUsed,
  memberWithKey,
  storedElementOf,
  type StoredMember,
} from '../stored-data/index.js';
import { isDiscardedAtStart, isNeverRead, skipsEmptyEntries } from './unread.js';

/** A file that is gone, or one that has lost the objects with these ids. */
export interface Gone {
  readonly guid: string;
  readonly path: string;
  readonly objects?: ReadonlyMap<bigint, unknown>;
}

/** What holds the reference, and how sure it is that the game changes without it. */
const effects = {
  'placed-prefab': 'certain',
  'script-field': 'certain',
  drawn: 'certain',
  'drawn-once-enabled': 'likely',
  'override-of-unknown-object': 'likely',
  'other-reference': 'likely',
  'material-texture': 'doubtful',
  'self-cleaning-list': 'doubtful',
  'field-never-read': 'doubtful',
  'field-replaced-at-start': 'doubtful',
  'entry-that-loops-skip': 'doubtful',
  'field-of-unknown-script': 'doubtful',
  'guid-as-text': 'doubtful',
  'baked-or-editor-data': 'doubtful',
} as const;

export interface Hole extends Mention {
  readonly path: string;
  readonly kind: keyof typeof effects;
  readonly effect: (typeof effects)[Hole['kind']];
  /** In a scene or prefab, what holds the reference. For a placed prefab, the root of the instance. */
  readonly node: SceneNode | undefined;
  /** The script that stores a `script-field`. */
  readonly type?: TypeSymbol;
}

export interface Holes {
  readonly holes: Hole[];
  /** The references in baked or editor-only data, which are not among `holes`. */
  readonly harmless: Hole[];
  /** Further assets that mention the guid, and were not parsed. */
  readonly others: string[];
}

/** Past this, an asset is parsed only for a guid that has shown no harm so far. */
const parsedBytes = 16 * 2 ** 20;

/** It searches every asset, and parses those that mention one of the guids. The fields of `deadScripts` are read by nothing. */
export function holesLeftBy<One extends Gone>(
  context: ChangeContext,
  gone: readonly One[],
  deadScripts: ReadonlySet<string>,
): Map<One, Holes> {
  const { model } = context;
  const { snapshot } = model;
  const byGuid = groupBy(gone, ({ guid }) => guid);
  const referrers = referrersOf(model, new Set(byGuid.keys()));
  const goneFrom = (path: string, guid: string): One[] =>
    byGuid.get(guid)!.filter((one) => one.path !== path && canSee(model, one.path, path));
  const dead = new Set([...deadScripts, ...gone.flatMap(({ guid, objects }) => (objects ? [] : guid))]);
  const found = new Map<One, Hole[]>();
  const harmless = new Map<One, Hole[]>();
  const unparsed = new Set(
    [...referrers.keys()]
      .filter((path) => !path.endsWith('.meta') || snapshot.entry(path.slice(0, -'.meta'.length)))
      .map((path) => ({
        path,
        rank: reachabilityOf(model).ofAsset(path).isReachable ? sizeOfAsset(model, path) : Number.MAX_VALUE,
      }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ path }) => path),
  );
  const isOpen = (guid: string): boolean =>
    byGuid.get(guid)!.some((one) => !found.get(one)?.some(({ effect }) => effect !== 'doubtful'));

  for (let batch = firstWithin(model, unparsed); batch.length > 0;) {
    for (const [path, bytes] of snapshot.readMany(batch)) {
      unparsed.delete(path);
      for (const mention of bytes ? mentionsOf(path, asBuffer(bytes), new Set(referrers.get(path))) : []) {
        const meant = goneFrom(path, mention.guid).filter(({ objects }) => objects?.has(mention.id ?? 0n) ?? true);
        const node = meant.length > 0 ? holderOf(model, path, mention) : null;
        const verdict = node === null ? undefined : judge(context, path, mention, node, dead);
        if (!verdict) continue;
        const hole = {
          ...mention,
          path,
          node: node!,
          holder: node?.name || mention.holder,
          ...verdict,
          effect: effects[verdict.kind],
        };
        for (const one of meant) addTo(hole.kind === 'baked-or-editor-data' ? harmless : found, one, hole);
      }
    }
    const open = new Set([...byGuid.keys()].filter(isOpen));
    batch = firstWithin(
      model,
      [...unparsed].filter((path) => referrers.get(path)!.some((guid) => open.has(guid))),
    );
  }

  const others = new Map<One, string[]>();
  for (const path of unparsed) {
    for (const one of referrers.get(path)!.flatMap((guid) => goneFrom(path, guid))) addTo(others, one, path);
  }
  return new Map(
    [...new Set([...found.keys(), ...harmless.keys()])].map((one) => [
      one,
      {
        holes: found.get(one) ?? [],
        harmless: harmless.get(one) ?? [],
        others: one.objects ? [] : (others.get(one) ?? []),
      },
    ]),
  );
}

function firstWithin(model: Model, paths: Iterable<string>): string[] {
  let total = 0;
  return [...paths].filter((path, index) => (total += sizeOfAsset(model, path)) <= parsedBytes || index === 0);
}

function mentionsOf(path: string, bytes: Buffer, guids: ReadonlySet<string>): Mention[] {
  if (path.endsWith('.meta')) return mentionsInMeta(bytes, guids);
  return endsWithAny(path, yamlSuffixes) ? mentionsIn(bytes, guids) : mentionsInText(bytes, guids);
}

/** Null where Unity loads no such reference: it is on an object that is gone, or past the end of its list. */
function holderOf(model: Model, path: string, { document, override }: Mention): SceneNode | undefined | null {
  const graph = /\.(?:unity|prefab)$/.test(path) ? sceneGraphOf(model, path) : undefined;
  const instance = graph?.instances.get(document);
  if (!instance) return graph?.find(document);
  if (!override) return instance.root;
  const node = instance.nodeOf(override.target.id);
  if (!node || (node.source && instance.removes(node.source))) return null;
  return node.value(override.path) ? node : null;
}

/** Whether the reference is a prefab's, and every instance in the game has another. */
export function isOverriddenEverywhere(context: ChangeContext, { node, keys, path, line }: Hole): boolean {
  const holdsIt = (value: SceneValue | undefined): boolean => {
    if (value?.kind === 'reference') return value.path === path && value.line === line;
    return value?.kind === 'list'
      ? value.items.some(holdsIt)
      : value?.kind === 'map' && [...value.fields.values()].some(holdsIt);
  };
  const keeps = (copy: SceneNode): boolean => holdsIt(copy.field(keys[0]!));
  return (
    !!node &&
    !node.instance &&
    keeps(node) &&
    isOverriddenWhereUsed(reachabilityOf(context.model, context), node, keeps)
  );
}

type Verdict = Pick<Hole, 'kind' | 'type'>;

/** Baked data, and what only the editor shows. Projects leave these broken for years. The build list is judged apart. */
const harmlessKey =
  /^(?:m_(?:Lighting(?:Settings|DataAsset)|Lightmap\w*|NavMeshData|OcclusionCullingData|(?:Custom)?BakedTexture|PackedSprites|RenderDataMap|Icon|Scenes)|icon|defaultReferences)$|_EditorRef$/;
/** Materials keep the slots of earlier shaders, and Unity drops an entry whose file is gone from these lists. */
const doubtfulKey =
  /^(?:m_(?:TexEnvs|SerializeEntries|AlwaysIncludedShaders|EditorData)|packables|lastHumanDescriptionAvatarSource)$/;
const drawn =
  /^(?:MeshFilter m_Mesh|(?:Skinned)?MeshRenderer m_(?:Mesh|Materials)|SpriteRenderer m_Sprite|Material m_Shader)$/;

/** Undefined for a reference that nothing reads. */
function judge(
  context: ChangeContext,
  path: string,
  mention: Mention,
  node: SceneNode | undefined,
  dead: ReadonlySet<string>,
): Verdict | undefined {
  const { model } = context;
  const { keys, override } = mention;
  if (keys.some((key) => harmlessKey.test(key))) return { kind: 'baked-or-editor-data' };
  if (keys[0] === 'm_SourcePrefab' || keys[0] === 'm_ParentPrefab') return { kind: 'placed-prefab' };
  if (keys.some((key) => doubtfulKey.test(key)))
    return { kind: keys.includes('m_TexEnvs') ? 'material-texture' : 'self-cleaning-list' };

  if (dead.has(override?.target.guid ?? '')) return undefined;
  if (override && (!node || node.isPlaceholder)) return { kind: 'override-of-unknown-object' };
  const component = node instanceof SceneComponent ? node : undefined;
  const owner = override ? { className: node!.className, script: component?.scriptGuid } : mention;
  // A script that is gone with it reads nothing, and is reported itself.
  if (owner.script && dead.has(owner.script)) return undefined;

  const type = owner.script ? scriptClassOf(model, owner.script, path) : undefined;
  const members = type ? membersAlong(model, type, keys) : [];
  if (!members) return undefined;
  const [member] = members;
  if (type && member) {
    if (members.some((one) => isNeverRead(context, path, one))) return { kind: 'field-never-read', type };
    if (isDiscardedAtStart(model, type, member)) return { kind: 'field-replaced-at-start' };
    const isEntry = keys.every((key, index) => index === 0 || /^(?:Array|data\b.*)$/.test(key));
    return isEntry && skipsEmptyEntries(model, member)
      ? { kind: 'entry-that-loops-skip' }
      : { kind: 'script-field', type };
  }
  // Unity's packages start their keys with `m_`. Any other script that is not here may be missing, and then loads nothing.
  if (owner.script && !type && !keys.some((key) => key.startsWith('m_'))) return { kind: 'field-of-unknown-script' };
  if (drawn.test(`${owner.className} ${keys.join('.')}`))
    return { kind: component?.isActiveAndEnabled !== false ? 'drawn' : 'drawn-once-enabled' };
  const isText = mention.id === undefined && keys.length > 0 && !keys.includes('m_AssetGUID');
  return { kind: isText ? 'guid-as-text' : 'other-reference' };
}

/** The members that the keys lead through, as far as they are known. Undefined if the class no longer stores them. */
function membersAlong(
  model: Model,
  type: TypeSymbol,
  [key = '', ...inner]: readonly string[],
): StoredMember[] | undefined {
  const member = memberWithKey(model, type, key);
  // `references` holds the objects of `[SerializeReference]` fields, and `serializationData` those that Odin stores.
  if (!member) return areFieldsKnown(type) && key !== 'references' && key !== 'serializationData' ? undefined : [];
  const held = storedElementOf(member.type) ?? member.type;
  const isOwnClass = held.kind === 'named' && held.symbol.declarations.length > 0;
  const rest = isOwnClass && inner.length > 0 ? membersAlong(model, held.symbol, inner) : [];
  return rest && [member, ...rest];
}
