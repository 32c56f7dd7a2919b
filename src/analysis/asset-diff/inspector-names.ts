// What the Inspector calls the scripts, assets and enum members of Unity and its packages.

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
   72ece51f2901 CinemachineBrain, 45e653bab7fb CinemachineVirtualCamera, f9dfa5b682dc CinemachineCamera,
   319d2fe34a80 CinemachineFreeLook, 325a6a3050a0 CinemachineStateDrivenCamera, d62f748f5292 CinemachineClearShot,
   ac0b09e78576 CinemachinePipeline, 6ad980451443 CinemachineFramingTransposer, fa7155796051 CinemachineTransposer,
   9384ab8608cd CinemachineOrbitalTransposer, f4044717213e CinemachineComposer, 3c9beda53192 CinemachinePOV,
   bd6043bde05a Cinemachine3rdPersonFollow, 418e42c7d040 CinemachineTrackedDolly, b617507da6d0 CinemachineFollow,
   3b5d7c088409 CinemachineOrbitalFollow, 625c14eee3ad CinemachineThirdPersonFollow, 62d54399b04b CinemachinePanTilt,
   886251e9a18e CinemachinePositionComposer, f38bda98361e CinemachineRotationComposer, 1e8b78ac948f CinemachineHardLookAt,
   36d1163fa822 CinemachineHardLockToTarget, 68bb026fafb4 CinemachineBasicMultiChannelPerlin,
   a2fba25a5cd1 CinemachineConfiner, f453f694addf CinemachineConfiner2D, e501d18bb52c CinemachineCollider,
   dbe43d662878 CinemachineDeoccluder, e5eb80d8e62d CinemachineTargetGroup, 180ecf9b41d4 CinemachineImpulseSource,
   00b2d199b96b CinemachineImpulseListener, 44d70cc20219 CinemachineCameraOffset, 99a9c787e5d1 CinemachineDollyCart,
   a200b19ca1a9 CinemachineSmoothPath, fb7194dc27b9 CinemachineInputProvider, 89875cdc57c5 CinemachineInputAxisController,
   36baaa8bdcb9 CinemachineBlenderSettings, 7a5ac11cc976 NavMeshSurface, 6eeb5dc026fd NavMeshLink,
   1e3fdca004f2 NavMeshModifier, 35e95dc5ff2b NavMeshModifierVolume, 8b9a305e18de PostProcessVolume,
   948f4100a11a PostProcessLayer, 8e6292b2c068 PostProcessProfile, 48a79b01ea56 Bloom, 40b924e2dad5 Vignette,
   adb84e30e027 ColorGrading, 8233d90336ae ProBuilderMesh, e52de21a22b6 SignalReceiver, d6fa2d92fc1b SignalAsset,
   9d1514134bc4 RuleTile, 13b75c95f34a AnimatedTile, 058cba836c18 TMP_SubMeshUI, 07994bfe8b0e TMP_SubMesh,
   2705215ac5b8 TMP_Settings, 84a92b25f83d TMP_SpriteAsset, c46f07b5ed07 InputSettings,
   -765806418 Image, 1392445389 Button, 708705254 Text, 2109663825 Toggle, -1862395651 EventTrigger, 1367256648 ScrollRect,
   -1200242548 Mask, 575553740 InputField, 853051423 Dropdown`,
);

export const builtInAssets = tableOf(
  `10202 Cube, 10206 Cylinder, 10207 Sphere, 10208 Capsule, 10209 Plane, 10210 Quad, 10303 Default-Material,
   10304 Default-Skybox, 10754 Sprites-Default, 46 Standard, 10905 UISprite, 10907 Background, 10913 Knob`,
);

const anchors = 'UpperLeft UpperCenter UpperRight MiddleLeft MiddleCenter MiddleRight LowerLeft LowerCenter LowerRight';
const transitions = 'None ColorTint SpriteSwap Animation';

/** The members of enums, by `Class.key` or, where no other class has the key, by the key alone. They count up as in C#. */
const engineEnums: ReadonlyMap<string, ReadonlyMap<number, string>> = new Map(
  Object.entries({
    'Rigidbody.m_Interpolate': 'None Interpolate Extrapolate',
    'Rigidbody.m_CollisionDetection': 'Discrete Continuous ContinuousDynamic ContinuousSpeculative',
    'Rigidbody2D.m_BodyType': 'Dynamic Kinematic Static',
    'Rigidbody2D.m_Interpolate': 'None Interpolate Extrapolate',
    'Rigidbody2D.m_CollisionDetection': 'Discrete Continuous',
    'Light.m_Type': 'Spot Directional Point Area',
    'Camera.m_ClearFlags': 'Skybox=1 SolidColor Depth Nothing',
    'Canvas.m_RenderMode': 'ScreenSpaceOverlay ScreenSpaceCamera WorldSpace',
    'CanvasScaler.m_UiScaleMode': 'ConstantPixelSize ScaleWithScreenSize ConstantPhysicalSize',
    'Animator.m_UpdateMode': 'Normal AnimatePhysics UnscaledTime',
    'Animator.m_CullingMode': 'AlwaysAnimate CullUpdateTransforms CullCompletely',
    m_CastShadows: 'Off On TwoSided ShadowsOnly',
    'SpriteRenderer.m_DrawMode': 'Simple Sliced Tiled',
    'AudioSource.rolloffMode': 'Logarithmic Linear Custom',
    'Image.m_Type': 'Simple Sliced Tiled Filled',
    'Image.m_FillMethod': 'Horizontal Vertical Radial90 Radial180 Radial360',
    'Button.m_Transition': transitions,
    'Toggle.m_Transition': transitions,
    'Slider.m_Transition': transitions,
    'Slider.m_Direction': 'LeftToRight RightToLeft BottomToTop TopToBottom',
    'Scrollbar.m_Direction': 'LeftToRight RightToLeft BottomToTop TopToBottom',
    'ScrollRect.m_MovementType': 'Unrestricted Elastic Clamped',
    'CanvasScaler.m_ScreenMatchMode': 'MatchWidthOrHeight Expand Shrink',
    'Text.m_Alignment': anchors,
    'Text.m_FontStyle': 'Normal Bold Italic BoldAndItalic',
    'Text.m_HorizontalOverflow': 'Wrap Overflow',
    'Text.m_VerticalOverflow': 'Truncate Overflow',
    'Light.m_Lightmapping': 'Mixed=1 Baked Realtime=4',
    'RenderSettings.m_FogMode': 'Linear=1 Exponential ExponentialSquared',
    'RenderSettings.m_AmbientMode': 'Skybox Trilight Flat=3 Custom',
    'PlayableDirector.m_WrapMode': 'Hold Loop None',
    'PlayerInput.m_NotificationBehavior': 'SendMessages BroadcastMessages InvokeUnityEvents InvokeCSharpEvents',
    m_ChildAlignment: anchors,
    m_HorizontalFit: 'Unconstrained MinSize PreferredSize',
    m_VerticalFit: 'Unconstrained MinSize PreferredSize',
    m_MaskInteraction: 'None VisibleInsideMask VisibleOutsideMask',
    m_SpriteSortPoint: 'Center Pivot',
    m_SleepingMode: 'NeverSleep StartAwake StartAsleep',
    m_colorMode: 'Single HorizontalGradient VerticalGradient FourCornersGradient',
    m_overflowMode: 'Overflow Ellipsis Masking Truncate ScrollRect Page Linked',
    m_TextWrappingMode: 'NoWrap Normal PreserveWhitespace PreserveWhitespaceNoWrap',
    m_HorizontalAlignment: 'Left=1 Center Right=4 Justified=8 Flush=16 Geometry=32',
    m_VerticalAlignment: 'Top=256 Middle=512 Bottom=1024 Baseline=2048 Geometry=4096 Capline=8192',
    m_textAlignment: 'TopLeft=257 Top TopRight=260 Left=513 Center Right=516 BottomLeft=1025 Bottom BottomRight=1028',
    m_fontStyle: 'Normal Bold Italic BoldAndItalic Underline LowerCase=8 UpperCase=16 SmallCaps=32 Strikethrough=64',
  }).map(([key, members]) => [key, numbered(members)]),
);

function numbered(members: string): Map<number, string> {
  let number = -1;
  return new Map(
    members.split(' ').map((member) => {
      const [name, given] = member.split('=');
      return [(number = Number(given ?? number + 1)), name!];
    }),
  );
}

export function engineEnumName(className: string, key: string, number: number): string | undefined {
  return (engineEnums.get(`${className}.${key}`) ?? engineEnums.get(key))?.get(number);
}

/** The engine's fields that the Inspector shows as a tick box. */
export const engineSwitch =
  /^(?:m_(?:Enabled|Is[A-Z]\w*|Use(?:Gravity|AutoMass)|Interactable|RaycastTarget|BlocksRaycasts|PlayOnAwake|Convex|Simulated|Flip[XY]|ReceiveShadows|ApplyRootMotion|PreserveAspect|Fog|BestFit|RichText|Maskable|isRichText|enable[A-Z]\w*|Child(?:Control|ForceExpand|Scale)(?:Width|Height))|enabled|Loop|Mute|looping|playOnAwake|orthographic)$/;
