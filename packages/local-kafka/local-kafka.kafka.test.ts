import { spawn } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { kafka, openTestLog, ownKafka } from '../../test/support/kafka.js';
import { amountSchema, put, topic, valuesOf } from '../../test/support/log.js';
import { scratch } from '../../test/support/scratch.js';
import { UsageError } from '../domain/errors/index.js';
import { freePorts, killLocalServer, startLocalKafka, stopLocalKafka } from './index.js';
import { isFree } from './ports.js';

const elsewhere = async () => ({ dir: scratch(), port: await freePorts(), registryPort: await freePorts() });

/** Puts a shell script before the real program of that name. */
function standIn(program, script) {
  const bin = scratch();
  writeFileSync(join(bin, program), `#!/bin/sh\n${script}\n`);
  chmodSync(join(bin, program), 0o755);
  vi.stubEnv('PATH', `${bin}:${process.env.PATH}`);
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!kafka)('local Kafka', () => {
  const own = ownKafka();
  const pids = () => ['broker-1', 'registry'].map((name) => readFileSync(join(own.dir, name, 'pid'), 'utf8'));

  test('started again, even twice at once, stays as it is', async () => {
    const before = pids();
    const { brokers, registry } = own;
    expect(await Promise.all([startLocalKafka(own), startLocalKafka(own)])).toEqual([
      { brokers, registry },
      { brokers, registry },
    ]);
    expect(pids()).toEqual(before);
  });

  test('refuses other ports while it runs, another size, and ports that cannot be', async () => {
    await expect(startLocalKafka({ ...own, port: await freePorts() })).rejects.toThrow('Stop it first');
    await expect(startLocalKafka({ ...own, nodes: 3, port: await freePorts(3) })).rejects.toThrow(
      'holds a cluster of 1',
    );
    for (const port of [0, 65_536, NaN, own.registryPort]) {
      await expect(startLocalKafka({ ...own, dir: scratch(), port })).rejects.toThrow(UsageError);
    }
  });

  test('names a port that is in use', async () => {
    await expect(startLocalKafka({ ...(await elsewhere()), port: own.port })).rejects.toThrow(
      `127.0.0.1:${own.port}: the port is in use`,
    );
  });

  test('says what is needed when Java is missing or too old', async () => {
    standIn('java', `echo 'java version "1.8.0_392"' >&2`);
    await expect(startLocalKafka(await elsewhere())).rejects.toThrow(
      'needs Java 17 or newer, and "java" is 1.8.0_392',
    );
    vi.stubEnv('PATH', scratch());
    await expect(startLocalKafka(await elsewhere())).rejects.toThrow(
      /"java" is not on the PATH.*apt-get install/,
    );
  });

  test('does not take a failed download for a whole one', async () => {
    const cache = scratch();
    vi.stubEnv('XDG_CACHE_HOME', cache);
    standIn('mvn', 'mkdir broker; echo "network is down"; exit 1');
    for (let i = 0; i < 2; i++)
      await expect(startLocalKafka(await elsewhere())).rejects.toThrow(/mvn failed:\nnetwork is down/);
    expect(readdirSync(join(cache, 'lotstream')).filter((name) => !name.includes('.'))).toEqual([]);
  });

  test('points to the log of a server that dies, and leaves nothing running', async () => {
    const options = await elsewhere();
    mkdirSync(join(options.dir, 'broker-1/data'), { recursive: true });
    writeFileSync(join(options.dir, 'broker-1/data/meta.properties'), 'version=damaged');
    await expect(startLocalKafka(options)).rejects.toThrow(
      `stopped while starting. See ${options.dir}/broker-1/server.log`,
    );
    expect(await stopLocalKafka(options)).toBe(false);
  });

  test('does not stop a stranger that has been given its old process id', async () => {
    const dir = scratch();
    const stranger = spawn('sleep', ['60']);
    onTestFinished(() => void stranger.kill());
    copyFileSync(join(own.dir, 'cluster.json'), join(dir, 'cluster.json'));
    mkdirSync(join(dir, 'registry'));
    writeFileSync(join(dir, 'registry/pid'), `${stranger.pid} -Dlotstream.daemon=gone\n`);
    expect(await stopLocalKafka({ dir })).toBe(false);
    expect(process.kill(stranger.pid, 0)).toBe(true);
  });

  test('keeps topics, schema ids and the identity across a stop and across kill -9', async () => {
    const open = () => openTestLog({ brokers: own.brokers, registry: own.registry, topicPrefix: '' });
    const kill = () => Promise.all([1, 'registry'].map((server) => killLocalServer({ ...own, server })));
    const log = await open();
    await log.ensureTopics([topic('a')]);
    const identity = await log.identity();
    const written = [];
    for (const end of [() => stopLocalKafka(own), kill]) {
      const schema = amountSchema(written.length);
      const id = await log.registry.register('a', schema);
      await put(await log.writer({ service: 'publisher', partition: 0 }), 'a', schema);
      written.push(schema);
      await end();
      await vi.waitFor(async () => expect(await isFree(own.port)).toBe(true), 10_000);
      await startLocalKafka(own);
      const after = await open();
      // A kill so soon after a commit can leave it hanging on its partition, until a writer starts.
      await after.writer({ service: 'publisher', partition: 0 });
      expect([await valuesOf(after, 'a'), await after.registry.schema(id), await after.identity()]).toEqual([
        written,
        schema,
        identity,
      ]);
    }
  });
});
