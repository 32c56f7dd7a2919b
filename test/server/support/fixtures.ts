import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Job } from '../../../src/github/service.js';

export { hazard, project } from './project.js';

/** A folder that is deleted when the test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'ghostref-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export function filesUnder(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile());
}

export function textUnder(folder: string): string {
  return filesUnder(folder)
    .map((path) => readFileSync(path, 'latin1'))
    .join('\n');
}

export function reviewJob(pull: number, more: Partial<Job> = {}): Job {
  const installationId = more.installationId ?? 1;
  const repository = { id: installationId * 10, owner: 'acme', name: 'game' };
  const job = { kind: 'review', installationId, repository, deliveryId: 'd', pull, headSha: 'a', force: false };
  return { ...job, ...more } as Job;
}

/** Holds up whoever awaits `passed`, until the test opens it. */
export function gate(): { passed: Promise<void>; open: () => void } {
  let open!: () => void;
  return { passed: new Promise((resolve) => (open = () => resolve())), open };
}
