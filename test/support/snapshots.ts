import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pack } from '../../packages/streams/log/index.js';
import { Snapshots, indexes, rebuildStores } from '../../packages/streams/pipeline/index.js';
import { lotEngineStage } from '../../services/lot-engine/index.js';
import { FINAL } from './embedded.js';
import { ledgerCsv } from './records.js';

const TOPIC = 'lotstream.snapshots.lot-engine';
const NAME = { service: 'lot-engine', partition: 0 };
const PAIRS = 5_000;

/** Purchases, each sold at once for a gain of 0.10. Just enough for a snapshot. */
const monthOf = (month, pairs = PAIRS) =>
  ledgerCsv(
    indexes(2 * pairs).map((i) => [
      `2025-0${month}-15`,
      `D${month}-${i}`,
      ...(i % 2 === 0 ? ['10.00', '11.00'] : ['-10.00', '-11.10']),
      { account: `7AB00000${(i >> 1) % 4}` },
    ]),
  );

async function closeMonth(us, month) {
  await us.drop(monthOf(month));
  await us.client.run({ ...FINAL, summarize: true });
  await us.client.close({ through: `2025-0${month}-28` }, { by: 'ann' });
  await us.client.waitUntilValued();
}

/** Loses the stores, and tells what a proof then finds due and how many movements were read for it. */
async function onNewMachine({ dir, client, pipeline: { log } }) {
  rmSync(join(dir, 'stores'), { recursive: true });
  const read = log.read.bind(log);
  let replayed = 0;
  log.read = async function* (topic, partition, range) {
    for await (const fetch of read(topic, partition, range)) {
      if (topic === 'fx.movements' && range.until !== 1) replayed += fetch.records.length;
      yield fetch;
    }
  };
  const { gain, blockedLedgers } = await client.run({ summarize: true }).finally(() => delete log.read);
  expect(blockedLedgers).toBe(0);
  return { gain, replayed };
}

/** `openFirm` is given options for the pipeline, and gives a firm on a log of one partition. */
export function testSnapshots(openFirm) {
  test('lost stores start from the last close, and a late entry before it is still right', async () => {
    const us = await openFirm({});
    for (const month of [1, 2, 3]) await closeMonth(us, month);
    await us.drop(monthOf(4, 3));
    // The first sale of January now takes this lot, so that account gains 1.00 more in all.
    await us.drop(ledgerCsv([['2025-01-02', 'LATE', '10.00', '10.00', { account: '7AB000000' }]]));
    const { gain } = await us.client.run({ summarize: true });
    expect(gain).toBe(130_000_000n);
    await us.drop(monthOf(5, 1));

    const found = await onNewMachine(us);
    expect(found.gain).toBe(140_000_000n);
    expect(found.replayed).toBeLessThan(PAIRS * 2);
    expect(await rebuildStores(us.pipeline, lotEngineStage)).toEqual([]);
  });

  test('a snapshot that is foreign, incomplete or wrong is not believed', async () => {
    const warnings = [];
    const us = await openFirm({ logger: { info() {}, error() {}, warn: (_, text) => warnings.push(text) } });
    const { pipeline } = us;
    await closeMonth(us, 1);
    await us.drop(monthOf(2, 3));
    expect(await new Snapshots(pipeline, NAME, lotEngineStage.storeFormat + 1).last()).toBeUndefined();

    let stores = 0;
    const drifting = { ...lotEngineStage, figuresIn: () => [++stores] };
    expect(await rebuildStores(pipeline, drifting)).toEqual([NAME]);
    expect(await new Snapshots(pipeline, NAME, lotEngineStage.storeFormat).last()).toBeUndefined();

    const index = { format: `${lotEngineStage.storeFormat}.1`, next: 9, from: 0, pages: ['lost'] };
    const writer = await pipeline.log.writer({ service: 'stranger', partition: 0 });
    const batch = pack([{ key: 'index', value: gzipSync(JSON.stringify(index)) }]);
    await writer.transact((transaction) => transaction.append(TOPIC, 0, batch));
    await writer.close();
    const found = await onNewMachine(us);
    expect([found.gain, found.replayed > 2 * PAIRS]).toEqual([30_000_000n, true]);
    expect(warnings).toContainEqual(
      expect.stringMatching(/snapshot is of no use.*1 of its pages are missing/),
    );
  });
}
