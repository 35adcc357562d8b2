import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually } from '../../../../test/support/cli.js';
import { consoleOf, wordsOf } from '../../../../test/support/console.js';
import { FINAL, firm } from '../../../../test/support/embedded.js';
import { fixture } from '../../../../test/support/scratch.js';
import { LEDGER_ROWS } from '../../../streams/events/ingest.js';
import { Database } from '../../../streams/sqlite/index.js';

async function posted() {
  const us = await firm();
  const fileId = await us.drop(readFileSync(fixture('scenarios/five-rows.csv')));
  const { runId, entries } = await us.run(FINAL);
  return { us, fileId, paths: ['/', `/runs/${runId}`, `/entries/${entries[0].id}`, `/records/${fileId}/2`] };
}

function change(path, sql) {
  const db = new Database(path);
  db.exec(sql);
  db.close();
}

test.for([
  ['kept', () => {}],
  ['lost', (path) => rmSync(path)],
  ['overwritten', (path) => writeFileSync(path, 'no database'.repeat(500))],
  ['damaged within', (path) => change(path, 'UPDATE leaves SET bytes = substr(bytes, 2)')],
])('with its stores %s, a new console shows what the old one did', async ([, harm]) => {
  const { us, paths } = await posted();
  const before = consoleOf(us);
  const pages = await Promise.all(paths.map(before.read));
  await before.close();
  const stores = readdirSync(join(us.dir, 'stores'), { recursive: true }).filter((name) =>
    /console-.*\.db$/.test(name),
  );
  expect(stores.length).toBeGreaterThan(5);
  for (const name of stores) harm(join(us.dir, 'stores', name));

  const after = consoleOf(us);
  await eventually(() => Promise.all(paths.map(after.read))).toEqual(pages);
});

test('an event that cannot be read is reported, and stops only the pages that need its topic', async () => {
  const { us, fileId } = await posted();
  const channel = await us.pipeline.channel(LEDGER_ROWS);
  const garbled = { ...channel, encode: (_, buffer, at) => at + buffer.write('garbled', at) };
  await us.pipeline.publish((outbox) => outbox.put(garbled, 'any', {}));

  const site = consoleOf(us);
  expect(await site.read('/')).toMatch(
    /cannot read part of the log: ledger.rows partition 0 offset 5 .* Net due, USD 0.00/,
  );
  const { statusCode, body } = await site.get(`/records/${fileId}/2`);
  expect([statusCode, wordsOf(body)]).toEqual([503, expect.stringContaining('cannot be decoded')]);
  await expect(site.close()).resolves.toBeUndefined();
});
