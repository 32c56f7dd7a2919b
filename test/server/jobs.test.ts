import { describe, expect, it } from 'vitest';
import { until, type StandIn } from '../support/github/index.js';
import { commentedPaths, stallGit, startTestApp, startWorld } from './support/app.js';
import { hazard, project } from './support/fixtures.js';

const GET_PULL = 'GET /repos/{owner}/{repo}/pulls/{pull_number}';
const LIST_PULLS = 'GET /repos/{owner}/{repo}/pulls';
const LIST_CHECKS = 'GET /repos/{owner}/{repo}/commits/{ref}/check-runs';
const count = (github: StandIn, route: string): number => github.requests.filter((each) => each.route === route).length;

describe('a head that moves', () => {
  it('aborts the analysis of the old head', async () => {
    const { github, repository } = await startWorld();
    await startTestApp(github);
    const git = stallGit(github);
    const pull = await repository.openPull({ files: hazard('Turret') });
    await git.reached();
    await pull.forcePush(hazard('Tower'));
    // The first fetch is never answered, so only an abort lets the second review start.
    await pull.concluded();
    expect(repository.checkRuns[0]!.conclusion).toBe('cancelled');
    expect(commentedPaths(pull)).toEqual(['Assets/Tower.cs']);
  });

  it('is not mistaken for a late delivery of an older head', async () => {
    const { github, repository } = await startWorld();
    const app = await startTestApp(github);
    github.holdWebhooks = true;
    const pull = await repository.openPull({ files: hazard('Turret') });
    await pull.push(hazard('Tower'));
    const [older, newer] = github.deliveries;
    const git = stallGit(github);
    await github.deliver(newer!);
    await git.reached();

    const asked = count(github, GET_PULL);
    await github.deliver(older!);
    await until('a look at the head', () => count(github, GET_PULL) > asked);
    git.release();
    await app.idle();
    expect(repository.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['neutral']);
    expect(pull.reviews).toHaveLength(1);
  });

  it('is reviewed even if its delivery is lost', async () => {
    const { github, repository } = await startWorld();
    await startTestApp(github);
    const git = stallGit(github);
    const pull = await repository.openPull({ files: hazard('Turret') });
    await git.reached();
    github.holdWebhooks = true;
    await pull.forcePush(hazard('Tower'));
    git.release();
    await pull.concluded();
    expect(commentedPaths(pull)).toEqual(['Assets/Tower.cs']);
  });
});

describe('a job that fails', () => {
  it('runs again after an outage, and is given up in the end, for the sweep to find', async () => {
    const { github, repository } = await startWorld();
    const app = await startTestApp(github, { env: { RETRY_DELAY_MS: '1' } });
    github.faults.once(GET_PULL, 'error', 14);
    const first = await repository.openPull({ files: hazard('Turret') });
    await first.concluded();
    await app.idle();

    github.faults.once(GET_PULL, 'error', Infinity);
    const second = await repository.openPull({ files: hazard('Tower') });
    await app.idle();
    expect(app.logLines.join('')).toContain('Job abandoned');
    expect(second.checks).toEqual([]);

    github.faults.clear();
    await app.sweep();
    await second.concluded();
  });

  it('waits out a long rate limit in the queue, while other installations go on', async () => {
    const { github, repository } = await startWorld();
    const app = await startTestApp(github, { env: { CONCURRENCY: '1' } });
    github.faults.limitSeconds = 1800;
    github.faults.once(GET_PULL, 'primary-limit');
    const limited = await repository.openPull({ files: hazard('Turret') });
    const other = await github.createRepository('zenith/game', project);
    await (await other.openPull({ files: hazard('Tower') })).concluded();

    const metrics = await (await fetch(`${app.url}/metrics`)).text();
    expect(metrics).toContain('ghostref_queue_jobs{state="delayed"} 1');
    expect(metrics).toContain(`ghostref_rate_limit_remaining{installation="${repository.installationId}"} 0`);
    expect(limited.checks).toEqual([]);

    await app.sweep();
    expect(github.requests.filter(({ route }) => route === LIST_PULLS).map(({ url }) => url)).toEqual([
      expect.stringContaining('zenith'),
    ]);
  });
});

describe('the sweep', () => {
  it('reviews, at the start, the recent open pull requests that were missed', async () => {
    const { github, repository } = await startWorld();
    const [missed, old, closed] = [
      await repository.openPull({ files: hazard('Missed'), fork: true }),
      await repository.openPull({ files: hazard('Old') }),
      await repository.openPull({ files: hazard('Closed') }),
    ];
    old.updatedAt = new Date(Date.now() - 73 * 3_600_000);
    await closed.setState('closed');

    const app = await startTestApp(github, { env: { SWEEP_MINUTES: '60' } });
    await missed.concluded();
    await app.sweep();
    await app.idle();
    const asked = count(github, LIST_CHECKS);
    await app.sweep();
    await app.idle();
    expect(count(github, LIST_CHECKS)).toBe(asked);
    expect(repository.checkRuns).toHaveLength(1);
    expect(commentedPaths(missed)).toEqual(['Assets/Missed.cs']);
    expect(github.violations).toEqual([]);
  });

  it('comes round again, and a repository that fails costs no other', async () => {
    const { github } = await startWorld();
    const other = await github.createRepository('acme/other', project);
    const refuseFirst = () => (count(github, LIST_PULLS) % 2 === 0 ? { status: 404, body: {} } : undefined);
    github.faults.once(LIST_PULLS, refuseFirst, Infinity);
    await startTestApp(github, { env: { SWEEP_MINUTES: '0.005' } });
    await until('the first sweep', () => count(github, LIST_PULLS) >= 2);
    github.holdWebhooks = true;
    await (await other.openPull({ files: hazard('Turret') })).concluded();
  });
});

describe('the source of a repository', () => {
  it('is deleted on removal and uninstall, also when their deliveries are lost', async () => {
    const { github, repository } = await startWorld();
    const app = await startTestApp(github);
    const others = ['acme/removed', 'acme/removed-unheard', 'zenith/gone', 'nadir/gone-unheard'];
    const [removed, removedUnheard, gone, goneUnheard] = await Promise.all(
      others.map((name) => github.createRepository(name, project)),
    );
    for (const each of github.repositories) await each.openPull({ files: hazard('Turret') });
    await app.idle();
    const { held } = app;
    const acme = repository.installationId;

    const removal = { action: 'removed', installation: { id: acme }, repositories_removed: [{ id: removed!.id }] };
    await github.emit('installation_repositories', removal);
    await github.emit('installation', { action: 'deleted', installation: { id: gone!.installationId } });
    expect(held()).toEqual([acme, goneUnheard!.installationId]);
    expect(held(acme)).toEqual([repository.id, removedUnheard!.id]);

    github.repositories.splice(github.repositories.indexOf(removedUnheard!), 1);
    github.installations.delete('nadir');
    await app.sweep();
    expect([held(), held(acme)]).toEqual([[acme], [repository.id]]);
  });
});
