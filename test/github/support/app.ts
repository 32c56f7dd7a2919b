import { afterAll, afterEach, beforeAll } from 'vitest';
import type { CheckRun, Pull } from '../../support/github/index.js';
import { type Stage, startStage } from '../../support/github/stage.js';
import { opener, resetAfterTest } from './jobs.js';

/** Gives a test file the real App, which the stand-in drives over HTTP with signed webhooks. */
export function useApp() {
  const world = {
    stage: undefined as unknown as Stage,
    get github() {
      return world.stage.github;
    },
    open: opener(() => world.stage.github),
    /** Waits until the App has nothing left to do, and gives the head's newest check. */
    async settled(pull: Pull): Promise<CheckRun> {
      await world.stage.app.idle();
      return pull.checks.at(-1)!;
    },
  };
  beforeAll(async () => void (world.stage = await startStage()));
  afterEach(() => resetAfterTest(world.github));
  afterAll(() => world.stage.stop());
  return world;
}
