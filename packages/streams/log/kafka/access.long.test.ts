import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freshPrefix, kafka, openTestLog, ownKafka } from '../../../../test/support/kafka.js';
import { amountSchema, eventually, publisher, put, topic, valuesOf } from '../../../../test/support/log.js';
import { scratch } from '../../../../test/support/scratch.js';
import { hasProgram } from '../../../../test/support/tools.js';
import { LotstreamError, UsageError } from '../../../domain/errors/index.js';
import { connect } from '../connect.js';
import { UnavailableError } from '../log.js';

const WRONG = 'wrong-secret';
const hasOpenssl = hasProgram('openssl', ['version'], '"apt-get install openssl"');

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => (server.close(), server.closeAllConnections());
  onTestFinished(close);
  return { address: `127.0.0.1:${server.address().port}`, close };
}

const failureOf = (options) =>
  openTestLog(options).then(
    () => expect.unreachable(),
    (error) => error,
  );

function expectRefusal(error, pattern) {
  expect(error).toBeInstanceOf(LotstreamError);
  expect(error).not.toBeInstanceOf(UnavailableError);
  expect(error.message).toMatch(pattern);
  expect(inspect(error, { depth: 20 })).not.toContain(WRONG);
}

describe.skipIf(!kafka)('opening', () => {
  test('says plainly which server is not there, and needs only one broker of the list', async () => {
    const { address, close } = await serve();
    close();
    const failures = await Promise.all([
      failureOf({ brokers: [address] }),
      failureOf({ registry: `http://${address}` }),
    ]);
    for (const failure of failures) expect(failure).toBeInstanceOf(UnavailableError);
    expect(failures[0].message).toContain(`Kafka at ${address} is not reachable (ECONNREFUSED)`);
    expect(failures[1].message).toMatch(
      `registry at http://${address} is not reachable (connect ECONNREFUSED`,
    );
    expect(await (await openTestLog({ brokers: [address, ...kafka.brokers] })).partitions('a')).toBe(0);
  });

  test('gives up on servers that accept a connection and stay silent', async () => {
    const server = createServer(() => {})
      .on('clientError', () => {})
      .listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    const address = `127.0.0.1:${server.address().port}`;
    const failures = await Promise.all([
      failureOf({ brokers: [address] }),
      failureOf({ registry: `http://${address}` }),
    ]);
    for (const failure of failures) expect(failure.message).toMatch(/is not reachable \(no answer in \d s\)/);
  });

  test('refuses malformed settings without repeating them', async () => {
    const registries = ['registry:8081', kafka.registry.replace('//', `//user:${WRONG}@`)];
    const settings = [
      { brokers: [] },
      { brokers: ['kafka'] },
      { topicPrefix: 'a b' },
      ...registries.map((registry) => ({ registry })),
    ];
    for (const options of settings) {
      const failure = await failureOf(options);
      expect(failure).toBeInstanceOf(UsageError);
      expect(failure.message).not.toContain(WRONG);
    }
    expectRefusal(await failureOf({ registry: `${kafka.registry}/wrong` }), /Check its path/);
  });
});

