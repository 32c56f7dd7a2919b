import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { Discussion } from './discussion.js';
import { type Files, git, gitText, writeCommit } from './git.js';
import { type CheckRun, person, type Review, type ReviewComment } from './records.js';
import type { Repository } from './repository.js';
import { applySuggestion } from './suggestions.js';
import { until } from './until.js';

export interface PullOptions {
  readonly files?: Files;
  /** An existing commit to propose, instead of `files`. */
  readonly head?: string;
  readonly base?: string;
  readonly branch?: string;
  readonly draft?: boolean;
  readonly fork?: boolean;
}

export interface MergeGroup {
  readonly head_sha: string;
  readonly head_ref: string;
  readonly base_sha: string;
}

/** A pull request, with what a person can do to it. Each action sends the webhook that GitHub sends. */
export class Pull {
  readonly branch: string;
  readonly fork: boolean;
  readonly reviews: Review[] = [];
  readonly comments: ReviewComment[] = [];
  readonly discussion = new Discussion(this);
  /** Its merge groups, of which all but the last have left the queue. */
  readonly groups: MergeGroup[] = [];
  /** The heads that force-pushes replaced. */
  readonly replacedHeads: string[] = [];
  /** What it looked like after each event. */
  readonly shown: object[] = [];
  headSha = '';
  baseBranch: string;
  draft: boolean;
  state: 'open' | 'closed' = 'open';
  merged = false;
  updatedAt = new Date();
  /** As on GitHub, it does not follow the base branch. */
  private staleBaseSha: string;

  constructor(
    readonly repository: Repository,
    readonly number: number,
    options: PullOptions,
  ) {
    this.branch = options.branch ?? `change/${number}`;
    this.baseBranch = options.base ?? repository.defaultBranch;
    this.staleBaseSha = this.baseTip;
    this.draft = options.draft ?? false;
    this.fork = options.fork ?? false;
  }

  get baseTip(): string {
    return this.repository.branches.get(this.baseBranch)!;
  }

  /** The check runs of the head, oldest first. */
  get checks(): CheckRun[] {
    return this.repository.checkRuns.filter((run) => run.head_sha === this.headSha);
  }

  /** Waits until the head's newest check run has concluded, and is at least its `count`th. */
  concluded(count = 1): Promise<CheckRun> {
    return until(`a concluded check on #${this.number}`, () => {
      const run = this.checks.slice(count - 1).at(-1);
      return run?.status === 'completed' && run.conclusion !== 'cancelled' ? run : undefined;
    });
  }

  async commits(): Promise<string[]> {
    // A merged pull request keeps its commits, though its base branch now has them too.
    const base = this.merged ? this.staleBaseSha : this.baseTip;
    const list = await gitText(this.repository.gitDir, 'rev-list', '--reverse', this.headSha, `^${base}`);
    return list.split('\n').filter(Boolean);
  }

  async text(path: string, revision = this.headSha): Promise<string> {
    return (await this.repository.read(revision, path))!.toString();
  }

  async open(options: PullOptions): Promise<void> {
    await this.moveTo(options.head ?? (await this.write(this.baseTip, options.files ?? {}, 'Start the change')));
    await this.emit('opened');
  }

  async push(files: Files, message = 'Push a change'): Promise<string> {
    const sha = await this.write(this.headSha, files, message);
    await this.synchronize(sha);
    return sha;
  }

  /** Replaces the branch with one commit on the base's tip. */
  async forcePush(files: Files): Promise<void> {
    this.replacedHeads.push(this.headSha);
    await this.synchronize(await this.write(this.baseTip, files, 'Start again'));
  }

  async rebase(): Promise<void> {
    const { gitDir, github } = this.repository;
    const tree = await mkdtemp(join(github.folder, 'rebase-'));
    await git(gitDir, ['worktree', 'add', '--quiet', '--detach', tree, this.headSha]);
    await git(tree, ['rebase', '--quiet', this.baseTip]);
    this.replacedHeads.push(this.headSha);
    await this.synchronize(await gitText(tree, 'rev-parse', 'HEAD'));
  }

  /** Commits suggested changes as one batch. */
  async applySuggestions(comments: readonly ReviewComment[]): Promise<void> {
    const files: Record<string, string> = {};
    for (const comment of comments.toSorted((a, b) => b.line - a.line)) {
      const current = files[comment.path] ?? (await this.text(comment.path));
      files[comment.path] = applySuggestion(comment, await this.text(comment.path, comment.commit_id), current);
    }
    await this.push(files, 'Apply suggestions from code review');
  }

