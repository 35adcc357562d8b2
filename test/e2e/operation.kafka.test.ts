import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePorts } from '../../packages/local-kafka/index.js';
import { serve } from '../faults/stage.js';
import { POSTING, jsonLines, user } from '../support/cli.js';
import { freshPrefix, kafka, kafkaFlags, ownKafka } from '../support/kafka.js';
import { fixture } from '../support/scratch.js';

const REGISTRY_PASSWORD = 'registry:s3cret';
const WRONG = 'wrong-s3cret';

/** The real registry, behind a proxy that asks for a password as a firm's would. */
async function guarded(registry) {
  const { origin, pathname } = new URL(registry);
  const proxy = createServer((incoming, outgoing) => {
    const { authorization, ...headers } = incoming.headers;
    if (authorization !== `Basic ${btoa(`books:${REGISTRY_PASSWORD}`)}`)
      return void outgoing.writeHead(401).end();
    const relay = (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
    incoming.pipe(request(origin + incoming.url, { method: incoming.method, headers }, relay));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void proxy.close().closeAllConnections());
  await once(proxy, 'listening');
  return `http://127.0.0.1:${proxy.address().port}${pathname}`;
}

describe.skipIf(!kafka)('behind TLS and passwords', () => {
  const own = ownKafka({ secure: true });

  async function secured() {
    const { brokers, caFile, username, password } = own.secure;
    const me = user(kafkaFlags(freshPrefix(), { brokers, registry: await guarded(own.registry) }));
    const env = {
      LOTSTREAM_TLS_CA: readFileSync(caFile, 'utf8'),
      LOTSTREAM_SASL_MECHANISM: 'PLAIN',
      LOTSTREAM_SASL_USERNAME: username,
      LOTSTREAM_SASL_PASSWORD: password,
      LOTSTREAM_REGISTRY_USERNAME: 'books',
      LOTSTREAM_REGISTRY_PASSWORD: REGISTRY_PASSWORD,
      KAFKAJS_LOG_LEVEL: 'debug',
    };
    const expectNoSecretIn = (text) => {
      for (const secret of [password, REGISTRY_PASSWORD, btoa(`books:${REGISTRY_PASSWORD}`), WRONG])
        expect(text.includes(secret)).toBe(false);
    };
    return { me, env, expectNoSecretIn };
  }

  test('credentials come from the environment or from files, and reach no output and no store', async () => {
    const { me, env, expectNoSecretIn } = await secured();
    const fromFiles = { LOTSTREAM_SASL_MECHANISM: 'scram-sha-512' };
    for (const name of Object.keys(env).filter((each) => /_(CA|USERNAME|PASSWORD)$/.test(each)))
      fromFiles[`${name}_FILE`] = me.write(name, `${env[name]}\n`);

    const server = await serve(me, ['ingestor', 'lot-engine', 'journal-writer'], { env: fromFiles });
    const run = await me.attempt(['run', fixture('scenarios/five-rows.csv'), ...POSTING], { env });
    const scram = { ...env, LOTSTREAM_SASL_MECHANISM: 'scram-sha-256' };
    const journal = await me.attempt(['journal'], { env: scram });
    expect([run, journal]).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(JSON.parse(journal.stdout)).toHaveLength(3);

    for (const path of ['/readyz', '/metrics']) expectNoSecretIn(await (await server.get(path)).text());
    server.child.kill('SIGTERM');
    for (const { stdout, stderr } of [run, journal, await server.ended]) expectNoSecretIn(stdout + stderr);
    for (const entry of readdirSync(join(me.dir, '.lotstream'), { recursive: true, withFileTypes: true }))
      if (entry.isFile()) expectNoSecretIn(readFileSync(join(entry.parentPath, entry.name), 'latin1'));
  });

  test('each wrong setting is named, and no password is', async () => {
    const { me, env, expectNoSecretIn } = await secured();
    const cases = [
      [{ LOTSTREAM_SASL_PASSWORD: WRONG }, 1, /^Kafka at \S+ refused the login/],
      [{ LOTSTREAM_SASL_PASSWORD: WRONG, LOTSTREAM_SASL_MECHANISM: 'scram-sha-512' }, 1, /refused the login/],
      [{ LOTSTREAM_REGISTRY_PASSWORD: WRONG }, 1, /^The schema registry at \S+ refused the login/],
      [{ LOTSTREAM_TLS_CA: '', LOTSTREAM_TLS: 'true' }, 1, /^TLS with Kafka at \S+ failed: self.signed/],
      [{ LOTSTREAM_TLS_CA: '' }, 1, /TLS and SASL settings match its listener/],
      [{ LOTSTREAM_SASL_MECHANISM: '' }, 2, /LOTSTREAM_SASL_MECHANISM: one of plain/],
      [{ LOTSTREAM_SASL_PASSWORD_FILE: WRONG }, 2, /not both/],
      [{ LOTSTREAM_SASL_PASSWORD: '', LOTSTREAM_SASL_PASSWORD_FILE: WRONG }, 2, /_FILE cannot be read/],
    ];
    await Promise.all(
      cases.map(async ([change, code, message]) => {
        const outcome = await me.attempt(['status'], { env: { ...env, ...change } });
        expect(outcome).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
        expectNoSecretIn(outcome.stderr);
      }),
    );
  });
});

describe.skipIf(!kafka)('with no broker at the address', () => {
  test('a command says so in one line, and a server in its log', async () => {
    const address = `127.0.0.1:${await freePorts()}`;
    const me = user(kafkaFlags(freshPrefix(), { ...kafka, brokers: [address] }));
    const [run, server] = await Promise.all([me.attempt(['run']), me.attempt(['serve', 'lot-engine'])]);
    const message = `Kafka at ${address} is not reachable (ECONNREFUSED). Check that it runs, and that the address, TLS and SASL settings match its listener.`;
    expect(run).toMatchObject({ code: 1, stdout: '', stderr: `${message}\n` });
    expect(server.code).toBe(1);
    expect(jsonLines(server.stderr)).toMatchObject([{ level: 60, msg: message }]);
  });
});
