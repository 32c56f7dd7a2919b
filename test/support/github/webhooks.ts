import { createHmac, randomUUID } from 'node:crypto';

export interface Delivery {
  readonly id: string;
  readonly event: string;
  readonly payload: any;
}

export function newDelivery(event: string, payload: object): Delivery {
  return { id: randomUUID(), event, payload };
}

/** Sends a signed webhook. The status is 0 when nothing answered within GitHub's ten seconds. */
export async function send(delivery: Delivery, url: string, secret: string): Promise<{ status: number; ms: number }> {
  if (!['127.0.0.1', 'localhost', '[::1]'].includes(new URL(url).hostname)) {
    throw new Error(`The stand-in delivers to loopback only, not to ${url}.`);
  }
  const body = JSON.stringify(delivery.payload);
  const headers = {
    'content-type': 'application/json',
    'x-github-event': delivery.event,
    'x-github-delivery': delivery.id,
    'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
  };
  const start = performance.now();
  try {
    const response = await fetch(url, { method: 'POST', headers, body, signal: AbortSignal.timeout(10_000) });
    await response.arrayBuffer();
    return { status: response.status, ms: performance.now() - start };
  } catch {
    return { status: 0, ms: performance.now() - start };
  }
}
