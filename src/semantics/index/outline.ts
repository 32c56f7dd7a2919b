// A file's namespaces and top-level types, by counting braces: slower than the scan, far quicker than a parse.
import { islandsOf } from '../../syntax/scanner.js';
import { REACH } from './spelling.js';

export interface Outline {
  /** Full names. */
  readonly namespaces: readonly string[];
  mayDeclare(namespace: string, name: string): boolean;
}

const TOKEN =
  /\bnamespace\s+([\p{L}\p{N}_@.\s]{1,500})([{;])|\b(?:class|struct|interface|enum|record)(?=\s+@?([\p{L}\p{N}\p{M}_]+))|\bdelegate\b|[{}]/gu;
const CONDITIONAL_NAMESPACE = /\bnamespace\s+[^\s{]{1,500}\s*(?:\{\s*)?#\s*e/;
const ANY_NAME = '*';

export function outlineOf(text: string): Outline {
  const namespaces = new Set<string>();
  const types = new Set<string>();
  /** The namespace that each open brace belongs to; undefined within a type. */
  const open: (string | undefined)[] = [''];
  let isSound = !CONDITIONAL_NAMESPACE.test(text);

  for (const [token, declared, opener, typeName] of codeOf(text).matchAll(TOKEN)) {
    const outer = open.at(-1);
    if (token === '{') open.push(undefined);
    else if (token === '}' && open.length > 1) open.pop();
    else if (token === '}') isSound = false;
    else if (declared !== undefined) {
      const fullName = ((outer ? `${outer}.` : '') + declared.replace(/[\s@]/g, '')).slice(0, REACH);
      namespaces.add(fullName);
      if (opener === '{') open.push(fullName);
      else open[open.length - 1] = fullName;
    } else if (outer !== undefined) types.add(`${outer} ${typeName ?? ANY_NAME}`);
  }
  // `#if` branches can open a brace twice, and then only a parse can tell.
  isSound &&= open.length === 1;
  return {
    namespaces: [...namespaces],
    mayDeclare: (namespace, name) =>
      !isSound || types.has(`${namespace} ${name}`) || types.has(`${namespace} ${ANY_NAME}`),
  };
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
