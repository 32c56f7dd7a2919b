// Reading names out of text that is not parsed.

/** The longest stretch between a name and the landmark that leads to it. */
export const REACH = 400;

const NAME = /@?([\p{L}_][\p{L}\p{N}\p{M}_]*)/uy;
const NAMES = new RegExp(NAME.source, 'gu');
const NAME_CHARACTER = /[\p{L}\p{N}\p{M}_]/u;

/** A slice of a string keeps all of it alive, and scans outlive the text. */
export function detached(slice: string): string {
  return Buffer.from(slice).toString();
}

export function addName(names: Set<string>, name: string | undefined): void {
  if (name) names.add(detached(name));
}

export function nameAt(text: string, offset: number): string | undefined {
  NAME.lastIndex = offset;
  return NAME.exec(text)?.[1];
}

export function namesIn(text: string): string[] {
  return [...text.matchAll(NAMES)].map((match) => match[1]!);
}

/** `Run` for the offset of the parenthesis in `Run<T> (`. */
export function nameBefore(text: string, offset: number): string {
  const head = text.slice(Math.max(0, offset - REACH), offset).trimEnd();
  const named = head.endsWith('>') ? head.slice(0, head.lastIndexOf('<')).trimEnd() : head;
  let start = named.length;
  while (start > 0 && NAME_CHARACTER.test(named[start - 1]!)) start--;
  return named.slice(start);
}
