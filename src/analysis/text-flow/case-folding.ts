// `ToLower` and `ToUpper` in the current culture, and what their results are matched against.
import {
  bodiesOf,
  isWritten,
  mentionsOf,
  originsOf as valueOriginsOf,
  receiverOf,
} from '../../semantics/flow/index.js';
import { returnedExpressions } from '../../semantics/functions.js';
import { memoized, type Model } from '../../semantics/model.js';
import type { VariableSymbol } from '../../semantics/symbols.js';
import { isNamed } from '../../semantics/types.js';
import { initializerOf, variableOf } from '../../semantics/variables.js';
import { calleeName, isNullLiteral, textOf } from '../../syntax/expressions.js';
import type { Expression, Invocation, Node } from '../../syntax/tree.js';
import { descendants } from '../../syntax/walk.js';
import { isCheapToTrace } from '../call-graph/index.js';
import { calleeOf, callOn, callTaking, ownersOf } from './callees.js';
import { placeWrittenBy } from './channels.js';
import { isShown, writesToLog } from './display.js';
import { constantText, isString } from './formats.js';
import { originsOf } from './origins.js';
import { staticOwnerOf } from './parse-sites.js';
import { followText } from './text-flow.js';

export interface Match {
  readonly node: Node;
  readonly use: 'compared' | 'searched' | 'switched on' | 'used as a key' | 'sent out';
  /** For text that is sent out: a name of the enum that it spells, which another language would change. */
  readonly enumName?: string;
  /** The variable of the table whose key it is. */
  readonly table?: VariableSymbol | undefined;
  /** What the text is matched against. Empty for a key of a table whose entries are not known. */
  readonly against: readonly Expression[];
}

const searches = /^(?:Contains|StartsWith|EndsWith|IndexOf|LastIndexOf)$/;
const comparisons = /^(?:Equals|Compare|CompareTo|CompareOrdinal)$/;
const keyMethods = /^(?:Add|TryAdd|Remove|Contains|ContainsKey|TryGetValue|GetValueOrDefault|GetOrAdd|TryRemove)$/;
const keyedTypes = /Dictionary$|Set$|^Hashtable$|^SortedList$/;

/** The text or character whose case the call changes by the rules of the current culture. */
export function foldedBy(model: Model, call: Invocation): Expression | undefined {
  const { callee, args } = call;
  if (callee.kind !== 'member' || (callee.name !== 'ToLower' && callee.name !== 'ToUpper')) return undefined;
  if (args.length === 0) return isString(model.typeOf(callee.target)) ? callee.target : undefined;
  return args.length === 1 && isNamed(staticOwnerOf(model, callee), 'System.Char') ? args[0]!.expression : undefined;
}

/** The places where the folded text decides something. */
export function matchesOf(model: Model, folding: Invocation): Match[] {
  const matches: Match[] = [];
  const names = enumNamesAtRisk(model, folding);
  followText(model, folding, ({ node, isOwner }) => {
    if (isOwner || isShown(node)) return true;
    const match = matchAt(model, node) ?? (names.length > 0 ? sentAt(model, node, names[0]!) : undefined);
    if (match) matches.push(match);
    return match !== undefined;
  });
  return matches;
}

/** Where the call folds the name of an enum's value, those of its names that have the letter which differs. */
function enumNamesAtRisk(model: Model, folding: Invocation): string[] {
  const letter = calleeName(folding) === 'ToLower' ? 'I' : 'i';
  const spelt = valueOriginsOf(model, foldedBy(model, folding)!).flatMap((origin) => {
    if (origin.kind === 'interpolatedString') return origin.holes.map(({ expression }) => expression);
    return (origin.kind === 'invocation' && calleeName(origin) === 'ToString' && receiverOf(origin)) || [];
  });
  return spelt
    .map((value) => model.typeOf(value))
    .flatMap((type) => (type.kind === 'named' && type.symbol.keyword === 'enum' ? type.symbol.members : []))
    .map(({ name }) => name)
    .filter((name) => name.includes(letter));
}

