import { UsageError } from '../domain/errors/index.js';
import type { Topic } from '../streams/events/index.js';
import { type Log, UnavailableError } from '../streams/log/index.js';
import { indexes, readFetches, readOpened, rest } from '../streams/pipeline/index.js';
import { type Plain, toPlain } from './plain.js';

export interface Message<T> {
  readonly partition: number;
  /** To resume after this message, start its partition from `offset + 1`. */
  readonly offset: number;
  readonly key: string | null;
  readonly value: T;
}

export interface StreamOptions {
  /** Where to start: by default the beginning; `'end'`; or the next offset by partition. */
  readonly from?: 'beginning' | 'end' | Readonly<Record<number, number>> | undefined;
  /** Wait for new events, and for the topic to exist. Otherwise it ends with what is there now. */
  readonly follow?: boolean | undefined;
  /** As in the config: decimal places by currency, beside ISO 4217. Without it no digit is lost, but zeros may be. */
  readonly places?: Readonly<Record<string, number>> | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** A topic's committed events in batches, in order within each partition. */
export async function* stream<T>(
  log: Log,
  topic: Topic<T>,
  options: StreamOptions,
): AsyncIterable<Message<Plain<T>>[]> {
  const stop = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
  let [{ from = 'beginning' }, partitions, opened] = [
    options,
    await log.partitions(topic.name),
    await readOpened(log),
  ];
  while (options.follow && !(partitions > 0 && opened) && !signal.aborted) {
    if (from === 'end') from = 'beginning'; // Whatever comes is new.
    await rest(200, signal);
    [partitions, opened] = [await log.partitions(topic.name), await readOpened(log)];
  }
  if (!opened) return;
  const { basePlaces } = opened;

  async function* readPartition(partition: number) {
    const { start, end } = await log.bounds(topic.name, partition);
    const first = topic.retentionMs === undefined ? 0 : start;
    // The end itself may lie inside an open transaction, and half of a file would then be delivered.
    let next =
      from === 'end'
        ? ((await log.stableEnd?.(topic.name, partition)) ?? end)
        : from === 'beginning'
          ? first
          : (from[partition] ?? first);
    if (from !== 'end' && next > end) {
      throw new UsageError(
        `${topic.name} partition ${partition} ends before offset ${next}. Is that offset from another log?`,
      );
    }
    for (;;) {
      try {
        for await (const fetch of readFetches(log, topic, partition, {
          from: next,
          until: options.follow ? undefined : end,
          follow: true,
          signal,
        })) {
          yield Array.from(fetch.deliveries, ({ event, record: { offset, key } }) => ({
            partition,
            offset,
            key,
            value: toPlain(event, basePlaces, options.places),
          }));
          next = fetch.next;
        }
        return;
      } catch (error) {
        if (!(options.follow && error instanceof UnavailableError)) throw error;
        await rest(1000, signal);
        if (signal.aborted) return;
      }
    }
  }

  try {
    if (options.follow) yield* merge(indexes(partitions).map(readPartition));
    else for (const partition of indexes(partitions)) yield* readPartition(partition);
  } finally {
    stop.abort();
  }
}

/** Whatever comes first. Each source is read one item ahead and no further. */
async function* merge<T>(sources: readonly AsyncIterator<T>[]): AsyncIterable<T> {
  const arrived: (() => { source: AsyncIterator<T>; result: IteratorResult<T> })[] = [];
  let wake: (() => void) | undefined;
  const ask = (source: AsyncIterator<T>) =>
    void source
      .next()
      .then(
        (result) => arrived.push(() => ({ source, result })),
        (error: unknown) =>
          arrived.push(() => {
            throw error;
          }),
      )
      .then(() => wake?.());
  sources.forEach(ask);
  for (let open = sources.length; open > 0;) {
    const next = arrived.shift()?.();
    if (!next) {
      await new Promise<void>((resolve) => (wake = resolve));
    } else if (next.result.done) {
      open--;
    } else {
      yield next.result.value;
      ask(next.source);
    }
  }
}