  async changeBase(branch: string): Promise<void> {
    const changes = { base: { ref: { from: this.baseBranch }, sha: { from: this.staleBaseSha } } };
    this.baseBranch = branch;
    this.staleBaseSha = this.baseTip;
    await this.emit('edited', { changes });
  }

  async markReady(): Promise<void> {
    this.draft = false;
    await this.emit('ready_for_review');
  }

  async setState(state: 'open' | 'closed'): Promise<void> {
    this.state = state;
    await this.emit(state === 'open' ? 'reopened' : 'closed');
  }

  /** Merges by moving the base to the head. */
  async merge(): Promise<void> {
    await this.repository.setBranch(this.baseBranch, this.headSha);
    this.merged = true;
    return this.setState('closed');
  }

  reply(thread: ReviewComment, body: string, login = 'developer'): Promise<void> {
    return this.discussion.add(thread, body, person(login)).delivered;
  }

  deleteLastReply(thread: ReviewComment): Promise<void> {
    return this.discussion.delete(thread.replies!.at(-1)!);
  }

  /** Comments in the conversation. */
  say(body: string, login = 'developer'): Promise<void> {
    return this.discussion.add(undefined, body, person(login)).delivered;
  }

  /** Puts a commit with these files in the merge queue. An earlier group of this pull request has then left it. */
  async enqueue(files: Files): Promise<MergeGroup> {
    const { repository, baseTip } = this;
    const head_ref = `refs/heads/gh-readonly-queue/${this.baseBranch}/pr-${this.number}-${baseTip}`;
    const head_sha = await writeCommit(repository.gitDir, { ref: head_ref, parent: baseTip, message: 'Merge', files });
    const merge_group = { head_sha, head_ref, base_sha: baseTip };
    this.groups.push(merge_group);
    await repository.emit('merge_group', { action: 'checks_requested', merge_group });
    return merge_group;
  }

  rerun(run = this.checks.at(-1)!): Promise<void> {
    return this.repository.emit('check_run', { action: 'rerequested', check_run: this.describe(run) });
  }

  rerunSuite(): Promise<void> {
    const check_suite = { head_sha: this.headSha, app: this.repository.github.app, pull_requests: this.linked };
    return this.repository.emit('check_suite', { action: 'rerequested', check_suite });
  }

  pressButton(sender = 'developer', run = this.checks.at(-1)!): Promise<void> {
    const [action] = run.actions;
    if (!action || run.status !== 'completed') throw new Error('The check run shows no button.');
    const requested_action = { identifier: action.identifier };
    const payload = { action: 'requested_action', check_run: this.describe(run), requested_action };
    return this.repository.emit('check_run', payload, sender);
  }

  emit(action: string, more: object = {}): Promise<void> {
    this.updatedAt = new Date();
    this.shown.push(this.toJSON());
    return this.repository.emit('pull_request', { action, number: this.number, pull_request: this.toJSON(), ...more });
  }

  toJSON(): object {
    const repo = this.repository.toJSON();
    const fork = { ...repo, id: -this.repository.id, full_name: `contributor/${this.repository.name}` };
    return {
      number: this.number,
      state: this.state,
      merged: this.merged,
      draft: this.draft,
      updated_at: this.updatedAt.toISOString(),
      html_url: `${this.repository.github.url}/${this.repository.fullName}/pull/${this.number}`,
      head: { ref: this.branch, sha: this.headSha, repo: this.fork ? fork : repo },
      base: { ref: this.baseBranch, sha: this.staleBaseSha, repo },
    };
  }

  /** GitHub links no pull request to the checks of a fork. */
  private get linked(): object[] {
    return this.fork ? [] : [{ number: this.number }];
  }

  private describe({ id, app, name, head_sha, external_id }: CheckRun): object {
    return { id, app, name, head_sha, external_id, pull_requests: this.linked };
  }

  private write(parent: string, files: Files, message: string): Promise<string> {
    return writeCommit(this.repository.gitDir, { ref: `refs/pull/${this.number}/head`, parent, message, files });
  }

  private async moveTo(sha: string): Promise<void> {
    const refs = [`refs/pull/${this.number}/head`, ...(this.fork ? [] : [`refs/heads/${this.branch}`])];
    const input = refs.map((ref) => `update ${ref} ${sha}\n`).join('');
    await git(this.repository.gitDir, ['update-ref', '--stdin'], { input });
    if (!this.fork) this.repository.branches.set(this.branch, sha);
    this.headSha = sha;
  }

  /** Moves the head to an existing commit. */
  async synchronize(after: string): Promise<void> {
    const before = this.headSha;
    await this.moveTo(after);
    await this.emit('synchronize', { before, after });
  }
}
