import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { topicNamed } from '../../packages/streams/events/catalogue.js';
import { LOG_FORMAT, MOVEMENTS } from '../../packages/streams/events/movements.js';
import { encoderFor } from '../../packages/streams/events/topic.js';
import { openEmbeddedLog } from '../../packages/streams/log/embedded/index.js';
import { Outbox, readAll } from '../../packages/streams/pipeline/index.js';
import { Database } from '../../packages/streams/sqlite/index.js';
import { POSTING, user } from '../support/cli.js';
import { fixture } from '../support/scratch.js';

const FIVE_ROWS = fixture('scenarios/five-rows.csv');

function setPragma(path, pragma) {
  const db = new Database(path);
  db.set(pragma);
  db.close();
}

// store-release.js makes these.
describe.for(readdirSync(fixture('stored')))('the log of release %s', (release) => {
  const stored = (name) => readFileSync(fixture('stored', release, name));
  function upgrader() {
    const me = user();
    mkdirSync(join(me.dir, '.lotstream'));
    writeFileSync(join(me.dir, '.lotstream/log.db'), gunzipSync(stored('log.db.gz')));
    return me;
  }

  test('gives the same books and journal, and has nothing to post', async () => {
    const me = upgrader();
    const { ledgers, entries, exceptions } = await me.json('run', ...POSTING);
    expect(ledgers.map((l) => [l.account, l.currency, l.gain, l.loss, l.balance, l.baseBalance])).toEqual([
      ['7AB000001', 'EUR', '40.00', '36.00', '800.00', '854.00'],
      ['7AB000002', 'EUR', '64.50', '12.00', '350.00', '367.50'],
      ['7AB000003', 'GBP', '5.01', '0.00', '0.00', '0.00'],
      ['7AB000004', 'CHF', '0.00', '0.00', '100.00', '110.00'],
    ]);
    expect(exceptions.map(({ code }) => code)).toContain('unreadable-message');
    expect(entries).toEqual([]);

    const revaluation = await me.json('revalue', '--as-of', '2025-01-31', ...POSTING);
    expect(revaluation.ledgers.map(({ unrealized }) => unrealized)).toEqual([
      '-22.00',
      '-3.50',
      '0.00',
      '2.00',
    ]);
    expect(revaluation.entries).toEqual([]);
    expect(await me.ok('replay')).toContain('Nothing differs');
    expect(await me.journal()).toMatchObject(JSON.parse(stored('journal.json')));
  });

  test('holds every topic and kind of event, and all can be decoded', async () => {
    const log = await openEmbeddedLog(join(upgrader().dir, '.lotstream'));
    onTestFinished(() => log.close());
    for (const [name, { fields }] of Object.entries(JSON.parse(stored('schemas.json')))) {
      const events = await readAll(log, topicNamed(name));
      const kinds =
        fields[0].name === 'event'
          ? fields[0].type.map((kind) => kind.fields[0].type.symbols[0])
          : [undefined];
      expect(new Set(events.map(({ type }) => type)), name).toEqual(new Set(kinds));
    }
  });
});

test('a log file of a newer format is refused, and left as it is', async () => {
  const me = user();
  await me.ok('ingest', FIVE_ROWS);
  const path = join(me.dir, '.lotstream/log.db');
  setPragma(path, 'user_version = 99');
  const before = readFileSync(path);
  for (const args of [['run', ...POSTING], ['journal']]) {
    expect(await me.attempt(args)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(
        /log\.db has format 99, and this lotstream reads up to \d+\. Upgrade lotstream\.\n$/,
      ),
    });
  }
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('topics of a newer format are refused, and get no event', async () => {
  const me = user();
  const log = await openEmbeddedLog(join(me.dir, '.lotstream'));
  onTestFinished(() => log.close());
  await log.ensureTopics([{ name: MOVEMENTS.name, partitions: 1, retentionMs: null }]);
  const channel = { topic: MOVEMENTS.name, partitions: 1, encode: await encoderFor(log.registry, MOVEMENTS) };
  const opened = {
    type: 'opened',
    format: LOG_FORMAT + 1,
    baseCurrency: 'USD',
    basePlaces: 2,
    rulesVersion: 2,
  };
  const writer = await log.writer({ service: 'publisher', partition: 0 });
  await writer.transact(async (transaction) => {
    const outbox = new Outbox(transaction);
    outbox.mark(channel, opened);
    await outbox.flush();
  });

  const stderr = `This log has format ${LOG_FORMAT + 1}, and this lotstream reads up to ${LOG_FORMAT}. Upgrade lotstream.\n`;
  for (const args of [['run', FIVE_ROWS], ['lots'], ['events', 'gl.entries', '--follow']])
    expect(await me.attempt(args)).toMatchObject({ code: 1, stderr });
  expect(await readAll(log, MOVEMENTS)).toEqual([opened]);
});

test('stores of another format are built again, and nothing is posted twice', async () => {
  const me = user();
  const first = await me.json('run', FIVE_ROWS, ...POSTING);
  const dir = join(me.dir, '.lotstream/stores');
  const stores = readdirSync(dir, { recursive: true }).filter((name) => name.endsWith('.db'));
  expect(stores.length).toBeGreaterThan(1);
  for (const name of stores) setPragma(join(dir, name), 'user_version = 99');

  expect(await me.json('run', ...POSTING)).toMatchObject({ ledgers: first.ledgers, entries: [] });
  expect(await me.journal()).toEqual(first.entries);
});
