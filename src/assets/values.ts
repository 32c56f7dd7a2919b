// Reads one document, or a `.meta` file, into a tree. Unity writes a small, regular part of YAML.
import { unquote } from './scalars.js';

export interface StoredValue {
  readonly line: number;
  /** A scalar or a `{…}` map as written, wrapped lines joined. Empty when the value has fields or items. */
  readonly text: string;
  /** The same with its line breaks, if it is wrapped. */
  readonly wrapped?: string;
  readonly fields: ReadonlyMap<string, StoredValue> | undefined;
  readonly items: readonly StoredValue[] | undefined;
}

interface OpenValue extends StoredValue {
  /** Twice the column, and one more for an item, whose dash stands in the column of its list's key. */
  readonly depth: number;
  text: string;
  wrapped?: string;
  fields: Map<string, StoredValue> | undefined;
  items: StoredValue[] | undefined;
}

/** Unity quotes and escapes a name that is not ASCII. */
const keyed = /^([^\s{['"][^:]{0,300}|"[\w\\<>]{1,900}"):(?: |$)/;

export function parseValues(text: string, firstLine = 1): StoredValue {
  const root = openValue(firstLine, -1, '');
  const open = [root];
  const parentAt = (depth: number): OpenValue => {
    while (open.at(-1)!.depth >= depth) open.pop();
    return open.at(-1)!;
  };

  let previous = 0;
  text.split('\n').forEach((rawLine, index) => {
    let content = rawLine.trim();
    if (content === '') return;
    let column = rawLine.length - rawLine.trimStart().length;
    const last = open.at(-1)!;
    const breaks = '\n'.repeat(index - previous);
    previous = index;
    if (last.text !== '' && column * 2 > last.depth) {
      last.wrapped = (last.wrapped ?? last.text) + breaks + content;
      last.text += ` ${content}`;
      return;
    }

    const line = firstLine + index;
    let item: OpenValue | undefined;
    if (content === '-' || content.startsWith('- ')) {
      item = openValue(line, column * 2 + 1, '');
      (parentAt(item.depth).items ??= []).push(item);
      open.push(item);
      content = content.slice(2);
      column += 2;
    }

    const key = keyed.exec(content);
    if (key) {
      const field = openValue(line, column * 2, content.slice(key[0].length).trim());
      (parentAt(field.depth).fields ??= new Map()).set(unquote(key[1]!), field);
      open.push(field);
    } else if (item) {
      item.text = content;
    } else if (last.text !== '') {
      // The quote that closes a text of several lines stands in the first column.
      last.wrapped = (last.wrapped ?? last.text) + breaks + content;
      last.text += content;
    }
  });
  return root;
}

function openValue(line: number, depth: number, text: string): OpenValue {
  return { line, depth, text, fields: undefined, items: undefined };
}

export function fieldAt(value: StoredValue | undefined, ...keys: string[]): StoredValue | undefined {
  return keys.reduce((outer, key) => outer?.fields?.get(key), value);
}

export function numberAt(value: StoredValue | undefined, ...keys: string[]): number | undefined {
  const text = fieldAt(value, ...keys)?.text;
  return text && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** Whether the text is an array of integers, enums or bools, which Unity writes as one run of little-endian hex. */
export function isPacked(text: string): boolean {
  if (text.length % 2 !== 0 || !/^[0-9a-f]{4,}$/.test(text)) return false;
  return text.startsWith('0') || text.length > 20 || (text.length % 8 === 0 && /[a-f]|0{6}$/.test(text));
}
