import { describe, expect, it } from 'vitest';
import { RetryLater } from '../../src/github/api/errors.js';
import type { Analyser } from '../../src/github/service.js';
import type { Pull } from '../support/github/index.js';
import { analyserOf, reviewed, routes, run, useStandIn } from './support/jobs.js';
import { hazard, hazards, mended, script, turret } from './support/project.js';

const world = useStandIn();
const { open } = world;

const sent = (route: string): number => world.github.requests.filter((request) => request.route === route).length;
const unfinished = (pull: Pull): object[] => pull.repository.checkRuns.filter((check) => check.status !== 'completed');

function during(pull: Pull, event: () => unknown): { analyser: Analyser } {
  return { analyser: { analyse: async (request) => (await event(), analyserOf(pull).analyse(request)) } };
}

function expectOneReview(pull: Pull): void {
  expect([pull.reviews.length, pull.comments.length]).toEqual([1, 1]);
  expect(pull.checks).toMatchObject([{ conclusion: 'neutral', annotations: [] }]);
}

describe('a lost reply', () => {
  it.each([
    [routes.review, 'error-after-saving'],
    [routes.review, 'error'],
    [routes.review, 'reset'],
    [routes.createCheck, 'error-after-saving'],
    [routes.graphql, 'error'],
  ] as const)('doubles and loses nothing: %s, %s', async (route, fault) => {
    const pull = await open(turret(hazard('target')));
    world.github.faults.once(route, fault);
    await run(pull);
    expectOneReview(pull);
  });

  it('does not double annotations', async () => {
    const pull = await open(turret(...hazards(90)));
    world.github.faults.once(routes.updateCheck, 'error-after-saving', 2);
    const check = await reviewed(pull);
    expect([check.status, check.annotations.length]).toEqual(['completed', 70]);
  });

  it('rejects when GitHub stays down, and the next run finishes', async () => {
    const pull = await open(turret(hazard('target')));
    world.github.faults.once(routes.files, 'error', 100);
    await expect(run(pull)).rejects.toMatchObject({ status: 502 });
    expect(pull.checks).toMatchObject([{ conclusion: 'cancelled' }]);
    world.github.faults.clear();
    expect((await reviewed(pull)).conclusion).toBe('neutral');
    expect(pull.comments).toHaveLength(1);
  });
});

describe('a 422 on one comment', () => {
  const files = Object.fromEntries(
    ['A', 'B', 'C', 'D', 'E'].map((name) => [`${name}.cs`, script(name, hazard('target'))]),
  );

  it('posts the other comments in one review, and annotates that one', async () => {
    const pull = await open(files);
    world.github.refusedPaths.add('D.cs');
    const check = await reviewed(pull);
    expect(pull.reviews).toMatchObject([{ state: 'COMMENTED', body: expect.stringContaining('D.cs:5') }]);
    expect(pull.comments.map((comment) => comment.path)).toEqual(['A.cs', 'B.cs', 'C.cs', 'E.cs']);
    expect(check.annotations).toMatchObject([{ path: 'D.cs' }]);
  });

  it('posts no second review when GitHub kept the body', async () => {
    const pull = await open(files);
    world.github.refusedPaths.add('D.cs');
    world.github.keepsRefusedReviews = true;
    expect((await reviewed(pull)).annotations).toHaveLength(5);
    expect(pull.reviews).toHaveLength(1);
  });
});

describe('rate limits', () => {
  it.each(['secondary-limit', 'primary-limit'] as const)('waits out a short %s', async (fault) => {
    const pull = await open(turret(hazard('target')));
    world.github.faults.limitSeconds = 0;
    world.github.faults.once(routes.review, fault);
    await run(pull);
    expectOneReview(pull);
    expect(sent(routes.review)).toBe(2);
  });

  it.each(['secondary-limit', 'primary-limit'] as const)(
    'sends nothing more under a long %s, and resumes',
    async (fault) => {
      const pull = await open(turret(hazard('target')));
      world.github.faults.limitSeconds = 1800;
      world.github.faults.once(routes.review, fault);
      const error = await run(pull).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(RetryLater);
      expect(error.afterMs).toBeGreaterThan(1_700_000);
      expect(world.github.requests.at(-1)).toMatchObject({ route: routes.review, status: 403 });
      await run(pull);
      expectOneReview(pull);
    },
  );
});

