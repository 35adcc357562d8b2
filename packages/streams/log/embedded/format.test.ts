import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fixture, scratch } from '../../../../test/support/scratch.js';
import { Database } from '../../sqlite/index.js';
import { pack } from '../batch.js';
import { openEmbeddedLog } from './index.js';

const WRITER = { service: 'publisher', partition: 0 };

function inFile(dir, use) {
  const db = new Database(join(dir, 'log.db'));
  const result = use(db);
  db.close();
  return result;
}
const formatOf = (dir) => inFile(dir, (db) => db.pragma('user_version'));

test('a new log has format 2', async () => {
  const dir = scratch();
  await (await openEmbeddedLog(dir)).close();
  expect(formatOf(dir)).toBe(2);
});

test('reading leaves a log of format 1 as it is, and the first write raises it', async () => {
  const [dir, released] = [scratch(), gunzipSync(readFileSync(fixture('stored/1/log.db.gz')))];
  writeFileSync(join(dir, 'log.db'), released);
  const reader = await openEmbeddedLog(dir);
  const { end } = await reader.bounds('fx.movements', 0);
  let count = 0;
  for await (const { records } of reader.read('fx.movements', 0, { from: 0, until: end }))
    count += records.length;
  await reader.close();
  expect([count > 0, count]).toEqual([true, end]);
  expect(readFileSync(join(dir, 'log.db')).equals(released)).toBe(true);

  const log = await openEmbeddedLog(dir);
  await log.writer(WRITER);
  await log.close();
  expect(formatOf(dir)).toBe(2);
});

test('a process stops writing once a later release has raised the format under it', async () => {
  const dir = scratch();
  const log = await openEmbeddedLog(dir);
  const writer = await log.writer(WRITER);
  inFile(dir, (db) => db.set('user_version = 3'));
  await expect(writer.transact(async (transaction) => transaction.checkpoint(7))).rejects.toThrow(
    /has format 3, and this lotstream reads up to 2/,
  );
  expect(await log.checkpoint(WRITER)).toBe(0);
  await log.close();
});

test('padded records are stored compressed, read back as they were, and checked', async () => {
  const dir = scratch();
  const log = await openEmbeddedLog(dir);
  const lines = Array.from({ length: 100 }, (_, i) => `record ${i}`.padEnd(500));
  await log.ensureTopics([{ name: 'records', partitions: 1, retentionMs: null }]);
  const batch = pack(lines.map((line) => ({ key: null, value: Buffer.from(line) })));
  await (await log.writer(WRITER)).transact((transaction) => transaction.append('records', 0, batch));
  async function read(from) {
    const values = [];
    for await (const { records } of log.read('records', 0, { from, until: 100 }))
      values.push(...records.map(({ value }) => String(value)));
    return values;
  }
  expect(await read(40)).toEqual(lines.slice(40));

  const [stored] = inFile(dir, (db) => db.prepare('SELECT bytes FROM batches').get());
  expect(stored.length).toBeLessThan(batch.bytes.length / 10);
  for (const damaged of [stored.subarray(0, -1), stored.with(0, 0), stored.with(200, stored[200] ^ 1)]) {
    inFile(dir, (db) => db.prepare('UPDATE batches SET bytes = ?').run(damaged));
    await expect(read(0)).rejects.toThrow(/is damaged \(records fails its check at offset 0\)/);
  }
  await log.close();
});
