import { expect, it } from 'vitest';
import { asset, gameObject } from '../support/assets.js';
import { reviewed, useStandIn } from './support/jobs.js';
import { settingsPath } from './support/project.js';

const { open } = useStandIn();
const level = (...documents: string[]) => ({ 'Assets/Level.unity': asset(...documents) });
const heading = 'What changes in scenes and prefabs';

it('tells a change with no hazard in a green check, with links and no comment', async () => {
  const pull = await open(level(gameObject(2, 'Crate')), { onMain: level(gameObject(1, 'Barrel')) });
  const { conclusion, output } = await reviewed(pull);
  expect([conclusion, pull.reviews]).toEqual(['success', []]);
  expect(output.summary).toContain(heading);
  expect(output.summary).toContain(`/blob/${pull.headSha}/Assets/Level.unity#L3) | \`Crate\``);
  expect(output.summary).toMatch(new RegExp(`/blob/(?!${pull.headSha})\\w+/Assets/Level.unity#L3\\) \\| \`Barrel\``));
});

it('can be switched off', async () => {
  const pull = await open(level(gameObject(2, 'Crate')), {
    onMain: { ...level(), [settingsPath]: 'asset-changes: off' },
  });
  const { output } = await reviewed(pull);
  expect(output.summary).not.toMatch(new RegExp(`${heading}|Invalid`));
});
