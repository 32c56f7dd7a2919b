// npm run soak -- [--mode embedded|redis] [--deliveries N] [--pulls N] [--kills N] [--seed N] [--minutes N]
import { parseArgs } from 'node:util';
import { clearRedis } from '../server/support/redis.js';
import { soak } from './soak.js';

const option = (value: string) => ({ type: 'string', default: value }) as const;
const { values } = parseArgs({
  options: {
    mode: option('embedded,redis'),
    deliveries: option('1000'),
    pulls: option('100'),
    kills: option('9'),
    seed: option('1'),
    minutes: option('15'),
  },
});

function count(name: Exclude<keyof typeof values, 'mode'>): number {
  if (!/^[1-9]\d*$/.test(values[name])) throw new Error(`--${name} takes a whole number above 0.`);
  return Number(values[name]);
}

function redisUrlFor(mode: string): string | undefined {
  if (mode === 'embedded') return undefined;
  if (mode !== 'redis') throw new Error('--mode takes embedded or redis.');
  const url = process.env.TEST_REDIS_URL ?? '';
  if (/^redis:\/\/([^@/]*@)?(127\.0\.0\.1|localhost)([:/]|$)/.test(url)) return url;
  throw new Error('Set TEST_REDIS_URL to a redis-server on loopback, or pass --mode embedded.');
}

const size = { deliveries: count('deliveries'), pulls: count('pulls'), kills: count('kills'), seed: count('seed') };
const runs = values.mode.split(',').map((mode) => ({ mode, redisUrl: redisUrlFor(mode) }));

for (const { mode, redisUrl } of runs) {
  console.log(`Soak with the ${mode} queue`);
  const started = Date.now();
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), count('minutes') * 60_000);
  process.once('SIGINT', () => controller.abort());
  if (redisUrl) await clearRedis(redisUrl);

  const lines = await soak({ ...size, redisUrl, signal: controller.signal }).finally(() => clearTimeout(timer));
  if (redisUrl) await clearRedis(redisUrl);
  for (const { text, holds } of lines) console.log(`  ${holds ? 'ok  ' : 'FAIL'} ${text}`);
  console.log(`  ${Math.round((Date.now() - started) / 1000)} s`);
  if (lines.some(({ holds }) => !holds)) process.exitCode = 1;
  if (controller.signal.aborted) break;
}
