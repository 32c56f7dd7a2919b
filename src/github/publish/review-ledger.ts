// A token cannot write check runs, so token mode keeps its ledger in the body of its first review. An edit notifies nobody.
import type { Client } from '../api/client.js';
import type { Review } from '../history/history.js';
import { type Ledger, writeLedger } from '../marks/ledger.js';
import { longestBody } from '../marks/marker.js';

export async function saveLedgerIn(
  review: Pick<Review, 'id' | 'body'>,
  ledger: Ledger,
  client: Client,
  number: number,
): Promise<void> {
  const [marker, ...rest] = review.body.replace(/\r?\n<!-- ghostref:v1 ledger [\w-]* -->/, '').split(/\r?\n/);
  const room = longestBody - Buffer.byteLength([marker, '', ...rest].join('\n'));
  const body = [marker, writeLedger(ledger, room), ...rest].join('\n');
  if (body === review.body) return;
  await client.update((api, target) =>
    api.pulls.updateReview({ ...target, pull_number: number, review_id: review.id, body }),
  );
}
