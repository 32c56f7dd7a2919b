// `npm run analysers`: what the compiler and the .NET SDK's analysers say about a folder, as JSON.
import { resolve } from 'node:path';
import { Command } from 'commander';
import { folderSnapshot } from '../../src/source/folder-snapshot.js';
import { gitSnapshot } from '../../src/source/git-snapshot.js';
import { runAnalysers, type AnalyserOptions } from './analyse.js';
import { writeDeclarations } from './declarations.js';

const list = (text: string): string[] => text.split(',');
const folders = (path: string, earlier: string[] = []): string[] => [...earlier, resolve(path)];

const command = new Command('npm run -s analysers --')
  .description("Prints the diagnostics of the C# compiler and of the .NET SDK's analysers, with timings, as JSON.")
  .argument('<folder>', 'any folder of C#')
  .option('--ids <ids>', 'only these diagnostics, with commas, even if they are off by default', list)
  .option(
    '--references <folder>',
    'sources or assemblies that the code uses; repeat it, in order of dependence',
    folders,
  )
  .option('--analysers <folder>', 'further analyser assemblies, which are run; it can be repeated', folders)
  .option('--defines <symbols>', '#if symbols, with commas', list)
  .option('--nullable', 'switch nullable warnings on, and list only those unless --ids is given')
  .option('--file <path>', 'bind only this file, named from the folder; the compiler alone runs')
  .option('--rev <rev>', 'read this commit of the repository in the folder')
  .option('--tables <folder>', "write ghostref's API tables there as C#, and use them as the first reference")
  .parse();

try {
  const {
    rev,
    tables,
    references = [],
    ...options
  } = command.opts<AnalyserOptions & { rev?: string; tables?: string }>();
  const folder = resolve(command.args[0]!);
  if (tables) writeDeclarations(tables);
  const run = runAnalysers(rev ? gitSnapshot(folder, rev) : folderSnapshot(folder), {
    ...options,
    references: tables ? [resolve(tables), ...references] : references,
  });
  console.log(JSON.stringify(run, undefined, 2));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