describe.skipIf(!kafka)('the registry', () => {
  test('is reached with credentials, and wrong ones are refused for good', async () => {
    const real = new URL(kafka.registry);
    const proxy = await serve((incoming, outgoing) => {
      const { authorization, ...headers } = incoming.headers;
      if (authorization !== `Basic ${btoa('books:p@ss:word')}`) return void outgoing.writeHead(401).end();
      const relay = (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
      incoming.pipe(request(real.origin + incoming.url, { method: incoming.method, headers }, relay));
    });
    const registry = `http://${proxy.address}${real.pathname}/`;
    const open = () => openTestLog({ registry, registryAuth: { username: 'books', password: 'p@ss:word' } });
    const id = await (await open()).registry.register('a', amountSchema(2));
    expect(JSON.parse(await (await open()).registry.schema(id))).toEqual(JSON.parse(amountSchema(2)));
    expectRefusal(await failureOf({ registry }), /refused the login/);
    expectRefusal(
      await failureOf({ registry, registryAuth: { username: 'books', password: WRONG } }),
      /refused the login/,
    );
  });

  test('names a subject after its topic, and refuses a schema that could not read what is there', async () => {
    const topicPrefix = freshPrefix();
    const { registry } = await openTestLog({ topicPrefix });
    await registry.register('a', amountSchema(2));
    expect(await (await fetch(`${kafka.registry}/subjects`)).json()).toContain(`${topicPrefix}a-value`);
    const failure = await registry
      .register('a', amountSchema(2).replace('amount', 'renamed'))
      .catch((error) => error);
    expectRefusal(failure, /not compatible/);
  });
});

describe.skipIf(!kafka)('a broker with TLS and SASL', () => {
  const own = ownKafka({ secure: true });
  const settings = (sasl = {}) => {
    const { brokers, caFile, username, password } = own.secure;
    return {
      brokers,
      tls: { ca: readFileSync(caFile, 'utf8') },
      sasl: { mechanism: 'plain', username, password, ...sasl },
    };
  };

  test.each(['plain', 'scram-sha-256', 'scram-sha-512'])(
    'takes %s, and refuses a wrong password for good',
    async (mechanism) => {
      const log = await openTestLog(settings({ mechanism }));
      await log.ensureTopics([topic('a')]);
      await put(await log.writer({ service: 'publisher', partition: 0 }), 'a', 'private');
      expect(await valuesOf(log, 'a')).toEqual(['private']);
      expectRefusal(await failureOf(settings({ mechanism, password: WRONG })), /refused the login/);
    },
  );

  const jwt = (seconds) =>
    [{ alg: 'none' }, { sub: 'lotstream', exp: Date.now() / 1000 + seconds }]
      .map((part) => `${Buffer.from(JSON.stringify(part)).toString('base64url')}.`)
      .join('');
  const fromEnvironment = async (brokers, env) => {
    const address = { ...kafka, brokers, topicPrefix: freshPrefix() };
    const log = await connect(address, { warn() {} }, { LOTSTREAM_TLS_CA_FILE: own.secure.caFile, ...env });
    onTestFinished(() => log.close());
    await log.ensureTopics([topic('a')]);
    await put(await log.writer(publisher), 'a', 'private');
    expect(await valuesOf(log, 'a')).toEqual(['private']);
    return log;
  };

  test('takes OAUTHBEARER, with a token that is fetched again as it expires', async () => {
    const { brokers } = own.secure;
    const oauth = (env) => fromEnvironment(brokers, { LOTSTREAM_SASL_MECHANISM: 'OAUTHBEARER', ...env });
    await oauth({
      LOTSTREAM_SASL_TOKEN_COMMAND: `echo ${jwt(600)}`,
      LOTSTREAM_SASL_EXTENSIONS: 'cluster=a=b',
    });
    const expired = jwt(-60);
    const refusal = await oauth({ LOTSTREAM_SASL_TOKEN: expired }).catch((error) => error);
    expectRefusal(refusal, /refused the login.*invalid_token/);
    expect(inspect(refusal)).not.toContain(expired);
    await expect(oauth({ LOTSTREAM_SASL_TOKEN_COMMAND: 'exit 3' })).rejects.toThrow(
      'COMMAND ended with code 3',
    );

    const path = join(scratch(), 'token');
    const renew = () => {
      writeFileSync(`${path}.new`, jwt(4));
      renameSync(`${path}.new`, path);
    };
    renew();
    const renewing = setInterval(renew, 200);
    onTestFinished(() => clearInterval(renewing));
    const log = await eventually(() => oauth({ LOTSTREAM_SASL_TOKEN_FILE: path }));
    await sleep(4500);
    await eventually(async () => put(await log.writer(publisher), 'a', 'later'));
    expect(await valuesOf(log, 'a')).toContain('later');
  });

  test.skipIf(!hasOpenssl)(
    'takes a client certificate, and refuses to go on without the right one',
    async () => {
      const { certificateBrokers, caFile, password } = own.secure;
      const openssl = (...args) => execFileSync('openssl', args, { encoding: 'utf8', stdio: 'pipe' });
      const key = openssl(
        'pkcs12',
        '-in',
        join(own.dir, 'keystore.p12'),
        '-passin',
        `pass:${password}`,
        '-nocerts',
        '-nodes',
      );
      await fromEnvironment(certificateBrokers, { LOTSTREAM_TLS_CERT_FILE: caFile, LOTSTREAM_TLS_KEY: key });

      const stranger = openssl(
        'req',
        '-x509',
        '-newkey',
        'rsa:2048',
        '-nodes',
        '-subj',
        '/CN=stranger',
        '-keyout',
        '-',
      );
      for (const env of [{}, { LOTSTREAM_TLS_CERT: stranger, LOTSTREAM_TLS_KEY: stranger }])
        await expect(fromEnvironment(certificateBrokers, env)).rejects.toThrow(/TLS/);
    },
  );

  test('is not trusted without its certificate', async () => {
    expectRefusal(
      await failureOf({ ...settings(), tls: {} }),
      /TLS with Kafka at .* failed: self.signed certificate/,
    );
    expectRefusal(
      await failureOf({ ...settings(), tls: { cert: WRONG, key: WRONG } }),
      /certificate or key cannot be used/,
    );
  });

  test('points to the settings when TLS or SASL is left out', async () => {
    const failures = await Promise.all(
      ['tls', 'sasl'].map((left) => failureOf({ ...settings(), [left]: undefined })),
    );
    for (const { message } of failures) expect(message).toContain('TLS and SASL settings');
  });
});
