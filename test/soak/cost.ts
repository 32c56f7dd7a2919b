// Measures what a review costs the service, on a repository's latest commits that change C#. Linux only.
// npx tsx test/soak/cost.ts REPOSITORY [COMMITS]
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { appVariables, ServerProcess } from '../server/support/process.js';
import { gitText } from '../support/github/git.js';
import { startGitHub } from '../support/github/index.js';

const TICKS_PER_SECOND = 100;

/** The CPU time of a process, of its workers, and of the git commands that they have waited for. */
function cpuSeconds(root: number): number {
  let ticks = 0;
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    const [, parent, ...rest] = statOf(pid);
    if (Number(pid) === root || parent === root) ticks += rest.slice(9, 13).reduce((sum, part) => sum + part);
  }
  return ticks / TICKS_PER_SECOND;
}

/** The fields after the command's name, or none if the process has ended. */
function statOf(pid: string): number[] {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ').map(Number);
  } catch {
    return [];
  }
}

const [source, commits = '11'] = process.argv.slice(2);
if (!source) throw new Error('Name a git repository.');
const log = await gitText(source, 'log', '--first-parent', '--reverse', `-${commits}`, '--format=%H %P', '--', '*.cs');
const objects = await gitText(source, 'rev-parse', '--path-format=absolute', '--git-path', 'objects');

const github = await startGitHub();
const server = new ServerProcess(github.folder, appVariables(github, join(github.folder, 'cache')));
try {
  const url = await server.url();
  github.webhookUrl = `${url}/api/github/webhooks`;
  const megabytes = async (name: string): Promise<string> => {
    const metrics = await (await fetch(`${url}/metrics`)).text();
    return (Number(new RegExp(`^${name} (.*)`, 'm').exec(metrics)![1]) / 2 ** 20).toFixed(0);
  };

  // So that starting the processes is not counted.
  const other = await github.createRepository('acme/other', { 'A.cs': 'class A { }' });
  await (await other.openPull({ files: { 'B.cs': 'class B { }' } })).concluded();
  const repository = await github.createRepository('acme/game', { 'README.md': '' });
  writeFileSync(join(repository.gitDir, 'objects/info/alternates'), `${objects}\n`);

  console.log('commit   CPU s  requests  worker MB  check');
  for (const [head, parent] of log.split('\n').map((line) => line.split(' ') as [string, string])) {
    await repository.setBranch('main', parent);
    const [cpuBefore, requestsBefore] = [cpuSeconds(server.pid), github.requests.length];
    const pull = await repository.openPull({ head });
    while (pull.checks.at(-1)?.status !== 'completed') await sleep(50);
    const cpu = (cpuSeconds(server.pid) - cpuBefore).toFixed(2);
    const requests = String(github.requests.slice(requestsBefore).filter(({ route }) => route !== 'git').length);
    const memory = await megabytes('ghostref_worker_memory_bytes');
    const { title } = pull.checks.at(-1)!.output;
    console.log(`${head.slice(0, 7)} ${cpu.padStart(6)} ${requests.padStart(9)} ${memory.padStart(10)}  ${title}`);
  }
  // The cache is measured every ten seconds.
  await sleep(11_000);
  console.log(`clone: ${await megabytes('ghostref_cache_bytes')} MB`);
  console.log(`server: ${await megabytes('process_resident_memory_bytes')} MB`);
} finally {
  await server.kill('SIGTERM');
  await github.close();
}
