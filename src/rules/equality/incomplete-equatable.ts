import {
  acceptingRuns,
  isByIdentity,
  isSelf,
  isWritten,
  partOf,
  type Profile,
  profileOf,
  readOnlyBy,
  requiredMembers,
  runAll,
  SECOND,
  stateOf,
  type WrittenMethod,
} from '../../analysis/equality/index.js';
import { equalsFix } from '../../fixes/equality-members.js';
import { isPlainStorage } from '../../semantics/flow/index.js';
import { selfType } from '../../semantics/generics.js';
import type { Model } from '../../semantics/model.js';
import type { MethodSymbol, TypeSymbol } from '../../semantics/symbols.js';
import { allInterfaces, isNamed } from '../../semantics/types.js';
import type { TypeDeclaration } from '../../syntax/tree.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule, type Report } from '../rule.js';

export default defineRule({
  id: 'incomplete-equatable',
  family: 'equality',
  summary: 'A typed `Equals` that collections bypass or contradict',
  aliases: ['CA1067', 'CA1066', 'S3897'],
  guidance: {
    why: `\`Equals(MyType)\` is only an overload. Generic collections find it through \`IEquatable<MyType>\`, and everything that sees the
value as an \`object\` calls \`Equals(object)\`, while sets and dictionaries ask \`GetHashCode\` before either. When one of these is
missing, or compares something else, the same two values are equal in one place and different in the next. Let
\`Equals(object)\` call the typed method, and hash the members that it compares.`,
    bad: `using System;

public sealed class Isbn : IEquatable<Isbn>
{
    public readonly long Digits;

    public Isbn(long digits) { Digits = digits; }

    public bool Equals(Isbn other) => other != null && Digits == other.Digits;
}
`,
    good: `using System;

public sealed class Isbn : IEquatable<Isbn>
{
    public readonly long Digits;

    public Isbn(long digits) { Digits = digits; }

    public bool Equals(Isbn other) => other != null && Digits == other.Digits;

    public override bool Equals(object obj) => obj is Isbn other && Equals(other);

    public override int GetHashCode() => Digits.GetHashCode();
}
`,
    silence: `A base class may supply \`Equals(object)\`, and an abstract class may leave it to its subclasses. Records, \`ref struct\`s,
private helpers, a type with an \`IEqualityComparer\` of its own and a typed \`Equals\` that only compares identity are left alone, although CA1067 reports the last. So is a
missing \`IEquatable<T>\` beside a matching \`Equals(object)\`, which costs speed but gives the right answers. For the same reason,
a struct whose typed \`Equals\` compares every field is reported only if you name the rule.`,
    links: [links.ca1067, links.valueEquality],
  },
  visit: {
    type(node, { model, report }) {
      if (node.isRecord || node.keyword === 'interface' || !declaresEquals(node)) return;
      const profile = profileOf(model, model.declaredSymbol(node));
      const { type, typedEquals } = profile;
      if (
        !profile.isComplete ||
        !isWritten(typedEquals) ||
        partOf(typedEquals) !== node ||
        type.modifiers.includes('ref')
      )
        return;
      const isEquatable = allInterfaces(selfType(type)).some(
        (each) => isNamed(each, 'System.IEquatable') && isSelf(each.args[0]!, type),
      );
      if (!isEquatable && (typedEquals.accessibility !== 'public' || hasOwnComparer(model, type))) return;
      if (acceptingRuns(runAll(model, type, typedEquals, [SECOND])).length === 0) return;

      const inherited =
        profile.inheritedEquals && !isByIdentity(profile.inheritedEquals) ? profile.inheritedEquals : undefined;
      if (!profile.equalsObject && (inherited || type.modifiers.includes('abstract'))) return;
      const fault = profile.equalsObject
        ? disagreement(model, profile, typedEquals, profile.equalsObject)
        : missingOverride(model, profile, typedEquals, isEquatable);
      if (fault) report({ ...fault, symbol: type.name, group: groupOf(type, 'incomplete-equatable') });
    },
  },
});

type Fault = Omit<Report, 'symbol'>;

function declaresEquals({ members }: TypeDeclaration): boolean {
  return members.some((member) => member.kind === 'method' && member.name === 'Equals');
}

