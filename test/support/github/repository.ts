import { appendFile, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { type ChangedFile, changedFiles } from './diff.js';
import { type Files, git, gitText, writeCommit } from './git.js';
import { Pull, type PullOptions } from './pull.js';
import { type CheckRun, nextId, person } from './records.js';
import type { StandIn } from './stand-in.js';

export class Repository {
  readonly id = nextId();
  readonly owner: string;
  readonly name: string;
  readonly gitDir: string;
  readonly defaultBranch = 'main';
  readonly branches = new Map<string, string>();
  readonly protectedBranches = new Set<string>();
  /** Anyone else may only read. */
  readonly collaborators = new Map([['developer', 'write']]);
  readonly pulls: Pull[] = [];
  readonly checkRuns: CheckRun[] = [];
  /** Files that are listed without a patch, as large ones are. */
  readonly withoutPatch = new Set<string>();
  /** Whether every diff is too large for GitHub to finish. */
  hasSlowDiff = false;
  private readonly diffs = new Map<string, Promise<ChangedFile[]>>();

  constructor(
    readonly github: StandIn,
    readonly fullName: string,
    readonly installationId: number,
  ) {
    [this.owner, this.name] = fullName.split('/') as [string, string];
    this.gitDir = join(github.folder, `${this.id}.git`);
  }

  async init(): Promise<void> {
    await mkdir(this.gitDir);
    await git(this.gitDir, ['init', '--quiet', '--bare', '--template=', `--initial-branch=${this.defaultBranch}`]);
    await appendFile(join(this.gitDir, 'config'), '[uploadpack]\nallowFilter = true\nallowAnySHA1InWant = true\n');
  }

  /** Adds a commit to a branch. A new branch starts from the default one. */
  async commit(branch: string, files: Files, message = 'Change files'): Promise<string> {
    const parent = this.branches.get(branch) ?? this.branches.get(this.defaultBranch);
    const sha = await writeCommit(this.gitDir, { ref: `refs/heads/${branch}`, parent, message, files });
    this.branches.set(branch, sha);
    return sha;
  }

  async setBranch(branch: string, sha: string): Promise<void> {
    await git(this.gitDir, ['update-ref', `refs/heads/${branch}`, sha]);
    this.branches.set(branch, sha);
  }

  async openPull(options: PullOptions): Promise<Pull> {
    const pull = new Pull(this, this.pulls.length + 1, options);
    this.pulls.push(pull);
    await pull.open(options);
    return pull;
  }

  /** The pull requests that can be seen: those whose first commit has been written. */
  get visiblePulls(): Pull[] {
    return this.pulls.filter((pull) => pull.headSha !== '');
  }

  read(revision: string, path: string): Promise<Buffer | undefined> {
    return git(this.gitDir, ['cat-file', 'blob', `${revision}:${path}`]).catch(() => undefined);
  }

  mergeBase(base: string, head: string): Promise<string | undefined> {
    return gitText(this.gitDir, 'merge-base', '--end-of-options', base, head).catch(() => undefined);
  }

  /** The files that `head` changes since its merge base with `base`. Both are commit ids. */
  async diff(base: string, head: string): Promise<ChangedFile[]> {
    const key = `${base}...${head}`;
    if (!this.diffs.has(key)) {
      const files = this.mergeBase(base, head).then((from) => (from ? changedFiles(this.gitDir, from, head) : []));
      this.diffs.set(key, files);
    }
    const files = await this.diffs.get(key)!;
    return files.map((file) => (this.withoutPatch.has(file.filename) ? { ...file, patch: undefined } : file));
  }

  emit(event: string, payload: object, sender = 'developer'): Promise<void> {
    return this.github.emit(event, {
      ...payload,
      repository: this.toJSON(),
      installation: { id: this.installationId },
      sender: person(sender),
    });
  }

  toJSON(): object {
    return {
      id: this.id,
      name: this.name,
      full_name: this.fullName,
      owner: { login: this.owner },
      private: true,
      archived: false,
      default_branch: this.defaultBranch,
      html_url: `${this.github.url}/${this.fullName}`,
      clone_url: `${this.github.url}/${this.fullName}.git`,
      pushed_at: new Date().toISOString(),
    };
  }
}
