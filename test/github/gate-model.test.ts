// Plays random sequences of pushes, re-runs, dismissals, outages and redeliveries against the stand-in.
// For a longer run: GATE_RUNS=300 GATE_SEED=7 npx vitest run test/github/gate-model.test.ts
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { CheckRun } from '../support/github/index.js';
import {
  answersOn,
  gitDown,
  hangOn,
  idsIn,
  outOfTime,
  quotaGone,
  redeliver,
  settle,
  type Trouble,
} from './support/deliveries.js';
import { bugs, GateModel } from './support/gate-model.js';
import { routes, useStandIn } from './support/jobs.js';

const world = useStandIn();

const runs = Number(process.env.GATE_RUNS ?? 8);
const seed = Number(process.env.GATE_SEED ?? 1);

const pick = <T>(items: readonly T[], choice: number): T | undefined => items[choice % items.length];
const typeOf = (choice: number): string => pick(['Enemy', 'Light', 'Camera'], choice);
const lastComment = ({ pull }: GateModel) => pull.discussion.all.at(-1);

const push = (model: GateModel) => model.commit((files) => model.pull.push({ ...model.deletions, ...files }));

async function dismissRows(model: GateModel, rows: ReturnType<GateModel['rowsOf']>): Promise<void> {
  if (rows.length === 0) return;
  await model.pull.say(`/ghostref ignore ${rows.map(({ id }) => id).join(' ')} meant to be so`);
  model.dismissals.push({ comment: lastComment(model), bugs: rows.flatMap(({ shown }) => shown) });
}

/** Does all that a red check's summary offers. */
async function followSummary(model: GateModel): Promise<void> {
  const check = model.pull.checks.at(-1);
  await dismissRows(model, model.rowsOf(check));
  const [waiver] = idsIn(/To accept this commit.*/.exec(check.output.summary)?.[0] ?? '');
  if (!waiver) return;
  await model.pull.say(`/ghostref ignore ${waiver} we must ship`);
  model.waivers.push(model.pull.headSha);
}

const actions: Record<string, (model: GateModel, choice: number) => unknown> = {
  'write or fix a bug': (model, choice) => (model.toggle(pick(bugs, choice)), push(model)),
  'write or fix two bugs': (model, choice) => (
    model.toggle(pick(bugs, choice)),
    model.toggle(pick(bugs, choice + 1)),
    push(model)
  ),
  'move a script': (model, choice) => (model.move(typeOf(choice)), push(model)),
  'force-push': (model) => model.commit(async (files) => (await model.pull.forcePush(files), model.pull.headSha)),
  're-run': ({ pull }) => pull.rerun(),
  redeliver: ({ pull }) => redeliver(pull),
  'enter the queue': (model) => model.commit(async (files) => (await model.pull.enqueue(files)).head_sha),
  async 'dismiss a thread'(model, choice) {
    const thread = pick(model.pull.comments, choice);
    if (!thread) return;
    await model.pull.reply(thread, '/ghostref ignore meant to be so');
    model.dismissals.push({ comment: lastComment(model), bugs: model.bugsShownBy(thread) });
  },
  'dismiss an id': (model, choice) =>
    dismissRows(model, [pick(model.rowsOf(model.pull.checks.at(-1)), choice) ?? []].flat()),
  'follow the summary': followSummary,
  async 'undo a dismissal'(model, choice) {
    const [undone] = model.dismissals.splice(choice % (model.dismissals.length || 1), 1);
    if (undone) await model.pull.discussion.delete(undone.comment);
  },
  async 'give a bad command'(model, choice) {
    const ids = idsIn(model.pull.checks.at(-1).output.summary).join(' ');
    await (choice % 2
      ? model.pull.say(`/ghostref ignore ${ids}`, 'visitor')
      : model.pull.say(`/ghostref ignor ${ids}`));
    model.badCommands.push(lastComment(model));
  },
};

const githubFault = (route: string, fault: string, times: number) => (): Trouble => (
  world.github.faults.once(route, fault, times),
  {}
);
/** Those that are troubles of the analysis leave it unfinished. With the others it finishes. */
const outages: Record<string, (model: GateModel, choice: number) => Trouble> = {
  'git is down': () => gitDown,
  'time runs out': () => outOfTime,
  'a script hangs': (model, choice) => hangOn(model.pathOf(typeOf(choice))),
  'a type hangs': () => hangOn('Assets/Enemy.cs'),
  'the LFS quota is gone': () => quotaGone,
  'GraphQL is down': githubFault(routes.graphql, 'error', 1000),
  'GraphQL lags': githubFault(routes.graphql, 'stale', 1),
  'the diff is slow': githubFault(routes.files, 'slow-diff', 1000),
  'the reply to a review is lost': githubFault(routes.review, 'error-after-saving', 1),
};