/** Those that find something by its name, beside the channels through which text leaves the program. */
const findsByName = /^(Resources|Addressables|AssetBundle|PlayerPrefs|File|Directory|SceneManager|AndroidJavaObject)$/;

function sentAt(model: Model, text: Expression, enumName: string): Match | undefined {
  const call = callTaking(text);
  if (!call || writesToLog(model, call)) return undefined;
  const callee = calleeOf(model, call);
  const isNative = model.callOf(call)?.method.modifiers.includes('extern');
  const leaves = isNative || placeWrittenBy(callee) || callee.owners.some((owner) => findsByName.test(owner));
  return leaves ? { node: call, use: 'sent out', against: [], enumName } : undefined;
}

function matchAt(model: Model, text: Expression): Match | undefined {
  const parent = text.parent!;
  if (parent.kind === 'binary' && (parent.operator === '==' || parent.operator === '!=')) {
    const other = parent.left === text ? parent.right : parent.left;
    return isNullOrEmpty(other) ? undefined : { node: parent, use: 'compared', against: [other] };
  }
  if (parent.kind === 'switch' || parent.kind === 'switchExpression' || parent.kind === 'is') {
    const labels = parent.kind === 'switch' ? parent.sections.flatMap((section) => section.labels) : [];
    const patterns = parent.kind === 'is' ? [parent] : parent.kind === 'switch' ? labels : parent.arms;
    const against = patterns.flatMap(({ pattern }) => (pattern ? descendants(pattern, 'constantPattern') : []));
    const constants = against.map(({ expression }) => expression).filter((constant) => !isNullLiteral(constant));
    return constants.length > 0 ? { node: parent.operand, use: 'switched on', against: constants } : undefined;
  }
  const indexer = parent.kind === 'argument' && parent.parent?.kind === 'element' ? parent.parent : undefined;
  if (indexer)
    return isKeyed(ownersOf(model, indexer.target))
      ? {
          node: indexer,
          use: 'used as a key',
          against: fixedEntriesOf(model, indexer.target),
          table: variableOf(model, indexer.target),
        }
      : undefined;
  const call = callOn(text) ?? callTaking(text);
  return call?.kind === 'invocation' ? matchInCall(model, call, text) : undefined;
}

function matchInCall(model: Model, call: Invocation, text: Expression): Match | undefined {
  const { name, owners, receiver } = calleeOf(model, call);
  const args = call.args.map(({ expression }) => expression);
  const isKey = owners.includes('Enum')
    ? name.endsWith('Parse')
    : isKeyed(owners) && keyMethods.test(name) && args[0] === text;
  const entries = receiver ? fixedEntriesOf(model, receiver) : [];
  if (isKey)
    return { node: call, use: 'used as a key', against: entries, table: receiver && variableOf(model, receiver) };
  if (name === 'Contains' && entries.length > 0) return { node: call, use: 'compared', against: entries };
  if (!receiver || (!searches.test(name) && !comparisons.test(name))) return undefined;

  const isStatic = staticOwnerOf(model, call.callee) !== undefined;
  const operands = isStatic ? args.slice(0, 2) : [receiver, ...args.slice(0, 1)];
  if (operands.some(isNullOrEmpty)) return undefined;
  const isSubstringSearch = searches.test(name) && owners.includes('String');
  return {
    node: call,
    use: isSubstringSearch ? 'searched' : 'compared',
    against: operands.filter((operand) => operand !== text),
  };
}

/** The elements or keys of a collection that is filled where it is declared, and never changed. */
function fixedEntriesOf(model: Model, collection: Expression): Expression[] {
  const variable = variableOf(model, collection);
  const created = variable ? initializerOf(variable) : collection;
  const list = created?.kind === 'new' || created?.kind === 'newArray' ? created.initializer : created;
  if (list?.kind !== 'initializer' && list?.kind !== 'collection') return [];
  const isChanged = (use: Expression): boolean =>
    isWritten(use.parent?.kind === 'element' ? use.parent : use) ||
    (use.parent?.kind === 'member' && /Add/.test(use.parent.name));
  if (variable && (!isCheapToTrace(model, variable) || mentionsOf(model, variable).some(isChanged))) return [];
  return list.elements.map((entry) => {
    if (entry.kind === 'assignment' && entry.left.kind === 'implicitElement')
      return entry.left.args[0]?.expression ?? entry;
    return (entry.kind === 'initializer' ? entry.elements[0] : undefined) ?? entry;
  });
}

