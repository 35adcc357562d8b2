import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { quiet } from '../../../../test/support/embedded.js';
import { freshPrefix, kafka, openTestLog } from '../../../../test/support/kafka.js';
import { amountSchema, eventually } from '../../../../test/support/log.js';
import { scratch } from '../../../../test/support/scratch.js';
import { MOVEMENTS } from '../../events/index.js';
import { Pipeline, host, readAll } from '../../pipeline/index.js';
import { UnavailableError } from '../log.js';

/** The real registry behind a proxy. While `proxy.refusal` gives a status, that is the answer. */
async function behindProxy() {
  const { origin, pathname } = new URL(kafka.registry);
  const proxy = { refusal: () => undefined };
  const server = createServer((incoming, outgoing) => {
    const [status, more] = proxy.refusal(incoming) ?? [];
    if (status) return void outgoing.writeHead(status, more).end('says the proxy');
    const { headers } = incoming;
    delete headers.authorization;
    const relay = (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
    incoming.pipe(request(origin + incoming.url, { method: incoming.method, headers }, relay));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  return Object.assign(proxy, { registry: `http://127.0.0.1:${server.address().port}${pathname}` });
}

describe.skipIf(!kafka)('the registry', () => {
  test.each([401, 404])('is asked again after a passing %i', async (status) => {
    const id = await (await openTestLog()).registry.register('a', amountSchema(2));
    const proxy = await behindProxy();
    const { registry } = await openTestLog({ registry: proxy.registry });
    let left = 5;
    proxy.refusal = () => (left-- > 0 ? [status] : undefined);
    expect(await registry.schema(id)).toBe(amountSchema(2));
  });

  test('that denies a schema for longer halts a partition, which goes on once it is back', async () => {
    const [proxy, topicPrefix] = [await behindProxy(), freshPrefix()];
    await Pipeline.open({ log: await openTestLog({ topicPrefix }), dataDir: scratch(), logger: quiet });
    const open = () => openTestLog({ topicPrefix, registry: proxy.registry, patienceMs: 3000 });
    const pipeline = await Pipeline.open({ log: await open(), dataDir: scratch(), logger: quiet });
    const forgetful = await open();
    pipeline.log.registry.schema = (id) => forgetful.registry.schema(id);
    const work = async ({ log }, _, { onReady }) => onReady(await readAll(log, MOVEMENTS));
    const [states, stop] = [[], new AbortController()];
    proxy.refusal = () => [404];
    const hosting = { signal: stop.signal, isServer: true, onState: (...[, , state]) => states.push(state) };
    const hosted = host(pipeline, { name: 'reader', input: MOVEMENTS.name, work }, hosting);
    await eventually(() => expect(states).toContain('halted'));
    proxy.refusal = () => undefined;
    await eventually(() => expect(states).toContain('ready'));
    stop.abort();
    await hosted;
  });

  test('is left alone for as long as Retry-After says, and its 400 is a refusal', async () => {
    const proxy = await behindProxy();
    const { registry } = await openTestLog({ registry: proxy.registry });
    const times = [];
    proxy.refusal = () => (times.push(Date.now()) === 1 ? [429, { 'retry-after': '1' }] : undefined);
    await registry.register('a', amountSchema(2));
    expect(times[1] - times[0]).toBeGreaterThan(990);

    proxy.refusal = () => [400];
    const failure = await registry.register('b', amountSchema(2)).catch((error) => error);
    expect(failure).not.toBeInstanceOf(UnavailableError);
    expect(failure.message).toMatch(/refused a request with status 400. says the proxy$/);
  });

  test('takes a bearer token, and holds new versions of a subject to all earlier ones', async () => {
    const [proxy, topicPrefix] = [await behindProxy(), freshPrefix()];
    proxy.refusal = ({ headers }) => (headers.authorization === 'Bearer abc' ? undefined : [401]);
    await expect(openTestLog({ registry: proxy.registry })).rejects.toThrow('refused the login');
    const log = await openTestLog({
      topicPrefix,
      registry: proxy.registry,
      registryToken: async () => 'abc',
    });
    await log.registry.register('a', amountSchema(2));
    const rule = await (await fetch(`${kafka.registry}/config/${topicPrefix}a-value`)).json();
    expect(rule).toEqual({ compatibilityLevel: 'BACKWARD_TRANSITIVE' });
  });
});
