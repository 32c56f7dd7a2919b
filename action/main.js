// The GitHub Action. It runs from a bare checkout of this repository, so it imports only Node's own modules.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { holdsNothingToReview } from './early-exit.js';
import { findProgram } from './install.js';

const { env } = process;
const input = (name) => env[`INPUT_${name.toUpperCase()}`]?.trim() || undefined;
const flag = (name) => (input(name) ? [`--${name}=${input(name)}`] : []);

function outputFlags() {
  const post = input('post')?.toLowerCase() ?? 'true';
  if (post !== 'true' && post !== 'false') throw new Error('The input "post" must be true or false.');
  return post === 'true' ? ['--post'] : ['--format=github'];
}

async function run() {
  const event = env.GITHUB_EVENT_PATH ? JSON.parse(readFileSync(env.GITHUB_EVENT_PATH, 'utf8')) : {};
  // A merge group's branch is named after its pull request. The review then takes the group's commit from the event.
  const queued = /\/pr-(\d+)-\w+$/.exec(event.merge_group?.head_ref ?? '')?.[1];
  const number = input('pull-request') ?? event.pull_request?.number ?? queued;
  if (!number)
    throw new Error('Run ghostref on a pull_request or merge_group event, or give it the input "pull-request".');

  const args = [
    'review',
    `--pr=${env.GITHUB_REPOSITORY}#${number}`,
    ...outputFlags(),
    ...flag('fail-on'),
    ...flag('rules'),
  ];
  const token = input('token') ?? env.GITHUB_TOKEN;
  if (!input('pull-request') && (await holdsNothingToReview(event.pull_request, token, env))) {
    console.log('Nothing to review: the change holds no code, asset or setting of ghostref.');
    return 0;
  }
  const options = { stdio: 'inherit', env: { ...env, GITHUB_TOKEN: token } };
  return spawnSync(process.execPath, [await findProgram(), ...args], options).status ?? 2;
}

try {
  process.exitCode = await run();
} catch (error) {
  console.log(`::error title=ghostref::${error.message.replace(/\s+/g, ' ')}`);
  process.exitCode = 2;
}
