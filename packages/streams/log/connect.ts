import { readFileSync } from 'node:fs';
import { UsageError, codeOf } from '../../domain/errors/index.js';
import type { Log } from './log.js';

export interface Address {
  /** The folder of the embedded log. It is used unless there are brokers. */
  readonly data: string;
  readonly brokers?: readonly string[] | undefined;
  readonly registry?: string | undefined;
  readonly topicPrefix?: string | undefined;
  readonly replicationFactor?: number | undefined;
}

type Environment = Readonly<Record<string, string | undefined>>;

/** Loads only the log that is asked for. Credentials come from the environment, never from flags or the config. */
export async function connect(
  address: Address,
  logger: { warn(fields: object, message: string): void },
  env: Environment = process.env,
): Promise<Log> {
  const { brokers, registry, topicPrefix = '', replicationFactor } = address;
  if (!brokers?.length) return (await import('./embedded/index.js')).openEmbeddedLog(address.data);
  if (!registry) throw new UsageError('Kafka needs a schema registry too: give --registry URL.');
  const { openKafkaLog } = await import('./kafka/index.js');
  return openKafkaLog({
    brokers: [...brokers],
    registry,
    topicPrefix,
    replicationFactor,
    logger: { warn: (message) => logger.warn({}, message) },
    ...security(env),
  });
}

/** `LOTSTREAM_NAME` itself, or the content of the file that `LOTSTREAM_NAME_FILE` names. */
export function secret(name: string, env: Environment = process.env): string | undefined {
  const [value, path] = [env[`LOTSTREAM_${name}`], env[`LOTSTREAM_${name}_FILE`]];
  if (value && path) throw new UsageError(`Set LOTSTREAM_${name} or LOTSTREAM_${name}_FILE, not both.`);
  if (!path) return value === '' ? undefined : value;
  try {
    return readFileSync(path, 'utf8').replace(/\r?\n$/, '');
  } catch (error) {
    // Not the system's message: it quotes the path, which may be the secret itself, put there by mistake.
    throw new UsageError(`LOTSTREAM_${name}_FILE cannot be read (${codeOf(error) ?? 'not a file'}).`);
  }
}

const MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;

function security(env: Environment) {
  const login = (prefix: string) => {
    const [username, password] = [secret(`${prefix}_USERNAME`, env), secret(`${prefix}_PASSWORD`, env)];
    if (username && password) return { username, password };
    if (!username && !password) return undefined;
    throw new UsageError(`Set both LOTSTREAM_${prefix}_USERNAME and LOTSTREAM_${prefix}_PASSWORD.`);
  };
  const [ca, cert, key] = ['TLS_CA', 'TLS_CERT', 'TLS_KEY'].map((name) => secret(name, env));
  const sasl = login('SASL');
  const mechanism = MECHANISMS.find((name) => name === env.LOTSTREAM_SASL_MECHANISM?.toLowerCase());
  if (sasl ? !mechanism : env.LOTSTREAM_SASL_MECHANISM) {
    throw new UsageError(
      `SASL needs a user name, a password and LOTSTREAM_SASL_MECHANISM: one of ${MECHANISMS.join(', ')}.`,
    );
  }
  return {
    tls: isOn('LOTSTREAM_TLS', env.LOTSTREAM_TLS) || ca || cert ? { ca, cert, key } : undefined,
    sasl: sasl && mechanism && { mechanism, ...sasl },
    registryAuth: login('REGISTRY'),
  };
}

/** A switch in the environment. */
export function isOn(name: string, value: string | undefined): boolean {
  if (/^(1|true|yes|on)$/i.test(value ?? '')) return true;
  if (/^(|0|false|no|off)$/i.test(value ?? '')) return false;
  throw new UsageError(`${name} must be true or false.`);
}
