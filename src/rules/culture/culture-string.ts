import { audienceOf } from '../../analysis/builds/index.js';
import {
  canGoWrong,
  compositionOf,
  constantAtRisk,
  constantText,
  foldedBy,
  foldingsOfKeys,
  foldsAlikeEverywhere,
  isCulturePinned,
  isFoldedOnBothSides,
  isString,
  type Match,
  matchesOf,
  meetsKnownLetter,
  partsOf,
  staticOwnerOf,
} from '../../analysis/text-flow/index.js';
import { insertAfter, replace } from '../../fixes/edits.js';
import { memoized, type Model } from '../../semantics/model.js';
import { qualifiedNameAt } from '../../semantics/type-names.js';
import { isNamed } from '../../semantics/types.js';
import { calleeName, textOf, withWrappers } from '../../syntax/expressions.js';
import type { Invocation, MemberAccess, Node } from '../../syntax/tree.js';
import { contains } from '../../syntax/walk.js';
import { code, defineRule, type RuleContext, type TextEdit } from '../rule.js';

export default defineRule({
  id: 'culture-string',
  family: 'culture',
  summary: "Text is matched by the rules of the device's language",
  aliases: ['CA1304', 'CA1310', 'CA1311', 'CA1862', 'S1449'],
  guidance: {
    why: `\`ToLower\` and \`ToUpper\` follow the device's language. In Turkish and Azerbaijani the lower case of \`I\` is a dotless
\`ı\`, and the upper case of \`i\` is \`İ\`. So \`"Inventory".ToLower()\` is not \`"inventory"\` there, and commands, file extensions and
keys stop matching. Use \`ToLowerInvariant\`, or compare with \`StringComparison.OrdinalIgnoreCase\`.

\`StartsWith\`, \`EndsWith\`, \`IndexOf\` and \`Compare\` on strings are linguistic too, unless told otherwise: they skip some
characters and treat pairs such as the Czech \`ch\` as one letter. Identifiers and paths want \`StringComparison.Ordinal\`.`,
    bad: `public static class Commands
{
    public static bool IsInventory(string command)
    {
        return command.ToLower() == "inventory";
    }
}
`,
    good: `public static class Commands
{
    public static bool IsInventory(string command)
    {
        return command.ToLowerInvariant() == "inventory";
    }
}
`,
    silence: `Text that is only displayed or sorted is left alone, and so is a project that sets a fixed culture at start-up. A table
whose keys are all folded alike draws only a notice, and so does a match in which no known text has the letter: for \`ToLower\`, a
capital \`I\` or a word that begins with \`i\`. A match against fixed text that has no \`i\`, a search for one variable
text in another, editor code and a missing \`StringComparison\` are reported only if you name the rule. Pass
\`CultureInfo.CurrentCulture\` or \`StringComparison.CurrentCulture\` where the user's language is meant.`,
    links: [
      {
        title: 'Best practices for comparing strings in .NET',
        url: 'https://learn.microsoft.com/en-us/dotnet/standard/base-types/best-practices-strings',
      },
      {
        title: 'CA1311: Specify a culture or use an invariant version',
        url: 'https://learn.microsoft.com/dotnet/fundamentals/code-analysis/quality-rules/ca1311',
      },
    ],
  },
  visit: {
    invocation(call, context) {
      const name = calleeName(call) ?? '';
      if (name === 'ToLower' || name === 'ToUpper') checkFolding(call, context);
      else if (/^(?:StartsWith|EndsWith|IndexOf|LastIndexOf|Compare)$/.test(name)) checkComparison(call, context);
    },
  },
});

interface Folding {
  readonly call: Invocation;
  readonly matches: readonly Match[];
}

/** The case changes in one expression whose results decide something. They get one comment and one fix. */
const foldingsIn = memoized((model: Model, composition: Node): Folding[] =>
  partsOf(composition)
    .filter((part): part is Invocation => part.kind === 'invocation' && foldedBy(model, part) !== undefined)
    .map((call) => ({ call, matches: matchesOf(model, call) }))
    .filter(({ call, matches }) => matches.length > 0 && !foldsAlikeEverywhere(model, foldedBy(model, call)!)),
);

