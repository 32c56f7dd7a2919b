import { printable, withoutLogCommands } from '../report/plain.js';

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
  stderr.write(`ghostref: ${withoutLogCommands(printable(message))}\n`);
}

/** `tell`, for text of several lines. */
export function tellLines(terminal: Terminal, text: string): void {
  for (const line of text.split('\n')) tell(terminal, line);
}

export function usesColour({ stdout, env }: Terminal): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR !== undefined) return !['0', 'false'].includes(env.FORCE_COLOR);
  return stdout.isTTY === true && env.TERM !== 'dumb';
}
