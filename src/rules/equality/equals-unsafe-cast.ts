import {
  FOREIGN,
  isWritten,
  NULL,
  profileAround,
  provenEndings,
  runAll,
  SECOND,
} from '../../analysis/equality/index.js';
import { freshName, insertFirstStatement, replace } from '../../fixes/edits.js';
import { requireFirst, soleResultOf } from '../../fixes/equality-guard.js';
import type { Model } from '../../semantics/model.js';
import { textOf, unwrap, withWrappers } from '../../syntax/expressions.js';
import type { Expression, MethodDeclaration, Node, TypeNode } from '../../syntax/tree.js';
import { walk } from '../../syntax/walk.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule, type ProposedFix, type TextEdit } from '../rule.js';

export default defineRule({
  id: 'equals-unsafe-cast',
  family: 'equality',
  summary: '`Equals(object)` throws on null or on another type',
  aliases: ['CA1065', 'S3877'],
  guidance: {
    why: `\`Equals(object)\` may be given anything: collections of a base type, data binding and test frameworks all pass it null and
objects of other types, and expect \`false\`. A cast throws an \`InvalidCastException\` instead, and \`as\` without a null test a
\`NullReferenceException\`. A type pattern covers both cases.`,
    bad: `public sealed class Tag
{
    public readonly int Id;

    public Tag(int id) { Id = id; }

    public override bool Equals(object obj) => ((Tag)obj).Id == Id;
    public override int GetHashCode() => Id;
}
`,
    good: `public sealed class Tag
{
    public readonly int Id;

    public Tag(int id) { Id = id; }

    public override bool Equals(object obj) => obj is Tag other && other.Id == Id;
    public override int GetHashCode() => Id;
}
`,
    silence: `The rule traces the method, and what it calls, for null and for a foreign object, and reports only a path that is sure to
throw. A cast after \`is\` or a \`GetType\` comparison is left alone, and so is an \`Equals\` that always throws, to forbid its use.`,
    links: [links.valueEquality, links.ca1065],
  },
  visit: {
    method(node, { model, report }) {
      const profile = profileAround(model, node, 'Equals');
      const equals = profile?.equalsObject;
      if (!profile || !isWritten(equals) || equals.declaration !== node) return;
      const { type } = profile;
      const [onForeign, onNull, onOwn] = [FOREIGN, NULL, SECOND].map(
        (argument) => provenEndings(runAll(model, type, equals, [argument]), 'throws')[0],
      );
      const failure = onForeign ?? onNull;
      if (!failure || onOwn) return;

      const given = [onNull && 'null', onForeign && 'an object of another type'].filter(Boolean).join(' or ');
      const [at, ...deeper] = failure.trail as [Node, ...Node[]];
      const causes = {
        cast: 'is cast without a type test',
        null: 'is used without a null test',
        throw: 'is rejected with an exception',
      };
      report({
        at,
        kind: onForeign ? 'throws-on-other-type' : 'throws-on-null',
        title: `${code(`${type.name}.Equals`)} throws when given ${given}`,
        message: `${code(node.parameters[0]!.name)} ${causes[failure.cause]}. Callers expect \`false\` for ${given}, and get an exception.`,
        symbol: type.name,
        group: groupOf(type, 'equals-unsafe-cast'),
        evidence: deeper.slice(-1).map((place) => ({ node: place, note: 'It throws here' })),
        fix: failure.cause === 'throw' ? undefined : fixOf(model, node, !onForeign),
      });
    },
  },
});

function fixOf(model: Model, method: MethodDeclaration, onlyNullThrows: boolean): ProposedFix | undefined {
  const parameter = method.parameters[0]!.name;
  const conversions = conversionsOf(method, parameter);
  const typeNames = new Set(conversions.map(({ type }) => textOf(type)));
  const [typeName] = typeNames;
  const result = soleResultOf(method);
  let edits: TextEdit[] | undefined;
  if (onlyNullThrows) {
    edits = result
      ? requireFirst(result, `${parameter} != null`)
      : insertFirstStatement(model, method, `if (${parameter} == null) return false;`);
  } else if (typeNames.size !== 1 || typeName!.endsWith('?') || testsOtherTypes(method, typeName!)) {
    return undefined;
  } else if (result && model.assemblyOf(method.file.path).languageVersion >= 7) {
    const other = freshName(model, result, 'other');
    edits = [
      ...requireFirst(result, `${parameter} is ${typeName} ${other}`),
      ...conversions.map((each) => replace(withWrappers(each), other)),
    ];
  } else {
    edits = insertFirstStatement(model, method, `if (!(${parameter} is ${typeName})) return false;`);
  }
  return edits && { safety: 'safe', description: 'Test the argument first', edits };
}

function conversionsOf(method: MethodDeclaration, parameter: string): (Expression & { type: TypeNode })[] {
  const conversions: (Expression & { type: TypeNode })[] = [];
  walk(method, (node) => {
    if ((node.kind === 'cast' || node.kind === 'as') && textOf(unwrap(node.operand)) === parameter)
      conversions.push(node);
  });
  return conversions;
}

/** A guard for one type would turn away the others that the method accepts. */
function testsOtherTypes(method: MethodDeclaration, typeName: string): boolean {
  let found = false;
  walk(method, (node) => {
    if (node.kind === 'typePattern' && node.type && textOf(node.type) !== typeName) found = true;
  });
  return found;
}
