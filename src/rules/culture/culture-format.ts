import {
  compositionOf,
  cultureCauseAt,
  type Dependence,
  type Destination,
  destinationOf,
  type FormatSite,
  formatSiteOf,
  isCulturePinned,
  isShown,
  mayFormat,
  partsOf,
  shapeOf,
  topOfChain,
} from '../../analysis/text-flow/index.js';
import { migrationWarning } from '../../fixes/invariant-culture.js';
import { invariantRoundTripEdits } from '../../fixes/invariant-round-trip.js';
import { memoized, type Model } from '../../semantics/model.js';
import { calleeName, textOf } from '../../syntax/expressions.js';
import type { Expression, Node } from '../../syntax/tree.js';
import { code, defineRule, type ReportedEvidence, type RuleContext } from '../rule.js';

export default defineRule({
  id: 'culture-format',
  family: 'culture',
  summary: "A real number or a date is stored or sent in the device's culture",
  aliases: ['CA1305', 'S4056', 'MA0011', 'SpecifyACultureInStringConversionExplicitly'],
  guidance: {
    why: `\`ToString\`, \`+\`, \`$""\`, \`string.Format\`, \`Join\`, \`Append\` and \`Write\` all use the culture of the device that runs
the code. On a Dutch one, 1.5 becomes \`"1,5"\`. That is right for a label, but it adds a column to a CSV file, breaks JSON,
and is read back as 15 by a server or by the same program in another region.

The rule follows the text through variables, builders, collections, return values and the project's own methods. It warns
when the text reaches a file, saved settings, JSON, XML, a URL, the network or a parser. Use
\`CultureInfo.InvariantCulture\` there, change the reader with the writer, and migrate what users have already stored.`,
    bad: `using System.IO;

public static class Route
{
    public static void Save(string path, double x, double y)
    {
        File.WriteAllText(path, $"{x},{y}");
    }
}
`,
    good: `using System;
using System.IO;

public static class Route
{
    public static void Save(string path, double x, double y)
    {
        File.WriteAllText(path, FormattableString.Invariant($"{x},{y}"));
    }
}
`,
    silence: `Text for people is left alone: logs, exceptions, labels and \`ToString\` overrides. So are integers, formats without
a decimal mark, the round-trip date formats (\`o\`, \`s\`, \`u\`, \`r\`), and a project that sets a fixed culture at start-up.
CA1305 reports most of those, since it does not ask where the text goes. A sentence that is written to a file and a date in
digits alone draw only a notice, and text whose use cannot be seen is reported only if you name the rule. The fix changes a
value's readers with its writer, and is not offered when one is in another file, or may get the value by reading a file. Pass \`CultureInfo.CurrentCulture\` where the user's culture is meant.`,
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
  visit: { invocation: check, binary: check, assignment: check, interpolatedString: check },
});

interface Hazard {
  readonly site: FormatSite;
  readonly kind: string;
  /** Whether a program reads the text, and can get another value from it. */
  readonly corruptsData: boolean;
  readonly dependence: Dependence;
  readonly destination: Destination;
}

const consequences: Record<Dependence, string> = {
  number: 'Where the decimal mark is a comma, 1.5 becomes `1,5`, which other readers reject or take for 15.',
  date: 'The order, separators and names in a date differ between cultures, so another reader may misread or reject it.',
  calendar: 'A culture with another calendar, such as Thai, gives another year.',
};

function check(node: Expression, context: RuleContext): void {
  const { model } = context;
  if (!mayFormat(node) || !hazardAt(model, node)) return;
  const hazards = hazardsIn(model, compositionOf(node));
  const [first] = hazards;
  if (first?.site.node !== node) return;

  const values = hazards.flatMap(({ site }) => site.values.map(({ expression }) => textOf(expression)));
  const subject =
    values.length > 1 ? `${code(values[0]!)} and ${values.length - 1} more are` : `${code(values[0]!)} is`;
  const edits = invariantRoundTripEdits(
    model,
    node,
    hazards.map(({ site }) => site),
  );
  const migration = first.corruptsData ? ` ${migrationWarning}` : '';
  context.report({
    at: node,
    kind: first.kind,
    cause: cultureCauseAt(model, node),
    title: `${code(values[0]!)} is formatted in the device's culture`,
    message: `${subject} formatted with no provider, and ${fateOf(first.destination)}. ${consequences[first.dependence]}${migration}`,
    symbol: values[0]!,
    evidence: evidenceOf(first.destination),
    fix: edits && { safety: 'review', description: 'Format with the invariant culture', edits },
  });
}

/** The most serious hazards of one composed text. */
const hazardsIn = memoized((model: Model, composition: Node): Hazard[] => {
  const hazards = partsOf(composition).flatMap((part) => (mayFormat(part) ? (hazardAt(model, part) ?? []) : []));
  const corrupting = hazards.filter(({ corruptsData }) => corruptsData);
  return corrupting.length > 0 ? corrupting : hazards;
});

const hazardAt = memoized((model: Model, node: Expression): Hazard | undefined => {
  const whole = topOfChain(node);
  const site = isShown(whole) && whole.parent?.kind === 'argument' ? undefined : formatSiteOf(model, node);
  if (!site || isCulturePinned(model, node)) return undefined;

  const dependence = site.values.find((value) => value.dependence !== 'calendar')?.dependence ?? 'calendar';
  const shape = shapeOf(whole.parent?.kind === 'interpolation' ? whole.parent.parent! : whole);
  const isIncidental = dependence === 'calendar' || shape === 'prose';
  let destination = destinationOf(model, site.text);
  if (destination.kind === 'unknown' && (shape === 'a URL' || shape === 'JSON')) {
    destination = { kind: 'stored', node, place: shape, through: [] };
  }
  if (destination.kind === 'harmless' || (destination.kind === 'unknown' && isIncidental)) return undefined;

  // A lone value that is parsed in the culture that formatted it survives, until one side is changed.
  const survives =
    destination.kind === 'parsed' && destination.inCurrentCulture && site.form === 'toString' && whole === node;
  // Grouped digits, percentages and prices are made for people, wherever a long trail says that they may also go.
  const isForPeople =
    destination.kind === 'stored' &&
    destination.through.length > 0 &&
    /(ToString\("|:)[NPC]\d*["}]/i.test(textOf(node));
  if (isForPeople) return undefined;
  const hazard = { site, dependence, destination, corruptsData: false };
  if (destination.kind === 'unknown') return { ...hazard, kind: 'destination-unknown' };
  if (isIncidental) return { ...hazard, kind: dependence === 'calendar' ? 'calendar-only' : 'in-prose' };
  if (survives) return { ...hazard, kind: 'parsed-in-same-culture' };
  const stored = dependence === 'date' ? 'date-stored' : 'number-stored';
  return { ...hazard, kind: destination.kind === 'parsed' ? 'parsed-again' : stored, corruptsData: true };
});

function fateOf(destination: Destination): string {
  if (destination.kind === 'stored') return `the text goes to ${destination.place}`;
  return destination.kind === 'parsed' ? 'the text is parsed again' : 'the text may be stored or sent';
}

function evidenceOf(destination: Destination): ReportedEvidence[] {
  if (destination.kind === 'parsed') return [{ node: destination.node, note: 'It is parsed here' }];
  if (destination.kind !== 'stored') return [];
  const calls = destination.through.map((node) => ({
    node,
    note: `It is passed to ${node.kind === 'new' ? 'a constructor' : code(calleeName(node) ?? '')}`,
  }));
  return [...calls, { node: destination.node, note: `It goes to ${destination.place} here` }];
}
