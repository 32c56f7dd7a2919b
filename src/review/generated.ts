// Tells the files that a tool wrote.
import { decode } from '../syntax/decode.js';
import { skipTrivia } from '../syntax/scanner.js';

const generatedName = /\.(g|g\.i|gen|generated|designer)\.cs$/i;
const generatedHeader =
  /<auto-?generated|@generated|\b(auto(matically)?[- ]?generated|generated (automatically|code|by))\b/i;
const headerBytes = 2048;

export function hasGeneratedName(path: string): boolean {
  return generatedName.test(path);
}

export function hasGeneratedHeader(bytes: Uint8Array): boolean {
  return generatedHeader.test(headerOf(bytes));
}

/** The comments that open a script. */
export function headerOf(bytes: Uint8Array): string {
  const { text } = decode(bytes.subarray(0, headerBytes));
  // A documentation comment describes the type below it, not the file.
  return text.slice(0, skipTrivia(text, 0)).replace(/\/\/\/ *<summary>[^]*/, '');
}
