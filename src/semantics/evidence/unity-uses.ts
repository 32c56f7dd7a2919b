// The Unity methods and attributes whose use proves that a type is a Unity object, and of which kind.

export const UNITY_OBJECT = 'UnityEngine.Object';
export const MONO_BEHAVIOUR = 'UnityEngine.MonoBehaviour';
const SCRIPTABLE_OBJECT = 'UnityEngine.ScriptableObject';

/** Their type argument is constrained. `GetComponent` is not among them, as it takes interfaces too. */
export const GENERIC_METHODS: readonly string[] = [
  'AddComponent',
  'CreateInstance',
  'FindAnyObjectByType',
  'FindFirstObjectByType',
  'FindObjectOfType',
  'FindObjectsByType',
  'FindObjectsOfType',
  'FindObjectsOfTypeAll',
  'GetWindow',
  'Instantiate',
  'Load',
  'LoadAll',
  'LoadAsset',
  'LoadAssetAtPath',
];

/** Static methods of `UnityEngine.Object` that take a Unity object first. */
export const OBJECT_METHODS: readonly string[] = ['Destroy', 'DestroyImmediate', 'DontDestroyOnLoad', 'Instantiate'];

/** Plain classes in libraries offer these too, so they only tell which kind a proven Unity object is. */
export const COMPONENT_MEMBERS: readonly string[] = ['gameObject', 'transform', 'GetComponent', 'StartCoroutine'];

/** The base class of what each attribute can stand on. */
export const CLASS_ATTRIBUTES: ReadonlyMap<string, string> = new Map([
  ['UnityEngine.AddComponentMenu', MONO_BEHAVIOUR],
  ['UnityEngine.DisallowMultipleComponent', MONO_BEHAVIOUR],
  ['UnityEngine.RequireComponent', MONO_BEHAVIOUR],
  ['UnityEngine.CreateAssetMenuAttribute', SCRIPTABLE_OBJECT],
]);
