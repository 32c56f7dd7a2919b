import { acceptingRuns, isWritten, profileAround, runAll, SECOND } from '../../analysis/equality/index.js';
import { insertFirstStatement } from '../../fixes/edits.js';
import { requireFirst, soleResultOf } from '../../fixes/equality-guard.js';
import { reachedFrom } from '../../semantics/flow/index.js';
import { textOf } from '../../syntax/expressions.js';
import { groupOf } from '../../wording/equality-group.js';
import { links } from '../../wording/equality-links.js';
import { code, defineRule } from '../rule.js';

export default defineRule({
  id: 'record-equals-contract',
  family: 'equality',
  summary: "An unsealed record's own `Equals` ignores `EqualityContract`",
  guidance: {
    why: `The \`Equals\` that the compiler writes for a record first compares \`EqualityContract\`, so that a record never equals one of a
derived type. A hand-written \`Equals\` replaces that test. Without it, \`base.Equals(derived)\` is true while \`derived.Equals(base)\`
is false, and what a collection finds depends on the order of its elements. Compare \`EqualityContract\`, or seal the record.`,
    bad: `public record Point(int X)
{
    public virtual bool Equals(Point other) => other is not null && X == other.X;
    public override int GetHashCode() => X;
}

public record NamedPoint(int X, string Name) : Point(X);
`,
    good: `public record Point(int X)
{
    public virtual bool Equals(Point other) =>
        other is not null && EqualityContract == other.EqualityContract && X == other.X;
    public override int GetHashCode() => X;
}

public record NamedPoint(int X, string Name) : Point(X);
`,
    silence: `Sealed records and record structs have no derived types. An \`Equals\` that compares \`GetType()\`, calls \`base.Equals\` or only
compares identity is left alone too.`,
    links: [links.records],
  },
  visit: {
    method(node, { model, report }) {
      const profile = profileAround(model, node, 'Equals');
      const equals = profile?.typedEquals;
      if (!profile?.type.isRecord || !isWritten(equals) || equals.declaration !== node) return;
      const { type } = profile;
      if (type.keyword === 'struct' || type.modifiers.includes('sealed')) return;
      const testsType = reachedFrom(model, node).some(({ body }) =>
        /\b(?:EqualityContract|GetType|base\s*\.\s*Equals)\b/.test(textOf(body.body ?? body)),
      );
      if (testsType || acceptingRuns(runAll(model, type, equals, [SECOND])).length === 0) return;

      const other = node.parameters[0]!.name;
      const result = soleResultOf(node);
      const edits = result
        ? requireFirst(result, `EqualityContract == ${other}?.EqualityContract`)
        : insertFirstStatement(model, node, `if (EqualityContract != ${other}?.EqualityContract) return false;`);
      const derived = model.subtypesOf(type).flatMap(({ declarations }) => declarations.slice(0, 1));
      const name = code(type.name);
      report({
        at: node,
        kind: derived.length > 0 ? 'has-derived-record' : 'unsealed',
        title: `${name} can equal a record of a derived type`,
        message: `${name} is not sealed, and its \`Equals\` does not compare \`EqualityContract\`. It can equal a derived record that does not equal it in return.`,
        symbol: type.name,
        group: groupOf(type, 'record-equals-contract'),
        evidence: derived
          .slice(0, 2)
          .map((declaration) => ({ node: declaration, note: `${code(declaration.name)} derives from it` })),
        fix: edits && { safety: 'safe', description: 'Compare EqualityContract', edits },
      });
    },
  },
});
