/** Shows control characters and direction overrides instead of letting a terminal or a log obey them. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]/gu, (character) => {
    const point = character.codePointAt(0)!;
    return point < 0x20 ? String.fromCodePoint(0x2400 + point) : '\uFFFD';
  });
}

/** A GitHub Actions runner obeys a log line that starts with `::` or holds `##[`. */
export function withoutLogCommands(line: string): string {
  return line.replace(/^\s*:(?=:)|##(?=\[)/g, '$&\u2060');
}

/** `1 file`, `2 files`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}
