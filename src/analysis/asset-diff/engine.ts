// What the engine's own documents mean.
import type { Fold } from './changes.js';

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const bookkeeping = setOf(
  `serializedVersion m_ObjectHideFlags m_CorrespondingSourceObject m_PrefabInstance m_PrefabAsset m_PrefabParentObject
   m_PrefabInternal m_GameObject m_EditorHideFlags m_EditorClassIdentifier m_Script m_LocalEulerAnglesHint
   m_ConstrainProportionsScale m_TargetAssemblyTypeName m_ObjectArgumentAssemblyTypeName m_TypeName m_Icon m_Father
   m_fontSizeBase m_SortingLayer`,
);

const bakedClasses = setOf(
  `LightmapSettings OcclusionCullingSettings Mesh Texture2D Texture3D Cubemap LightProbes NavMeshData LightingDataAsset
   OcclusionCullingData TerrainData`,
);

/** What an editor or a package works out and saves: lighting, text and font caches, generated meshes and outlines. */
const bakedKeys = setOf(
  `m_IndirectSpecularColor m_BakingOutput m_NavMeshData m_BoundingSphereOverride m_UseBoundingSphereOverride m_AABB m_DirtyAABB
   m_textInfo m_fontColor32 m_TextStyleHashCode m_havePropertiesChanged m_isInputParsingRequired m_hasFontAssetChanged
   m_GlyphTable m_CharacterTable m_UsedGlyphRects m_FreeGlyphRects m_FontFeatureTable m_SpriteTilingProperty
   m_ChunkCullingBounds m_ColliderPaths m_CompositePaths m_TileAssetArray m_TileSpriteArray m_TileMatrixArray m_TileColorArray
   m_Faces m_SharedVertices m_SharedTextures m_Textures0 m_Tangents m_SelectedFaces m_SelectedEdges m_SelectedVertices
   m_VersionIndex m_WasSpriteAssigned GlobalObjectIdHash`,
);

const layoutClass = /^(?:\w+LayoutGroup|LayoutElement|ContentSizeFitter|AspectRatioFitter)$/;
const layoutKey = /^m_(?:Anchor(?:Min|Max|edPosition)|SizeDelta|Pivot)$/;

export function isBookkeeping(key: string): boolean {
  return bookkeeping.has(key);
}

export function isBakedClass(className: string): boolean {
  return bakedClasses.has(className);
}

/** Where a change to a field of an engine or package class is counted, if it is not told. The class can be unknown. */
export function foldOf(className: string, key: string): Fold | undefined {
  if (/^m_(?:RootOrder|Children|Roots|Component)$/.test(key)) return 'reordered';
  if (key === 'm_LocalScale') return 'scaled';
  if (key === 'm_LocalPosition' || key === 'm_LocalRotation') return className === 'RectTransform' ? 'layout' : 'moved';
  if (layoutKey.test(key) && (className === 'RectTransform' || className === '')) return 'layout';
  if (layoutClass.test(className) && key !== 'm_Enabled') return 'layout';
  if (className === 'Scrollbar' && (key === 'm_Size' || key === 'm_Value')) return 'layout';
  return bakedKeys.has(key) || (className === 'Tilemap' && (key === 'm_Size' || key === 'm_Origin'))
    ? 'baked'
    : undefined;
}
