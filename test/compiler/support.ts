// Gives a test file one Roslyn process, started on first use.
import { afterAll } from 'vitest';
import { Compiler } from '../../tools/judge/compiler.js';
import type { RunResult } from '../../tools/judge/messages.js';

let started: Compiler | undefined;
afterAll(() => started?.close());

export function compiler(): Compiler {
  return (started ??= new Compiler());
}

/** Runs top-level statements or a `Main` on .NET. NUnit 3, MSTest and Newtonsoft.Json are referenced. */
export function runProgram(source: string, { culture }: { culture?: string } = {}): Promise<RunResult> {
  return compiler().run(source, culture);
}
