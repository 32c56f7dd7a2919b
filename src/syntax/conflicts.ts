/** The line on which git's marks of an unresolved merge conflict start, if the text has any. */
export function conflictLine(text: string): number | undefined {
  const offset = text.search(/^<{7}(?: |$)/m);
  return offset < 0 ? undefined : text.slice(0, offset).split(/\r\n?|\n/).length;
}
