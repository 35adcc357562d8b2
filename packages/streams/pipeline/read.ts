import { createHash } from 'node:crypto';
import { Decoder, SET_ASIDE, type Topic } from '../events/index.js';
import type { Log, LogRecord, ReadRange } from '../log/index.js';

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
    const isSound = await decoder.prepare(records);
    yield {
      deliveries: decode(isSound ? records : await withoutSetAside(log, topic, partition, records)),
      next,
    };
  }
}

export const digestOf = (value: Buffer | string): string => createHash('sha256').update(value).digest('hex');

/** Leaves out the foreign records that an operator has named, one by one, with `set-aside`. */
export async function withoutSetAside(
  log: Log,
  { name }: Topic<unknown>,
  partition: number,
  records: readonly LogRecord[],
): Promise<readonly LogRecord[]> {
  if (name === SET_ASIDE.name) return records;
  const decisions = (await readAll(log, SET_ASIDE)).filter(
    (decision) => decision.topic === name && decision.partition === partition,
  );
  return records.filter(
    (record) =>
      !decisions.some(({ offset, sha256 }) => offset === record.offset && sha256 === digestOf(record.value)),
  );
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
export async function readAll<T>(log: Log, topic: Topic<T>, signal?: AbortSignal): Promise<T[]> {
  const partitions = await Promise.all(
    indexes(await log.partitions(topic.name)).map(async (partition) => {
      const events = [];
      for await (const event of readEvents(log, topic, partition, { signal })) events.push(event);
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

/** Reads to the end for the sake of what that checks or waits for. */
export async function readThrough(items: AsyncIterable<unknown>): Promise<void> {
  const iterator = items[Symbol.asyncIterator]();
  while (!(await iterator.next()).done);
}
