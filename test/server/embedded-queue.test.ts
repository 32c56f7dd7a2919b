import { describe, expect, it, onTestFinished } from 'vitest';
import { EmbeddedQueue } from '../../src/server/queue/embedded-queue.js';
import { reviewJob } from './support/fixtures.js';
import { queueContract, recorder } from './support/queue-contract.js';

describe('the embedded queue', () => {
  queueContract(async () => {
    const queue = new EmbeddedQueue();
    onTestFinished(() => queue.close(0));
    return queue;
  });

  it('also finishes the waiting jobs when it closes, since no other process can', async () => {
    const queue = new EmbeddedQueue();
    const consumer = recorder(() => new Promise((resolve) => setTimeout(resolve, 5)));
    queue.consume(consumer, 1);
    for (const pull of [1, 2, 3]) await queue.add(reviewJob(pull));
    await queue.close(60_000);
    expect(consumer.ran).toHaveLength(3);
  });
});
