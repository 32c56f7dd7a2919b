import { isSetByCode } from '../../analysis/script-needs/index.js';
import {
  hasFieldAttribute,
  isFixed,
  type Obstacle,
  routesTo,
  storageOf,
  storedElementOf,
  type StoredMember,
} from '../../analysis/stored-data/index.js';
import { isPlainStorage } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import type { Model } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { baseChain, derivesFrom, displayType, hasAttribute } from '../../semantics/types.js';
import { textOf } from '../../syntax/expressions.js';
import type { Attribute, Node } from '../../syntax/tree.js';
import { exampleScript } from '../../wording/example-assets.js';
import { code, defineRule, type RuleContext } from '../rule.js';

const example = (attribute: string): string =>
  exampleScript(
    'Chest',
    '[SerializeField] Loot loot;',
    `\n${attribute}public class Loot\n{\n    public int gold;\n}\n`,
  );

export default defineRule({
  id: 'unserializable-field',
  family: 'serialization',
  summary: '`[SerializeField]` stands on something that Unity does not store',
  aliases: ['UNT0013', 'Unity.RedundantSerializeFieldAttribute'],
  guidance: {
    why: `Unity ignores \`[SerializeField]\` without a message where it cannot store the member. It never shows in the Inspector, is not
copied by \`Instantiate\`, and is null or its initial value at run time. Unity stores instance fields that are not \`readonly\`:
numbers, strings, enums, its own structs, references to Unity objects, \`[Serializable]\` classes and structs, and one level of
array or \`List<T>\`. Use \`[SerializeReference]\` for an interface or an abstract class, and \`[field: SerializeField]\` for an
auto-property.

Where code gives the member its value, only the attribute is idle. That is advice, for a team that names the rule.`,
    bad: example(''),
    good: example('[System.Serializable]\n'),
    silence: `\`[SerializeReference]\`, classes that Odin or a serialization callback stores, plain classes that no Unity object holds, types
that cannot be resolved, and what the project's Unity version stores are left alone. Silence the rule where another serializer
reads the attribute.`,
    links: [{ title: 'Serialization rules', url: 'https://docs.unity3d.com/Manual/script-serialization-rules.html' }],
  },
  visit: {
    field(node, context) {
      if (!node.isEvent && node.attributes.some(isSerializeField))
        node.variables.forEach((variable) => check(variable, context));
    },
    property(node, context) {
      if (node.attributes.some(isSerializeField)) check(node, context);
    },
  },
});

function isSerializeField({ type }: Attribute): boolean {
  return textOf(type).includes('SerializeField');
}

function check(node: Node, { model, report }: RuleContext): void {
  const member = model.declaredSymbol(node);
  if (member?.kind !== 'field' && member?.kind !== 'property') return;
  if (
    !hasAttribute(member, 'SerializeField') ||
    hasAttribute(member, 'SerializeReference', 'OdinSerialize', 'NonSerialized')
  )
    return;
  const reason = whyNotStored(model, member, node);
  if (!reason || !isStoredByUnityAlone(model, member.container)) return;

  report({
    at: node,
    kind:
      member.isStatic || !hasFieldAttribute(member, 'SerializeField') || isFixed(member)
        ? 'unstorable-member'
        : 'unstorable-type',
    title: `Unity does not store ${code(member.name)}`,
    message: `${code(member.name)} is marked \`[SerializeField]\`, but ${reason}. It is neither shown in the Inspector nor saved.`,
    symbol: member.name,
    adviceIf: { 'computed-property': () => !isPlainStorage(member), 'set-by-code': () => isSetByCode(model, member) },
  });
}

const obstacles: Record<Obstacle, (type: string) => string> = {
  interface: (type) => `${type} is an interface, which needs \`[SerializeReference]\` or a Unity object type`,
  delegate: (type) => `${type} is a delegate, where Unity stores only a \`UnityEvent\``,
  abstract: (type) => `${type} is abstract, which needs \`[SerializeReference]\``,
  notSerializable: (type) => `${type} is not marked \`[Serializable]\``,
  generic: (type) => `${type} is generic, which Unity stores only from 2020.1`,
  dictionary: () => 'Unity stores a dictionary only from 6000.6',
  nestedCollection: () => 'Unity stores only one level of array or list',
  unsupported: (type) => `Unity cannot store ${type}`,
};

function whyNotStored(model: Model, member: StoredMember, node: Node): string | undefined {
  if (member.isStatic) return member.modifiers.includes('const') ? 'it is a constant' : 'it is `static`';
  if (!hasFieldAttribute(member, 'SerializeField')) return 'it is a property, and Unity stores only fields';
  if (isFixed(member))
    return member.kind === 'field' ? 'it is `readonly`' : 'it has no setter, so its field is `readonly`';

  const storage = storageOf(model, member.type, model.assemblyOf(node.file.path).unityVersion);
  if (storage === undefined || storage === 'stored') return undefined;
  return obstacles[storage](code(displayType(storedElementOf(member.type) ?? member.type)));
}

/** How Full Serializer, Json.NET, data contracts, MessagePack and protobuf-net mark a class. */
const otherSerializers = /^(?:fsObject|JsonObject|DataContract|MessagePackObject|ProtoContract)$/;

/** Other serializers read `[SerializeField]` too, and store more than Unity does. */
function isStoredByUnityAlone(model: Model, type: TypeSymbol): boolean {
  const hasOtherSerializer = (owner: TypeSymbol): boolean =>
    derivesFrom(owner, 'UnityEngine.ISerializationCallbackReceiver') ||
    baseChain(owner).some(({ baseType }) => baseType !== undefined && /\bSerialized[A-Z]/.test(displayType(baseType)));
  if (hasOtherSerializer(type)) return false;
  if (model.isUnityObject(selfType(type))) return true;
  if (type.attributes.some(({ name }) => otherSerializers.test(name))) return false;
  const routes = routesTo(model, type);
  return routes.length > 0 && !routes.some(({ script }) => hasOtherSerializer(script.type));
}
