import {
  acceptingRuns,
  isByIdentity,
  isWritten,
  type Profile,
  profileAround,
  profileOf,
  readOnlyBy,
  runAll,
  SECOND,
  stateOf,
  type WrittenMethod,
} from '../../analysis/equality/index.js';
import { hashFix } from '../../fixes/equality-members.js';
import type { Model } from '../../semantics/model.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'equals-without-hash-code',
  family: 'equality',
  summary: 'A type defines `Equals` but not `GetHashCode`',
  aliases: ['CS0659', 'CS8851', 'S1206'],
  guidance: {
    why: `\`Dictionary\`, \`HashSet\`, \`Distinct\` and \`GroupBy\` compare hash codes first, and call \`Equals\` only when those match. A class
that overrides \`Equals\` alone keeps a hash that is based on identity, so an equal key is not found and a set holds duplicates.
A record's generated hash uses all its fields, also those that its own \`Equals\` ignores. A struct's default hash is slow, and
can use fields that \`Equals\` ignores. Hash the members that \`Equals\` compares.`,
    bad: `public sealed class Sku
{
    public readonly string Code;

    public Sku(string code) { Code = code; }

    public override bool Equals(object obj) => obj is Sku other && Code == other.Code;
}
`,
    good: `public sealed class Sku
{
    public readonly string Code;

    public Sku(string code) { Code = code; }

    public override bool Equals(object obj) => obj is Sku other && Code == other.Code;

    public override int GetHashCode() => Code?.GetHashCode() ?? 0;
}
`,
    silence: `CS0659 fires whenever the override is missing. This rule is silent where equal objects still get equal hashes: the type
inherits a hash of members that \`Equals\` compares, every subclass of an abstract type has its own, or \`Equals\` never accepts
another instance. It is also silent when a base class is not in the repository or in a known library.`,
    links: [links.hashCode, links.valueEquality],
  },
  visit: {
    method(node, { model, report }) {
      const profile = profileAround(model, node, 'Equals');
      if (!profile?.isComplete || profile.hash?.declaration) return;
      const { type } = profile;
      const equals = type.isRecord ? profile.typedEquals : profile.equalsObject;
      if (!isWritten(equals) || equals.declaration !== node || hashesConsistently(model, profile, equals)) return;

      const name = code(type.name);
      const isByReference = type.keyword === 'class' && !type.isRecord;
      const consequence = isByReference
        ? 'Equal objects get different hash codes'
        : 'The default hash does not follow `Equals`, and equal values can get different hash codes';
      report({
        at: node,
        kind: isByReference ? 'identity-hash' : 'default-field-hash',
        title: `${name} defines \`Equals\` but not \`GetHashCode\``,
        message: `${name} has its own \`Equals\` and no hash to match. ${consequence}, so a \`Dictionary\` or \`HashSet\` does not find them.`,
        symbol: type.name,
        group: groupOf(type, 'equals-without-hash-code'),
        fix: hashFix(model, profile, equals),
      });
    },
  },
});

function hashesConsistently(model: Model, { type, inheritedHash }: Profile, equals: WrittenMethod): boolean {
  if (acceptingRuns(runAll(model, type, equals, [SECOND])).length === 0) return true;
  const compared = stateOf(model, type, equals);
  if (compared.defaultCall && (type.keyword === 'class' || compared.reads.size === 0) && defersToDefault(equals))
    return true;
  if (type.modifiers.includes('abstract') && subclassesHash(model, type)) return true;
  if (type.isRecord || !inheritedHash || isByIdentity(inheritedHash)) return false;
  if (!isWritten(inheritedHash)) return true;
  const hashed = stateOf(model, type, inheritedHash);
  return compared.isOpaque || (!hashed.defaultCall && readOnlyBy(hashed, compared).length === 0);
}

/** Whether `Equals` starts from `base.Equals(…)`, and so accepts nothing that the default would not. */
function defersToDefault({ declaration: { body, file } }: WrittenMethod): boolean {
  return /^(?:\{\s*return\s+)?base\.Equals\(\w+\)\s*(?:&&|;|$)/.test(file.text.slice(body!.start, body!.end));
}

function subclassesHash(model: Model, type: Profile['type']): boolean {
  const concrete = model.subtypesOf(type).filter(({ modifiers }) => !modifiers.includes('abstract'));
  const profiles = concrete.map((subtype) => profileOf(model, subtype));
  return profiles.length > 0 && profiles.every(({ hash, inheritedHash }) => (hash ?? inheritedHash)?.declaration);
}
