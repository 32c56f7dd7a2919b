// The GitHub Action. It runs from a bare checkout of this repository, so it imports only Node's own modules.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { findProgram } from './install.js';

const { env } = process;
const input = (name) => env[`INPUT_${name.toUpperCase()}`]?.trim() || undefined;
const flag = (name) => (input(name) ? [`--${name}=${input(name)}`] : []);

function pullNumber() {
  const event = env.GITHUB_EVENT_PATH ? JSON.parse(readFileSync(env.GITHUB_EVENT_PATH, 'utf8')) : {};
  return input('pull-request') ?? event.pull_request?.number;
}

function outputFlags() {
  const post = input('post')?.toLowerCase() ?? 'true';
  if (post !== 'true' && post !== 'false') throw new Error('The input "post" must be true or false.');
  return post === 'true' ? ['--post'] : ['--format=github'];
}

function run() {
  const number = pullNumber();
  if (!number && env.GITHUB_EVENT_NAME === 'merge_group') {
    console.log('Nothing to review: each pull request in a merge queue was reviewed before it entered.');
    return 0;
  }
  if (!number) throw new Error('Run ghostref on a pull_request event, or give it the input "pull-request".');

  const args = [
    'review',
    `--pr=${env.GITHUB_REPOSITORY}#${number}`,
    ...outputFlags(),
    ...flag('fail-on'),
    ...flag('rules'),
  ];
  const options = { stdio: 'inherit', env: { ...env, GITHUB_TOKEN: input('token') ?? env.GITHUB_TOKEN } };
  return spawnSync(process.execPath, [findProgram(), ...args], options).status ?? 2;
}

try {
  process.exitCode = run();
} catch (error) {
  console.log(`::error title=ghostref::${error.message.replace(/\s+/g, ' ')}`);
  process.exitCode = 2;
}
