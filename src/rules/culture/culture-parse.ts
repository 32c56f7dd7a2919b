import {
  callTaking,
  compositionOf,
  constantText,
  cultureCauseAt,
  dependenceOf,
  isCulturePinned,
  isString,
  localWritersOf,
  mayParse,
  type Origin,
  originsOf,
  parserOf,
  type ParseSite,
  parseSiteOf,
  partsOf,
  sourcesOfCallback,
  type ValueKind,
  valueKindOf,
  valuesSavedFor,
} from '../../analysis/text-flow/index.js';
import { migrationWarning } from '../../fixes/invariant-culture.js';
import { invariantLambdaEdits, invariantParseEdits } from '../../fixes/invariant-parse.js';
import { invariantRoundTripEdits } from '../../fixes/invariant-round-trip.js';
import { memoized, type Model } from '../../semantics/model.js';
import { elementTypeOf } from '../../semantics/types.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, Invocation, MemberAccess, Node } from '../../syntax/tree.js';
import { ancestor, descendants, enclosingFunction } from '../../syntax/walk.js';
import { code, defineRule, type ReportedEvidence, type RuleContext, type TextEdit } from '../rule.js';

export default defineRule({
  id: 'culture-parse',
  family: 'culture',
  summary: "A real number or a date is parsed in the device's culture",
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
culture is often right for it: pass \`CultureInfo.CurrentCulture\` to say so. A date is a notice too, unless the code shows
that it is written in another format than ISO 8601.`,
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
  visit: { invocation: check, member: check },
});

const consequences: Record<ValueKind, string> = {
  number: 'Where the decimal mark is a comma, `"3.14"` becomes 314 or is rejected.',
  date: 'From one culture to the next, `"03/04/2025"` is 4 March or 3 April, and other dates are rejected.',
};

interface Hazard {
  readonly node: Invocation | MemberAccess;
  readonly kind: ValueKind;
  readonly text: Expression;
  readonly read: (Origin & { kind: 'read' }) | undefined;
  readonly typed: Origin | undefined;
  readonly edits: TextEdit[] | undefined;
}

function check(node: Invocation | MemberAccess, { model, report }: RuleContext): void {
  const hazard = hazardAt(model, node);
  if (!hazard) return;
  // `new Point(float.Parse(x), float.Parse(y))` gets one comment and one fix.
  const hazards = hazardsIn(model, compositionOf(node)).filter((other) => !other.typed === !hazard.typed);
  if (hazards[0] !== hazard) return;

  const { kind, text, read, typed } = hazard;
  const name = textOf(node.kind === 'invocation' ? node.callee : node);
  const more = hazards.length > 1 ? ` and ${hazards.length - 1} more` : '';
  const source = read ? `, which comes from ${read.place},` : '';
  const method = ancestor(node, 'method');
  const siblings = method ? warningsIn(model, method) : [];
  // A method gets one comment, so the fix of its first parse mends them all.
  const edits = editsFor(model, siblings[0] === hazard ? [...new Set([...siblings, ...hazards])] : hazards);
  report({
    at: node,
    kind: typed ? 'typed-by-user' : read ? `stored-${kind}` : `${kind}-of-unknown-origin`,
    lowerIf: { 'may-be-iso-date': () => hazards.every((each) => mayBeIsoDate(model, each)) },
    title: `${code(name)} reads a ${kind} in the device's culture`,
    message: typed
      ? `${code(name)} reads what the user typed in the user's culture. That is often right, but one culture's \`1.5\` is another's \`1,5\`: name the culture that you mean.`
      : `${code(name)} reads ${code(textOf(text))}${source}${more} with no format provider. ${consequences[kind]} ${migrationWarning}`,
    symbol: name,
    evidence: () => (typed ? [{ node: typed.node, note: 'The user types the text here' }] : evidenceOf(model, read)),
    cause: cultureCauseAt(model, node),
    fix: edits && { safety: 'review', description: 'Parse with the invariant culture', edits },
  });
}

