import type { Client } from '../api/client.js';
import { hasType, isRefusal, messageOf } from '../api/errors.js';
import type { Thread } from '../history/history.js';

/** GraphQL limits the work of one request, and a few dozen mutations can exceed that. */
const batchSize = 5;

/**
 * Resolves the open threads and reopens the resolved ones. Returns why GitHub refused, if it did. Its `viewerCanResolve`
 * can be false for an App that may resolve, so only the answer to the mutation counts.
 */
export async function toggleThreads(client: Client, threads: readonly Thread[]): Promise<string | undefined> {
  let refusal: string | undefined;
  for (let start = 0; start < threads.length; start += batchSize) {
    try {
      await toggleBatch(client, threads.slice(start, start + batchSize));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      if (hasType(error, 'FORBIDDEN')) return 'that needs write access to contents';
      refusal = `GitHub refused (${messageOf(error)})`;
    }
  }
  return refusal;
}

async function toggleBatch(client: Client, threads: readonly Thread[]): Promise<void> {
  const parameters = threads.map((_, index) => `$t${index}: ID!`);
  const fields = threads.map((thread, index) => {
    const mutation = thread.resolvedBy ? 'unresolveReviewThread' : 'resolveReviewThread';
    return `t${index}: ${mutation}(input: { threadId: $t${index} }) { thread { id } }`;
  });
  const variables = Object.fromEntries(threads.map((thread, index) => [`t${index}`, thread.id]));
  await client.mutate(`mutation (${parameters.join(', ')}) { ${fields.join(' ')} }`, variables);
}
