import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** `null` deletes a file. */
export type Contents = Record<string, string | Uint8Array | null>;

const gitEnvironment = {
  ...process.env,
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
};

/** A temporary folder that is removed when the test ends. */
export class Workspace {
  readonly dir = realpathSync(mkdtempSync(join(tmpdir(), 'ghostref-')));

  constructor(contents: Contents = {}) {
    onTestFinished(() => rmSync(this.dir, { recursive: true, force: true }));
    this.write(contents);
  }

  /** A repository with one commit on `main`. */
  static repository(contents: Contents): Workspace {
    const workspace = new Workspace();
    workspace.git('init', '-q', '-b', 'main');
    workspace.commit(contents);
    return workspace;
  }

  at(path: string): string {
    return join(this.dir, path);
  }

  read(path: string): string {
    return readFileSync(this.at(path), 'utf8');
  }

  write(contents: Contents): void {
    for (const [path, content] of Object.entries(contents)) {
      mkdirSync(dirname(this.at(path)), { recursive: true });
      if (content === null) rmSync(this.at(path));
      else writeFileSync(this.at(path), content);
    }
  }

  git(...args: string[]): string {
    return execFileSync('git', args, { cwd: this.dir, env: gitEnvironment, encoding: 'utf8', stdio: 'pipe' }).trim();
  }

  commit(contents: Contents = {}): void {
    this.write(contents);
    this.git('add', '-A');
    this.git('commit', '-q', '--allow-empty', '-m', 'Change');
  }
}
