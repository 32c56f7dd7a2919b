import { hashTableOf, isWritten, laterWriteOf, profileAround, stateOf } from '../../analysis/equality/index.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'mutable-hash-code',
  family: 'equality',
  summary: 'A class hashes state that changes',
  aliases: ['S2328', 'NonReadonlyMemberInGetHashCode'],
  guidance: {
    why: `A \`Dictionary\` or \`HashSet\` files each key under the hash that it had when it was added. If a hashed member changes
afterwards, the object is still in the table but is looked for in the wrong place: \`Contains\` says no and \`Remove\` does nothing.
Hash only what never changes, make the type immutable, or take the object out before changing it and put it back afterwards.`,
    bad: `using System.Collections.Generic;

public sealed class Account
{
    public readonly int Id;
    public string Name;

    public Account(int id, string name) { Id = id; Name = name; }

    public void Rename(string name) { Name = name; }

    public override bool Equals(object obj) => obj is Account other && Id == other.Id && Name == other.Name;
    public override int GetHashCode() => (Id, Name).GetHashCode();
}

public sealed class Sessions
{
    public readonly HashSet<Account> Online = new HashSet<Account>();
}
`,
    good: `using System.Collections.Generic;

public sealed class Account
{
    public readonly int Id;
    public string Name;

    public Account(int id, string name) { Id = id; Name = name; }

    public void Rename(string name) { Name = name; }

    public override bool Equals(object obj) => obj is Account other && Id == other.Id;
    public override int GetHashCode() => Id;
}

public sealed class Sessions
{
    public readonly HashSet<Account> Online = new HashSet<Account>();
}
`,
    silence: `Structs are copied into a table, so they are left alone. So are members that the repository sets only while it builds an
object (in a constructor, an initializer, a factory or a deserializer), whether or not they are \`readonly\`, and a cached hash.
A class that is not seen to be the key of a table is reported only if you name the rule.`,
    links: [links.hashCode],
  },
  visit: {
    method(node, { model, report }) {
      const profile = profileAround(model, node, 'GetHashCode');
      if (profile?.type.keyword !== 'class' || !isWritten(profile.hash) || profile.hash.declaration !== node) return;
      const { type } = profile;
      const { reads, caches } = stateOf(model, type, profile.hash);
      const changes = [...reads.keys()].flatMap((member) => {
        const write = member.declaration && !caches.has(member) ? laterWriteOf(model, member) : undefined;
        return write ? [{ name: code(member.name), write }] : [];
      });
      const [first] = changes;
      if (!first) return;

      const table = hashTableOf(model, type);
      const name = code(type.name);
      const others =
        changes.length > 1
          ? ` (as ${changes.length === 2 ? 'does 1 more member' : `do ${changes.length - 1} more members`})`
          : '';
      report({
        at: node,
        kind: table ? 'used-as-key' : 'no-table-seen',
        title: `The hash of ${name} changes with ${first.name}`,
        message: `\`GetHashCode\` uses ${first.name}, which changes after construction${others}. ${table ? `${name} is the key of a ${code(table.name)}, which` : 'A `Dictionary` or `HashSet`'} no longer finds an object that changed after it was added.`,
        symbol: type.name,
        group: groupOf(type, 'mutable-hash-code'),
        evidence: [
          ...changes.slice(0, 3).map((change) => ({ node: change.write, note: `${change.name} changes here` })),
          ...(table ? [{ node: table, note: `${name} is a key here` }] : []),
        ],
      });
    },
  },
});
