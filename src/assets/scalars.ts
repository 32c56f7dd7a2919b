// The single values of Unity's YAML: references and quoted text.

/** `{fileID: n}` within a file, with a guid in another one. The id 0 means none. */
export interface Reference {
  readonly id: bigint;
  readonly guid: string | undefined;
}

const reference = /^\s{0,8}\{fileID: (-?\d{1,20})(?:,\s{1,80}guid: ([0-9a-f]{32}))?/;
const longestReference = 160;

/** The reference that starts at `offset`. It may wrap across lines. */
export function referenceAt(text: string, offset = 0): Reference | undefined {
  const match = reference.exec(text.slice(offset, offset + longestReference));
  return match ? { id: BigInt(match[1]!), guid: match[2] } : undefined;
}

/** The reference that follows the first `key`, which includes its indentation and colon. */
export function referenceAfter(text: string, key: string): Reference | undefined {
  const found = text.indexOf(key);
  return found < 0 ? undefined : referenceAt(text, found + key.length);
}

/** The rest of the line that follows the first `key`, without quotes. */
export function textAfter(text: string, key: string): string | undefined {
  const found = text.indexOf(key);
  if (found < 0) return undefined;
  const end = text.indexOf('\n', found + key.length);
  return unquote(text.slice(found + key.length, end < 0 ? undefined : end).trim());
}

export function unquote(text: string): string {
  const quote = text[0];
  if ((quote !== "'" && quote !== '"') || text.length < 2 || !text.endsWith(quote)) return text;
  const inner = text.slice(1, -1);
  if (quote === "'") return inner.replaceAll("''", "'");
  return inner.replace(/\\(?:u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|(["\\]))/g, (_, wide, narrow, plain) => {
    return plain ?? String.fromCharCode(parseInt(wide ?? narrow, 16));
  });
}

/** The text of a scalar that may be quoted and wrapped. A wrapped line continues after a space; an empty line is a line break. */
export function decodeScalar(written: string): string {
  const text = written.trim();
  if (!/[\n'"]/.test(text)) return text;
  const lines = text.split('\n').map((line) => line.trim());
  const folded = lines.map((line, index) => (line === '' ? '\n' : lines[index - 1] ? ` ${line}` : line)).join('');
  const escapes: Record<string, string> = { '\\n': '\n', '\\t': '\t', '\\r': '', '\\ ': ' ' };
  return unquote(text.startsWith('"') ? folded.replace(/\\[\\ntr ]/g, (found) => escapes[found] ?? found) : folded);
}
