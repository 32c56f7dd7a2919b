// The commands and their flags. Each command's code is imported when it runs, which keeps start-up short.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { formats, isForCodeHost } from '../report/formats.js';
import { productVersion } from '../report/version.js';
import { levels } from '../review/levels.js';
import type { DiffFlags } from './diff.js';
import type { DryRunFlags } from './dry-run.js';
import type { CheckFlags, Invocation, ReviewFlags } from './flags.js';
import type { InitFlags } from './init.js';
import { inFolder, inProject } from './invocation.js';
import { tellLines, type Terminal } from './terminal.js';

const runFailed = 2;

/** Runs a command line and gives its exit code. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  let exitCode = 0;
  try {
    await buildProgram(terminal, (code) => (exitCode = code)).parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : runFailed;
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    tellLines(terminal, (terminal.env.GHOSTREF_DEBUG && stack) || message);
    return runFailed;
  }
}

function buildProgram(terminal: Terminal, exitWith: (code: number) => void): Command {
  const { stdout, stderr } = terminal;
  const program = new Command('ghostref')
    .description('Finds null, object-lifetime, equality and culture bugs in C#, especially in Unity projects.')
    .version(productVersion())
    .option('-C <dir>', "use this folder as the project's root, instead of searching for it")
    .addHelpText(
      'after',
      '\nExit codes:\n  0  no finding at the fail-on level or above\n  1  at least one such finding\n  2  the run failed',
    )
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) })
    .exitOverride();
  const here = (): Invocation => inFolder(terminal, program.opts<{ C?: string }>().C);
  const project = (): Invocation => inProject(terminal, program.opts<{ C?: string }>().C);

  withAnalysisFlags(program.command('check'))
    .description('report all findings in the project, or in one commit')
    .argument('[paths...]', 'files and folders to report on; the whole project is still read')
    .option('--rev <rev>', 'check a git revision instead of the files on disk')
    .option('--baseline <file>', 'hide the findings that this file lists')
    .addOption(new Option('--write-baseline', 'record the current findings in the baseline file').conflicts(fixFlags))
    .addOption(
      new Option('--prune-baseline', 'remove fixed findings from the baseline file').conflicts([
        ...fixFlags,
        'writeBaseline',
      ]),
    )
    .option('--unused-suppressions', 'list the ghostref-ignore comments that silence nothing, and fail on them')
    .action(async (paths: string[], flags: CheckFlags) => {
      const { checkCommand } = await import('./check.js');
      exitWith(await checkCommand(paths, flags, project()));
    });

  withAnalysisFlags(program.command('review'))
    .description('report only the findings that a change introduces')
    .option('--base <rev>', 'the branch or commit to compare with (default: the default branch)')
    .option('--head <rev>', 'the changed version (default: the files on disk)')
    .addOption(new Option('--staged', 'review the staged changes, as before a commit').conflicts(['head', 'pr']))
    .addOption(
      new Option('--pr <owner/repo#n>', 'review a pull request, using GITHUB_TOKEN').conflicts(['base', 'head']),
    )
    .option('--post', 'with --pr, post the review')
    .action(async (flags: ReviewFlags) => {
      const { reviewCommand } = await import('./review.js');
      exitWith(await reviewCommand(flags, flags.pr === undefined ? project() : here()));
    });

  program
    .command('diff')
    .description('show what a change does to scenes, prefabs, materials and data, as the Inspector would')
    .usage('[options] [commit] [paths...]')
    .argument('[paths...]', 'a commit to compare with its parent, then files and folders to show in full')
    .option('--base <rev>', 'the branch or commit to compare with (default: the default branch)')
    .option('--head <rev>', 'the changed version (default: the files on disk)')
    .addOption(new Option('--staged', 'show the staged changes').conflicts('head'))
    .addOption(new Option('--format <format>', 'how to print it').choices(['text', 'markdown', 'json']).default('text'))
    .action(async (paths: string[], flags: DiffFlags) => {
      const { diffCommand } = await import('./diff.js');
      await diffCommand(paths, flags, project());
    });

  program
    .command('dry-run')
    .description('follow the scripts of scenes through start-up and teardown, and print the crashes')
    .argument('[scenes...]', 'scenes by path or name (default: those that a player can reach)')
    .option('--rev <rev>', 'run a git revision instead of the files on disk')
    .addOption(new Option('--format <format>', 'how to print it').choices(['text', 'json']).default('text'))
    .action(async (scenes: string[], flags: DryRunFlags) => {
      const { dryRunCommand } = await import('./dry-run.js');
      exitWith(await dryRunCommand(scenes, flags, project()));
    });

  program
    .command('init')
    .description('write the first settings, and offer the workflow and the pre-commit hook')
    .option('--workflow <owner/ghostref@ref>', 'add a workflow that runs this Action')
    .option('--hook', 'add a git hook that reviews each commit')
    .action(async (flags: InitFlags) => {
      const { initCommand } = await import('./init.js');
      await initCommand(flags, { ...project(), stdin: terminal.stdin });
    });

  program
    .command('serve')
    .description('run the GitHub App, configured by environment variables')
    .addOption(new Option('--role <role>', 'which part to run').choices(['all', 'web', 'worker']).default('all'))
    .action(async ({ role }: { role: 'all' | 'web' | 'worker' }) => {
      process.chdir(here().dir);
      const { serve } = await import('../server/serve.js');
      await serve({ role });
    });

  program
    .command('rules')
    .description('list the rules')
    .addOption(new Option('--format <format>', 'how to print them').choices(['text', 'json']).default('text'))
    .action(async ({ format }: { format: 'text' | 'json' }) => {
      const { rulesCommand } = await import('./rules.js');
      await rulesCommand(format, here());
    });

  program
    .command('explain')
    .description("print a rule's page")
    .argument('<rule>', "such as unity-null-conditional, or another tool's id such as UNT0008")
    .action(async (id: string) => {
      const { explainCommand } = await import('./rules.js');
      await explainCommand(id, here());
    });

  return program;
}

const fixFlags = ['fix', 'fixAll', 'diff'];

function withAnalysisFlags(command: Command): Command {
  return command
    .addOption(new Option('--format <format>', 'how to print the findings').choices(formats).default('text'))
    .addOption(new Option('--level <level>', 'print all findings of this level and above, in full').choices(levels))
    .option('--statistics', 'print the number of findings for each rule')
    .hook('preAction', refuseUncountableFormat)
    .option('--rules <ids|all>', 'run only these rules or families, even if they are off', parseRules)
    .addOption(new Option('--fail-on <level>', 'the lowest level that gives exit code 1').choices([...levels, 'never']))
    .option('--config <file>', 'read the settings from this file instead of .github/ghostref.yml')
    .option('--fix', 'apply the safe fixes')
    .option('--fix-all', 'also apply the fixes that a person should review')
    .option('--diff', 'print the fixes as a patch instead of applying them');
}

function refuseUncountableFormat(command: Command): void {
  const { statistics, format } = command.opts<CheckFlags>();
  if (statistics && isForCodeHost(format)) throw new Error(`--statistics cannot be used with --format ${format}.`);
}

function parseRules(list: string, earlier: 'all' | string[] = []): 'all' | string[] {
  const names: string[] = list.match(/[^\s,]+/g) ?? [];
  if (names.length === 0) throw new InvalidArgumentError('Name at least one rule.');
  return earlier === 'all' || names.includes('all') ? 'all' : [...earlier, ...names];
}