function editsFor(model: Model, hazards: readonly Hazard[]): TextEdit[] | undefined {
  const writers = hazards.flatMap((each) => (each.read ? localWritersOf(model, each.read.node) : []));
  return invariantRoundTripEdits(
    model,
    hazards[0]!.node,
    writers,
    hazards.map((each) => [each.node, each.edits]),
  );
}

const warningsIn = memoized((model: Model, method: Node): Hazard[] =>
  [...descendants(method, 'invocation'), ...descendants(method, 'member')]
    .flatMap((node) => hazardAt(model, node) ?? [])
    .filter((hazard) => !hazard.typed && !mayBeIsoDate(model, hazard))
    .sort((a, b) => a.node.start - b.node.start),
);

/** Servers and serializers write ISO 8601, which every culture reads. Another format has to show in the code. */
function mayBeIsoDate(model: Model, { kind, node, text, read }: Hazard): boolean {
  if (kind !== 'date' || (node.kind === 'invocation' && calleeName(node)?.endsWith('Exact'))) return false;
  if (read && valuesSavedFor(model, read.node).length > 0) return false;
  return originsOf(model, text).every((origin) => origin.kind === 'read' || origin.kind === 'unknown');
}

const hazardsIn = memoized((model: Model, composition: Node): Hazard[] =>
  partsOf(composition).flatMap((part) =>
    part.kind === 'invocation' || part.kind === 'member' ? (hazardAt(model, part) ?? []) : [],
  ),
);

function hazardAt(model: Model, node: Invocation | MemberAccess): Hazard | undefined {
  const name = node.kind === 'invocation' ? calleeName(node) : callTaking(node) && node.name;
  return name && mayParse(name) ? hazardOfParser(model, node) : undefined;
}

const hazardOfParser = memoized((model: Model, node: Invocation | MemberAccess): Hazard | undefined => {
  const parse = node.kind === 'invocation' ? riskyCall(model, node) : riskyMethodGroup(model, node);
  if (!parse || isCulturePinned(model, node)) return undefined;
  const origins = originsOf(model, parse.text).filter((origin) => !readsAlikeEverywhere(model, origin, parse.kind));
  const read = origins.find((origin) => origin.kind === 'read');
  const typed = read ? undefined : origins.find((origin) => origin.kind === 'typed');
  return origins.length > 0 ? { ...parse, node, read, typed } : undefined;
});

type RiskyParse = Pick<Hazard, 'kind' | 'text' | 'edits'>;

function riskyCall(model: Model, call: Invocation): RiskyParse | undefined {
  const site = parseSiteOf(model, call);
  if (!site?.usesCurrentCulture || readsFixedFormat(model, site) || isDeliberatelyLocal(model, site)) return undefined;
  if (site.kind === 'date' && !site.name.endsWith('Exact') && writesOnlyRoundTripDates(model, call)) return undefined;
  return { kind: site.kind, text: site.text, edits: invariantParseEdits(model, site) };
}

/** `parts.Select(float.Parse)` */
function riskyMethodGroup(model: Model, group: MemberAccess): RiskyParse | undefined {
  const parser = parserOf(model, group);
  const [texts] = sourcesOfCallback(group);
  const element = parser && texts && elementTypeOf(model.typeOf(texts));
  if (!parser || !texts || !element || !isString(element)) return undefined;
  return { kind: parser.kind, text: texts, edits: invariantLambdaEdits(model, group) };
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

/** A class that writes all its dates as ISO 8601 is taken to read its own, which every culture does alike. */
function writesOnlyRoundTripDates(model: Model, call: Invocation): boolean {
  const type = ancestor(call, 'type');
  const written = (type ? descendants(type, 'invocation') : []).filter(
    ({ callee }) =>
      callee.kind === 'member' && callee.name === 'ToString' && valueKindOf(model.typeOf(callee.target)) === 'date',
  );
  return written.length > 0 && written.every((text) => isRoundTrip(model, text, 'date'));
}

function isRoundTrip(model: Model, text: Expression, kind: ValueKind): boolean {
  const format = text.kind === 'invocation' && text.args[0] ? constantText(model, text.args[0].expression) : undefined;
  return kind === 'date' && format?.length === 1 && dependenceOf(kind, format) === undefined;
}
