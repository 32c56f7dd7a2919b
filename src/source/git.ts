import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BackgroundOutput } from './background-output.js';

export class GitError extends Error {
  override readonly name = 'GitError';
}

export type GitEnvironment = Readonly<Record<string, string | undefined>>;

/** A repository's own configuration can name programs to run. */
const safeOptions = ['-c', 'core.hooksPath=/dev/null', '-c', 'core.fsmonitor=false', '--no-replace-objects'];

/** Inside a git hook these are set, and would point at another repository than the one asked for. */
const unsetLocations = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** With no transport allowed, even a git too old for `GIT_NO_LAZY_FETCH` cannot fetch blob by blob. */
const offline = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: '', GIT_TERMINAL_PROMPT: '0', GIT_OPTIONAL_LOCKS: '0' };

/** Git would take it for an option, a negation or several lines. */
const unsafeRevision = /^[-^]|[\0\n]/;

/** Runs git commands that only read: no hook, no monitor and no network. */
export class Git {
  private readonly env: GitEnvironment;
  /** Full ids that are known to be commits. Starting git takes longer than most of its commands do. */
  private readonly commits = new Set<string>();

  constructor(
    readonly dir: string,
    env: GitEnvironment = {},
  ) {
    this.env = { ...process.env, ...unsetLocations, ...env, ...offline, LC_ALL: 'C' };
  }

  /** It throws if the output is longer than `maxBuffer`. */
  bytes(args: readonly string[], input?: string, maxBuffer = 2 ** 30): Buffer {
    const { error, status, stdout, stderr } = spawnSync('git', ['-C', this.dir, ...safeOptions, ...args], {
      env: this.env,
      input,
      maxBuffer,
      windowsHide: true,
    });
    if (status === 0) return stdout;
    const complaint = /^(?:fatal|error): (.*)/m.exec(stderr?.toString() ?? '')?.[1];
    if (error && !complaint) throw new GitError(`git could not be run: ${error.message}`);
    const cure = /^\s*(git config --global --add safe\.directory .*)/m.exec(stderr?.toString() ?? '')?.[1];
    const advice = cure ? `\nIf you trust the folder's owner, run: ${cure}` : '';
    throw new GitError(`git ${args[0]} failed in ${this.dir}${complaint ? `: ${complaint}` : ''}${advice}`);
  }

  /**
   * Lets git run while this thread is busy. It writes to a file, as it would stall on a pipe that nobody reads.
   * Undefined if it fails, or writes more than `maxBytes`.
   */
  async bytesInBackground(args: readonly string[], input: string, maxBytes: number): Promise<Buffer | undefined> {
    const folder = mkdtempSync(join(tmpdir(), 'ghostref-'));
    const [inputPath, outputPath] = [join(folder, 'input'), join(folder, 'output')];
    const files: number[] = [];
    try {
      writeFileSync(inputPath, input);
      files.push(openSync(inputPath, 'r'), openSync(outputPath, 'w'));
      const git = spawn('git', ['-C', this.dir, ...safeOptions, ...args], {
        env: this.env,
        stdio: [...files, 'ignore'],
        windowsHide: true,
      });
      const [status] = await once(git, 'exit');
      return status === 0 && statSync(outputPath).size <= maxBytes ? readFileSync(outputPath) : undefined;
    } finally {
      files.forEach((file) => closeSync(file));
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Like `bytesInBackground`, for a caller that cannot await and knows how long the output will be. */
  start(args: readonly string[], input: string): BackgroundOutput {
    return new BackgroundOutput('git', ['-C', this.dir, ...safeOptions, ...args], this.env, input);
  }

  text(args: readonly string[], input?: string): string {
    return this.bytes(args, input).toString();
  }

  /** The output without its final newline, or undefined if the command fails. */
  tryText(args: readonly string[]): string | undefined {
    try {
      return this.text(args).replace(/\n$/, '');
    } catch (error) {
      if (error instanceof GitError) return undefined;
      throw error;
    }
  }

  /** The full id of the commit that a revision names, if it names one. */
  findCommit(rev: string): string | undefined {
    if (unsafeRevision.test(rev)) return undefined;
    return this.commits.has(rev) ? rev : this.tryCommit(['rev-parse', '--verify', '--quiet', `${rev}^{commit}`]);
  }

  /** Like `findCommit` for several revisions, with one process. Undefined unless all of them name commits. */
  findCommits(revs: readonly string[]): string[] | undefined {
    if (revs.some((rev) => unsafeRevision.test(rev) || rev.includes('..'))) return undefined;
    const commits = this.tryText(['rev-parse', ...revs.map((rev) => `${rev}^{commit}`), '--'])
      ?.split('\n')
      .slice(0, -1);
    if (commits?.length !== revs.length || !commits.every((commit) => /^[0-9a-f]{40,}$/.test(commit))) return undefined;
    this.noteCommits(commits);
    return commits;
  }

  /** Spares the lookup of full ids that are known to be commits of the repository. */
  noteCommits(ids: readonly string[]): void {
    for (const id of ids) this.commits.add(id);
  }

  /** The full ids of the commits. It throws for the first revision that names none. */
  resolveCommits(revs: readonly string[]): string[] {
    return this.findCommits(revs) ?? revs.map((rev) => this.resolveCommit(rev));
  }

  /** `tryText` for a command that prints the id of a commit. */
  tryCommit(args: readonly string[]): string | undefined {
    const commit = this.tryText(args);
    if (commit) this.commits.add(commit);
    return commit;
  }

  resolveCommit(rev: string): string {
    const commit = this.findCommit(rev);
    if (commit) return commit;
    // This throws git's own reason when the fault is the repository rather than the revision.
    this.text(['rev-parse', '--git-dir']);
    throw new GitError(`"${rev}" is not a commit of the repository in ${this.dir}`);
  }
}
