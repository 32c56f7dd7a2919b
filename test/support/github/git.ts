import { spawn } from 'node:child_process';
import { buffer } from 'node:stream/consumers';

/** Contents by path. `null` deletes a file. */
export type Files = Readonly<Record<string, string | Uint8Array | null>>;

const isolated = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_COMMITTER_NAME: 'Stand-in',
  GIT_COMMITTER_EMAIL: 'stand-in@example.invalid',
};

export async function git(
  dir: string,
  args: readonly string[],
  options: { input?: Uint8Array | string; env?: NodeJS.ProcessEnv } = {},
): Promise<Buffer> {
  const child = spawn('git', ['-C', dir, ...args], { env: { ...process.env, ...isolated, ...options.env } });
  // An early exit closes the pipe; the exit code reports it.
  child.stdin.on('error', () => {}).end(options.input);
  const exit = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  const [output, errors, code] = await Promise.all([buffer(child.stdout), buffer(child.stderr), exit]);
  if (code !== 0) throw new Error(`git ${args.join(' ')}: ${errors}`);
  return output;
}

export async function gitText(dir: string, ...args: string[]): Promise<string> {
  return (await git(dir, args)).toString().trim();
}

function data(content: string | Uint8Array): Buffer {
  const bytes = Buffer.from(content);
  return Buffer.concat([Buffer.from(`data ${bytes.length}\n`), bytes, Buffer.from('\n')]);
}

let clock = 1_750_000_000;

/** Writes a commit to `ref` and returns its id. No two commits are alike, since each has its own time. */
export async function writeCommit(
  dir: string,
  commit: { ref: string; parent: string | undefined; message: string; files: Files },
): Promise<string> {
  const parts: (string | Buffer)[] = [
    `commit ${commit.ref}\nmark :1\ncommitter Stand-in <stand-in@example.invalid> ${clock++} +0000\n`,
    data(commit.message),
  ];
  if (commit.parent) parts.push(`from ${commit.parent}\n`);
  for (const [path, content] of Object.entries(commit.files)) {
    if (content === null) parts.push(`D ${JSON.stringify(path)}\n`);
    else parts.push(`M 100644 inline ${JSON.stringify(path)}\n`, data(content));
  }
  parts.push('\nget-mark :1\n');
  const input = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return (await git(dir, ['fast-import', '--quiet', '--force'], { input })).toString().trim();
}
