import { islandsOf, skipTrivia } from '../../syntax/scanner.js';
import { REACH } from './spelling.js';

const NAMESPACE = /\bnamespace\s+([\p{L}\p{N}_@.\s]{1,500})([{;])|[{}]/gu;
const ONLY_NAMESPACE = /\s+([\p{L}\p{N}_@.]+)/uy;

/** The full names of a file's namespaces, given the offset after each `namespace` in its text. */
export function namespacesIn(text: string, keywordEnds: readonly number[]): string[] {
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
