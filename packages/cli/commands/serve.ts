import { pino } from 'pino';
import { LotstreamError, UsageError, messageOf } from '../../errors/index.js';
import { host } from '../../pipeline/index.js';
import { EXIT } from '../output.js';
import { type Action, SERVICE_NAMES } from '../program.js';
import { stopSignal } from '../signals.js';

interface Flags {
  readonly drop?: string;
  readonly port?: number;
  readonly host?: string;
}

export const serve: Action<Flags> = async (session, flags, given) => {
  const logger = pino(
    { name: 'lotstream', timestamp: pino.stdTimeFunctions.isoTime },
    pino.destination({ fd: 2, sync: true }),
  );
  session.logger = logger;
  return untilStopped(session, flags, given).catch((error: unknown) => {
    if (error instanceof UsageError) throw error;
    const stack = error instanceof Error && !(error instanceof LotstreamError) ? error.stack : undefined;
    logger.fatal({ stack }, messageOf(error));
    return EXIT.failure;
  });
};

const untilStopped: Action<Flags> = async (session, flags, given) => {
  const names = new Set<string>(given.length > 0 ? given : SERVICE_NAMES);
  const { logger } = session;
  const failed = new AbortController();
  const signal = AbortSignal.any([stopSignal(), failed.signal]);
  const pipeline = await session.open();
  await (await session.client(pipeline)).send();
  const services = Object.values(await session.services());

  const port = flags.port ?? (names.has('console') ? 8080 : undefined);
  const app =
    port === undefined ? undefined : (await import('fastify')).fastify({ forceCloseConnections: true });
  const monitor = app && new (await import('../../monitor/index.js')).Monitor(pipeline, services);
  if (app) monitor?.addRoutes(app);
  const url = await app?.listen({ port, host: flags.host ?? '127.0.0.1' }).catch((error: unknown) => {
    throw new UsageError(`Cannot listen on port ${port}: ${messageOf(error)}. Choose another with --port.`);
  });

  const tasks = services
    .filter(({ name }) => names.has(name))
    .map((service) => host(pipeline, service, { signal, isServer: true, onState: monitor?.onState }));
  const dir = flags.drop ?? session.config.drop?.dir;
  if (dir !== undefined && names.has('ingestor')) {
    const { DropFolder } = await import('../../../services/ingestor/drop.js');
    const settleMs = session.config.drop?.settleSeconds && 1000 * session.config.drop.settleSeconds;
    tasks.push(new DropFolder(pipeline, session.ingestSettings, { dir, settleMs, signal }).watch());
  } else if (flags.drop !== undefined) {
    logger.warn({}, 'The drop folder is not watched here: that is the work of the ingestor.');
  }

  logger.info({ services: [...names], url }, 'started');
  await Promise.all(tasks.map((task) => task.catch((error: unknown) => failed.abort(error))));
  await app?.close();
  failed.signal.throwIfAborted();
  logger.info({}, 'stopped');
  return undefined;
};
