import { structuredPatch } from 'diff';
import picocolors from 'picocolors';
import type { FixedFile } from '../review/fixes.js';
import { decode } from '../syntax/decode.js';
import { printable } from './plain.js';

/** A patch for `git apply`. It is made of the files' own bytes, so it fits whatever their encoding and line ends. */
export function patchBytes(files: readonly FixedFile[]): Buffer {
  const bytewise = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');
  const lines = files.flatMap(({ path, before, bytes }) =>
    patchLines(bytewise(Buffer.from(path)), bytewise(before), bytewise(bytes)),
  );
  return Buffer.from(lines.map((line) => `${line}\n`).join(''), 'latin1');
}

/** The same patch for a person at a terminal. */
export function patchForDisplay(files: readonly FixedFile[], colour: boolean): string {
  const { red, green, cyan } = picocolors.createColors(colour);
  const paints: Record<string, (text: string) => string> = { '-': red, '+': green, '@': cyan };
  const textOf = (bytes: Uint8Array): string => decode(bytes).text.replace(/\r\n?/g, '\n');
  return files
    .flatMap(({ path, before, bytes }) => patchLines(path, textOf(before), textOf(bytes)))
    .map((line) => `${(paints[line[0]!] ?? String)(line.split('\t').map(printable).join('\t'))}\n`)
    .join('');
}

function patchLines(path: string, before: string, after: string): string[] {
  const { hunks } = structuredPatch(path, path, before, after, undefined, undefined, { context: 3 });
  return [
    `--- ${quoted(`a/${path}`)}`,
    `+++ ${quoted(`b/${path}`)}`,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...lines,
    ]),
  ];
}

/** As git writes a name: in C quotes if it holds a control or a quote, and closed by a tab if it holds a space. */
function quoted(name: string): string {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  const escaped = name.replace(/[^ -\uFFFF]|["\\]/g, octal);
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(' ') ? `${name}\t` : name;
}
