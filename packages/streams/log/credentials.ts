import { exec } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { UsageError, codeOf } from '../../domain/errors/index.js';
import { UnavailableError } from './log.js';

export type Environment = Readonly<Record<string, string | undefined>>;

const MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512', 'oauthbearer'] as const;
const TOKEN_COMMAND_MS = 7_000;
/** A process opens many connections at once, and each logs in. */
const TOKEN_REUSE_MS = 10_000;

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

/** How to reach and log in to the brokers and the registry. */
export function credentials(env: Environment) {
  const [ca, cert, key] = ['TLS_CA', 'TLS_CERT', 'TLS_KEY'].map((name) => secret(name, env));
  if (Boolean(cert) !== Boolean(key))
    throw new UsageError('Set both LOTSTREAM_TLS_CERT and LOTSTREAM_TLS_KEY.');
  const [registryAuth, registryToken] = [login('REGISTRY', env), tokenSource('REGISTRY_TOKEN', env)];
  if (registryAuth && registryToken)
    throw new UsageError('Give the registry a password or a token, not both.');
  return {
    tls: isOn('LOTSTREAM_TLS', env.LOTSTREAM_TLS) || ca || cert ? { ca, cert, key } : undefined,
    sasl: sasl(env),
    registryAuth,
    registryToken,
  };
}

function sasl(env: Environment) {
  const [user, token] = [login('SASL', env), tokenSource('SASL_TOKEN', env)];
  const mechanism = MECHANISMS.find((name) => name === env.LOTSTREAM_SASL_MECHANISM?.toLowerCase());
  if (!user && !token && !env.LOTSTREAM_SASL_MECHANISM) return undefined;
  if (mechanism === 'oauthbearer' && token) return { mechanism, token, extensions: extensions(env) };
  if (mechanism && mechanism !== 'oauthbearer' && user) return { mechanism, ...user };
  throw new UsageError(
    `SASL needs LOTSTREAM_SASL_MECHANISM: one of ${MECHANISMS.join(', ')}. The last takes a token, and the others a user name and a password.`,
  );
}

function login(prefix: string, env: Environment) {
  const [username, password] = [secret(`${prefix}_USERNAME`, env), secret(`${prefix}_PASSWORD`, env)];
  if (username && password) return { username, password };
  if (!username && !password) return undefined;
  throw new UsageError(`Set both LOTSTREAM_${prefix}_USERNAME and LOTSTREAM_${prefix}_PASSWORD.`);
}

function extensions(env: Environment): Record<string, string> {
  const pairs = (env.LOTSTREAM_SASL_EXTENSIONS ?? '').split(',').filter(Boolean);
  if (!pairs.every((pair) => /^[A-Za-z]+=[ -~]+$/.test(pair)))
    throw new UsageError('LOTSTREAM_SASL_EXTENSIONS must be like name=value,name=value.');
  return Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/, 2) as [string, string]));
}

/** Tokens expire, so a file is read and a command is run again whenever one is needed. */
function tokenSource(name: string, env: Environment): (() => Promise<string>) | undefined {
  const command = env[`LOTSTREAM_${name}_COMMAND`];
  const isGiven = secret(name, env) !== undefined;
  if (command && isGiven) throw new UsageError(`Set LOTSTREAM_${name}_COMMAND or give the token, not both.`);
  if (!command)
    return isGiven ? () => Promise.resolve().then(() => checked(name, secret(name, env) ?? '')) : undefined;
  let last: { token: Promise<string>; at: number } | undefined;
  const run = async () => {
    const { stdout } = await promisify(exec)(command, { timeout: TOKEN_COMMAND_MS }).catch(
      (error: unknown) => {
        last = undefined;
        // Not its output, which may hold a secret.
        const { code } = error as { code?: number | null };
        throw new UnavailableError(
          `LOTSTREAM_${name}_COMMAND ${code ? `ended with code ${code}` : 'took too long'}.`,
        );
      },
    );
    return checked(name, stdout);
  };
  return () => {
    if (!last || performance.now() - last.at > TOKEN_REUSE_MS) last = { token: run(), at: performance.now() };
    return last.token;
  };
}

function checked(name: string, text: string): string {
  if (/^[\w.~+/=-]+$/.test(text.trim())) return text.trim();
  throw new UsageError(
    `What was given for LOTSTREAM_${name} is not a bearer token: it must be one word, with nothing around it.`,
  );
}

/** A switch in the environment. */
export function isOn(name: string, value: string | undefined): boolean {
  if (/^(1|true|yes|on)$/i.test(value ?? '')) return true;
  if (/^(|0|false|no|off)$/i.test(value ?? '')) return false;
  throw new UsageError(`${name} must be true or false.`);
}
