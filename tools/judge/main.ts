// `npm run judge`: compares ghostref with Roslyn on any folder of C#. docs/accuracy.md describes it.
import { statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { check } from '../../src/review/check.js';
import { fixInRounds } from '../../src/review/fixes.js';
import { createModel } from '../../src/semantics/create-model.js';
import { SourceCache } from '../../src/semantics/source-cache.js';
import { folderSnapshot } from '../../src/source/folder-snapshot.js';
import type { Snapshot } from '../../src/source/snapshot.js';
import { decode } from '../../src/syntax/decode.js';
import { initParser } from '../../src/syntax/parse.js';
import { writeDeclarations } from '../analysers/declarations.js';
import { cachedUses } from './cache.js';
import { compare } from './compare.js';
import { Compiler } from './compiler.js';
import { fixableScripts, judgeAllFixes, judgeEachFix, type Subject } from './fixes.js';
import { projectOf } from './project.js';
import { comparisonLines, mismatchLines } from './summary.js';
import { isFault } from './verdict.js';

interface Flags {
  references?: string[];
  tables?: string;
  define?: string[];
  fixes?: boolean;
  rules?: string[];
  types: boolean;
  cache?: string;
  json?: string;
  limit: number;
}

function existingFolder(path: string): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new InvalidArgumentError('It is not a folder.');
  return resolve(path);
}

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It is not a whole number.');
  return Number(text);
}

async function judgeFixes(subject: Subject, rules: string[] | 'all', cache: SourceCache) {
  const { snapshot } = subject.model;
  const analysis = await check({ snapshot, rules, cache });
  const fixable = fixableScripts(analysis.findings);
  const byRule: Record<string, number> = {};
  for (const { rule } of fixable) byRule[rule] = (byRule[rule] ?? 0) + 1;

  const analyse = (snapshot: Snapshot, paths?: readonly string[]) =>
    check({ snapshot, paths, rules: Object.keys(byRule), cache });
  const { files } = await fixInRounds({ snapshot, analysis, analyse, all: true });
  const fixed = files
    .filter(({ path }) => path.endsWith('.cs'))
    .map(({ path, bytes }) => ({ path, text: decode(bytes).text }));
  const mismatches = [...(await judgeEachFix(subject, fixable)), ...(await judgeAllFixes(subject, fixed))];
  const withUsings = fixable.filter(({ fix }) => fix!.editsWithUsings).length;
  return { total: fixable.length, withUsings, byRule, mismatches };
}

async function judge(compiler: Compiler, folder: string, flags: Flags): Promise<boolean> {
  await initParser();
  const cache = new SourceCache();
  const model = createModel(folderSnapshot(folder), {}, cache);
  if (flags.tables) writeDeclarations(flags.tables);
  const references = [...(flags.tables ? [resolve(flags.tables)] : []), ...(flags.references ?? [])];
  const project = projectOf(model, { references, defines: flags.define });
  if (project.assemblies.length === 0) throw new Error(`${folder} holds no C# file.`);
  const subject = { compiler, model, project };

  const askUses = () => (flags.cache ? cachedUses(subject, flags.cache) : compiler.uses(project));
  const comparison = flags.types ? compare(model, await askUses()) : undefined;
  const fixes = flags.fixes || flags.rules ? await judgeFixes(subject, flags.rules ?? 'all', cache) : undefined;
  const mismatches = [...(comparison?.mismatches ?? []), ...(fixes?.mismatches ?? [])];

  const lines = mismatchLines(mismatches, flags.limit);
  if (comparison) lines.push(...comparisonLines(comparison));
  if (fixes) lines.push(`Fixes compiled               ${fixes.total}, with ${fixes.mismatches.length} faults`);
  console.log(lines.join('\n'));
  if (flags.json) writeFileSync(flags.json, JSON.stringify({ comparison, fixes }));
  return !mismatches.some(isFault);
}

const command = new Command('npm run judge --')
  .description('Compares our trees and types with those of Roslyn, and compiles our fixes. Exits with 1 on a fault.')
  .argument('<folder>', 'any folder of C#', existingFolder)
  .option(
    '--references <folder>',
    'sources or assemblies that the code uses; repeat it, in order of dependence',
    (path, earlier: string[] = []) => [...earlier, existingFolder(path)],
  )
  .option('--tables <folder>', "write ghostref's API tables there as C#, and use them as the first reference")
  .option('--define <symbols>', '#if symbols, with commas', (list) => list.split(','))
  .option('--fixes', 'also compile the code after each fix, and after all of them')
  .option('--rules <ids>', 'compile the fixes of these rules only, with commas', (list) => list.split(','))
  .option('--no-types', 'leave out the comparison of trees and types')
  .option('--cache <folder>', "keep Roslyn's side of the comparison here")
  .option('--json <file>', 'write all figures and mismatches here')
  .option('--limit <count>', 'mismatches to print of each kind', count, 20)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();

let compiler: Compiler | undefined;
try {
  compiler = new Compiler();
  process.exitCode = (await judge(compiler, command.processedArgs[0], command.opts<Flags>())) ? 0 : 1;
} catch (error) {
  console.error(error instanceof Error && error.constructor === Error ? error.message : error);
  process.exitCode = 2;
} finally {
  compiler?.close();
}
