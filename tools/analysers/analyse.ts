// Runs the C# compiler and the .NET SDK's analysers on a snapshot, as a baseline for our findings and our speed.
import { spawnSync } from 'node:child_process';
import { createModel } from '../../src/semantics/create-model.js';
import type { Snapshot } from '../../src/source/snapshot.js';
import { projectOf, type ProjectOptions } from '../judge/project.js';
import { buildTool, dotnetEnv } from '../roslyn/dotnet.js';

export interface AnalyserOptions extends ProjectOptions {
  /** Such as `CS0659` or `CA1305`. They are switched on. By default, all that is on by default. */
  readonly ids?: readonly string[];
  /** Folders of further analyser assemblies. */
  readonly analysers?: readonly string[];
  /** Compiles as with `<Nullable>enable</Nullable>`. Without `ids`, only the nullable warnings are listed. */
  readonly nullable?: boolean;
  /** Binds only this file, which is far cheaper. The compiler alone runs, and only the file's errors are counted. */
  readonly file?: string;
}

/** The ranges of the compiler's nullable warnings. */
const nullableIds =
  '8597 8600-8605 8607-8622 8624-8625 8629 8631 8633-8634 8643-8645 8655 8667 8670 8714 8762-8770 8774-8777 8819 8824-8825 8847'
    .split(' ')
    .flatMap((range) => {
      const [first, last = first] = range.split('-').map(Number) as [number, number?];
      return Array.from({ length: last - first + 1 }, (_, step) => `CS${first + step}`);
    });

export interface AnalyserDiagnostic {
  readonly id: string;
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly message: string;
}

export interface AnalyserRun {
  readonly files: number;
  readonly analysers: number;
  /** Mostly from packages that are not referenced. Analysers can miss what lies in such code. */
  readonly compileErrors: number;
  /** `process` is the .NET process from start to end. Building the runner and reading the files are not in it. */
  readonly milliseconds: Readonly<Record<'loading' | 'parsing' | 'analysing' | 'process', number>>;
  readonly peakMegabytes: number;
  readonly diagnostics: readonly AnalyserDiagnostic[];
}

export function runAnalysers(
  snapshot: Snapshot,
  { nullable = false, ids = nullable ? nullableIds : [], analysers = [], file, ...options }: AnalyserOptions = {},
): AnalyserRun {
  const project = projectOf(createModel(snapshot), options);
  const files = project.assemblies.flatMap((assembly) => assembly.files).length;
  if (files === 0) throw new Error('There is no C# file to analyse.');
  if (file !== undefined && !project.assemblies.some((assembly) => assembly.files.some(({ path }) => path === file)))
    throw new Error(`There is no C# file ${file}.`);
  const { assembly } = buildTool(new URL('runner', import.meta.url), 'Analysers');
  const input = JSON.stringify({ ...project, ids, analysers, nullable, file });

  const started = performance.now();
  const run = spawnSync('dotnet', [assembly], { input, env: dotnetEnv, encoding: 'utf8', maxBuffer: Infinity });
  const process = Math.round(performance.now() - started);
  if (run.status !== 0) throw new Error(`The analysers failed:\n${run.error?.message ?? run.stderr}`);
  const result = JSON.parse(run.stdout) as Omit<AnalyserRun, 'files'>;
  return { files, ...result, milliseconds: { ...result.milliseconds, process } };
}
