// Runs the built command line and the Action against the stand-in.
import { execFile } from 'node:child_process';
import { mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { parse } from 'yaml';
import type { MergeGroup, Permissions, Pull } from '../../support/github/index.js';
import type { User } from '../../support/github/records.js';

export const actionsBot: User = { login: 'github-actions[bot]', type: 'Bot' };
export const writing: Permissions = { metadata: 'read', contents: 'write', pull_requests: 'write' };
export const readOnly: Permissions = { metadata: 'read', contents: 'read', pull_requests: 'read' };

export function node({ repository: { github } }: Pull, args: string[], env: NodeJS.ProcessEnv, cwd = github.folder) {
  const options = { cwd, env: { PATH: process.env.PATH, GITHUB_API_URL: github.apiUrl, ...env } };
  return new Promise<{ code: number | null; stdout: string; stderr: string }>((done) => {
    const child = execFile(process.execPath, args, options, (_, stdout, stderr) =>
      done({ code: child.exitCode, stdout, stderr }),
    );
  });
}

export function cli(pull: Pull, token: string | undefined, ...flags: string[]) {
  const reference = `${pull.repository.fullName}#${pull.number}`;
  return node(pull, [resolve('dist/cli/main.js'), 'review', '--pr', reference, ...flags], { GITHUB_TOKEN: token });
}

/** Runs action.yml as a runner does: inputs become variables, with their defaults. The event is the pull request's last. */
export async function action(
  pull: Pull,
  permissions: Permissions,
  inputs: Record<string, string> = {},
  { cwd, group }: { cwd?: string; group?: MergeGroup } = {},
) {
  const { runs, inputs: declared } = parse(await readFile('action.yml', 'utf8'));
  const token = pull.repository.github.issueToken(pull.repository, permissions, actionsBot);
  const variables = Object.entries<{ default?: string }>(declared).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    inputs[name] ?? input.default?.replace('${{ github.token }}', token) ?? '',
  ]);
  const temp = await mkdtemp(join(pull.repository.github.folder, 'runner-'));
  const files = { GITHUB_EVENT_PATH: join(temp, 'event.json'), GITHUB_STEP_SUMMARY: join(temp, 'summary.md') };
  const payload = group
    ? { action: 'checks_requested', merge_group: group }
    : { action: pull.shown.length > 1 ? 'synchronize' : 'opened', pull_request: pull };
  await writeFile(files.GITHUB_EVENT_PATH, JSON.stringify(payload));
  const about = {
    GITHUB_EVENT_NAME: group ? 'merge_group' : 'pull_request',
    GITHUB_REPOSITORY: pull.repository.fullName,
  };
  const env = { ...Object.fromEntries(variables), ...files, ...about };
  const result = await node(pull, [resolve(runs.main)], env, cwd);
  return { ...result, summary: await readFile(files.GITHUB_STEP_SUMMARY, 'utf8').catch(() => '') };
}
