import { crc32 } from 'node:zlib';
import { ledgerKey } from '../../domain/journal/index.js';
import { type Amount, formatAmount } from '../../domain/money/index.js';
import { DIFFERENCES, type EngineOutput } from '../../streams/events/index.js';
import { type Pipeline, indexes, readFetches, readThrough } from '../../streams/pipeline/index.js';
import { BOOKS_FORMAT, Books, ENGINE, READER, followBooks } from '../valuation/index.js';

export interface Discrepancy {
  readonly account: string;
  readonly currency: string;
  /** The net difference and the number of difference events, on the topic and as calculated again. */
  readonly logged: { readonly net: string; readonly events: number };
  readonly rebuilt: { readonly net: string; readonly events: number };
}

/** Sums up difference events per ledger, with a checksum that any change of id, revision or amount moves. */
class Tally {
  readonly ledgers = new Map<
    string,
    { account: string; currency: string; net: Amount; events: number; crc: number }
  >();

  readonly add = (event: EngineOutput): void => {
    if (event.type !== 'difference') return;
    const { account, currency, id, revision, difference, change } = event;
    const sums = this.ledgers.get(ledgerKey(event)) ?? { account, currency, net: 0n, events: 0, crc: 0 };
    this.ledgers.set(ledgerKey(event), sums);
    sums.net += change;
    sums.events++;
    sums.crc = crc32(`${id} ${revision} ${difference}\n`, sums.crc);
  };
}

/**
 * Values all of `fx.movements` again from nothing, and compares what that gives with `fx.differences`. It writes
 * only the reader's store, which it replaces.
 */
export async function verifyDifferences(pipeline: Pipeline, onProgress?: (events: number) => void) {
  const [logged, rebuilt] = [new Tally(), new Tally()];
  let differences = 0;
  for (const partition of indexes(pipeline.partitions)) {
    const { committed, end } = await steadyPoint(pipeline, partition);
    for await (const { deliveries } of readFetches(pipeline.log, DIFFERENCES, partition, { until: end })) {
      // What earlier rules emitted cannot be calculated again. The upgrade has compared its result with ours.
      for (const { event } of deliveries)
        if (event.type === 'difference' && event.rulesVersion === pipeline.rulesVersion) logged.add(event);
    }
    const store = (await pipeline.storeSlots(READER, partition, BOOKS_FORMAT)).open({ fresh: true });
    try {
      await followBooks(pipeline, partition, new Books(store, pipeline.base), (event) => {
        rebuilt.add(event);
        if (event.type === 'difference' && ++differences % 1000 === 0) onProgress?.(differences);
      }).catchUp(committed);
    } finally {
      store.close();
    }
  }

  const all = new Map([...logged.ledgers, ...rebuilt.ledgers]);
  const discrepancies = [...all].flatMap(([key, { account, currency }]): Discrepancy[] => {
    const [before, after] = [logged.ledgers.get(key), rebuilt.ledgers.get(key)];
    const side = (sums: typeof before) => ({
      net: formatAmount(sums?.net ?? 0n, pipeline.base.places),
      events: sums?.events ?? 0,
    });
    return before?.crc === after?.crc
      ? []
      : [{ account, currency, logged: side(before), rebuilt: side(after) }];
  });
  return { ledgers: all.size, differences, discrepancies };
}

/** How far the engine has read, and where its output ended at that moment, although it may be at work. */
async function steadyPoint(
  { log }: Pipeline,
  partition: number,
): Promise<{ committed: number; end: number }> {
  const checkpoint = () => log.checkpoint({ service: ENGINE, partition });
  for (;;) {
    const committed = await checkpoint();
    const { end } = await log.bounds(DIFFERENCES.name, partition);
    // Reading the last offset waits for a transaction that is open there, whose checkpoint then shows.
    await readThrough(
      log.read(DIFFERENCES.name, partition, {
        from: Math.max(end - 1, 0),
        until: end,
      }),
    );
    if ((await checkpoint()) === committed) return { committed, end };
  }
}
