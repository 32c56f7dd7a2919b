import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `probe` gives a truthy value. */
export async function until<T>(what: string, probe: () => T, timeoutMs = 100_000): Promise<NonNullable<T>> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const value = probe();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}.`);
    await sleep(15);
  }
}
