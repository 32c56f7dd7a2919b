import { expect, test } from 'vitest';
import { defaultSettings, type Settings } from '../../src/review/settings/settings.js';
import { checked, probeWith, script } from './probe.js';

const files = { 'Game/A.cs': script('a?.Style();', 'a?.Hazard();') };
const settingsWith = (settings: Partial<Settings>) => ({ settings: { ...defaultSettings, ...settings } });

const rules = {
  known: probeWith(({ name }) => ({ adviceIf: { style: name === 'Style' } })),
  'worked out late': probeWith(({ name }) => ({ adviceIf: { style: () => name === 'Style' } })),
};

test.each(Object.entries(rules))(
  'advice that is %s is shown only where the settings name the rule',
  async (_, rule) => {
    const levels = async (settings: Partial<Settings>) =>
      (await checked(files, { rules: [rule], ...settingsWith(settings) })).findings.map(({ level }) => level);

    expect(await levels({})).toEqual(['warning']);
    expect(await levels({ rules: { lifetime: 'error' } })).toEqual(['error']);
    expect(await levels({ rules: { probe: 'on' } })).toEqual(['notice', 'warning']);
    expect(await levels({ rules: { probe: 'error' } })).toEqual(['error', 'error']);
    expect(await levels({ overrides: [{ paths: ['Game/**'], rules: { probe: 'on' } }] })).toEqual([
      'notice',
      'warning',
    ]);
    expect(await levels({ overrides: [{ paths: ['Tools/**'], rules: { probe: 'on' } }] })).toEqual(['warning']);
  },
);

test('with `tagConditions`, no condition takes effect and each that holds is named', async () => {
  const rule = probeWith(({ name }) => ({
    dropIf: { known: name === 'Dropped', never: false },
    lowerIf: { late: () => name !== 'Kept' },
  }));
  const files = { 'A.cs': script('a?.Kept();', 'b?.Lowered();', 'c?.Dropped();') };
  const found = async (tagConditions: boolean) =>
    (await checked(files, { rules: [rule], tagConditions })).findings.map(({ level, conditions }) => [
      level,
      conditions,
    ]);
  expect(await found(false)).toEqual([
    ['warning', undefined],
    ['notice', undefined],
  ]);
  expect(await found(true)).toEqual([
    ['warning', []],
    ['warning', ['lower:late']],
    ['warning', ['drop:known', 'lower:late']],
  ]);
});
