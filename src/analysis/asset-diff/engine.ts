// What the engine's own documents mean.
import type { AssetDocument } from '../../assets/documents.js';
import type { Fold } from './changes.js';

export const classIds = { gameObject: 1, transform: 4, material: 21, script: 114, rectTransform: 224, instance: 1001 };

export function isTransform({ classId }: AssetDocument): boolean {
  return classId === classIds.transform || classId === classIds.rectTransform;
}

/** The ids that Unity gives the root of every model and its transform, without their signs. */
export const modelRootIds = new Set([919132149155446097n, BigInt.asUintN(63, -8679921383154817045n)]);

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));
const tableOf = (pairs: string): ReadonlyMap<string, string> =>
  new Map(pairs.split(/,\s+/).map((pair) => pair.split(' ') as [string, string]));

/** The scripts of Unity's packages are in no repository. By the start of the guid, or by the id in the old UI library. */
export const packageScripts = tableOf(
  `fe87c0e1cc20 Image, 4e29b1a8efbd Button, 0cd44c1031e1 CanvasScaler, dc42784cf147 GraphicRaycaster, 1344c3c82d62 RawImage,
   67db9e8f0e2a Slider, f4688fdb7df0 TextMeshProUGUI, 9541d86e2fd8 TextMeshPro, 30649d3a9faa HorizontalLayoutGroup,
   59f8146938ff VerticalLayoutGroup, 8a8695521f0d GridLayoutGroup, 306cc8c2b49d LayoutElement, 5f7201a12d95 Text,
   76c392e42b50 EventSystem, 3245ec927659 ContentSizeFitter, 9085046f02f6 Toggle, 1aa08ab6e080 ScrollRect,
   2a4db7a11497 Scrollbar, 31a19414c41e Mask, 3312d7739989 RectMask2D, 86710e43de46 AspectRatioFitter,
   4f231c4fb786 StandaloneInputModule, e19747de3f5a Outline, cfabb0440166 Shadow, d0b148fe25e9 EventTrigger,
   2fafe2cfe61f ToggleGroup, d199490a83bb InputField, 2da0c512f129 TMP_InputField, 7b743370ac3e TMP_Dropdown,
   71c1514a6bd2 TMP_FontAsset, a79441f348de UniversalAdditionalCameraData, 474bcb49853a UniversalAdditionalLightData,
   172515602e62 Volume, 62899f850307 PlayerInput, 01614664b831 InputSystemUIInputModule, d5a57f767e5e NetworkObject,
   -765806418 Image, 1392445389 Button, 708705254 Text, 2109663825 Toggle, -1862395651 EventTrigger, 1367256648 ScrollRect,
   -1200242548 Mask, 575553740 InputField, 853051423 Dropdown`,
);

export const builtInAssets = tableOf(
  `10202 Cube, 10206 Cylinder, 10207 Sphere, 10208 Capsule, 10209 Plane, 10210 Quad, 10303 Default-Material,
   10304 Default-Skybox, 10754 Sprites-Default, 46 Standard, 10905 UISprite, 10907 Background, 10913 Knob`,
);

/** The members of the engine's enums from 0 up, by `Class.key`. */
export const engineEnums: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    'Rigidbody.m_Interpolate': 'None Interpolate Extrapolate',
    'Rigidbody.m_CollisionDetection': 'Discrete Continuous ContinuousDynamic ContinuousSpeculative',
    'Rigidbody2D.m_BodyType': 'Dynamic Kinematic Static',
    'Rigidbody2D.m_Interpolate': 'None Interpolate Extrapolate',
    'Rigidbody2D.m_CollisionDetection': 'Discrete Continuous',
    'Light.m_Type': 'Spot Directional Point Area',
    'Camera.m_ClearFlags': '0 Skybox SolidColor Depth Nothing',
    'Canvas.m_RenderMode': 'ScreenSpaceOverlay ScreenSpaceCamera WorldSpace',
    'CanvasScaler.m_UiScaleMode': 'ConstantPixelSize ScaleWithScreenSize ConstantPhysicalSize',
    'Animator.m_UpdateMode': 'Normal AnimatePhysics UnscaledTime',
    'Animator.m_CullingMode': 'AlwaysAnimate CullUpdateTransforms CullCompletely',
    'MeshRenderer.m_CastShadows': 'Off On TwoSided ShadowsOnly',
    'SpriteRenderer.m_DrawMode': 'Simple Sliced Tiled',
    'AudioSource.rolloffMode': 'Logarithmic Linear Custom',
    'Image.m_Type': 'Simple Sliced Tiled Filled',
    'Button.m_Transition': 'None ColorTint SpriteSwap Animation',
  }).map(([key, members]) => [key, members.split(' ')]),
);

/** The engine's fields that the Inspector shows as a tick box. */
export const engineSwitch =
  /^(?:m_(?:Enabled|Is[A-Z]\w*|Use(?:Gravity|AutoMass)|Interactable|RaycastTarget|BlocksRaycasts|PlayOnAwake|Convex|Simulated|Flip[XY]|ReceiveShadows|ApplyRootMotion|PreserveAspect|Fog)|enabled|Loop|Mute|looping|playOnAwake|orthographic)$/;

const bookkeeping = setOf(
  `serializedVersion m_ObjectHideFlags m_CorrespondingSourceObject m_PrefabInstance m_PrefabAsset m_PrefabParentObject
   m_PrefabInternal m_GameObject m_EditorHideFlags m_EditorClassIdentifier m_Script m_LocalEulerAnglesHint
   m_ConstrainProportionsScale m_TargetAssemblyTypeName m_ObjectArgumentAssemblyTypeName m_TypeName m_Icon`,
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