/** A comparer is the other way to hand a typed `Equals` to collections. */
function hasOwnComparer(model: Model, type: TypeSymbol): boolean {
  const comparesType = (comparer: TypeSymbol): boolean =>
    allInterfaces(selfType(comparer)).some(
      (each) => isNamed(each, 'System.Collections.Generic.IEqualityComparer') && isSelf(each.args[0]!, type),
    );
  return ['IEqualityComparer', 'EqualityComparer']
    .flatMap((name) => model.findType(`System.Collections.Generic.${name}`, 1) ?? [])
    .some((base) => model.subtypesOf(base).some(comparesType));
}

function missingOverride(model: Model, profile: Profile, typedEquals: WrittenMethod, isEquatable: boolean): Fault {
  const { type, hash } = profile;
  const name = code(type.name);
  const overload = code(`Equals(${type.name})`);
  const isOnlySlow = matchesDefault(model, type, typedEquals);
  const byFields = isOnlySlow ? 'box it and use the slow default' : 'compare all its fields, in the default way,';
  const fallback = type.keyword === 'struct' ? byFields : 'compare it by reference';
  const bypassers = hash
    ? 'Code that sees it as an `object` will'
    : 'Sets, dictionaries and code that sees it as an `object` will';
  return {
    at: isEquatable ? partOf(typedEquals) : typedEquals.declaration,
    kind: isOnlySlow ? 'slow-default' : isEquatable ? 'equatable-without-override' : 'overload-only',
    title: isEquatable
      ? `${name} is \`IEquatable\` but does not override \`Equals(object)\``
      : `Collections never call ${overload}`,
    message: isEquatable
      ? `${name} has ${overload} but ${hash ? 'no `Equals(object)`' : 'neither `Equals(object)` nor `GetHashCode`'}. ${bypassers} ${fallback} instead.`
      : `${name} neither implements \`IEquatable\` nor overrides \`Equals(object)\`. Lists, dictionaries and LINQ ${fallback} instead.`,
    evidence: isEquatable ? [{ node: typedEquals.declaration, note: `${overload} is defined here` }] : [],
    fix: stateOf(model, type, typedEquals).defaultCall ? undefined : equalsFix(model, profile, typedEquals),
  };
}

/** Whether a struct's typed `Equals` plainly compares every field, as the default does. */
function matchesDefault(model: Model, type: TypeSymbol, typedEquals: WrittenMethod): boolean {
  if (type.keyword !== 'struct') return false;
  const stored = type.members.filter(
    (member) => (member.kind === 'field' || member.kind === 'property') && !member.isStatic && isPlainStorage(member),
  );
  return requiredMembers(runAll(model, type, typedEquals, [SECOND])).length === stored.length;
}

function disagreement(
  model: Model,
  { type }: Profile,
  typedEquals: WrittenMethod,
  equalsObject: MethodSymbol,
): Fault | undefined {
  if (!isWritten(equalsObject)) return undefined;
  const [typed, untyped] = [stateOf(model, type, typedEquals), stateOf(model, type, equalsObject)];
  const isForbidden = runAll(model, type, equalsObject, [SECOND]).runs.every(({ result }) => result.is === 'throws');
  if (typed.isOpaque || untyped.isOpaque || isForbidden || (type.keyword === 'struct' && untyped.defaultCall))
    return undefined;
  const [onlyTyped] = readOnlyBy(typed, untyped);
  const member = onlyTyped ?? readOnlyBy(untyped, typed)[0];
  if (!member) return undefined;

  const overload = code(`Equals(${type.name})`);
  const [user, ignorer] = onlyTyped ? [overload, '`Equals(object)`'] : ['`Equals(object)`', overload];
  return {
    at: typedEquals.declaration,
    kind: 'overloads-disagree',
    title: `The two \`Equals\` methods of ${code(type.name)} disagree`,
    message: `${user} compares ${code(member.name)}, and ${ignorer} does not. Whether two values are equal depends on the type through which they are seen.`,
    evidence: [{ node: equalsObject.declaration, note: '`Equals(object)` is defined here' }],
  };
}
