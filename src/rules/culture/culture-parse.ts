import type { Model } from '../../semantics/model.js';
import { textOf } from '../../syntax/expressions.js';
import type { Expression, Invocation, MemberAccess } from '../../syntax/tree.js';
import { descendants, enclosingFunction } from '../../syntax/walk.js';
import { code, defineRule, type ReportedEvidence, type RuleContext, type TextEdit } from '../rule.js';
import { callTaking } from './support/callees.js';
import { constantText, dependenceOf, isString, type ValueKind } from './support/formats.js';
import { migrationWarning } from './support/invariant.js';
import { originsOf, sourcesOfCallback, valuesSavedFor, type Origin } from './support/origins.js';
import { invariantLambdaEdits, invariantParseEdits } from './support/parse-fix.js';
import { parserOf, parseSiteOf, type Parser, type ParseSite } from './support/parse-sites.js';
import { isCulturePinned } from './support/pinned-culture.js';
import { elementTypeOf } from '../../semantics/types.js';

export default defineRule({
  id: 'culture-parse',
  family: 'culture',
  summary: "A real number or a date is parsed in the device's culture",
  levels: ['warning', 'notice'],
  aliases: ['CA1305', 'S6580', 'S4056', 'MA0011'],
  guidance: {
    why: `Without a format provider, \`Parse\`, \`TryParse\` and \`Convert\` use the culture of the device that runs the code.
In Dutch or German the point groups thousands, so \`"3.14"\` is read as 314, with no error. In French the same call
throws, or \`TryParse\` gives zero. Dates swap their day and month. The code passes every test on an English machine.

Text that a program wrote should be written and read with \`CultureInfo.InvariantCulture\`. Change both sides together,
and mind the data that users already have: the invariant culture reads a stored \`"1,5"\` as 15.`,
    bad: `using System.IO;

public static class Settings
{
    public static float ReadVolume(string path)
    {
        return float.Parse(File.ReadAllText(path));
    }
}
`,
    good: `using System.Globalization;
using System.IO;

public static class Settings
{
    public static float ReadVolume(string path)
    {
        return float.Parse(File.ReadAllText(path), CultureInfo.InvariantCulture);
    }
}
`,
    silence: `Integers, \`bool\`, \`Guid\`, dates in a round-trip format and \`Convert\` on a value that is not a string are left
alone. So is a project that sets a fixed culture at start-up or builds with \`InvariantGlobalization\`, and a local parse
that stands beside an invariant one of the same text. Text that the user typed draws only a notice, since the user's
culture is often right for it: pass \`CultureInfo.CurrentCulture\` to say so.`,
    links: [
      {
        title: 'Best practices for displaying and persisting formatted data',
        url: 'https://learn.microsoft.com/en-us/dotnet/standard/base-types/best-practices-display-data',
      },
      {
        title: 'CA1305: Specify IFormatProvider',
        url: 'https://learn.microsoft.com/dotnet/fundamentals/code-analysis/quality-rules/ca1305',
      },
    ],
  },
  visit: { invocation: checkCall, member: checkMethodGroup },
});

const consequences: Record<ValueKind, string> = {
  number: 'Where the decimal mark is a comma, `"3.14"` becomes 314 or is rejected.',
  date: 'From one culture to the next, `"03/04/2025"` is 4 March or 3 April, and other dates are rejected.',
};

function checkCall(call: Invocation, context: RuleContext): void {
  const { model } = context;
  const site = parseSiteOf(model, call);
  if (!site?.usesCurrentCulture || readsFixedFormat(model, site) || isDeliberatelyLocal(model, site)) return;
  report(context, call, site, site.text, () => invariantParseEdits(model, site));
}

/** `parts.Select(float.Parse)` */
function checkMethodGroup(group: MemberAccess, context: RuleContext): void {
  const { model } = context;
  const parser = callTaking(group) && parserOf(model, group);
  const [texts] = parser ? sourcesOfCallback(group) : [];
  if (!parser || !texts) return;
  const element = elementTypeOf(model.typeOf(texts));
  if (element && isString(element)) report(context, group, parser, texts, () => invariantLambdaEdits(model, group));
}