/** Whether the text can only be one of some literals whose case changes alike in every culture. */
export function foldsAlikeEverywhere(model: Model, text: Expression): boolean {
  return originsOf(model, text).every((origin) => origin.kind === 'constant' && /^[ -HJ-hj-~]*$/.test(origin.text));
}

function isNullOrEmpty(text: Expression): boolean {
  return isNullLiteral(text) || /^(?:""|[sS]tring\.Empty)$/.test(textOf(text));
}

function isKeyed(owners: readonly string[]): boolean {
  return owners.some((owner) => keyedTypes.test(owner));
}

/** The first fixed text with an `i`, the one ASCII letter whose other case depends on the culture. */
export function constantAtRisk(model: Model, { against, enumName }: Match): string | undefined {
  return (
    enumName ?? against.map((other) => constantText(model, other)).find((text) => text !== undefined && /i/i.test(text))
  );
}

/** Whether some culture is shown to change the outcome, and to change it for the worse. */
export function canGoWrong(model: Model, match: Match): boolean {
  if (constantAtRisk(model, match) !== undefined) return true;
  const { use, against } = match;
  if (against.length > 0 && against.every((other) => constantText(model, other) !== undefined)) return false;
  // Searching one variable text for another is what a search box does, and there the user's culture is right.
  // The same goes for a single typed character.
  return use !== 'searched' && !against.some((other) => isNamed(model.typeOf(other), 'System.Char'));
}

/**
 * Whether a text that we know of has the letter in the case that the folding gets wrong. Nearly every `i` is written small,
 * so `ToLower` needs a capital one: in the text itself, or where a word of what it must match begins.
 */
export function meetsKnownLetter(model: Model, folding: Invocation, { against, enumName }: Match): boolean {
  if (enumName) return true;
  const lowers = calleeName(folding) === 'ToLower';
  const isInText = originsOf(model, foldedBy(model, folding)!).some(
    (origin) => origin.kind === 'constant' && origin.text.includes(lowers ? 'I' : 'i'),
  );
  return isInText || against.some((other) => (lowers ? /(?<![a-z])i/ : /I/).test(constantText(model, other) ?? ''));
}

/** The foldings that give the table its keys, which agree only for as long as all use the same rules. */
export const foldingsOfKeys = memoized((model: Model, table: VariableSymbol): Invocation[] => {
  const keys = (isCheapToTrace(model, table) ? mentionsOf(model, table) : []).flatMap((mention) => {
    const use = mention.parent?.kind === 'element' ? mention.parent : callOn(mention);
    return use?.args[0]?.expression ?? [];
  });
  return [...new Set(keys.flatMap((key) => foldingsBehind(model, key)))];
});

function foldingsBehind(model: Model, text: Expression): Invocation[] {
  const sources = valueOriginsOf(model, text).flatMap((origin) => {
    const method = origin.kind === 'invocation' ? model.callOf(origin)?.method : undefined;
    return [origin, ...bodiesOf(method).flatMap(returnedExpressions)];
  });
  return sources.flatMap((source) => descendants(source, 'invocation')).filter((call) => foldedBy(model, call));
}

/** Whether what the text meets is folded by the same rules, so that the same spelling still matches everywhere. */
export function isFoldedOnBothSides(model: Model, { against, table, enumName }: Match): boolean {
  if (enumName) return false;
  if (against.length > 0) return against.every((other) => foldingsBehind(model, other).length > 0);
  const isWriter = (folding: Invocation): boolean =>
    matchesOf(model, folding).some(({ node }) =>
      node.kind === 'element' ? isWritten(node) : node.kind === 'invocation' && /Add$/.test(calleeName(node) ?? ''),
    );
  return table !== undefined && foldingsOfKeys(model, table).some(isWriter);
}
