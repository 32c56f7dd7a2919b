import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export interface Cost {
  readonly seconds: number;
  readonly peakMegabytes: number;
}

const fileAt = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Runs a Node program in a new process, from start to exit. */
function measureProcess(args: readonly string[], input = ''): Cost {
  const started = performance.now();
  const run = spawnSync(process.execPath, ['--import', new URL('report-peak.js', import.meta.url).href, ...args], {
    input,
    stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  if (run.status !== 0) throw new Error(`${args.join(' ')} failed:\n${run.stderr}`);
  return { seconds: (performance.now() - started) / 1000, peakMegabytes: Number(run.output[3]) / 1024 };
}

export function measureFloor(folder: string, paths: readonly string[]): Cost {
  return measureProcess([fileAt('floor.js'), folder], JSON.stringify(paths));
}

export function measureCommand(folder: string, ...args: string[]): Cost {
  return measureProcess([
    fileAt('../../dist/cli/main.js'),
    '-C',
    folder,
    ...args,
    '--format',
    'json',
    '--fail-on',
    'never',
  ]);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

/** The median time and the highest peak. */
export function typical(costs: readonly Cost[]): Cost {
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    peakMegabytes: Math.max(...costs.map(({ peakMegabytes }) => peakMegabytes)),
  };
}
