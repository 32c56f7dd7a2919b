// The references that lead nowhere once a guid or an object is gone, and how much each matters.
import { asBuffer } from '../../assets/documents.js';
import { yamlSuffixes } from '../../assets/links.js';
import { type Mention, mentionsIn, mentionsInMeta, mentionsInText } from '../../assets/mentions.js';
import { pathOfGuid } from '../../assets/meta.js';
import { objectsOf } from '../../assets/prefab-objects.js';
import { canSee } from '../../assets/roots.js';
import { scriptClassOf } from '../../assets/scripts.js';
import { storeOf } from '../../assets/store.js';
import { addTo } from '../../semantics/collections.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, hasUnknownBase } from '../../semantics/types.js';
import { groupBy } from '../../source/group.js';
import { endsWithAny } from '../../source/paths.js';
import { referrersOf, sizeOfAsset } from '../asset-graph/index.js';
import { reachabilityOf } from '../reachability/index.js';
import { keysOf, storedElementOf, storedMembersOf } from '../stored-data/index.js';
import { isDiscardedAtStart, skipsEmptyEntries } from './unread.js';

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
  model: Model,
  gone: readonly One[],
  deadScripts: ReadonlySet<string>,
): Map<One, Holes> {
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
        const verdict = meant.length > 0 ? judge(model, path, mention, dead) : undefined;
        if (!verdict) continue;
        const hole = { ...mention, path, ...verdict, effect: effects[verdict.kind] };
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
function judge(model: Model, path: string, mention: Mention, dead: ReadonlySet<string>): Verdict | undefined {
  const { keys, target } = mention;
  if (keys.some((key) => harmlessKey.test(key))) return { kind: 'baked-or-editor-data' };
  if (keys[0] === 'm_SourcePrefab' || keys[0] === 'm_ParentPrefab') return { kind: 'placed-prefab' };
  if (keys.some((key) => doubtfulKey.test(key)))
    return { kind: keys.includes('m_TexEnvs') ? 'material-texture' : 'self-cleaning-list' };

  let owner: Pick<Mention, 'className' | 'script'> = mention;
  if (target?.guid) {
    if (dead.has(target.guid)) return undefined;
    const prefab = storeOf(model).get(pathOfGuid(model, '.prefab', target.guid, path) ?? '');
    const objects = prefab && objectsOf(model, prefab);
    const overridden = objects?.byId.get(target.id);
    if (!overridden && objects?.isComplete) return undefined;
    if (!overridden) return { kind: 'override-of-unknown-object' };
    owner = overridden;
  }
  // A script that is gone with it reads nothing, and is reported itself.
  if (owner.script && dead.has(owner.script)) return undefined;

  const type = owner.script ? scriptClassOf(model, owner.script, path) : undefined;
  const isStored = type && storesKeys(model, type, keys);
  if (isStored === false) return undefined;
  if (type && isStored) {
    const member = storedMembersOf(model, type).find((one) => keysOf(one).includes(keys[0]!))!;
    if (isDiscardedAtStart(model, type, member)) return { kind: 'field-replaced-at-start' };
    const isEntry = keys.every((key, index) => index === 0 || /^(?:Array|data\b.*)$/.test(key));
    return isEntry && skipsEmptyEntries(model, member)
      ? { kind: 'entry-that-loops-skip' }
      : { kind: 'script-field', type };
  }
  // Unity's packages start their keys with `m_`. Any other script that is not here may be missing, and then loads nothing.
  if (owner.script && !type && !keys.some((key) => key.startsWith('m_'))) return { kind: 'field-of-unknown-script' };
  if (drawn.test(`${owner.className} ${keys.join('.')}`))
    return { kind: mention.isOn ? 'drawn' : 'drawn-once-enabled' };
  const isText = mention.id === undefined && keys.length > 0 && !keys.includes('m_AssetGUID');
  return { kind: isText ? 'guid-as-text' : 'other-reference' };
}

/** Undefined where a base outside the repository may declare the field. */
function storesKeys(model: Model, type: TypeSymbol, [key, ...inner]: readonly string[]): boolean | undefined {
  const member = storedMembersOf(model, type).find((one) => keysOf(one).includes(key ?? ''));
  if (!member) {
    const isAllKnown = baseChain(type).every(
      ({ declarations, fullName }) => declarations.length > 0 || fieldless.test(fullName),
    );
    // `references` holds the objects of `[SerializeReference]` fields, and `serializationData` those that Odin stores.
    return isAllKnown && !hasUnknownBase(type) && key !== 'references' && key !== 'serializationData'
      ? false
      : undefined;
  }
  const held = storedElementOf(member.type) ?? member.type;
  const isOwnClass = held.kind === 'named' && held.symbol.declarations.length > 0;
  return isOwnClass && inner.length > 0 ? (storesKeys(model, held.symbol, inner) ?? true) : true;
}

const fieldless =
  /^(?:System\.(?:Object|ValueType)|UnityEngine\.(?:Object|Component|Behaviour|MonoBehaviour|ScriptableObject))$/;
