import { printable, withoutLogCommands } from '../report/plain.js';
import { wrap } from '../report/wrap.js';

export interface Output {
  write(data: string | Uint8Array): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** The parts of `process` that commands use. */
export interface Terminal {
  readonly stdin?: (NodeJS.ReadableStream & { readonly isTTY?: boolean }) | undefined;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly env: NodeJS.ProcessEnv;
  readonly cwd?: () => string;
}

/** Says something beside the report, on stderr. */
export function tell({ stderr }: Terminal, message: string): void {
  const lines = wrap(printable(message), stderr.columns || Infinity, 'ghostref: ', '  ');
  stderr.write(`${lines.map(withoutLogCommands).join('\n')}\n`);
}

/** `tell`, for text of several lines. */
export function tellLines(terminal: Terminal, text: string): void {
  for (const line of text.split('\n')) tell(terminal, line);
}

/** The width for a report. A file or a pipe has none, unless `COLUMNS` gives one. */
export function columnsOf({ stdout, env }: Terminal): number | undefined {
  return stdout.columns || (Number(env.COLUMNS) > 0 ? Number(env.COLUMNS) : undefined);
}

export function usesColour({ stdout, env }: Terminal): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR !== undefined) return !['0', 'false'].includes(env.FORCE_COLOR);
  return stdout.isTTY === true && env.TERM !== 'dumb';
}
