// Members of .NET and Unity that give null in ordinary use, and those that reject it.
import type { MemberSymbol, MethodSymbol, ParameterSymbol } from '../../semantics/symbols.js';

/** Type, members, and what completes "gives null …". Scene and component lookups have rules of their own. */
const givers: readonly (readonly [string, string, string])[] = [
  ['Enumerable', 'FirstOrDefault LastOrDefault SingleOrDefault ElementAtOrDefault', 'when there is no such element'],
  ['List', 'Find FindLast', 'when nothing matches'],
  ['Array', 'Find FindLast', 'when nothing matches'],
  ['CollectionExtensions', 'GetValueOrDefault', 'when the key is absent'],
  ['LinkedList', 'First Last', 'when the list is empty'],
  ['LinkedList', 'Find FindLast', 'when nothing matches'],
  ['LinkedListNode', 'Next Previous', 'at the end of the list'],
  ['Type', 'GetType GetMethod GetField GetProperty GetEvent GetConstructor', 'when nothing of that name exists'],
  ['Assembly', 'GetType GetManifestResourceStream', 'when nothing of that name exists'],
  ['Attribute', 'GetCustomAttribute', 'when the attribute is absent'],
  ['CustomAttributeExtensions', 'GetCustomAttribute', 'when the attribute is absent'],
  ['Exception', 'InnerException', 'when no other exception caused it'],
  ['WeakReference', 'Target', 'once the object is collected'],
  ['Environment', 'GetEnvironmentVariable', 'when the variable is not set'],
  ['Console', 'ReadLine', 'at the end of the input'],
  ['TextReader', 'ReadLine', 'at the end of the input'],
  ['StreamReader', 'ReadLine', 'at the end of the input'],
  ['StringReader', 'ReadLine', 'at the end of the input'],
  ['ZipArchive', 'GetEntry', 'when the archive has no such entry'],
  ['XmlNode', 'SelectSingleNode', 'when nothing matches'],
  ['XContainer', 'Element', 'when there is no such element'],
  ['XElement', 'Attribute', 'when there is no such attribute'],
  ['Physics2D', 'OverlapPoint OverlapCircle OverlapBox OverlapArea OverlapCapsule', 'when nothing overlaps'],
  ['RaycastHit', 'rigidbody', 'when what was hit has no `Rigidbody`'],
  ['Collision', 'rigidbody', 'when what was hit has no `Rigidbody`'],
  ['ControllerColliderHit', 'rigidbody', 'when what was hit has no `Rigidbody`'],
  ['Collider', 'attachedRigidbody', 'for a static collider'],
  ['Collider2D', 'attachedRigidbody', 'for a static collider'],
  ['EventSystem', 'currentSelectedGameObject', 'when nothing is selected'],
  ['PointerEventData', 'pointerDrag pointerEnter', 'when the pointer has no such object'],
  ['Selection', 'activeObject activeGameObject activeTransform', 'when nothing is selected'],
  ['Gamepad', 'current', 'when no gamepad is connected'],
  ['Touchscreen', 'current', 'when there is no touch screen'],
  ['Tilemap', 'GetTile', 'for an empty cell'],
];

const reasons = new Map(
  givers.flatMap(([type, members, when]) => members.split(' ').map((name) => [`${type}.${name}`, when] as const)),
);

/** When the library's member gives null, if it is one that does. */
export function whenLibraryGivesNull({ container, name, declaration }: MemberSymbol): string | undefined {
  return declaration ? undefined : reasons.get(`${container.name}.${name}`);
}

/** Type, members (`*` for all) and the parameters that must not be null. */
const rejecters: readonly (readonly [string, string, string])[] = [
  ['Enumerable', '*', 'source first second'],
  ['Dictionary', 'Add TryAdd ContainsKey TryGetValue Remove', 'key'],
  ['List', '.ctor AddRange InsertRange', 'collection'],
  ['HashSet', '.ctor UnionWith ExceptWith IntersectWith', 'collection other'],
  ['String', 'Contains StartsWith EndsWith IndexOf Join', 'value values'],
  ['Path', 'Combine', 'path1 path2 path3'],
  ['File', 'ReadAllText ReadAllBytes ReadAllLines WriteAllText WriteAllBytes Open OpenRead Delete', 'path'],
  ['Regex', 'IsMatch Match Matches Replace Split', 'input'],
  ['Int32', 'Parse', 's'],
  ['Single', 'Parse', 's'],
  ['Double', 'Parse', 's'],
  ['Activator', 'CreateInstance', 'type'],
  ['Object', 'Instantiate', 'original'],
  ['Component', 'GetComponent GetComponents GetComponentsInChildren', 'type results result'],
  ['GameObject', 'GetComponent GetComponents GetComponentsInChildren', 'type results'],
  ['MonoBehaviour', 'StartCoroutine StopCoroutine', 'routine'],
];

export function libraryRejectsNull({ container, name }: MethodSymbol, parameter: ParameterSymbol): boolean {
  return rejecters.some(
    ([type, members, parameters]) =>
      type === container.name &&
      (members === '*' || members.split(' ').includes(name)) &&
      parameters.split(' ').includes(parameter.name),
  );
}
