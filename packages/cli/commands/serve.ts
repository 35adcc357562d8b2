import { pino } from 'pino';
import { UsageError } from '../../errors/index.js';
import { host } from '../../pipeline/index.js';
import { type Action, SERVICE_NAMES } from '../program.js';
import { stopSignal } from '../signals.js';

interface Flags {
  readonly drop?: string;
  readonly port?: number;
  readonly host?: string;
}

export const serve: Action<Flags> = async (session, flags, given) => {
  const names = new Set<string>(given.length > 0 ? given : SERVICE_NAMES);
  if (flags.drop !== undefined && !names.has('ingestor'))
    throw new UsageError('--drop needs the ingestor among the services.');
  const logger = (session.logger = pino(
    { name: 'lotstream', timestamp: pino.stdTimeFunctions.isoTime },
    pino.destination({ fd: 2, sync: true }),
  ));
  const failed = new AbortController();
  const signal = AbortSignal.any([stopSignal(), failed.signal]);
  const pipeline = await session.open();
  await (await session.client(pipeline)).send();

  const services = Object.values(await session.services()).filter(({ name }) => names.has(name));
  const tasks = services.map((service) => host(pipeline, service, { signal, isServer: true }));
  const dir = flags.drop ?? session.config.drop?.dir;
  if (dir !== undefined && names.has('ingestor')) {
    const { DropFolder } = await import('../../../services/ingestor/drop.js');
    const settleMs = session.config.drop?.settleSeconds && 1000 * session.config.drop.settleSeconds;
    tasks.push(new DropFolder(pipeline, session.ingestSettings, { dir, settleMs, signal }).watch());
  }

  logger.info({ services: [...names] }, 'started');
  await Promise.all(tasks.map((task) => task.catch((error: unknown) => failed.abort(error))));
  failed.signal.throwIfAborted();
  logger.info({}, 'stopped');
  return undefined;
};
