import type { FastifyInstance } from 'fastify';
import { pino } from 'pino';
import { LotstreamError, UsageError, codeOf, messageOf } from '../../domain/errors/index.js';
import { type Logger, host } from '../../streams/pipeline/index.js';
import { SERVICE_NAMES } from '../declarations/operating.js';
import { EXIT } from '../output.js';
import type { Action } from '../program.js';
import type { Session } from '../session.js';
import { stopSignal } from '../signals.js';

interface Flags {
  readonly drop?: string;
  readonly port?: number;
  readonly host?: string;
}

const DEFAULT_PORT = 8080;

/** Whatever collects a server's log reads JSON, so its last words are JSON too. */
export const serve: Action<Flags> = async (session, flags, given) => {
  const logger = pino(
    { name: 'lotstream', timestamp: pino.stdTimeFunctions.isoTime },
    pino.destination({ fd: 2, sync: true }),
  );
  session.logger = logger;
  try {
    await runServices(session, flags, given);
  } catch (error) {
    const isExpected = error instanceof LotstreamError;
    logger.fatal(isExpected ? {} : { err: error }, messageOf(error));
    return isExpected ? error.exitCode : EXIT.failure;
  }
  logger.info({}, 'stopped');
  return undefined;
};

async function runServices(session: Session, flags: Flags, given: readonly string[]): Promise<void> {
  const names = new Set<string>(given.length > 0 ? given : SERVICE_NAMES);
  const { logger, config } = session;
  const failed = new AbortController();
  const signal = AbortSignal.any([stopSignal(), failed.signal]);
  const pipeline = await session.open();
  const client = await session.client(pipeline);
  await client.send();
  const services = Object.values(await session.services());
  const dropDir = flags.drop ?? config.drop?.dir;
  const address = flags.host ?? '127.0.0.1';

  const port = flags.port ?? (names.has('console') ? DEFAULT_PORT : undefined);
  const app =
    port === undefined ? undefined : (await import('fastify')).fastify({ forceCloseConnections: true });
  const monitor = app && new (await import('../../monitor/index.js')).Monitor(pipeline, services);
  if (app) monitor?.addRoutes(app);
  const webConsole =
    app && names.has('console')
      ? (await import('./serve-console.js')).addConsole(app, session, client, { address, dropDir })
      : undefined;
  // Someone who named neither a port nor the console wants the pipeline, wherever its console ends up.
  const mayMove = flags.port === undefined && given.length === 0;
  const url = app && (await listen(app, { host: address, port }, mayMove, logger));

  const tasks = services
    .filter(({ name }) => names.has(name))
    .map((service) => host(pipeline, service, { signal, isServer: true, onState: monitor?.onState }));
  tasks.push(session.followSettings(pipeline, signal));
  if (webConsole) tasks.push(webConsole.follow(signal));
  if (dropDir !== undefined && names.has('ingestor')) {
    const { DropFolder } = await import('../../../services/ingestor/drop.js');
    const settleMs = config.drop?.settleSeconds && 1000 * config.drop.settleSeconds;
    tasks.push(new DropFolder(pipeline, session.ingestSettings, { dir: dropDir, settleMs, signal }).watch());
  } else if (flags.drop !== undefined) {
    logger.warn({}, 'The drop folder is not watched here: that is the work of the ingestor.');
  }

  logger.info({ services: [...names], url, tokenFile: webConsole?.tokenFile }, 'started');
  await Promise.all(tasks.map((task) => task.catch((error: unknown) => failed.abort(error))));
  await app?.close();
  failed.signal.throwIfAborted();
}

async function listen(
  app: FastifyInstance,
  at: { host: string; port: number | undefined },
  mayMove: boolean,
  logger: Logger,
): Promise<string> {
  try {
    return await app.listen(at);
  } catch (error) {
    if (!mayMove || codeOf(error) !== 'EADDRINUSE')
      throw new UsageError(
        `Cannot listen on port ${at.port}: ${messageOf(error)}. Choose another with --port.`,
      );
    const url = await app.listen({ ...at, port: 0 });
    logger.warn({ url }, `Port ${at.port} is taken, so the console is at ${url}. Choose a port with --port.`);
    return url;
  }
}