describe('other faults', () => {
  it('renews a token that expires in mid-run', async () => {
    const pull = await open(turret(hazard('target')));
    await run(
      pull,
      during(pull, () => world.github.expireTokens()),
    );
    expectOneReview(pull);
    expect(world.github.requests.filter((request) => request.status === 401)).toHaveLength(1);
  });

  it('comments on the whole of a file whose patch is missing', async () => {
    const pull = await open({ ...turret(hazard('target')), 'Big.cs': script('Big', hazard('target')) });
    pull.repository.withoutPatch.add('Big.cs');
    expect((await reviewed(pull)).annotations).toEqual([]);
    expect(pull.comments).toMatchObject([{ path: 'Big.cs' }, { path: 'Assets/Turret.cs' }]);
  });

  it('annotates everything when the review is forbidden', async () => {
    const pull = await open(turret(hazard('target')));
    world.github.permissions = { ...world.github.permissions, pull_requests: 'read' };
    const check = await reviewed(pull);
    expect(check.annotations).toHaveLength(1);
    expect(check.output.summary).toContain('GitHub refused the review');
  });

  it.each(['during the analysis', 'as the review is sent'])(
    'posts nothing on a head that is replaced %s',
    async (when) => {
      const pull = await open(turret(hazard('old')));
      const replace = (): Promise<void> => pull.forcePush(turret(hazard('fresh')));
      if (when !== 'during the analysis') world.github.faults.once(routes.review, replace);
      expect((await run(pull, when === 'during the analysis' ? during(pull, replace) : {})).status).toBe('superseded');
      expect(pull.repository.checkRuns).toMatchObject([{ conclusion: 'cancelled' }]);
      await run(pull);
      expectOneReview(pull);
      expect(pull.comments[0]!.body).toContain('fresh');
    },
  );

  it('concludes the check when it is aborted', async () => {
    const pull = await open(turret(hazard('target')));
    const controller = new AbortController();
    const { status } = await run(pull, { ...during(pull, () => controller.abort()), signal: controller.signal });
    expect([status, pull.checks[0]!.conclusion, pull.reviews.length]).toEqual(['superseded', 'cancelled', 0]);
  });

  it('concludes the check when the analysis fails, and gives up after three tries', async () => {
    const pull = await open(turret(hazard('target')));
    const failing = during(pull, () => Promise.reject(new Error('The source could not be fetched.')));
    const statuses = [];
    for (let attempt = 0; attempt < 4; attempt++) statuses.push((await run(pull, failing)).status);
    expect(statuses).toEqual(['failed', 'failed', 'failed', 'skipped']);
    expect(pull.checks.at(-1)).toMatchObject({
      conclusion: 'neutral',
      output: { title: 'Not reviewed: the analysis failed', summary: expect.stringContaining('could not be fetched') },
    });
    expect((await run(pull, { force: true })).status).toBe('reviewed');
  });
});

describe('a killed job', () => {
  /** Runs a review that stops dead once GitHub has served `count` of its requests. False if it finished first. */
  function runUntil(pull: Pull, count: number): Promise<boolean> {
    return new Promise((resolve, reject) => {
      let served = 0;
      const dying: typeof fetch = async (...request) => {
        const response = await fetch(...request);
        if (++served < count) return response;
        resolve(true);
        return new Promise(() => {});
      };
      run(pull, { fetch: dying }).then(() => resolve(false), reject);
    });
  }

  it('loses nothing, doubles nothing and leaves no check open, wherever it dies', async () => {
    // The second push needs every kind of write: trial reviews, a review, a resolved thread, two batches of annotations.
    const model = await open(turret(hazard('early')), { onMain: { '.github/ghostref.yml': 'max-comments: 2' } });
    const firstHead = model.headSha;
    const others = {
      'A.cs': script('A', hazard('a')),
      'Z.cs': script('Z', ...hazards(55)),
      'C.cs': script('C', hazard('c')),
    };
    const secondHead = await model.push({ ...turret(mended('early')), ...others });
    world.github.refusedPaths.add('C.cs');

    let count = 0;
    for (let died = true; died;) {
      const pull = await model.repository.openPull({ head: firstHead });
      await run(pull);
      await pull.synchronize(secondHead);
      died = await runUntil(pull, ++count);
      const check = await reviewed(pull);

      expect(pull.reviews.map((review) => review.state)).toEqual(['COMMENTED', 'COMMENTED']);
      expect(pull.comments).toMatchObject([{ resolvedBy: world.github.bot }, { path: 'A.cs', resolvedBy: undefined }]);
      expect([check.conclusion, check.annotations.length]).toEqual(['neutral', 56]);
      expect(check.output.summary).toContain('57 new · 0 still open · 1 fixed');
      expect(unfinished(pull)).toEqual([]);
    }
    expect(count).toBeGreaterThan(15);
  });

  it.each([
    ['a push', (pull: Pull) => pull.push(turret(mended('target')))],
    ['a force-push', (pull: Pull) => pull.forcePush(turret(mended('target')))],
    ['closing', (pull: Pull) => pull.setState('closed')],
  ])('has its check concluded after %s', async (_, act) => {
    const pull = await open(turret(hazard('target')));
    await runUntil(pull, 4);
    expect(unfinished(pull)).toHaveLength(1);
    await act(pull);
    await run(pull);
    expect(unfinished(pull)).toEqual([]);
  });
});
