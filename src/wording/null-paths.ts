// How the nullness rules tell a path: where the null comes from, who else tests for it, and where it is used.
import { basename } from 'node:path/posix';
import { memberAround, nameOfMember, type Use } from '../analysis/null-flow/index.js';
import type { Exposure, Hazard, Origin } from '../analysis/nullness/index.js';
import { stepName } from '../diagnostics/call-paths.js';
import { code } from '../diagnostics/quote.js';
import type { Cause, Link, Report, ReportedEvidence } from '../diagnostics/report.js';
import type { MemberSymbol } from '../semantics/symbols.js';
import { textOf } from '../syntax/expressions.js';
import type { Node } from '../syntax/tree.js';

export const nullLinks: [Link, ...Link[]] = [
  {
    title: 'NullReferenceException',
    url: 'https://learn.microsoft.com/en-us/dotnet/api/system.nullreferenceexception',
  },
  {
    title: 'Null references',
    url: 'https://docs.unity3d.com/6000.0/Documentation/Manual/null-reference-exception.html',
  },
];

const mostTestsListed = 3;

/** The method or property that holds the node, quoted. */
export function placeName(node: Node): string {
  const name = nameOfMember(memberAround(node));
  return name ? code(name) : 'its initializer';
}

export function nullCause({ container, name }: MemberSymbol): Cause {
  return { key: `null:${container.fullName}.${name}` };
}

/** A use that two rules find is said once. */
export function useGroup({ file, start, end }: Node, rank: number): Report['group'] {
  return { key: `null use ${file.path} ${start} ${end}`, rank };
}

/** A sentence on why the value can be null, and the note on the line that shows it. */
function describeOrigin({ kind, at, asset, when }: Origin, name: string): [sentence: string, note: string] {
  const place = at ? placeName(at) : '';
  switch (kind) {
    case 'reset':
      return [`${place} sets ${name} to null`, 'It is set to null here'];
    case 'emptied':
      return [`${place} runs just before this, and sets ${name} to null`, 'It is set to null here'];
    case 'editor':
      return [
        `only ${place} sets ${name}, which Unity does not store, and a build never calls ${place}`,
        'It is set here',
      ];
    case 'destroyed':
      return [`${place} destroys ${name}`, 'It is destroyed here'];
    case 'late':
      return [`${name} is null until code such as ${place} sets it`, 'It is set here'];
    case 'sometimes':
      return [`${place} sets ${name} only under a condition, and nothing else sets it`, 'It is set only here'];
    case 'early':
      return [`${name} is first set in ${place}, which runs later than this`, 'It is set here'];
    case 'injected':
      return [`${name} is injected only after the constructor has run`, 'It is marked for injection here'];
    case 'lazy':
      return [
        `${name} is null until the property ${place} is first read, and this code reads the field instead`,
        'The getter fills it here',
      ];
    case 'given':
      return [`${place} gives ${name} a value that can be null`, 'It can get null here'];
    case 'singleton':
      return [`${name} is null until ${place} of its object has run, and in a scene without one`, 'It is set here'];
    case 'slot':
      return [`${code(basename(asset!.path))} leaves ${name} empty`, 'It is empty here'];
    case 'annotated':
      return [`${name} is declared as nullable`, 'It is declared as nullable here'];
    case 'returned':
      return [`${name} can return null`, 'The null comes from here'];
    case 'library':
      return [`${name} gives null ${when}`, ''];
    case 'cast':
      return [`${name} gives null for an object of another type`, ''];
    case 'stored':
      return [
        `${place} can put null into ${name.endsWith('()`') ? `the result of ${name}` : name}`,
        'Null can be stored here',
      ];
  }
}

export function describeFailure({ value, calls }: Use): string {
  const [call] = calls;
  return call
    ? `${placeName(value)} passes it untested to ${code(stepName(call))}, which throws on null`
    : `${placeName(value)} uses it without a test, and throws if it is null`;
}

export function failureEvidence({ calls, failure }: Use): ReportedEvidence[] {
  return calls.length > 0 && failure !== calls[0] ? [{ node: failure, note: 'It throws here' }] : [];
}

function describeTests(tests: readonly Node[]): string {
  return tests.length > 0 ? `, and ${listPlaces(tests, 'tests', 'test')} for that` : '';
}

/** The members that hold the nodes, with the verb that agrees. */
function listPlaces(nodes: readonly Node[], singular: string, plural: string): string {
  const places = [...new Set(nodes.map(placeName))];
  const named =
    places.length > 2 ? `${places.slice(0, 2).join(', ')} and ${places.length - 2} more` : places.join(' and ');
  return `${named} ${places.length === 1 ? singular : plural}`;
}

function capitalised(sentence: string): string {
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

export function hazardReport(
  { source, symbol, origin, checks: tests = [], use, kind, lowerIf, dropIf }: Hazard,
  title: (name: string) => string,
): Report {
  const text = source.kind === 'invocation' ? stepName(source) : textOf(source);
  const [sentence, note] = describeOrigin(origin, code(text));
  const isHeld = source.end < use.value.start && source.kind !== 'name';
  return {
    at: use.value,
    kind,
    lowerIf,
    dropIf,
    title: title(code(text)),
    message: `${capitalised(sentence)}${describeTests(tests)}. ${describeFailure(use)}.`,
    symbol: symbol?.name ?? text,
    evidence: [
      ...(origin.at ? [{ node: origin.at, note }] : []),
      ...(origin.asset ? [{ ...origin.asset, note }] : []),
      ...tests.slice(0, mostTestsListed).map((node) => ({ node, note: `${placeName(node)} tests for null here` })),
      ...(isHeld ? [{ node: source, note: `${code(textOf(use.value))} gets its value here` }] : []),
      ...failureEvidence(use),
    ],
    cause: symbol?.declaration && nullCause(symbol),
    group: useGroup(use.value, 0),
  };
}

const mostUsesListed = 20;

export function exposureReport({ symbol, origin, at, isCheckRemoved, uses, kind, lowerIf }: Exposure): Report {
  const name = code(symbol.kind === 'method' ? `${symbol.name}()` : symbol.name);
  const [sentence, note] = describeOrigin(origin, name);
  const users = listPlaces(
    uses.map(({ value }) => value),
    'uses',
    'use',
  );
  const change =
    { reset: 'is now set to null', destroyed: 'is now destroyed' }[origin.kind as string] ?? 'can now return null';
  return {
    at,
    kind,
    lowerIf,
    title: isCheckRemoved
      ? `${placeName(at)} no longer tests ${name} for null`
      : `${name} ${change}, but ${users} it without a test`,
    message: isCheckRemoved
      ? `${capitalised(sentence)}. This change removes the test that protected it, so ${users} it unguarded, which throws.`
      : `With this change, ${sentence}. ${users} it without a test, which then throws.`,
    symbol: symbol.name,
    evidence: [
      ...(isCheckRemoved && origin.at ? [{ node: origin.at, note }] : []),
      ...uses
        .slice(0, mostUsesListed)
        .map(({ value }) => ({ node: value, note: `${placeName(value)} uses it here without a test` })),
    ],
    cause: { ...nullCause(symbol), at },
  };
}
