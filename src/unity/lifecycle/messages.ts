/** When Unity sends a message. `event` covers physics, input, rendering callbacks and the like. */
export type Phase = 'startup' | 'frame' | 'teardown' | 'event' | 'editor';

/** A method that Unity finds by name and calls. A script may leave out all of its parameters. */
export interface Message {
  readonly name: string;
  /** The full name of the base class whose scripts receive it. */
  readonly host: string;
  /** Full type names; an array ends in `[]`. */
  readonly parameters: readonly string[];
  readonly phase: Phase;
  /** Whether it may return `IEnumerator`, which Unity then runs as a coroutine. */
  readonly canBeCoroutine: boolean;
}

const BOOL = 'System.Boolean';
const INT = 'System.Int32';
const COROUTINE = { canBeCoroutine: true };

function group(
  host: string,
  phase: Phase,
  names: string,
  parameters: readonly string[] = [],
  { canBeCoroutine } = { canBeCoroutine: false },
): Message[] {
  return names.split(/\s+/).map((name) => ({ name, host, parameters, phase, canBeCoroutine }));
}

function behaviourEvents(names: string, ...parameters: string[]): Message[] {
  return group('UnityEngine.MonoBehaviour', 'event', names, parameters, COROUTINE);
}

const behaviour = 'UnityEngine.MonoBehaviour';
const asset = 'UnityEngine.ScriptableObject';
const window = 'UnityEditor.EditorWindow';

export const messages: readonly Message[] = [
  ...group(behaviour, 'startup', 'Awake OnEnable'),
  ...group(behaviour, 'startup', 'Start', [], COROUTINE),
  ...group(behaviour, 'frame', 'Update LateUpdate FixedUpdate OnGUI OnAnimatorMove OnRenderObject'),
  ...group(behaviour, 'teardown', 'OnDisable OnDestroy'),
  ...group(behaviour, 'teardown', 'OnApplicationQuit', [], COROUTINE),
  ...group(behaviour, 'editor', 'Reset OnValidate OnDrawGizmos OnDrawGizmosSelected'),
  ...group(behaviour, 'event', 'OnAudioFilterRead', ['System.Single[]', INT]),
  ...group(behaviour, 'event', 'OnRenderImage', ['UnityEngine.RenderTexture', 'UnityEngine.RenderTexture']),
  ...behaviourEvents('OnCollisionEnter OnCollisionStay OnCollisionExit', 'UnityEngine.Collision'),
  ...behaviourEvents('OnCollisionEnter2D OnCollisionStay2D OnCollisionExit2D', 'UnityEngine.Collision2D'),
  ...behaviourEvents('OnTriggerEnter OnTriggerStay OnTriggerExit', 'UnityEngine.Collider'),
  ...behaviourEvents('OnTriggerEnter2D OnTriggerStay2D OnTriggerExit2D', 'UnityEngine.Collider2D'),
  ...behaviourEvents('OnControllerColliderHit', 'UnityEngine.ControllerColliderHit'),
  ...behaviourEvents('OnJointBreak', 'System.Single'),
  ...behaviourEvents('OnJointBreak2D', 'UnityEngine.Joint2D'),
  ...behaviourEvents('OnParticleCollision', 'UnityEngine.GameObject'),
  ...behaviourEvents('OnParticleTrigger OnParticleSystemStopped OnParticleUpdateJobScheduled'),
  ...behaviourEvents('OnApplicationFocus OnApplicationPause', BOOL),
  ...behaviourEvents('OnAnimatorIK OnLevelWasLoaded', INT),
  ...behaviourEvents('OnMouseDown OnMouseDrag OnMouseEnter OnMouseExit OnMouseOver OnMouseUp OnMouseUpAsButton'),
  ...behaviourEvents('OnBecameVisible OnBecameInvisible OnPreCull OnPreRender OnPostRender OnWillRenderObject'),
  ...behaviourEvents('OnTransformChildrenChanged OnTransformParentChanged OnBeforeTransformParentChanged'),
  ...behaviourEvents('OnRectTransformDimensionsChange OnCanvasGroupChanged OnCanvasHierarchyChanged'),
  ...behaviourEvents('OnDidApplyAnimationProperties'),

  ...group(asset, 'startup', 'Awake OnEnable'),
  ...group(asset, 'teardown', 'OnDisable OnDestroy'),
  ...group(asset, 'editor', 'Reset OnValidate'),

  ...group(window, 'editor', 'CreateGUI OnGUI Update OnInspectorUpdate OnFocus OnLostFocus'),
  ...group(window, 'editor', 'OnHierarchyChange OnProjectChange OnSelectionChange OnBecameVisible OnBecameInvisible'),
  ...group('UnityEditor.Editor', 'editor', 'OnSceneGUI'),
];

const messagesByName = new Map<string, Message[]>();
for (const message of messages) {
  const key = message.name.toLowerCase();
  messagesByName.set(key, [...(messagesByName.get(key) ?? []), message]);
}

/** The messages of every host with this name, in any letter case. */
export function messagesNamed(name: string): readonly Message[] {
  return messagesByName.get(name.toLowerCase()) ?? [];
}
