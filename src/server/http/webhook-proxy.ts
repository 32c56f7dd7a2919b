import type { Logger } from '../telemetry/log.js';

/** Forwards deliveries from a smee channel, for a machine that GitHub cannot reach. Gives the function that stops it. */
export async function startWebhookProxy(source: string, target: string, log: Logger): Promise<() => Promise<void>> {
  const { SmeeClient } = await import('smee-client');
  const logger = { info: (text: string) => log.debug(text), error: (text: unknown) => log.warn(String(text)) };
  const client = new SmeeClient({ source, target, logger });
  client.start().catch((err: unknown) => log.error({ err }, 'WEBHOOK_PROXY_URL cannot be reached'));
  return () => client.stop();
}