const step = fc.record({
  action: fc.oneof(
    { weight: 1, arbitrary: fc.constant('write or fix a bug') },
    { weight: 4, arbitrary: fc.constantFrom(...Object.keys(actions)) },
  ),
  outage: fc.option(fc.constantFrom(...Object.keys(outages)), { freq: 2, nil: undefined }),
  choice: fc.nat(41),
});
const scenario = fc.record({
  settings: fc.record({ incomplete: fc.constantFrom('neutral', 'fail'), maxComments: fc.constantFrom(20, 1, 0) }),
  firstBugs: fc.subarray(bugs),
  steps: fc.array(step, { maxLength: 14, size: 'max' }),
});

const passes = ({ conclusion }: CheckRun): boolean => ['success', 'neutral', 'skipped'].includes(conclusion);

/** Handles what has happened, and holds each check that it concludes to the promises. */
async function settleAndJudge(model: GateModel, outage?: string, choice = 0): Promise<void> {
  const { pull } = model;
  const { checkRuns } = pull.repository;
  const before = checkRuns.length;
  const trouble = outage ? outages[outage](model, choice) : {};
  // A visitor's command gets its answer from a later review if the job for it cannot read the pull request.
  const newest = await settle(pull, { ...trouble, snapshotAt: model.snapshotAt }).catch((error) =>
    outage === 'GraphQL is down' && error.status === 502 ? checkRuns.at(-1) : Promise.reject(error),
  );
  world.github.faults.clear();

  const wasReviewed = checkRuns.length > before;
  const present = [...model.present.keys()];
  const isFinished = Object.keys(trouble).length === 0 || (trouble.isQuotaGone && !model.present.has('renamed field'));
  if (wasReviewed && isFinished && newest.head_sha === pull.headSha) present.forEach((bug) => model.found.add(bug));

  for (const check of new Set([pull.checks.at(-1), ...(wasReviewed ? [newest] : [])])) {
    expect(check.status).toBe('completed');
    const open = [...model.found].filter((bug) => !model.mayBeDismissed(bug));
    if (passes(check)) expect(open, 'a check passes with errors open').toEqual([]);
    else expect(idsIn(check.output.summary), 'a red check offers no way out').not.toEqual([]);
  }
  if (wasReviewed && !isFinished && model.settings.incomplete === 'fail' && !model.waivers.includes(pull.headSha)) {
    expect(newest.conclusion, 'an unfinished review passes').toBe('failure');
  }
  if (wasReviewed && !outage) {
    if (present.every((bug) => model.isSurelyDismissed(bug))) expect(newest.conclusion).toBe('success');
    if (present.some((bug) => !model.mayBeDismissed(bug))) expect(newest.conclusion).toBe('failure');
  }
  model.expectNothingSaidTwice();
  expect(answersOn(pull).filter((answer) => !answer.includes('has the id')).length).toBeLessThanOrEqual(
    model.badCommands.length,
  );
}

it(
  'a check passes only once its errors are fixed or dismissed, says nothing twice, and has a way out',
  () =>
    fc.assert(
      fc.asyncProperty(scenario, async ({ settings, firstBugs, steps }) => {
        world.github.deliveries.length = 0;
        const model = new GateModel(settings);
        firstBugs.forEach((bug) => model.toggle(bug));
        await model.open(world.github);
        await settleAndJudge(model);
        for (const { action, outage, choice } of steps) {
          await actions[action](model, choice);
          await settleAndJudge(model, outage, choice);
        }

        // Even while git stays down, doing what the summaries say must open the gate.
        await model.pull.rerun();
        await settleAndJudge(model, 'git is down');
        await followSummary(model);
        await settleAndJudge(model, 'git is down');
        expect(passes(model.pull.checks.at(-1)), 'the way out does not lead out').toBe(true);

        // Once git is back, a redelivery finishes the review.
        redeliver(model.pull);
        await settleAndJudge(model);
        expect(model.pull.checks.at(-1).output.title).not.toMatch(/not reviewed|partial/i);
        expect(answersOn(model.pull).filter((answer) => !answer.includes('has the id'))).toHaveLength(
          model.badCommands.length,
        );
      }),
      { seed, numRuns: runs, endOnFailure: process.env.GATE_SHRINK === undefined, skipEqualValues: true },
    ),
  Math.max(120_000, runs * 30_000),
);
