/** Why source could not be had. The cause decides the cure: a new token, more room, a new clone or patience. */
export type SourceFault = 'unauthorized' | 'full' | 'damaged' | 'unreachable';

/** Its message holds no token and no path of this machine, so it can be shown. */
export class SourceError extends Error {
  override readonly name = 'SourceError';

  constructor(
    readonly fault: SourceFault,
    message: string,
  ) {
    super(message);
  }
}

const signs: readonly (readonly [SourceFault, RegExp])[] = [
  ['full', /no space left|ENOSPC|quota exceeded|EDQUOT|out of diskspace/i],
  ['unauthorized', /authentication failed|could not read (username|password)|returned error: 401/i],
  ['unreachable', /unable to access|RPC failed|remote error|remote end hung up|early EOF|repository .* not found/i],
];

/** Sorts what git or the file system said. Whatever is not about the network or the disk is the clone's fault. */
export function sourceError(said: string, dir: string): SourceError {
  const fault = signs.find(([, sign]) => sign.test(said))?.[0] ?? 'damaged';
  if (fault === 'full') return new SourceError(fault, 'The disk that holds the source cache is full.');
  if (fault === 'unauthorized') return new SourceError(fault, 'GitHub refused the token for fetching the source.');

  const lines = said.replaceAll(dir, '').trim().split('\n');
  const cause = lines.find((line) => /^(fatal|error):/.test(line)) ?? lines[0] ?? '';
  return new SourceError(fault, `The source could not be fetched (${cause.trim().slice(0, 300)}).`);
}
