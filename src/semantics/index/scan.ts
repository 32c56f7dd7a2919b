// What a file may declare, found without parsing. A name too many costs a parse; a name too few loses a type.
import { islandsOf, skipTrivia } from '../../syntax/scanner.js';
import { GENERIC_METHODS, OBJECT_METHODS } from '../evidence/unity-uses.js';

export interface Scan {
  readonly typeNames: readonly string[];
  /** Full names. */
  readonly namespaces: readonly string[];
  readonly extensionNames: readonly string[];
  /** Types that it seems to use where only a Unity object compiles. */
  readonly unityObjectNames: readonly string[];
  readonly hasGlobalUsings: boolean;
}

export const EMPTY_SCAN: Scan = {
  typeNames: [],
  namespaces: [],
  extensionNames: [],
  unityObjectNames: [],
  hasGlobalUsings: false,
};

const LANDMARK =
  /\b(?:class|struct|interface|enum|record|delegate|namespace|global\s+using)\b|[(\]]\s*(?:(?:ref|in)\s+)?this\s/g;
const NAME = /@?([\p{L}_][\p{L}\p{N}\p{M}_]*)/uy;
const NAME_CHARACTER = /[\p{L}\p{N}\p{M}_]/u;
const NAMESPACE = /\bnamespace\s+([\p{L}\p{N}_@.\s]{1,500})([{;])|[{}]/gu;
const ONLY_NAMESPACE = /\s+([\p{L}\p{N}_@.]+)/uy;
const UNITY_USE = new RegExp(
  `\\b(?:(?:${GENERIC_METHODS.join('|')})\\s*<(?:\\w+\\.)*(\\w+)>|(?:${OBJECT_METHODS.join('|')})\\s*\\((?:this\\.)?(\\w+)\\s*[,)])`,
  'g',
);
/** Each one costs a search of the file for its declaration. */
const MAX_UNITY_VARIABLES = 50;
/** The longest stretch between a delegate's or a method's name and the landmark that leads to it. */
const REACH = 400;

export function scan(text: string): Scan {
  const typeNames = new Set<string>();
  const extensionNames = new Set<string>();
  const namespaceEnds: number[] = [];
  let hasGlobalUsings = false;

  for (const { 0: landmark, index } of text.matchAll(LANDMARK)) {
    const end = index + landmark.length;
    if (landmark === 'namespace') namespaceEnds.push(end);
    else if (landmark === 'delegate') addDelegateNames(text, end, typeNames);
    else if (landmark.startsWith('global')) hasGlobalUsings = true;
    else if (landmark.startsWith('(')) addName(extensionNames, nameBefore(text, index));
    else if (landmark.startsWith(']')) addName(extensionNames, nameBeforeAttributes(text, index));
    else addName(typeNames, nameAt(text, skipTrivia(text, end)));
  }
  const namespaces = namespacesIn(text, namespaceEnds).map(detached);
  return {
    typeNames: [...typeNames],
    namespaces,
    extensionNames: [...extensionNames],
    unityObjectNames: unityObjectNamesIn(text),
    hasGlobalUsings,
  };
}

function addName(names: Set<string>, name: string | undefined): void {
  if (name) names.add(detached(name));
}

/** A slice of a string keeps all of it alive, and scans outlive the text. */
function detached(slice: string): string {
  return Buffer.from(slice).toString();
}

function nameAt(text: string, offset: number): string | undefined {
  NAME.lastIndex = offset;
  return NAME.exec(text)?.[1];
}

/** `Run` for the offset of the parenthesis in `Run<T> (`. */
function nameBefore(text: string, parenthesis: number): string {
  const head = text.slice(Math.max(0, parenthesis - REACH), parenthesis).trimEnd();
  const named = head.endsWith('>') ? head.slice(0, head.lastIndexOf('<')).trimEnd() : head;
  let start = named.length;
  while (start > 0 && NAME_CHARACTER.test(named[start - 1]!)) start--;
  return named.slice(start);
}

/** `Run` for the offset of the `]` in `Run([NotNull] this`. */
function nameBeforeAttributes(text: string, bracket: number): string | undefined {
  const start = Math.max(0, bracket - REACH);
  const opening = [...text.slice(start, bracket).matchAll(/\(\s*\[/g)].at(-1);
  return opening && nameBefore(text, start + opening.index);
}

/** A tuple in the return type opens a parenthesis too, so the name before each one counts. */
function addDelegateNames(text: string, start: number, names: Set<string>): void {
  const signature = /^[^;{]*/.exec(text.slice(start, start + REACH))![0];
  for (const { index } of signature.matchAll(/\(/g)) addName(names, nameBefore(signature, index));
}

function unityObjectNamesIn(text: string): string[] {
  const names = new Set<string>();
  const variables = new Set<string>();
  for (const [, type, variable] of text.matchAll(UNITY_USE)) {
    addName(names, type);
    if (variable && variable !== 'gameObject' && variables.size < MAX_UNITY_VARIABLES) variables.add(variable);
  }
  if (variables.size === 0) return [...names];
  const declaration = new RegExp(`\\s(?:${[...variables].join('|')})\\s*(?:[;={,)]|in\\b)`, 'g');
  for (const { index } of text.matchAll(declaration)) addName(names, nameBefore(text, index));
  return [...names];
}

function namespacesIn(text: string, keywordEnds: readonly number[]): string[] {
  const lineBefore = (end: number): string =>
    text
      .slice(Math.max(0, end - REACH), end)
      .split(/[\r\n]/)
      .at(-1)!;
  const inCode = keywordEnds.filter((end) => !/\/\/|^\s*\*|"/.test(lineBefore(end)));
  if (inCode.length === 0) return [];
  ONLY_NAMESPACE.lastIndex = inCode[0]!;
  const name = inCode.length === 1 ? ONLY_NAMESPACE.exec(text)?.[1] : undefined;
  const opens = name !== undefined && /[{;]/.test(text.charAt(skipTrivia(text, ONLY_NAMESPACE.lastIndex)));
  return opens ? [name.replaceAll('@', '')] : nestedNamespaces(text);
}

/** The slower way, for the few files with several namespaces: count braces outside comments and literals. */
function nestedNamespaces(text: string): string[] {
  const found = new Set<string>();
  const open: string[] = [];
  for (const [token, name, opener] of codeOf(text).matchAll(NAMESPACE)) {
    const outer = open.at(-1) ?? '';
    if (token === '}') open.pop();
    else if (name === undefined) open.push(outer);
    else {
      const fullName = (outer && `${outer}.`) + name.replace(/[\s@]/g, '');
      if (fullName.length > REACH) continue;
      found.add(fullName);
      if (opener === '{') open.push(fullName);
    }
  }
  return [...found];
}

function codeOf(text: string): string {
  const pieces: string[] = [];
  let copied = 0;
  for (const { start, end } of islandsOf(text)) {
    pieces.push(text.slice(copied, start));
    copied = end;
  }
  return [...pieces, text.slice(copied)].join(' ');
}
