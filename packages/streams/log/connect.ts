import { UsageError } from '../../domain/errors/index.js';
import { type Environment, credentials } from './credentials.js';
import type { Log } from './log.js';

export interface Address {
  /** The folder of the embedded log. It is used unless there are brokers. */
  readonly data: string;
  readonly brokers?: readonly string[] | undefined;
  readonly registry?: string | undefined;
  readonly topicPrefix?: string | undefined;
  readonly replicationFactor?: number | undefined;
  readonly kafka?: KafkaSettings | undefined;
}

/** The config's section of that name. */
export interface KafkaSettings {
  readonly clientId?: string | undefined;
  readonly sessionTimeoutSeconds?: number | undefined;
  readonly compression?: 'none' | 'gzip' | 'snappy' | undefined;
  readonly splitAfterSeconds?: number | undefined;
  readonly topicSettings?: Readonly<Record<string, string | number | boolean | null>> | undefined;
}

const inMs = (seconds: number | undefined) =>
  seconds === undefined ? undefined : Math.round(1000 * seconds);

/** Loads only the log that is asked for. Credentials come from the environment, never from flags or the config. */
export async function connect(
  address: Address,
  logger: { warn(fields: object, message: string): void },
  env: Environment = process.env,
): Promise<Log> {
  const { brokers, registry, topicPrefix = '', replicationFactor, kafka = {} } = address;
  if (!brokers?.length) return (await import('./embedded/index.js')).openEmbeddedLog(address.data);
  if (!registry) throw new UsageError('Kafka needs a schema registry too: give --registry URL.');
  const { openKafkaLog } = await import('./kafka/index.js');
  const { sessionTimeoutSeconds, splitAfterSeconds, ...settings } = kafka;
  return openKafkaLog({
    ...settings,
    brokers: [...brokers],
    registry,
    topicPrefix,
    replicationFactor,
    sessionTimeoutMs: inMs(sessionTimeoutSeconds),
    splitAfterMs: inMs(splitAfterSeconds),
    logger: { warn: (message) => logger.warn({}, message) },
    ...credentials(env),
  });
}
