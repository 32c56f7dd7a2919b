/** The reason in `/ghostref ignore REASON`, which may be empty. Only a quotation may stand before the command. */
export function ignoreReason(body: string | undefined): string | undefined {
  const first = body?.split(/\r?\n/).find((line) => line.trim() !== '' && !line.startsWith('>'));
  return /^ {0,3}\/ghostref +ignore(?:$|[\s:](.*))/i
    .exec(first ?? '')
    ?.slice(1)
    .join('')
    .trim();
}
