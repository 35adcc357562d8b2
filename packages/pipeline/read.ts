import { Decoder, type Topic } from '../events/topic.js';
import type { Log, LogRecord, ReadRange } from '../log/log.js';

export interface Delivery<T> {
  readonly event: T;
  readonly record: LogRecord;
}

/** One partition's events, a fetch at a time. Without `until` or `follow`, up to where it ends now. */
export async function* readFetches<T>(
  log: Log,
  topic: Topic<T>,
  partition: number,
  range: Partial<ReadRange> & { readonly follow?: boolean } = {},
): AsyncIterable<{ readonly deliveries: Iterable<Delivery<T>>; readonly next: number }> {
  const until = range.until ?? (range.follow ? undefined : (await log.bounds(topic.name, partition)).end);
  const from = range.from ?? 0;
  if (until !== undefined && from >= until) return;
  const decoder = new Decoder(log.registry, topic, partition);
  function* decode(records: readonly LogRecord[]) {
    for (const record of records) yield { event: decoder.decode(record), record };
  }
  for await (const { records, next } of log.read(topic.name, partition, {
    from,
    until,
    signal: range.signal,
  })) {
    await decoder.prepare(records);
    yield { deliveries: decode(records), next };
  }
}

/** The same, one event at a time, which is simpler and slower. */
export async function* readEvents<T>(
  ...args: Parameters<typeof readFetches<T>>
): AsyncGenerator<T, undefined> {
  for await (const { deliveries } of readFetches<T>(...args)) {
    for (const { event } of deliveries) yield event;
  }
  return undefined;
}

/** All that a small topic holds now, partition after partition. Nothing if it does not exist. */
export async function readAll<T>(log: Log, topic: Topic<T>): Promise<T[]> {
  const partitions = await Promise.all(
    indexes(await log.partitions(topic.name)).map(async (partition) => {
      const events = [];
      for await (const event of readEvents(log, topic, partition)) events.push(event);
      return events;
    }),
  );
  return partitions.flat();
}

export const indexes = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** Where each partition ends now. */
export async function endsOf(log: Log, topic: string): Promise<number[]> {
  const partitions = indexes(await log.partitions(topic));
  return Promise.all(partitions.map(async (partition) => (await log.bounds(topic, partition)).end));
}
