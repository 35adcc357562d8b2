import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { freePorts } from '../../packages/local-kafka/index.js';
import { POSTING, user } from '../support/cli.js';
import { freshPrefix, kafka, kafkaFlags, openTestLog } from '../support/kafka.js';
import { recordsOf } from '../support/log.js';
import { ledgerCsv } from '../support/records.js';
import { root } from '../support/scratch.js';

const run = promisify(execFile);

describe.skipIf(!kafka)('Java', () => {
  let jars;
  const java = (...args) => ['-XX:TieredStopAtLevel=1', '-Xmx512m', '-cp', join(jars, '*'), ...args];
  beforeAll(async () => {
    jars = mkdtempSync(join(tmpdir(), 'lotstream-jars-'));
    const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies';
    const pom = join(root, 'test/e2e/java/pom.xml');
    await run('mvn', ['-B', '-q', '-f', pom, goal, '-DincludeScope=runtime', `-DoutputDirectory=${jars}`]);
  });
  afterAll(() => rmSync(jars, { recursive: true, force: true }));

  async function posted() {
    const prefix = freshPrefix();
    const me = user([...kafkaFlags(prefix), '--partitions', '1']);
    const rows = ledgerCsv([
      ['2025-01-02', 'D1', '1000.00', '1100.00'],
      ['2025-01-15', 'D2', '-500.00', '-560.01'],
      ['2025-01-20', 'D3', '-500.00', '-549.99'],
    ]);
    await me.ok('run', me.write('rows.csv', rows), ...POSTING);
    return { prefix, me };
  }

  test("Apache Avro loads all our schemas together, and reads a run's mark by its alias", async () => {
    const { prefix, me } = await posted();
    const log = await openTestLog({ topicPrefix: prefix });
    const { value } = (await recordsOf(log, 'fx.movements')).at(-1);
    const written = join(me.dir, me.write('written.avsc', await log.registry.schema(value.readUInt32BE(1))));
    const schemas = join(root, 'schemas');
    const program = join(root, 'test/e2e/java/ReadAll.java');
    const { stdout } = await run('java', java(program, schemas, written, value.toString('base64', 5)));
    const count = readdirSync(schemas).filter((name) => name.endsWith('.avsc')).length;
    expect(stdout).toBe(`${count} lotstream.RunRequested\n`);
  });

  test('Kafka Connect fills a table from gl.lines with a JDBC sink', async () => {
    const { prefix, me } = await posted();
    const database = `jdbc:h2:${join(me.dir, 'gl')};AUTO_SERVER=TRUE;DATABASE_TO_LOWER=TRUE`;
    const properties = (name, settings) => {
      const lines = Object.entries(settings).map(([key, value]) => `${key}=${value}\n`);
      writeFileSync(join(me.dir, name), lines.join(''));
      return name;
    };
    const worker = properties('worker.properties', {
      'bootstrap.servers': kafka.brokers.join(),
      listeners: `http://127.0.0.1:${await freePorts()}`,
      'offset.storage.file.filename': 'offsets',
      'plugin.discovery': 'service_load',
      'consumer.isolation.level': 'read_committed',
      'key.converter': 'org.apache.kafka.connect.storage.StringConverter',
      'value.converter': 'io.apicurio.registry.utils.converter.AvroConverter',
      'value.converter.apicurio.registry.url': new URL('/apis/registry/v2', kafka.registry).href,
      'value.converter.apicurio.registry.as-confluent': true,
      'value.converter.apicurio.registry.use-id': 'contentId',
      'value.converter.apicurio.registry.headers.enabled': false,
    });
    const sink = properties('sink.properties', {
      name: `${prefix}sink`,
      'connector.class': 'io.debezium.connector.jdbc.JdbcSinkConnector',
      topics: `${prefix}gl.lines`,
      'connection.url': database,
      'connection.username': 'gl',
      'connection.password': 'gl',
      'collection.name.format': 'lines',
      'primary.key.mode': 'record_value',
      'primary.key.fields': 'id',
    });
    const loopback = '-Dh2.bindAddress=127.0.0.1';
    const sql = async (statement) => {
      const login = ['-url', database, '-user', 'gl', '-password', 'gl'];
      return (await run('java', java(loopback, 'org.h2.tools.Shell', ...login, '-sql', statement))).stdout;
    };
    const texts =
      'entryId runId kind account currency baseCurrency document description glAccount role'.split(' ');
    await sql(
      `CREATE TABLE lines (id VARCHAR PRIMARY KEY, ${texts.map((name) => `${name} VARCHAR`).join()}, lineNumber INT, ` +
        'lineCount INT, glDate DATE, date DATE, debit DECIMAL(38, 8), credit DECIMAL(38, 8))',
    );

    const main = 'org.apache.kafka.connect.cli.ConnectStandalone';
    const connect = spawn('java', java(loopback, main, worker, sink), { cwd: me.dir });
    const ended = once(connect, 'close');
    onTestFinished(() => (connect.kill('SIGKILL'), ended));
    let said = '';
    for (const stream of [connect.stdout, connect.stderr]) stream.on('data', (text) => (said += text));
    const query =
      "SELECT CONCAT_WS(' ', '>', glDate, document, glAccount, debit, credit) FROM lines ORDER BY id";
    let rows = [];
    while (rows.length < 4 && !said.includes('ERROR') && connect.exitCode === null) {
      await sleep(10_000);
      rows = (await sql(query)).match(/(?<=^> ).*/gm) ?? [];
    }
    expect(rows, said).toEqual([
      '2025-01-15 D2 7AB000001 10.01000000 0.00000000',
      '2025-01-15 D2 7510 0.00000000 10.01000000',
      '2025-01-20 D3 7520 0.01000000 0.00000000',
      '2025-01-20 D3 7AB000001 0.00000000 0.01000000',
    ]);
  });
});
