import { expect, it } from 'vitest';
import { reviewed, routes, useStandIn } from './support/jobs.js';
import { hazard, turret } from './support/project.js';

const world = useStandIn();

it('still comments when one slow diff follows two outages', async () => {
  const pull = await world.open(turret(hazard('target')));
  world.github.faults.once(routes.files, 'error', 2);
  world.github.faults.once(routes.files, 'slow-diff');
  await reviewed(pull);
  expect(pull.comments).toHaveLength(1);
});

it('concludes the check of an earlier head, also when the findings can only be annotated', async () => {
  const pull = await world.open(turret(hazard('target')));
  const abandoned = Object.assign(await reviewed(pull), { status: 'in_progress', conclusion: null });
  await pull.push(turret(hazard('target'), hazard('other')));
  world.github.faults.once(routes.files, 'slow-diff', 10);
  expect((await reviewed(pull)).annotations).not.toEqual([]);
  expect(abandoned.conclusion).toBe('cancelled');
});
