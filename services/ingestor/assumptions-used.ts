/**
 * The settings under which each file and message was read, told from the movements that it gave. The config of
 * that day is not at hand, and an upgrade under another would turn signs or move dates without a word.
 */
import { abs, parseAmount } from '../../packages/domain/money/index.js';
import {
  type Assumptions,
  DEFAULT_ASSUMPTIONS,
  type Movement,
} from '../../packages/domain/movements/index.js';
import { MOVEMENTS, type Topic } from '../../packages/streams/events/index.js';
import { pershingTopic } from '../../packages/streams/events/pershing.js';
import { type Pipeline, indexes, readFetches } from '../../packages/streams/pipeline/index.js';
import type { IngestSettings } from './settings.js';

export interface AssumptionsUsed {
  of(fileId: string): Assumptions;
  /** Of the last input that shows them. */
  readonly latest: Assumptions;
}

export async function assumptionsUsed(
  pipeline: Pipeline,
  settings: IngestSettings,
): Promise<AssumptionsUsed> {
  const today = settings.assumptions ?? DEFAULT_ASSUMPTIONS;
  const latest = { ...today };
  // Only those that differ from today's, since every lone message has an id.
  const gact = new Map<string, Assumptions['gact']>();
  const samples = new Map<string, Movement>();
  await forEach(pipeline, MOVEMENTS, (event) => {
    if (event.type !== 'movement' || !event.pershing) return;
    const { fileId, feed, date, amount, baseAmount, line, pershing } = event;
    if (feed === 'ft90') {
      // A row at a rate of 1 cannot show which currency its amount was in. A later generation overrides.
      const sample = samples.get(fileId);
      if (!sample || sample.line === line || (sample.amount === sample.baseAmount && amount !== baseAmount))
        samples.set(fileId, event);
    } else if (pershing.tradeDate !== null && pershing.tradeDate !== pershing.entryDate) {
      const used = date === pershing.tradeDate && event.flaw === null ? 'trade' : 'settlement';
      latest.gact = { date: used };
      if (used === today.gact.date) gact.delete(fileId);
      else gact.set(fileId, { date: used });
    }
  });

  const ft90 = new Map<string, Assumptions['ft90']>();
  await forEach(pipeline, pershingTopic('FT90'), (record) => {
    const sample = samples.get(record.fileId);
    if (sample?.line !== record.line || record.recordType !== 'A' || !record.fields) return;
    const printed = parseAmount(record.fields.netAmount ?? '0');
    const isAsPrinted = abs(sample.amount) === abs(printed) && sample.flaw !== 'no_currency';
    latest.ft90 = {
      plus: sample.amount < 0n === printed < 0n ? 'cash-in' : 'cash-out',
      netAmountIn: isAsPrinted ? 'foreign' : sample.flaw === 'no_currency' ? today.ft90.netAmountIn : 'usd',
    };
    ft90.set(record.fileId, latest.ft90);
  });
  return {
    latest,
    of: (fileId) => ({ gact: gact.get(fileId) ?? today.gact, ft90: ft90.get(fileId) ?? today.ft90 }),
  };
}

async function forEach<T>({ log }: Pipeline, topic: Topic<T>, each: (event: T) => void): Promise<void> {
  for (const partition of indexes(await log.partitions(topic.name))) {
    for await (const { deliveries } of readFetches(log, topic, partition))
      for (const { event } of deliveries) each(event);
  }
}
