import type { Client } from '../api/client.js';
import { isRefusal } from '../api/errors.js';
import type { Thread } from '../history/history.js';

const batchSize = 25;

/** Resolves the open threads and reopens the resolved ones. Returns whether GitHub allowed all of it. */
export async function toggleThreads(client: Client, threads: readonly Thread[]): Promise<boolean> {
  const allowed = threads.filter((thread) => thread.canToggle);
  let isComplete = allowed.length === threads.length;
  for (let start = 0; start < allowed.length; start += batchSize) {
    try {
      await toggleBatch(client, allowed.slice(start, start + batchSize));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      isComplete = false;
    }
  }
  return isComplete;
}

async function toggleBatch(client: Client, threads: readonly Thread[]): Promise<void> {
  const parameters = threads.map((_, index) => `$t${index}: ID!`);
  const fields = threads.map((thread, index) => {
    const mutation = thread.resolvedBy ? 'unresolveReviewThread' : 'resolveReviewThread';
    return `t${index}: ${mutation}(input: { threadId: $t${index} }) { thread { id } }`;
  });
  const variables = Object.fromEntries(threads.map((thread, index) => [`t${index}`, thread.id]));
  await client.graphql(`mutation (${parameters.join(', ')}) { ${fields.join(' ')} }`, variables);
}
