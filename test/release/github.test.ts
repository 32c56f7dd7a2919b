// Holds what the releases wrote on a pull request. The JSON files are their output: never write them again.
import { describe, expect, it } from 'vitest';
import { gitDown, hangOn, settle } from '../github/support/deliveries.js';
import { useStandIn } from '../github/support/jobs.js';
import { script } from '../github/support/project.js';
import { action, actionsBot, writing } from '../github/support/token.js';
import { nextId } from '../support/github/records.js';
import first from './0.1.0/review.json';
import second from './0.2.0/markers.json';

const world = useStandIn();
const note = { 'README.md': 'More\n' };
const moved = {
  'Assets/Turret.cs': null,
  'Assets/Tower.cs': second.files['Assets/Turret.cs'].replace('Turret', 'Tower'),
};

/** A pull request as a release left it. Without a check, the Action wrote it. */
async function restore({ files, review, comments }, check?: object) {
  const pull = await world.open(files);
  const { github } = world;
  github.deliveries.pop();
  const written = { user: check ? github.bot : actionsBot, commit_id: pull.headSha };
  const id = nextId();
  pull.reviews.push({ ...written, id, body: review, state: 'COMMENTED' });
  pull.comments.push(
    ...comments.map((comment) => ({ ...written, ...comment, id: nextId(), pull_request_review_id: id })),
  );
  if (check) {
    const { title, text, ...rest } = check;
    const run = { id: nextId(), app: github.app, name: 'ghostref', head_sha: pull.headSha, status: 'completed' };
    pull.repository.checkRuns.push({
      ...run,
      ...rest,
      output: { title, text, summary: '' },
      annotations: [],
      actions: [],
    });
  }
  return pull;
}

describe.each([
  ['0.1.0', first],
  ['0.2.0', second],
])('what %s wrote', (_, release) => {
  it('is not said again after a move, can be dismissed, and is resolved when fixed', async () => {
    const pull = await restore(release, release.check);
    await pull.push(moved);
    expect((await settle(pull)).output.summary).toContain('0 new · 4 still open · 0 fixed');
    await pull.reply(pull.comments[1], '/ghostref ignore only runs in a tool');
    await pull.push({ 'Assets/Trap.cs': script('Trap') });
    expect(await settle(pull)).toMatchObject({ conclusion: 'success', output: { title: '2 findings dismissed' } });
    expect(pull.comments.map(({ resolvedBy }) => resolvedBy !== undefined)).toEqual([true, false, true]);
    expect(pull.reviews).toHaveLength(1);
  });

  it.each([gitDown, hangOn('Assets/Enemy.cs')])(
    'keeps the check red when the next review cannot finish (%#)',
    async (trouble) => {
      const pull = await restore(release, release.check);
      await pull.push(note);
      const { conclusion, output } = await settle(pull, trouble);
      expect([conclusion, output.title]).toEqual(['failure', expect.stringMatching(/^3 errors and 1 warning, /)]);
      expect(pull.comments.filter(({ resolvedBy }) => resolvedBy)).toEqual([]);
    },
  );
});

describe('a dismissal under 0.2.0', () => {
  const { thread, reply, check } = second.dismissal;

  it('still counts in the App, also after a move and while git is down', async () => {
    const pull = await restore(second, check);
    await pull.reply(pull.comments[thread], reply);
    world.github.deliveries.pop();
    await pull.push(moved);
    for (const trouble of [gitDown, {}]) {
      expect((await settle(pull, trouble)).output.title).toContain('1 error and 1 warning, 2 findings dismissed');
      await pull.rerun();
    }
    expect(pull.comments).toHaveLength(3);
  });

  it('still counts in the Action', async () => {
    const pull = await restore(second);
    await pull.reply(pull.comments[thread], reply);
    await pull.push({ ...moved, 'Assets/Trap.cs': script('Trap') });
    expect(await action(pull, writing)).toMatchObject({
      code: 0,
      summary: expect.stringContaining('2 findings dismissed'),
    });
    expect(pull.comments).toHaveLength(3);
  });
});
