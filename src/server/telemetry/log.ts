import { getTransformStream } from '@probot/pino';
import { pino, type DestinationStream, type Logger } from 'pino';
import type { Config } from '../config.js';

export type { DestinationStream, Logger };

/** GitHub's tokens, signed JWTs and passwords in URLs. */
const secrets = /\b(gh[opsur]_|github_pat_)[\w.-]+|\beyJ[\w-]+\.[\w-]+\.[\w-]+|(?<=:\/\/[^\s/:@"]*:)[^\s/@"]+(?=@)/g;

export async function createLog(config: Config, destination?: DestinationStream): Promise<Logger> {
  return pino(
    {
      name: 'ghostref',
      level: config.LOG_LEVEL,
      messageKey: config.LOG_MESSAGE_KEY,
      formatters: config.LOG_LEVEL_IN_STRING ? { level: (level) => ({ level }) } : {},
      serializers: { err: describeError, error: describeError },
      hooks: { streamWrite: (line) => line.replace(secrets, '[redacted]') },
    },
    destination ?? (await standardOutput(config)),
  );
}

/** At `debug`, Probot logs whole payloads and request bodies, which hold source. */
export function withoutDebug(log: Logger): Logger {
  return log.isLevelEnabled('debug') ? log.child({}, { level: 'info' }) : log;
}

/** Errors of Octokit and Probot carry the request or the delivery. Only these fields of one are logged. */
function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return String(error);
  const { status, code } = error as { status?: unknown; code?: unknown };
  return { type: error.name, message: error.message, status, code, stack: error.stack };
}

async function standardOutput(config: Config): Promise<DestinationStream> {
  const format = config.LOG_FORMAT ?? (config.NODE_ENV === 'production' ? 'json' : 'pretty');
  if (format === 'json') return process.stdout;
  const pretty = await getTransformStream({ logFormat: 'pretty' });
  pretty.pipe(process.stdout);
  return pretty;
}
