import { access, constants } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { startApp, type RunningApp } from './app.js';
import { hasCredentials, readConfig, type Environment, type Role } from './config.js';
import { listen } from './http/listen.js';
import { readEnvFile, writeEnvFile } from './setup/env-file.js';
import { Registration } from './setup/registration.js';
import { createLog } from './telemetry/log.js';

/** Runs the App until a signal stops it. Without credentials, it first leads through registering one. */
export async function serve({ role = 'all' }: { role?: Role | undefined } = {}): Promise<void> {
  const envFile = resolve('.env');
  const given = Object.fromEntries(Object.entries(process.env).filter(([, value]) => value));
  const env = { ...(await readEnvFile(envFile)), ...given };

  if (hasCredentials(env)) return stopOnSignal(await startApp({ env, role }));
  // Whoever opens the registration page first gets the server, so it must not appear by accident.
  if (env.NODE_ENV === 'production' || role !== 'all') {
    throw new Error(
      'APP_ID, PRIVATE_KEY and WEBHOOK_SECRET are not set. To register an App, run `ghostref serve` with no role ' +
        'and without NODE_ENV=production.',
    );
  }
  await registerThenStart(env, envFile);
}

async function registerThenStart(env: Environment, envFile: string): Promise<void> {
  const config = readConfig(env);
  const log = await createLog(config);
  // GitHub shows the private key only once.
  await access(dirname(envFile), constants.W_OK).catch((cause: unknown) => {
    throw new Error(`The credentials could not be saved in ${envFile}. Start in a folder that can be written.`, {
      cause,
    });
  });

  const restartAsApp = async (variables: Environment): Promise<void> => {
    await listener.close();
    stopOnSignal(await startApp({ env: { ...env, ...variables, PORT: String(listener.port) } }));
  };
  const registration = new Registration(config, async (variables) => {
    await writeEnvFile(envFile, variables);
    log.info(`The App is registered, and its credentials are in ${envFile}`);
    restartAsApp(variables).catch((err: unknown) => {
      log.fatal({ err }, 'The App could not start');
      process.exitCode = 2;
    });
  });
  const listener = await listen(config, log, [registration.handler]);
  log.info(`No App is registered yet. Open ${listener.url} to register one.`);
}

function stopOnSignal(app: RunningApp): void {
  let isStopping = false;
  const stop = (signal: NodeJS.Signals): void => {
    // npm passes on the terminal's signal, so one Ctrl-C can arrive twice.
    if (isStopping) return;
    isStopping = true;
    app.log.info({ signal }, 'Finishing the work in hand');
    app.stop().then(
      () => process.exit(0),
      (err: unknown) => {
        app.log.fatal({ err }, 'The App did not stop cleanly');
        process.exit(2);
      },
    );
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
}
