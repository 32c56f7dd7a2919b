// Fits text to the width of a terminal.
import { stripVTControlCharacters } from 'node:util';

const wideCharacter =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303F\uFF01-\uFF60]/gu;

/** How many terminal cells the text takes. Colour codes take none. */
export function widthOf(text: string): number {
  return [...stripVTControlCharacters(text).replace(/\p{M}/gu, '').replace(wideCharacter, '  ')].length;
}

/**
 * Breaks a line between words. `first` opens the first line and `hanging` the others. Code between backticks stays on
 * one line if it can. A word that is longer than a line, such as a path or a link, is not broken, so it can be clicked.
 */
export function wrap(text: string, width: number, first = '', hanging = first): string[] {
  if (width === Infinity || widthOf(first + text) <= width) return [first + text];
  const room = width - widthOf(hanging);
  const words = (text.match(/(?:`[^`]*`|[^ ])+/g) ?? ['']).flatMap((word) =>
    widthOf(word) > room ? word.split(/ +/) : word,
  );
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(last) + 1 + widthOf(word) <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push((last === undefined ? first : hanging) + word);
  }
  return lines;
}
