// What a file may declare, found without parsing. A name too many costs a parse; a name too few loses a type.
import { skipTrivia } from '../../syntax/scanner.js';
import { GENERIC_METHODS, OBJECT_METHODS } from '../evidence/unity-uses.js';
import { outlineOf } from './outline.js';
import { addName, detached, nameAt, nameBefore, namesIn, REACH } from './spelling.js';

/** A type and a name in its base list, or an alias and a name in its target. */
export type Derivation = readonly [derived: string, base: string];

export interface Scan {
  readonly typeNames: readonly string[];
  readonly derivations: readonly Derivation[];
  /** Full names. */
  readonly namespaces: readonly string[];
  readonly extensionNames: readonly string[];
  /** Types that it seems to use where only a Unity object compiles. */
  readonly unityObjectNames: readonly string[];
  readonly hasGlobalUsings: boolean;
}

const LANDMARK =
  /\b(?:class|struct|interface|enum|record|delegate|namespace|global(?=\s+using)|using(?=\s+[^\s;=(]{1,100}\s*=))\b|[(\]]\s*(?:(?:ref|in)\s+)?this\s/g;
/** From a type's name to the end of its base list. */
const BASE_LIST =
  /(?:\s*<[^>]{0,400}>)?(?:\s*\([^;{]{0,2000}?\))?(?:\s|(?:\/\/|#)[^\r\n]*[\r\n]|\/\*[^*]{0,400}\*\/){0,200}:([^;{]{0,1000})/y;
const ALIAS_TARGET = /\s*=([^;]{0,1000})/y;
const ONLY_NAMESPACE = /\s+([\p{L}\p{N}_@.]+)/uy;
const UNITY_USE = new RegExp(
  `\\b(?:(?:${GENERIC_METHODS.join('|')})\\s*<(?:\\w+\\.)*(\\w+)>|(?:${OBJECT_METHODS.join('|')})\\s*\\((?:this\\.)?(\\w+)\\s*[,)])`,
  'g',
);
/** Each one costs a search of the file for its declaration. */
const MAX_UNITY_VARIABLES = 50;

export function scan(text: string): Scan {
  const typeNames = new Set<string>();
  const extensionNames = new Set<string>();
  const derivations: Derivation[] = [];
  const namespaceEnds: number[] = [];
  let hasGlobalUsings = false;

  for (const { 0: landmark, index } of text.matchAll(LANDMARK)) {
    const end = index + landmark.length;
    if (landmark === 'namespace') namespaceEnds.push(end);
    else if (landmark === 'delegate') addDelegateNames(text, end, typeNames);
    else if (landmark === 'global') hasGlobalUsings = true;
    else if (landmark.startsWith('(')) addName(extensionNames, nameBefore(text, index));
    else if (landmark.startsWith(']')) addName(extensionNames, nameBeforeAttributes(text, index));
    else {
      const start = skipTrivia(text, end);
      if (landmark !== 'using') addName(typeNames, nameAt(text, start));
      derivations.push(...derivationsAt(text, start, landmark === 'using' ? ALIAS_TARGET : BASE_LIST));
    }
  }
  return {
    typeNames: [...typeNames],
    derivations,
    namespaces: namespacesIn(text, namespaceEnds).map(detached),
    extensionNames: [...extensionNames],
    unityObjectNames: unityObjectNamesIn(text),
    hasGlobalUsings,
  };
}

function derivationsAt(text: string, start: number, bases: RegExp): Derivation[] {
  const name = nameAt(text, start);
  if (name === undefined) return [];
  bases.lastIndex = text.indexOf(name, start) + name.length;
  const withoutTypeArguments = bases.exec(text)?.[1]!.replace(/<[^<>\r\n]*>/g, ' ') ?? '';
  return namesIn(withoutTypeArguments).map((base) => [detached(name), detached(base)]);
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

/** The full names of a file's namespaces, given the offset after each `namespace` in its text. */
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
  return opens ? [name.replaceAll('@', '')] : [...outlineOf(text).namespaces];
}