function report(
  context: RuleContext,
  at: Invocation | MemberAccess,
  { kind }: Parser,
  text: Expression,
  editsOf: () => TextEdit[] | undefined,
): void {
  const { model } = context;
  if (isCulturePinned(model, at)) return;
  const origins = originsOf(model, text).filter((origin) => !readsAlikeEverywhere(model, origin, kind));
  if (origins.length === 0) return;

  const read = origins.find((origin) => origin.kind === 'read');
  const typed = read ? undefined : origins.find((origin) => origin.kind === 'typed');
  const method = code(textOf(at.kind === 'invocation' ? at.callee : at));
  const source = read ? `, which comes from ${read.place},` : '';
  const edits = editsOf();
  context.report({
    at,
    level: typed ? 'notice' : 'warning',
    title: `${method} reads a ${kind} in the device's culture`,
    message: typed
      ? `${method} reads what the user typed in the user's culture. That is often right, but one culture's \`1.5\` is another's \`1,5\`: name the culture that you mean.`
      : `${method} reads ${code(textOf(text))}${source} with no format provider. ${consequences[kind]} ${migrationWarning}`,
    symbol: textOf(at.kind === 'invocation' ? at.callee : at),
    evidence: typed ? [{ node: typed.node, note: 'The user types the text here' }] : evidenceOf(model, read),
    fix: edits && { safety: 'review', description: 'Parse with the invariant culture', edits },
  });
}

function evidenceOf(model: Model, read: (Origin & { kind: 'read' }) | undefined): ReportedEvidence[] {
  if (!read) return [];
  const saved = valuesSavedFor(model, read.node).map((node) => ({ node, note: 'It is saved here' }));
  return [{ node: read.node, note: `The text is read from ${read.place} here` }, ...saved.slice(0, 2)];
}

function readsFixedFormat(model: Model, { kind, name, call, styles }: ParseSite): boolean {
  if (kind !== 'date') return false;
  if (!name.endsWith('Exact')) return !!styles && textOf(styles).includes('RoundtripKind');
  const format = call.args[1] && constantText(model, call.args[1].expression);
  return format !== undefined && dependenceOf(kind, format) === undefined;
}

/** The text is adapted to the local decimal mark, or this is the fallback for a parse with a provider. */
function isDeliberatelyLocal(model: Model, { call, text, result }: ParseSite): boolean {
  const owner = enclosingFunction(call);
  if (!owner) return false;
  if (textOf(owner).includes('NumberDecimalSeparator')) return true;
  return descendants(owner, 'invocation').some((other) => {
    const site = other.args[0] && textOf(other.args[0]) === textOf(text) ? parseSiteOf(model, other) : undefined;
    return (
      site?.name.startsWith('Try') && site.result === result && !site.usesCurrentCulture && other.start < call.start
    );
  });
}

/** Whole numbers, ISO 8601 dates, and text that this same run formatted in this same culture. */
function readsAlikeEverywhere(model: Model, origin: Origin, kind: ValueKind): boolean {
  if (origin.kind === 'constant') return /^(?:-?\d*|null|\d{4}-\d\d-\d\d(?:[T ].*)?)$/.test(origin.text);
  if (origin.kind === 'formatted')
    return isRoundTrip(model, origin.node, kind) || !/Culture|Info|rovider/.test(textOf(origin.node));
  const saved = origin.kind === 'read' ? valuesSavedFor(model, origin.node) : [];
  return saved.length > 0 && saved.every((value) => isRoundTrip(model, value, kind));
}

function isRoundTrip(model: Model, text: Expression, kind: ValueKind): boolean {
  const format = text.kind === 'invocation' && text.args[0] ? constantText(model, text.args[0].expression) : undefined;
  return kind === 'date' && format?.length === 1 && dependenceOf(kind, format) === undefined;
}
