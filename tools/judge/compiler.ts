import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { buildTool, dotnetEnv, type BuiltTool } from '../roslyn/dotnet.js';
import type { CompileError, FileFacts, ProjectInput, RunResult, Variant } from './messages.js';

export function buildCompiler(): BuiltTool {
  return buildTool(new URL('compiler', import.meta.url), 'Judge');
}

/** Roslyn, in one .NET process that answers in the order in which it was asked. */
export class Compiler {
  private readonly tool = buildCompiler();
  private readonly child = spawn('dotnet', [this.tool.assembly], {
    env: dotnetEnv,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  private readonly replies = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();

  constructor() {
    // If the process is gone, the missing reply says so.
    this.child.stdin.on('error', () => undefined);
  }

  get version(): string {
    return this.tool.version;
  }

  uses(project: ProjectInput): Promise<FileFacts[]> {
    return this.ask({ ask: 'uses', project });
  }

  errors(project: ProjectInput): Promise<CompileError[]> {
    return this.ask({ ask: 'errors', project });
  }

  /** For each variant, the errors that the project did not have. */
  newErrors(project: ProjectInput, variants: readonly Variant[]): Promise<CompileError[][]> {
    return this.ask({ ask: 'newErrors', project, variants });
  }

  /** Runs a program of our own, by default under the invariant culture. Rejects if it does not compile. */
  async run(source: string, culture?: string): Promise<RunResult> {
    const { output, exception } = await this.ask<RunResult>({ ask: 'run', source, culture });
    return { output, exception };
  }

  close(): void {
    this.child.stdin.end();
  }

  private async ask<Answer>(request: object): Promise<Answer> {
    this.child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await this.replies.next();
    if (done) throw new Error('The compiler process ended without an answer.');
    const { answer, failure } = JSON.parse(value) as { answer: Answer; failure?: string };
    if (failure !== undefined) throw new Error(failure);
    return answer;
  }
}
