import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Workspace } from '../support/workspace.js';

it('`npm pack` prints only the name of its file, which pre-commit before 4.6.1 takes it for', () => {
  const manifest = { name: 'toy', version: '1.0.0', scripts: { prepare: 'node --version' } };
  const { dir } = new Workspace({ 'package.json': JSON.stringify(manifest), '.npmrc': readFileSync('.npmrc') });
  // Under `npm test`, npm's own variables would stand in for the file.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));
  const printed = execSync('npm pack --offline --no-update-notifier', { cwd: dir, env, stdio: 'pipe' });
  expect(printed.toString().trim()).toBe('toy-1.0.0.tgz');
});

it('no locked package asks for a later Node than 20', () => {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  // A range such as `^18.18.0 || >=21` or `>=22`: some part of it must take in a Node 20.
  const takesNode20 = (range: string): boolean =>
    range.split('||').some((part) => {
      const [, sign, major] = /^\s*(>=?|[~^]?)\s*v?(\d+)/.exec(part) ?? [];
      return major === undefined || Number(major) === 20 || (sign.startsWith('>') && Number(major) < 20);
    });
  expect(Object.keys(packages).filter((name) => !takesNode20(packages[name].engines?.node ?? '*'))).toEqual([]);
});
