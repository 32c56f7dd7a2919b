import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startGitHub, type StandIn } from '../support/github/index.js';
import { Fleet, type Memory } from './fleet.js';
import { Traffic } from './traffic.js';
import { isConcluded, verdictOf, type Line } from './verdict.js';

export interface SoakOptions {
  readonly deliveries: number;
  readonly pulls: number;
  readonly kills: number;
  readonly seed: number;
  readonly redisUrl: string | undefined;
  /** Ends the run, which then fails. */
  readonly signal: AbortSignal;
}

const FAULT_RATE = 0.1;
/** Kills come in this first share of the traffic. The rest shows whether memory levels off. */
const KILLING_SHARE = 0.5;
const DELIVERIES_WHILE_DOWN = 5;
const BURST = 5;
/** Traffic waits for a longer queue, or a slow machine would merge all pushes into one review. */
const MOST_QUEUED = 12;

export async function soak(options: SoakOptions): Promise<Line[]> {
  const github = await startGitHub();
  const folder = await mkdtemp(join(tmpdir(), 'ghostref-soak-'));
  const fleet = new Fleet(github, folder, options.redisUrl);
  try {
    await fleet.start();
    github.faults.random({ rate: FAULT_RATE, seed: options.seed });
    return await drive(github, fleet, options);
  } finally {
    await fleet.stop();
    await github.close();
    await rm(folder, { recursive: true, force: true, maxRetries: 10 });
  }
}

async function drive(github: StandIn, fleet: Fleet, options: SoakOptions): Promise<Line[]> {
  const { signal } = options;
  const traffic = new Traffic(github, options, options.seed);
  const killEvery = Math.floor((options.deliveries * KILLING_SHARE) / options.kills);
  const replies: Promise<number>[] = [];
  const memory: Memory[] = [];
  let sent = 0;
  let restartAt = 0;

  for await (const delivery of traffic.deliveries()) {
    if (signal.aborted) break;
    // A refused connection is no reply. One that times out counts with its full ten seconds.
    replies.push(github.deliver(delivery).then(({ status, ms }) => (status > 0 || ms > 9000 ? ms : NaN)));
    if (++sent % 100 === 0) console.log(`  ${sent} deliveries, ${fleet.kills} kills`);

    if (sent % killEvery === 0 && fleet.kills < options.kills) {
      await fleet.killNext();
      restartAt = sent + DELIVERIES_WHILE_DOWN;
    }
    if (sent < restartAt) continue;
    await fleet.start();
    if (sent % BURST !== 0) continue;
    while ((await fleet.sample()).queued > MOST_QUEUED && !signal.aborted) await sleep(250);
    if (fleet.kills === options.kills) memory.push((await fleet.sample()).memory);
  }

  await fleet.start();
  const isDone = async (): Promise<boolean> =>
    [...traffic.expected.keys()].every(isConcluded) && (await fleet.sample()).queued === 0;
  while (!(await isDone()) && !signal.aborted) await sleep(500);

  const replyMs = (await Promise.all(replies)).filter((ms) => !Number.isNaN(ms));
  const load =
    `${sent} deliveries (${github.deliveries.length} distinct, ${sent - replyMs.length} lost to a dead server), ` +
    `${fleet.kills} kills, ${github.faults.injected} faults in ${github.requests.length} requests ` +
    `(${github.faults.habitual} of them late replies, slow diffs and "too quickly")`;
  return [
    { text: signal.aborted ? `stopped early, after ${load}` : load, holds: !signal.aborted },
    ...verdictOf({ github, expected: traffic.expected, replyMs, memory }),
  ];
}