function checkFolding(call: Invocation, { model, report }: RuleContext): void {
  const subject = foldedBy(model, call);
  if (!subject || isCulturePinned(model, call)) return;
  const foldings = foldingsIn(model, compositionOf(call));
  if (foldings[0]?.call !== call) return;

  const matches = foldings.flatMap((folding) => folding.matches);
  const risky = matches.find((each) => canGoWrong(model, each));
  const match = risky ?? matches[0]!;
  const name = calleeName(call)!;
  const constant = constantAtRisk(model, match);
  const rule = name === 'ToLower' ? '`I` becomes `ı`, not `i`' : '`i` becomes `İ`, not `I`';
  const missed =
    constant === undefined ? 'text with that letter may no longer match' : `${code(`"${constant}"`)} is missed`;
  const outcome = match.enumName ? `${code(match.enumName)} is misspelt` : missed;
  // Only the case of an `i` is then no longer ignored, and the editor runs on the team's own machines.
  const mild = {
    'not-in-player': () => audienceOf(model, call) !== 'players',
    'folded-on-both-sides': () => matches.every((each) => isFoldedOnBothSides(model, each)),
  };
  const table = matches.find((each) => each.table)?.table;
  const own = foldings.map((folding) => folding.call);
  const others = (table ? foldingsOfKeys(model, table) : []).filter((other) => !own.includes(other));
  const together = [...own, ...others];
  // Against anything but fixed text, the other side may be folded somewhere else, or be stored.
  const isSelfContained = matches.every(
    ({ against }) => against.length > 0 && against.every((other) => constantText(model, other) !== undefined),
  );
  const isWhole = matches.every(
    (each) =>
      each.table !== undefined ||
      each.enumName !== undefined ||
      (each.against.length > 0 &&
        each.against.every(
          (other) => constantText(model, other) !== undefined || own.some((one) => contains(other, one)),
        )),
  );
  report({
    at: call,
    kind: !risky ? 'no-letter-at-risk' : table ? 'folded-key' : match.enumName ? 'folded-enum-name' : 'folded-match',
    adviceIf: table ? undefined : mild,
    lowerIf: {
      ...(table && mild),
      'no-known-text-has-the-letter': () =>
        !foldings.some((each) => each.matches.some((one) => meetsKnownLetter(model, each.call, one))),
    },
    cause: table && 'container' in table ? { key: `folded-keys:${table.container.fullName}.${table.name}` } : undefined,
    title: `${code(`${name}()`)} depends on the device's language`,
    message: `${code(textOf(call))} is ${match.use}. In Turkish ${rule}, so ${risky ? outcome : 'text with that letter would match differently'}.`,
    symbol: textOf(subject),
    evidence: [
      { node: match.node, note: `It is ${match.use} here` },
      ...others.slice(0, 3).map((node) => ({ node, note: 'Another key of the table is made here' })),
    ],
    fix:
      isWhole && together.every(({ file }) => file === call.file)
        ? {
            safety: isSelfContained && others.length === 0 ? 'safe' : 'review',
            description: `Use ${name}Invariant`,
            edits: together.map(({ callee }) => insertAfter((callee as MemberAccess).nameSpan, 'Invariant')),
          }
        : undefined,
  });
}

function checkComparison(call: Invocation, { model, report }: RuleContext): void {
  const { callee, args } = call;
  if (callee.kind !== 'member' || !args[0]) return;
  const isCompare = callee.name === 'Compare';
  const isOnString = isCompare
    ? isNamed(staticOwnerOf(model, callee), 'System.String')
    : isString(model.typeOf(callee.target));
  if (!isOnString || !isString(model.typeOf(args[0].expression)) || (isCompare && !isTestedForEquality(call))) return;
  const isPlain = args.every(({ expression }) =>
    isNamed(model.typeOf(expression), 'System.String', 'System.Int32', 'System.Boolean'),
  );
  if (!isPlain || isCulturePinned(model, call)) return;

  const edit = ordinalEdit(model, call);
  report({
    at: call,
    span: { start: callee.nameSpan.start, end: call.end },
    kind: 'linguistic-comparison',
    title: `${code(callee.name)} compares by the device's language`,
    message: `${code(textOf(call))} has no \`StringComparison\`. It skips some characters and joins others, depending on the culture, which is wrong for identifiers and paths.`,
    symbol: callee.name,
    fix: edit && { safety: 'review', description: 'Compare ordinally', edits: [edit] },
  });
}

/** Any other use of `Compare` puts text in order, which is for people. */
function isTestedForEquality(call: Invocation): boolean {
  const { parent } = withWrappers(call);
  return parent?.kind === 'binary' && (parent.operator === '==' || parent.operator === '!=');
}

function ordinalEdit(model: Model, call: Invocation): TextEdit | undefined {
  if (call.args.some(({ name }) => name !== undefined)) return undefined;
  const comparison = qualifiedNameAt(model, 'System.StringComparison', call);
  const last = call.args.at(-1)!;
  if (!isNamed(model.typeOf(last.expression), 'System.Boolean')) return insertAfter(last, `, ${comparison}.Ordinal`);
  if (last.expression.kind !== 'literal') return undefined;
  return replace(last, `${comparison}.${last.expression.value === 'true' ? 'OrdinalIgnoreCase' : 'Ordinal'}`);
}
