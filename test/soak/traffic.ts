import { hazard, project } from '../server/support/project.js';
import type { Delivery, Pull, StandIn } from '../support/github/index.js';

const PUSHES_PER_PULL = 3;
const PULLS_PER_REPOSITORY = 10;
/** So few pull requests are active at once that pushes arrive while their reviews run. */
const ACTIVE_PULLS = 4;
/** Deliveries wait in a window of this size, and leave it in any order. */
const WINDOW = 6;

/** Developers who each add one hazard with every push, and a GitHub that repeats and reorders their deliveries. */
export class Traffic {
  /** The files that must each end with one comment. */
  readonly expected = new Map<Pull, string[]>();
  private readonly window: Delivery[] = [];
  private readonly active: Pull[] = [];
  private pushes = 0;

  constructor(
    private readonly github: StandIn,
    private readonly size: { pulls: number; deliveries: number },
    private seed: number,
  ) {
    if (size.deliveries < this.allPushes) throw new Error(`Ask for at least ${this.allPushes} deliveries.`);
    github.holdWebhooks = true;
  }

  /** The deliveries, each made only when the one before has been taken. */
  async *deliveries(): AsyncGenerator<Delivery> {
    const { deliveries } = this.github;
    for (let made = 0; made < this.size.deliveries; made++) {
      const isPushDue = this.pushes * this.size.deliveries <= made * this.allPushes && this.pushes < this.allPushes;
      if (isPushDue) await this.push();
      // Otherwise, a recent delivery comes once more.
      this.window.push(deliveries.at(isPushDue ? -1 : -1 - this.below(Math.min(deliveries.length, 20)))!);
      if (this.window.length === WINDOW) yield* this.window.splice(this.below(WINDOW), 1);
    }
    yield* this.window.reverse();
  }

  private get allPushes(): number {
    return this.size.pulls * PUSHES_PER_PULL;
  }

  private async push(): Promise<void> {
    const files = hazard(`Turret${++this.pushes}`);
    if (this.active.length < ACTIVE_PULLS && this.expected.size < this.size.pulls) return this.open(files);

    const index = this.below(this.active.length);
    const pull = this.active[index]!;
    await pull.push(files);
    if (this.expected.get(pull)!.push(...Object.keys(files)) === PUSHES_PER_PULL) this.active.splice(index, 1);
  }

  private async open(files: Record<string, string>): Promise<void> {
    const { github } = this;
    const number = this.below(Math.ceil(this.size.pulls / PULLS_PER_REPOSITORY));
    const name = `studio${number % 3}/game${number}`;
    const known = github.repositories.find(({ fullName }) => fullName === name);
    const repository = known ?? (await github.createRepository(name, project));
    const pull = await repository.openPull({ files, fork: this.below(5) === 0 });
    this.expected.set(pull, Object.keys(files));
    this.active.push(pull);
  }

  /** Park and Miller's generator, so that a seed gives the same traffic again. */
  private below(limit: number): number {
    this.seed = (this.seed * 48_271) % 2_147_483_647;
    return this.seed % limit;
  }
}
