import { describe, expect, it } from 'vitest';
import { WorkerPool, workerProgram } from '../../src/server/workers/pool.js';
import { flagged, startAnalyser, troubledWorker } from './support/analyser.js';
import { stallGit, startTestApp, startWorld } from './support/app.js';
import { hazard } from './support/fixtures.js';

const hazards = (...names: string[]): Record<string, string> => Object.assign({}, ...names.map(hazard));

describe('a worker that is lost', () => {
  it('costs only the file that hung it, and the check says so', async () => {
    const { github, repository } = await startWorld();
    await startTestApp(github, { env: { FILE_SECONDS: '4' }, workerProgram: troubledWorker });
    const pull = await repository.openPull({ files: hazards('Early', 'Hangs', 'Late') });
    const { output } = await pull.concluded();
    expect(pull.comments.map(({ path }) => path)).toEqual(['Assets/Early.cs', 'Assets/Late.cs']);
    expect(output.summary + output.text).toMatch(/Hangs\.cs.*its analysis took more than 4 s/);
  });

  it('costs only the files that exhaust its memory or crash it', async () => {
    const { github, repository } = await startWorld();
    const { review } = startAnalyser(github, { WORKER_MEMORY_MB: '320' }, troubledWorker);
    await review(repository, hazard('Warm'));
    const result = await review(repository, hazards('Crashes', 'Early', 'FillsBuffers', 'FillsHeap', 'Late'));
    expect(flagged(result)).toEqual(['Assets/Early.cs', 'Assets/Late.cs']);
    expect(result.skipped).toEqual([
      { path: 'Assets/Crashes.cs', reason: 'its analysis crashed' },
      { path: 'Assets/FillsBuffers.cs', reason: 'its analysis needed more than 320 MB of memory' },
      { path: 'Assets/FillsHeap.cs', reason: 'its analysis needed more than 320 MB of memory' },
    ]);
  });

  it('fails the analysis, and not for ever, when no worker can start', async () => {
    const { github, repository } = await startWorld();
    const app = await startTestApp(github, { workerProgram: new URL('./support/absent.js', import.meta.url) });
    const { output } = await (await repository.openPull({ files: hazard('Turret') })).concluded();
    expect(output.summary).toContain('The change could not be analysed');
    expect(app.logLines.join('')).toContain('Cannot find module');
  });
});

describe("the job's time", () => {
  it('leaves the files that were not reached listed as skipped, and confirms what was found', async () => {
    const { github, repository } = await startWorld();
    const { review } = startAnalyser(github, {}, troubledWorker);
    const certain = { 'Assets/Before.cs': 'class Before { Enemy Spawn() { return new Enemy(); } }\n' };
    const result = await review(repository, { ...certain, ...hazards('Begun', 'Dawdles', 'Late') });
    expect(result.findings.map(({ path }) => path)).toEqual([
      'Assets/Before.cs',
      'Assets/Begun.cs',
      'Assets/Dawdles.cs',
    ]);
    const reason = "the review's time limit of 300 s was reached";
    expect(result.unfinished).toContainEqual({ path: 'Assets/Late.cs', reason });
  });

  it('ends a fetch that never answers', async () => {
    const { github, repository } = await startWorld();
    stallGit(github);
    const { review } = startAnalyser(github, { JOB_SECONDS: '0.5', FILE_SECONDS: '0.5' });
    await expect(review(repository, hazard('Turret'))).rejects.toThrow('time limit of 0.5 s');
  });
});

describe('under a cap of 512 MB', () => {
  // No tight time limit: it would measure the machine's load. The benchmark measures speed.
  const caps = { WORKER_MEMORY_MB: '512', JOB_SECONDS: '110' };

  it('refuses each input that is past a limit, and reviews the rest', async () => {
    const { github, repository } = await startWorld();
    const { review, metrics } = startAnalyser(github, caps);
    const result = await review(repository, {
      ...hazard('Turret'),
      'Assets/Big.cs': `class Big { }\n${'// padding\n'.repeat(500_000)}`,
      'Assets/Deep.cs': `class Deep { int M() => ${'('.repeat(501)}1${')'.repeat(501)}; }\n`,
      'Assets/Huge.prefab': Buffer.alloc(201 * 2 ** 20, ' ').fill('%YAML 1.1', 0, 9),
    });
    expect(flagged(result)).toEqual(['Assets/Turret.cs']);
    expect(result.skipped).toEqual([
      { path: 'Assets/Big.cs', reason: expect.stringContaining('5 MB') },
      { path: 'Assets/Deep.cs', reason: expect.stringContaining('500') },
      { path: 'Assets/Huge.prefab', reason: expect.stringContaining('200 MB') },
    ]);
    expect(await metrics.render()).not.toContain('ghostref_worker_losses_total{');
  });

  it('reviews a change of 3,000 files', async () => {
    const { github, repository } = await startWorld();
    const names = Array.from({ length: 3000 }, (_, index) => `Turret${index}`);
    const result = await startAnalyser(github, caps).review(repository, hazards(...names));
    expect(result.skipped).toEqual([]);
    expect(flagged(result)).toHaveLength(3000);
  });
});

describe('the pool', () => {
  const options = { program: workerProgram, memoryMb: 512, fileMs: 1000 };
  const { signal } = new AbortController();

  it('gives a repository the worker that is warm for it', async () => {
    const pool = new WorkerPool(2, options);
    const seatFor = (id: number) => pool.withSeat(id, signal, async (seat) => seat);
    const seats = await Promise.all([seatFor(1), seatFor(2)]);
    seats.forEach((seat, index) => seat.repositories.push(index + 1));
    for (const id of [1, 2, 2, 1]) expect(await seatFor(id)).toBe(seats[id - 1]);
    await pool.close();
  });

  it('drops a job that is aborted while it waits for a worker', async () => {
    const pool = new WorkerPool(1, options);
    const controller = new AbortController();
    await pool.withSeat(1, signal, async () => {
      const waiting = pool.withSeat(2, controller.signal, async () => 'ran');
      controller.abort(new Error('superseded'));
      await expect(waiting).rejects.toThrow('superseded');
    });
    expect(await pool.withSeat(3, signal, async () => 'ran')).toBe('ran');
    await pool.close();
  });
});
